import { Restrict } from 'graphql-model-builder';

let Factory;

@Restrict(Factory) // ! load-failed @Restrict(() => Factory)
export class Row {}
