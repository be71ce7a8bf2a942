import type { TypeNode } from 'typescript/ast';
import { compare } from '../../core/marks.js';
import { type Location, type NamedRef, type NamedTypeModel, ROOT_TYPE_NAMES } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { checkName } from './naming.js';
import type { Reader } from './reader.js';

/** A place where the code uses a type. */
export interface Site {
  /** How messages name it, such as `User.tags`. */
  readonly label: string;
  readonly at: Location;
  /** The annotation, when there is one. */
  readonly node?: TypeNode;
  /** The name that an unnamed type gets here. */
  readonly hint: string;
  /** How this member can be kept out of the schema, if it can. */
  readonly hiding?: 'decorator' | 'omit';
  /** The member of a class has no annotation. */
  readonly inferred?: boolean;
  /** Whether `@Id` stands here. */
  readonly id?: boolean;
  readonly run?: Run;
}

/** A row of generic or unnamed types, each reached from the one before. Only such a row can be endless. */
export interface Run {
  readonly length: number;
  /** Where the first of them is used, which is where the row is reported. */
  readonly start: { readonly site: Site; endless: boolean };
}

/** The type whose members are being read. */
export interface Owner {
  /** Its GraphQL name. */
  readonly name: string;
  readonly at: Location;
  readonly run?: Run;
}

export interface TypeRequest {
  readonly name: string;
  /** Equal for two requests that mean the same type. */
  readonly identity: string;
  readonly at: Location;
  /** The name is made up, from type arguments or from the site. */
  readonly derived?: boolean;
  readonly read: (self: Owner) => NamedTypeModel | Promise<NamedTypeModel>;
}

/** The most generic or unnamed types in a row, and the deepest nesting of lists or type arguments. */
export const DEPTH_LIMIT = 12;

/** Stands for a type that was reported, so that reading goes on and finds the other problems. It is never served. */
export const REPORTED: NamedRef = { kind: 'named', name: 'String' };

export const BUILT_IN_SCALARS: readonly string[] = ['String', 'Boolean', 'Float', 'Int', 'ID'];

/** The named types of the model. Each is declared when first met and read later, so cycles need no care. */
export class TypeTable {
  private readonly declared = new Map<string, TypeRequest>();
  private readonly unread: (() => NamedTypeModel | Promise<NamedTypeModel>)[] = [];
  private readonly models = new Map<string, NamedTypeModel>();

  constructor(private readonly reader: Reader) {}

  declare(request: TypeRequest, site: Site): NamedRef {
    const { name, at } = request;
    const first = this.declared.get(name);
    if (first?.identity === request.identity) return { kind: 'named', name };
    if (first) {
      this.reader.report(at, problems['duplicate-name'](`The type ${name}`, this.reader.diagnostics.mention(first.at)));
      return REPORTED;
    }
    if (BUILT_IN_SCALARS.includes(name) || Object.values(ROOT_TYPE_NAMES).includes(name)) {
      this.reader.report(at, problems['reserved-name'](name));
      return REPORTED;
    }
    if (!checkName(this.reader, name, 'a type', at)) return REPORTED;

    const run = request.derived
      ? { length: (site.run?.length ?? 0) + 1, start: site.run?.start ?? { site, endless: false } }
      : undefined;
    if (run && (run.start.endless || run.length > DEPTH_LIMIT)) return this.endless(site);
    this.declared.set(name, request);
    this.unread.push(() => request.read({ name, at, run }));
    return { kind: 'named', name };
  }

  /** Reports a type that expands without end, and cuts off its other branches. */
  endless(site: Site): NamedRef {
    const { at, label } = site.run?.start.site ?? site;
    this.reader.report(at, problems['endless-type'](label, DEPTH_LIMIT));
    if (site.run) site.run.start.endless = true;
    return REPORTED;
  }

  /** Depth first, so that an endless type meets the limit before it has branched widely. */
  async readDeclared(): Promise<void> {
    for (let read = this.unread.pop(); read; read = this.unread.pop()) this.set(await read());
  }

  identityOf(name: string): string | undefined {
    return this.declared.get(name)?.identity;
  }

  get(name: string): NamedTypeModel | undefined {
    return this.models.get(name);
  }

  set(model: NamedTypeModel): void {
    this.models.set(model.name, model);
  }

  list(): NamedTypeModel[] {
    return [...this.models.values()].sort((a, b) => compare(a.name, b.name));
  }
}
