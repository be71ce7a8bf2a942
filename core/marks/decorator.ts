import { type ClassLike, isClass, isObject } from '../language/classes.js';
import { type MarkData, type Place, recordMark } from './marks.js';

/** Lets the reader recognise our decorators on a class that it cannot load. It exists only in types. */
export interface Marking {
  readonly __graphql?: 'Decorator';
}

/** Stands on a class, in either decorator mode. */
export interface OnClass extends Marking {
  (target: ClassLike<unknown>, context?: { readonly kind: 'class' }): void;
}

/** Stands on a method, property, getter or parameter, in either decorator mode. */
export interface OnMember extends Marking {
  (value: unknown, context: ClassMemberDecoratorContext): void;
  (target: object, member: string | symbol | undefined, detail?: PropertyDescriptor | number): void;
}

/** Stands on a class or on a member. */
export type OnAny = OnClass & OnMember;

/** Works bare, as `@Query`, and called, as `@Query()`. */
export type BareOrCalled<Decorator, Options extends unknown[] = []> = Decorator & ((...options: Options) => Decorator);

const MARK = Symbol.for('graphql-model-builder.mark');

/** A decorator that records `marks` wherever it stands. */
export function decorator(...marks: MarkData[]): OnAny {
  return Object.assign((...args: unknown[]) => record(marks, args), { [MARK]: marks });
}

/** A value that is no decorator, and that the reader knows by this mark once it is exported. */
export function holding(mark: MarkData): object {
  return Object.freeze({ [MARK]: [mark] });
}

/** A decorator that works bare and called. Bare, `describe` gets no options. */
export function bareOrCalled<Options>(
  describe: (options?: Options) => MarkData | MarkData[],
): BareOrCalled<OnAny, [options?: Options]> {
  const bare = [describe()].flat();
  const either = (...args: unknown[]): OnAny | undefined => {
    const isDecorating = isObject(args[1]) && 'kind' in args[1] && 'name' in args[1];
    if (typeof args[0] === 'function' && !isClass(args[0]) && !isDecorating) {
      throw new TypeError(
        'This decorator takes no function, such as () => String: types come from TypeScript. Leave it out, and declare the type of the member',
      );
    }
    if (isDraftDescriptor(args[0])) throw new TypeError(OLD_DRAFT);
    // Options are one argument that is no function; `describe` checks what is in it.
    if (args.length < 2 && typeof args[0] !== 'function') return decorator(...[describe(args[0] as Options)].flat());
    record(bare, args);
    return undefined;
  };
  // One function serves both call shapes, which overloads cannot express without a cast.
  return Object.assign(either, { [MARK]: bare }) as unknown as BareOrCalled<OnAny, [options?: Options]>;
}

/** What one of our decorators would record, or undefined for any other value. */
export function marksIn(candidate: unknown): readonly MarkData[] | undefined {
  return (typeof candidate === 'function' || isObject(candidate)) && Object.hasOwn(candidate, MARK)
    ? Reflect.get(candidate, MARK)
    : undefined;
}

function record(marks: readonly MarkData[], args: unknown[]): void {
  const [holder, place] = locate(args);
  // A second spread takes several times as long, and a model has thousands of marks.
  for (const mark of marks.toReversed()) recordMark(holder, Object.assign({}, place, mark));
}

function locate([target, key, detail]: unknown[]): [holder: object, place: Place] {
  if (isObject(key)) {
    if (!isObject(key.metadata)) {
      throw new TypeError(
        'This compiler gives decorators no metadata. Use TypeScript 5.2 or later, or experimentalDecorators.',
      );
    }
    return [key.metadata, { member: key.kind === 'class' ? undefined : String(key.name), static: key.static === true }];
  }
  const member = key === undefined ? undefined : String(key);
  const parameter = typeof detail === 'number' ? detail : undefined;
  if (typeof target === 'function') return [target, { member, static: member !== undefined, parameter }];
  if (isObject(target) && member !== undefined) return [target.constructor, { member, static: false, parameter }];
  if (isDraftDescriptor(target)) throw new TypeError(OLD_DRAFT);
  throw new TypeError('This is a decorator. Write it with @ before a class or a member.');
}

const OLD_DRAFT =
  'This compiler follows an abandoned draft of decorators, as Next.js does by default. Set experimentalDecorators in the tsconfig.';

function isDraftDescriptor(value: unknown): boolean {
  return (
    isObject(value) &&
    typeof value.kind === 'string' &&
    (Array.isArray(value.elements) || ('placement' in value && 'key' in value))
  );
}
