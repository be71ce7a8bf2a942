import { AllowAll, Converter, type Int, Query } from 'graphql-model-builder';

export class Open extends AllowAll {}

export class Money { cents = 0; }
export class Egg { egg = 0; }
export class Hen { hen = 0; }
export class Rate { rate = 0; }

export class Converters {
  @Converter({ input: true }) static money(cents: Int): Money {}
  @Converter({ input: true }) static other(text: string): Money {} // ! duplicate-converter
  @Converter({ input: true }) static text(cents: Int): string {} // ! unsupported-signature no type of its own to make
  @Converter({ input: true }) static maybe(cents: Int): Rate | undefined {} // ! unsupported-signature To refuse a value, throw
  @Converter({ input: true }) static nothing(): Rate {} // ! unsupported-signature first parameter
  @Converter({ input: true }) static egg(hen: Hen): Egg {}
  @Converter({ input: true }) static hen(eggs: Egg[]): Hen {} // ! converter-cycle
  @Query static echo(price: Money): Money {} // ! not-an-entity
}
