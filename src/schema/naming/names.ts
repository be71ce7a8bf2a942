import { specifiedScalarTypes } from 'graphql';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { isData } from '../../../core/language/classes.js';
import type { Operation } from '../../../core/model/model.js';
import { OPERATIONS, ROOT_TYPE_NAMES } from '../../../core/model/model.js';
import { isEnumValueName, isGraphQLName } from '../../../core/model/names.js';
import type { BuildOptions, NameContext, Naming, RootNames } from '../../options.js';
import { BASE } from '../validate.js';

/** The names that `options.naming` and `options.roots` give. Each is asked for once, in the build, and is checked. */
export class Names {
  /** Where each element is declared, by its coordinate as clients see it. */
  readonly places = new Map<string, Location>();
  private readonly shown = new Map<string, string>();
  private readonly taken = new Map<string, string>();
  private readonly naming: Naming;
  private readonly roots: RootNames;
  private readonly isSubgraph: boolean;
  private readonly prefix: string;

  /** @param declared Where each element is declared, by its coordinate in the model. */
  constructor(
    { naming = {}, roots = {}, federation }: BuildOptions,
    private readonly declared: ReadonlyMap<string, Location>,
    private readonly diagnostics: Diagnostics,
  ) {
    this.naming = checkedParts('naming', naming, ['type', 'field', 'argument', 'enumValue'], 'function');
    this.roots = checkedParts('roots', roots, OPERATIONS, 'string');
    this.isSubgraph = Boolean(federation);
    this.prefix = (typeof federation === 'object' && federation.prefix) || '';
  }

  /** What clients call the element with this coordinate, such as `Ticket.title`. */
  of(coordinate: string): string {
    return this.shown.get(coordinate) ?? coordinate.slice(coordinate.lastIndexOf('.') + 1);
  }

  giveRoot(name: string, operation: Operation): void {
    this.keep('type', name, undefined, this.roots[operation] ?? ROOT_TYPE_NAMES[operation]);
  }

  give(element: keyof Naming, name: string, context: NameContext, isOfTable = false): void {
    const [rename, whole] = [this.naming[element], isOfTable ? this.prefix + name : name];
    const given = rename ? rename(whole, context) : whole;
    if (this.isSubgraph && element === 'type' && OPERATIONS.some((each) => ROOT_TYPE_NAMES[each] === given)) {
      const remedy = 'This one belongs to the supergraph, as a root type: choose another.';
      this.diagnostics.report(
        this.declared.get(name) ?? BASE,
        problems['invalid-name'](given, 'in a subgraph', remedy),
      );
    }
    this.keep(element, name, context.owner, given);
  }

  private keep(element: keyof Naming, name: string, owner: string | undefined, given: unknown): void {
    const coordinate = owner === undefined ? name : `${owner}.${name}`;
    const at = this.declared.get(coordinate) ?? BASE;
    const first = this.taken.get(`${owner} ${given}`);
    if (typeof given !== 'string' || !(element === 'enumValue' ? isEnumValueName : isGraphQLName)(given)) {
      const remedy = 'Have options.naming or options.roots give another.';
      this.diagnostics.report(
        at,
        problems['invalid-name'](String(given), `what clients would call ${coordinate}`, remedy),
      );
    } else if (element === 'type' && specifiedScalarTypes.some((type) => type.name === given)) {
      this.diagnostics.report(at, problems['reserved-name'](given));
    } else if (first !== undefined) {
      const firstAt = this.diagnostics.mention(this.declared.get(first) ?? BASE);
      this.diagnostics.report(at, problems['naming-collision'](given, first, coordinate, firstAt));
    } else {
      this.taken.set(`${owner} ${given}`, coordinate);
      this.shown.set(coordinate, given);
      this.places.set(this.shownAt(coordinate), at);
    }
  }

  private shownAt(coordinate: string): string {
    const dot = coordinate.lastIndexOf('.');
    return dot < 0 ? this.of(coordinate) : `${this.shownAt(coordinate.slice(0, dot))}.${this.of(coordinate)}`;
  }
}

function checkedParts<T extends object>(option: string, given: T, known: readonly string[], kind: string): T {
  const fits = ([key, value]: [string, unknown]): boolean =>
    known.includes(key) && [kind, 'undefined'].includes(typeof value);
  if (isData(given) && Object.entries(given).every(fits)) return given;
  throw new TypeError(`options.${option} takes { ${known.join(', ')} }, each a ${kind}.`);
}
