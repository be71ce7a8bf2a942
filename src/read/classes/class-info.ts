import type { ClassLikeDeclaration } from 'typescript/ast';
import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import type { Class } from '../../../core/language/classes.js';
import type { ClassId } from '../../../core/model/field-model.js';
import { taggedName } from '../checker/docs.js';
import type { ClassMarks, FoundMark } from './class-marks.js';
import { ofKind } from './class-marks.js';
import type { SourceModule } from './source-module.js';

/** A class as declared and as loaded. */
export interface ClassInfo {
  readonly id: ClassId;
  readonly name: string;
  readonly at: Location;
  readonly symbol: TsSymbol;
  readonly node: ClassLikeDeclaration;
  /** The type of its instances. */
  readonly type: Type;
  readonly runtime: Class;
  readonly abstract: boolean;
  /** Whether it extends or implements anything, itself or through an interface of its own name. */
  readonly hasHeritage: boolean;
  readonly marks: ClassMarks;
  /** Its parents that carry marks, the nearest first. */
  readonly parents: readonly ClassInfo[];
  /** The module of the tree that declares it, if one does. */
  readonly home?: SourceModule;
  /** The ORM's row that it extends, and the members that it has from there and does not declare itself. */
  readonly row?: { readonly type: Type; readonly lent: readonly string[] };
}

/** The name of a class in the schema. */
export function typeNameOf({ marks, name, node }: ClassInfo): string {
  return marks.ownOnClass('name')?.name ?? taggedName(node) ?? name;
}

/** The marks of one kind that hold for a type. A way in is inherited from an abstract parent alone, which has no rows of its own. */
export function waysInto<K extends 'key' | 'relayNode'>(info: ClassInfo, kind: K): FoundMark<K>[] {
  const withheld = info.parents
    .filter(({ abstract }) => !abstract)
    .flatMap(({ marks }) => marks.own.map(({ mark }) => mark));
  return ofKind(info.marks.onClass, kind).filter(({ mark }) => !withheld.includes(mark));
}
