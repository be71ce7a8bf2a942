import { isMappedTypeNode } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { SymbolFlags } from 'typescript/sync';
import { problems } from '../../../../core/diagnostics/problems.js';
import { hasProcess, marksOf } from '../../../../core/marks/marks.js';
import { classesShownBy, hasOutputFields } from '../../../../core/model/model.js';
import { restricts } from '../../../../restrict/restrict.js';
import { classesMentionedIn } from '../../checker/derivation.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { nearest, ofKind, onMember } from '../../classes/class-marks.js';
import type { Subject } from '../../classes/members.js';
import { overlapOf, rowEntities } from '../../classes/rows.js';
import type { Mapping } from '../../types/mapping.js';

/** Warns of a plain type that holds a guarded entity's data and nothing of its guards, as a row that an ORM infers does. */
export function checkLookalikes(mapping: Mapping): void {
  const { classes, types, subjects, warnings } = mapping;
  const plain = types
    .list()
    .filter(hasOutputFields)
    .filter((type) => type.kind === 'object' && classesShownBy(type).length === 0);
  if (plain.length === 0) return;
  const isRestricted = ({ marks }: ClassInfo): boolean =>
    ofKind(marks.onClass, 'restrict').some(({ mark }) => !mark.on && restricts(mark));
  const entities = classes.all
    .filter((info) => !info.row && info.marks.ownOnClass('entity') && isRestricted(info))
    .map((info) => ({ info, keys: storedKeysOf(info.type) }))
    .filter(({ keys }) => keys.length > 1);

  for (const { name, at, unrestricted } of plain) {
    const subject = subjects.get(name);
    if (!subject || unrestricted) continue;
    const own = new Set(subject.type.getProperties().map((property) => property.name));
    const alike = entities.find(({ keys }) => keys.every((key) => own.has(key)))?.info;
    if (alike) warnings.push({ at, ...problems['unguarded-copy'](name, alike.name, 'has all the members of') });
    const row = rowEntities(classes.withRows).find((info) => resemblesRow(mapping, subject, info, isRestricted(info)));
    if (row) warnings.push({ at, ...problems['unguarded-copy'](name, row.name, 'has members of the row of') });
    const renamed = alike ? undefined : renamedFrom(mapping, subject);
    if (renamed) warnings.push({ at, ...problems['unguarded-copy'](name, renamed.name, 'has the renamed members of') });
  }
}

/** A selection of a row's columns, or the row with more of them, which may as well be from another table. */
function resemblesRow(
  mapping: Mapping,
  { type, declaration }: Subject,
  { row, marks }: ClassInfo,
  isRestricted: boolean,
): boolean {
  if (!row) return false;
  const { shared, isWhole, addsOnlyRelations } = overlapOf(mapping, type, row.type);
  const isGuarded = (key: string): boolean => {
    const own = onMember(marks.around(key, false));
    return own.some(({ mark }) => hasProcess(mark)) || (row.lent.includes(key) && !nearest(own, 'field'));
  };
  // A type that nobody has declared may be a join's, with any columns beside these.
  return (
    (isWhole || addsOnlyRelations || !declaration) && (shared.some(isGuarded) || (isRestricted && shared.length > 1))
  );
}

function storedKeysOf(type: Type): string[] {
  return type
    .getProperties()
    .flatMap(({ name, flags }) =>
      flags & SymbolFlags.Property && !name.startsWith('__') && !name.startsWith('#') ? name : [],
    );
}

/** The guarded class whose keys a mapped type renames, so that no member can be traced to it. */
function renamedFrom(mapping: Mapping, { type, declaration, written }: Subject): ClassInfo | undefined {
  if (!type.isMappedType()) return undefined;
  const spellings = [declaration, written].flatMap((node) => (node ? classesMentionedIn(mapping, node) : []));
  const isGuarded = ({ runtime }: ClassInfo): boolean =>
    marksOf(runtime).some((mark) => mark.kind === 'restrict' || mark.kind === 'ignore' || hasProcess(mark));
  const isRenaming = type.getSymbol()?.declarations.some((handle) => {
    const node = handle.resolve();
    return node && isMappedTypeNode(node) && node.nameType;
  });
  if (!isRenaming) return undefined;
  return [...type.getAliasTypeArguments(), ...spellings]
    .flatMap((each) => mapping.classes.loaded(each.getSymbol()) ?? [])
    .find(isGuarded);
}
