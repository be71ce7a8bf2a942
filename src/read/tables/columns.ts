import { isEnumDeclaration } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import type { ColumnOptions } from '../../../core/marks/table-options.js';
import type { ColumnKind, ColumnModel } from '../../../core/model/table-model.js';
import type { Constant } from '../../../core/model/values.js';
import { digitsOf, jsonOf } from '../checker/literals.js';
import type { Questions } from '../checker/questions.js';
import { partsOf } from '../checker/syntax.js';
import { snakeCase } from '../classes/casing.js';
import { nearest, ofKind, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import { constantOf } from '../types/inputs/defaults.js';
import type { Mapping } from '../types/mapping.js';
import type { ColumnDraft } from './table-draft.js';
import { graphqlNameOf, isOpen } from './table-draft.js';

const SQL_TYPES: Readonly<Record<ColumnKind, string>> = {
  String: 'text',
  ID: 'text',
  Int: 'integer',
  Float: 'double precision',
  BigInt: 'bigint',
  Boolean: 'boolean',
  Decimal: 'numeric',
  DateTime: 'timestamptz',
  LocalDate: 'date',
  JSON: 'jsonb',
  Bytes: 'bytea',
  enum: 'text',
};

/** A property as a column. Undefined once it is reported that none can hold it. */
export async function readColumn(
  mapping: Mapping,
  table: string,
  member: Member,
  settings: ColumnOptions,
): Promise<ColumnDraft | undefined> {
  const refuse = (fault: string, remedy: string): undefined =>
    void mapping.diagnostics.report(member.at, problems['invalid-table'](`${table}.${member.key}`, fault, remedy));
  const { shape, nullable, promise } = mapping.classifier.of(member.type);
  const isList = shape.kind === 'list' && !shape.collection;
  const stored = promise
    ? undefined
    : kindOf(mapping, isList ? shape.item : member.type, nearest(onMember(member.marks), 'id') !== undefined);
  if (!stored) {
    if (shape.kind === 'unresolved' && !member.hidden && member.readable) return undefined;
    return refuse(
      `is ${mapping.checker.typeToString(member.type)}, which no column holds`,
      'Use a scalar, an enum, Json or a list of them; for another table, a Ref or a Many. Or add @Column(false).',
    );
  }
  if (settings.version && (stored.kind !== 'Int' || isList || nullable))
    return refuse('is a version, but no required Int', 'Declare it as Int.');

  if (
    settings.computed &&
    (settings.default ?? settings.fill ?? (settings.generated || settings.version || settings.write))
  )
    return refuse(
      'is computed, so nothing else can give it a value',
      'Remove default, fill, generated, version and write.',
    );

  const initializer =
    !settings.computed && stored.kind !== 'Bytes' && member.write && partsOf(member.write).initializer;
  const constant = !initializer
    ? undefined
    : stored.kind === 'JSON'
      ? jsonTextOf(jsonOf(mapping, initializer), isList)
      : stored.kind === 'BigInt'
        ? digitsOf(mapping, initializer)
        : await constantOf({ ...mapping, converters: undefined }, initializer, member.type);
  const fallback =
    constant === null || constant === undefined ? (settings.version ? { constant: 1 } : undefined) : { constant };
  const isConverted = [member.type, ...(isList ? [shape.item] : [])].some((type) =>
    mapping.converters.from(mapping.classifier.of(type)),
  );
  const isShown = isOpen(member) && !isConverted;
  const rules = ofKind(onMember(member.marks), 'restrict');
  const model: ColumnDraft['model'] = {
    member: member.key,
    name: settings.name ?? snakeCase(member.key),
    ...stored,
    list: isList || undefined,
    nullable,
    type: settings.type ?? `${SQL_TYPES[stored.kind]}${isList ? '[]' : ''}`,
    isStated: settings.type === undefined ? undefined : true,
    was: settings.was,
    fill: settings.fill,
    generated: settings.generated || undefined,
    default: settings.default === undefined ? fallback : { sql: settings.default },
    version: settings.version || undefined,
    computed: settings.computed,
    filter: (settings.filter ?? isShown) ? graphqlNameOf(member) : undefined,
    restricted: rules.some(({ mark }) => !mark.on) ? 'read' : rules.length > 0 ? 'write' : undefined,
    fixed: member.isReadonly || ((member.hidden || !member.readable) && !settings.write) || undefined,
  };
  return { model, settings, member };
}

/** A `Json` column's default is its text. */
function jsonTextOf(value: Constant | undefined, isList: boolean): Constant | undefined {
  if (value === undefined || value === null) return value;
  if (!isList) return JSON.stringify(value);
  return Array.isArray(value) ? value.map((item) => jsonTextOf(item, false) ?? null) : undefined;
}

function kindOf(
  { classifier, checker }: Pick<Questions, 'classifier' | 'checker'>,
  type: Type,
  isId: boolean,
): Pick<ColumnModel, 'kind' | 'values'> | undefined {
  const { shape, promise, referred } = classifier.of(type);
  if (promise || referred.length > 0) return undefined;
  if (shape.kind === 'literals') return { kind: 'enum', values: shape.values };
  if (shape.kind === 'enum') {
    const members = shape.symbol.declarations
      .flatMap((handle) => handle.resolve() ?? [])
      .filter(isEnumDeclaration)
      .flatMap((node) => [...node.members]);
    return { kind: 'enum', values: shape.only ?? members.flatMap((member) => checker.getConstantValue(member) ?? []) };
  }
  if (shape.kind !== 'scalar' || shape.of || !isKind(shape.name)) return undefined;
  if (isId && (shape.name === 'Float' || shape.name === 'String'))
    return { kind: shape.name === 'Float' ? 'Int' : 'ID' };
  return { kind: shape.name };
}

function isKind(name: string): name is ColumnKind {
  return name !== 'enum' && Object.hasOwn(SQL_TYPES, name);
}
