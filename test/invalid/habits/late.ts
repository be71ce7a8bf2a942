import { Entity, Restrict } from 'graphql-model-builder';

@Entity @Restrict(Rule) export class Early {} // ! load-failed @Restrict(() => Factory)

export class Rule {
  create() {}
}
