import { isIterable, isObject } from '../core/language/classes.js';
import { marksIn } from '../core/marks/decorator.js';
import type { DirectiveDefinition } from '../core/marks/marks.js';
import type { InputFieldModel, MarkRef, TypeRef } from '../core/model/field-model.js';
import type { LinkedModel } from '../core/model/linked-model.js';
import type { DirectiveModel, OneOfModel } from '../core/model/model.js';

export type DirectiveArguments = Readonly<Record<string, unknown>>;

/** `extensions.directives`, as graphql-tools lays it out: the arguments by name, in a list if it is repeatable. */
export type AppliedDirectives = Readonly<Record<string, DirectiveArguments | readonly DirectiveArguments[]>>;

export interface DefinedDirective {
  readonly model: DirectiveModel;
  readonly definition: DirectiveDefinition;
}

/** The directives of one model, and their uses. */
export class DirectiveUses {
  readonly defined: readonly DefinedDirective[];

  constructor(private readonly linked: LinkedModel) {
    this.defined = linked.model.directives.flatMap((model) => {
      const [mark] = marksIn(linked.exported(model)) ?? [];
      return mark?.kind === 'directive' ? { model, definition: mark.definition } : [];
    });
  }

  /** The `extensions` of a schema element that carries these directives. */
  extensionsFor(refs: readonly MarkRef[] = [], applied?: object): { directives: AppliedDirectives } | undefined {
    if (refs.length === 0 && !applied) return undefined;
    const directives: Record<string, DirectiveArguments | DirectiveArguments[]> = { ...applied };
    const put = (name: string, { repeatable }: DirectiveDefinition, args: DirectiveArguments): void => {
      const earlier = Object.hasOwn(directives, name) ? directives[name] : [];
      directives[name] = repeatable && Array.isArray(earlier) ? [...earlier, args] : args;
    };
    for (const mark of this.linked.model.subgraph ? refs.map((ref) => this.linked.mark(ref)) : [])
      if (mark.kind === 'directive' && mark.definition.ofFederation && isObject(mark.options))
        put(String(mark.definition.name), mark.definition, mark.options);
    for (const [{ model, definition }, args] of this.uses(refs)) put(model.name, definition, args);
    return { directives };
  }

  /** Each use, with its arguments as graphql would hold them. */
  uses(refs: readonly MarkRef[]): [DefinedDirective, DirectiveArguments][] {
    return refs.flatMap((ref): [DefinedDirective, DirectiveArguments][] => {
      const mark = this.linked.mark(ref);
      const directive =
        mark.kind === 'directive' && this.defined.find(({ definition }) => definition === mark.definition);
      return directive ? [[directive, this.fields(directive.model.arguments, mark.options)]] : [];
    });
  }

  private fields(fields: readonly InputFieldModel[], given: unknown): DirectiveArguments {
    const entries = fields.map((field) => [
      field.name,
      this.value(field.type, isObject(given) ? given[field.member] : undefined),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  /** Undoes input construction: members go back to their GraphQL names, and a union's member under its key. */
  private value(ref: TypeRef, given: unknown): unknown {
    if (!isObject(given)) return given;
    if (ref.kind === 'list')
      return isIterable(given) ? Array.from(given, (item) => this.value(ref.of, item) ?? null) : given;
    const type = this.linked.type(ref.name);
    if (type?.kind === 'input') return this.fields(type.fields, given);
    if (type?.kind === 'oneOf' && type.keyed)
      return this.fields(
        type.fields.map((field) => ({ ...field, member: field.member ?? field.name })),
        given,
      );
    return type?.kind === 'oneOf' ? this.member(type, given) : given;
  }

  /** The member whose class the value has, else the only one whose fields it fits. */
  private member(type: OneOfModel, given: Record<PropertyKey, unknown>): unknown {
    const fitting = type.fields.filter((field) => {
      const input = field.type.kind === 'named' ? this.linked.type(field.type.name) : undefined;
      if (input?.kind !== 'input') return false;
      if (input.class !== undefined && given.constructor !== Object)
        return given.constructor === this.linked.class(input.class);
      return Object.keys(given).every((key) => input.fields.some(({ member }) => member === key));
    });
    return Object.fromEntries(fitting.map((field) => [field.name, this.value(field.type, given)]));
  }
}
