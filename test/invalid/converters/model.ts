import { AllowAll, Query, Converter, type Int } from 'graphql-model-builder';

interface A {
  a: string;
}
interface B {
  b: string;
}
interface Row {
  row: string;
}
interface Other {
  other: string;
}

export class Conversions {
  @Converter static toB(a: A): B {}
  @Converter static toA(b: B): Promise<A[]> {} // ! converter-cycle Conversions.toA, Conversions.toB
  @Converter static first(row: Row): string {}
  @Converter static second(row: Row): Int {} // ! duplicate-converter Conversions.second
  @Converter static text(text: string): Int {} // ! unsupported-signature no type of its own

  @Query static a(): B {}
  @Query static either(): Row | Other {} // ! unmappable-type the converted member Row
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
