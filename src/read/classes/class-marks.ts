import type { Class } from '../../../core/language/classes.js';
import { isOnClass, type Mark, type MarkKind, marksOf, ownMarksOf } from '../../../core/marks/marks.js';
import type { ClassId, MarkRef } from '../../../core/model/field-model.js';

/** A mark, and how the Model refers to it. */
export interface FoundMark<K extends MarkKind = MarkKind> {
  readonly mark: Mark<K>;
  readonly ref: MarkRef;
}

/** The marks of one class by where they stand. Inherited ones come first in every list. */
export class ClassMarks {
  readonly own: readonly FoundMark[];
  readonly onClass: readonly FoundMark[];
  private readonly byMember = new Map<string, FoundMark[]>();

  /** @param parameterNames The name of the constructor parameter that a mark gives only the position of. */
  constructor(
    id: ClassId,
    runtime: Class,
    private readonly parameterNames: ReadonlyMap<Mark, string>,
  ) {
    const all = marksOf(runtime).map((mark, index): FoundMark => ({ mark, ref: [id, index] }));
    this.own = all.slice(all.length - ownMarksOf(runtime).length);
    this.onClass = all.filter(({ mark }) => isOnClass(mark));
    for (const found of all) {
      const member = this.memberOf(found.mark);
      if (member === undefined) continue;
      const key = keyOf(member, found.mark.static);
      this.byMember.set(key, [...(this.byMember.get(key) ?? []), found]);
    }
  }

  /** A class mark that is not inherited, such as `@Entity`. */
  ownOnClass<K extends MarkKind>(kind: K): Mark<K> | undefined {
    return nearest(
      this.own.filter(({ mark }) => isOnClass(mark)),
      kind,
    );
  }

  /** The marks on a member and on its parameters. Those on a constructor parameter count for the member of its name. */
  around(member: string, isStatic: boolean): readonly FoundMark[] {
    return this.byMember.get(keyOf(member, isStatic)) ?? [];
  }

  memberOf(mark: Mark): string | undefined {
    return mark.member ?? (typeof mark.parameter === 'string' ? mark.parameter : this.parameterNames.get(mark));
  }
}

function keyOf(member: string, isStatic: boolean): string {
  return `${isStatic ? 'static' : 'instance'} ${member}`;
}

/** Of the marks around a member, those on the member itself. */
export function onMember(marks: readonly FoundMark[]): FoundMark[] {
  return marks.filter(({ mark }) => mark.member === undefined || mark.parameter === undefined);
}

/** Of the marks around a method, those on one parameter. */
export function onParameter(marks: readonly FoundMark[], name: string, position: number): FoundMark[] {
  return marks.filter(
    ({ mark }) => mark.member !== undefined && (mark.parameter === name || mark.parameter === position),
  );
}

export function ofKind<K extends MarkKind>(marks: readonly FoundMark[], kind: K): FoundMark<K>[] {
  return marks.filter((found): found is FoundMark & FoundMark<K> => found.mark.kind === kind);
}

/** The mark of the most derived class that has one. */
export function nearest<K extends MarkKind>(marks: readonly FoundMark[], kind: K): Mark<K> | undefined {
  return ofKind(marks, kind).at(-1)?.mark;
}

/** Joins the marks of several classes, which may share parents. */
export function merged(lists: readonly (readonly FoundMark[])[]): readonly FoundMark[] {
  if (lists.length <= 1) return lists[0] ?? [];
  return [...new Map(lists.flat().map((found) => [found.mark, found])).values()];
}
