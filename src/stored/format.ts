import { type Class, isObject, lineageOf } from '../../core/language/classes.js';
import { type Mark, marksOf } from '../../core/marks/marks.js';

/**
 * The version of what `index` writes. Raise it when an older release could misread the index, and keep every earlier
 * version readable: test/stored holds one of each.
 */
export const INDEX_VERSION = 3;

export const INDEX_FILE = 'model.index.ts';

/** The default export of a generated `model.index.ts`. Pass it to `SchemaBuilder.build`. */
export interface ModelIndex {
  /** The version of the format. */
  readonly version: number;
  /** The imported modules, in the order of the Model's. */
  readonly modules: readonly object[];
  /** The Model as JSON text, in lines. */
  readonly model: readonly string[];
  /** The decorators that each of the Model's classes had. */
  readonly marks: readonly string[];
  /** From version 2: the positions of the classes that set a property `allow`. */
  readonly allowing?: readonly number[];
}

/** Only the version is the same in every format. */
export function isModelIndex(value: unknown): value is ModelIndex {
  return isObject(value) && typeof value.version === 'number';
}

/**
 * All about a class that the Model depends on and that shows at run time. It names no class or function, so neither
 * minifying nor the decorator mode changes it.
 */
export function fingerprintOf(type: Class, marks: readonly Mark[] = marksOf(type)): string {
  const spelled = marks.map((mark) => {
    const member = mark.member?.replace(/^#.*/, '#') ?? '';
    const place = `${mark.static ? '.' : ''}${member}${mark.parameter === undefined ? '' : `(${mark.parameter})`}`;
    return place ? `${place}:${essenceOf(mark)}` : essenceOf(mark);
  });
  return [...spelled, ...('allow' in type.prototype ? ['allows'] : [])].join(' ');
}

function essenceOf(mark: Mark): string {
  switch (mark.kind) {
    case 'entity':
      return `entity=${mark.as}${mark.explicit ? ',explicit' : ''}`;
    case 'root':
      return mark.operation;
    case 'field':
      return `${mark.batch ? 'batch' : mark.write ? 'write' : 'field'}${mark.override ? ',override' : ''}`;
    case 'converter':
      return mark.input ? 'converter=input' : 'converter';
    case 'restrict':
      return mark.on ? `restrict=${mark.on}` : 'restrict';
    case 'hook':
      return `${mark.when}=${mark.on}`;
    case 'table':
    case 'column':
    case 'relation':
    case 'crud':
    case 'key':
    case 'relayNode':
      return `${mark.kind}=${JSON.stringify(mark.settings, (_, value) => (typeof value === 'bigint' ? `${value}n` : value))}`;
    case 'loader':
      return mark.key === undefined ? 'loader' : `loader=${mark.key}`;
    case 'name':
      return `name=${mark.name}`;
    case 'directive': {
      const { name = '', locations, repeatable, process, ofFederation } = mark.definition;
      if (ofFederation) return `${name}=${JSON.stringify(mark.options)}`;
      return `directive=${[name, ...locations, Number(repeatable === true), Number(process !== undefined)]}`;
    }
    default:
      return mark.kind;
  }
}

/** `allow = ...` in a class, as compilers spell it. */
const SETS_ALLOW = /(?:[{;}]\s*|^\s*|\bthis\.)allow\s*=(?![=>])|\bthis,\s*["']allow["']/m;

/** Such a property shows only on an instance, and making one would run the user's code, so the class's text is read. */
export function setsAllow(type: Class): boolean {
  return lineageOf(type).some((each) => SETS_ALLOW.test(Function.prototype.toString.call(each)));
}
