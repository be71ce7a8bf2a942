import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { compare } from '../../../core/language/compare.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import type { NamedTypeModel } from '../../../core/model/model.js';
import { checkName } from './naming.js';
import type { Owner, Site } from './site.js';
import { REPORTED } from './site.js';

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

export const BUILT_IN_SCALARS: readonly string[] = ['String', 'Boolean', 'Float', 'Int', 'ID'];

/** The named types of the model. Each is declared when first met and read later, so cycles need no care. */
export class TypeTable {
  private readonly declared = new Map<string, TypeRequest>();
  private readonly unread: (() => NamedTypeModel | Promise<NamedTypeModel>)[] = [];
  private readonly models = new Map<string, NamedTypeModel>();

  constructor(private readonly diagnostics: Diagnostics) {}

  declare(request: TypeRequest, site: Site): NamedRef {
    const { name, at } = request;
    const first = this.declared.get(name);
    if (first?.identity === request.identity) return { kind: 'named', name };
    if (first) {
      this.diagnostics.report(at, problems['duplicate-name'](`The type ${name}`, this.diagnostics.mention(first.at)));
      return REPORTED;
    }
    if (BUILT_IN_SCALARS.includes(name)) {
      this.diagnostics.report(at, problems['reserved-name'](name));
      return REPORTED;
    }
    if (!checkName(this.diagnostics, name, 'a type', at)) return REPORTED;

    const run = request.derived
      ? { length: (site.run?.length ?? 0) + 1, start: site.run?.start ?? { site, endless: false } }
      : undefined;
    if (run && (run.start.endless || run.length > DEPTH_LIMIT)) return this.endless(site);
    this.declared.set(name, request);
    this.unread.push(() => request.read({ name, at, run }));
    return { kind: 'named', name };
  }

  /** For a generated type that the model did not ask for: this name, or a longer one if the model has taken it. */
  freeName(name: string, identity: string): string {
    return (this.declared.get(name)?.identity ?? identity) === identity
      ? name
      : this.freeName(`${name}Input`, identity);
  }

  /** Reports a type that expands without end, and cuts off its other branches. */
  endless(site: Site): NamedRef {
    const { at, label } = site.run?.start.site ?? site;
    this.diagnostics.report(at, problems['endless-type'](label, DEPTH_LIMIT));
    if (site.run) site.run.start.endless = true;
    return REPORTED;
  }

  /** Depth first, so that an endless type meets the limit before it has branched widely. */
  async readDeclared(): Promise<void> {
    for (let read = this.unread.pop(); read; read = this.unread.pop()) this.set(await read());
  }

  /** Of these names, each with an identity, those that the schema gives to that very type. */
  among(identities: ReadonlyMap<string, string> | undefined): string[] {
    return [...(identities ?? [])].flatMap(([name, identity]) =>
      this.declared.get(name)?.identity === identity ? name : [],
    );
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
