import type { Status } from './status.js';

export interface Options {
  readonly help?: boolean;
  readonly tsconfig?: string;
  readonly strict?: boolean;
  readonly strictAll?: boolean;
  readonly federation?: boolean;
  readonly out?: string;
  readonly against?: string;
  readonly check?: boolean;
  readonly json?: boolean;
  readonly variables?: string;
  readonly explain?: boolean;
  readonly context?: string;
  readonly header?: readonly string[];
  readonly port?: string;
  readonly host?: string;
  readonly allowOrigin?: readonly string[];
  readonly watch?: boolean;
  readonly database?: string;
  readonly sync?: boolean;
  readonly checkDatabase?: boolean;
  readonly schema?: readonly string[];
  readonly migrations?: string;
  readonly migrate?: boolean;
  readonly name?: string;
  readonly shadow?: string;
  readonly allowLoss?: boolean;
  readonly checkMigrations?: boolean;
}

export type OptionName = Exclude<keyof Options, 'help'>;

interface Option {
  /** By default, the option's own name. */
  readonly flag?: string;
  /** Without one, it is a switch. */
  readonly value?: string;
  readonly multiple?: boolean;
  readonly meaning: string;
}

export const OPTIONS: Readonly<Record<OptionName, Option>> = {
  tsconfig: { value: '<file>', meaning: 'The tsconfig of the model. By default, the nearest above it.' },
  strict: { meaning: 'Fails on a warning, and on a type that has an id and no restriction.' },
  strictAll: { flag: 'strict-all', meaning: 'The same as --strict, with the checks that later releases add.' },
  federation: { meaning: 'Builds an Apollo Federation 2 subgraph.' },
  out: { value: '<file>', meaning: 'Writes the SDL to a file.' },
  against: {
    flag: 'check',
    value: '<file>',
    meaning: 'Shows how the SDL differs from a file, and marks breaking changes.',
  },
  check: { meaning: 'Writes nothing, and fails if the index is missing or stale.' },
  json: { meaning: 'Prints JSON.' },
  explain: { meaning: 'Prints each statement, each denial, and the rule that hid a row or a member, to stderr.' },
  variables: { value: '<json>', meaning: "The operation's variables." },
  context: {
    value: '<module>',
    meaning:
      'A module whose default export makes the context from { headers }. It may also export the options of the build.',
  },
  header: { value: '<name: value>', multiple: true, meaning: 'A header for the context function. It may be repeated.' },
  port: { value: '<number>', meaning: 'The default is 4000. With 0, any free port is taken.' },
  host: { value: '<address>', meaning: 'The default is 127.0.0.1, which other machines cannot reach.' },
  allowOrigin: {
    flag: 'allow-origin',
    value: '<origin>',
    multiple: true,
    meaning: 'Another origin whose pages may call. It may be repeated.',
  },
  database: { value: '<url>', meaning: 'A postgres:// URL, or the folder of an embedded database.' },
  sync: { meaning: 'First creates the tables and columns that the database lacks.' },
  checkDatabase: { flag: 'check', meaning: 'Fails if there are any statements, or on a mismatch or drift.' },
  schema: { value: '<name>', multiple: true, meaning: 'Takes only this SQL schema. It may be repeated.' },
  migrations: { value: '<folder>', meaning: 'The folder of migration files. The default is ./migrations.' },
  migrate: { meaning: 'First applies the pending migration files.' },
  name: { value: '<words>', meaning: "What the change is about, for the file's name." },
  shadow: {
    value: '<url>',
    meaning: 'An empty database to replay the files on, in place of PGlite. It is emptied again.',
  },
  allowLoss: { flag: 'allow-loss', meaning: 'Also writes statements that lose data.' },
  checkMigrations: { flag: 'check', meaning: 'Writes nothing, and fails if a file is missing.' },
  watch: { meaning: 'Rebuilds when a source changes, and holds requests meanwhile.' },
};

export type Run = (operands: readonly string[], options: Options) => Promise<Status>;
