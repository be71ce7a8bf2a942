import type { OptionName, Run } from './options.js';

export interface Command {
  readonly operands: string;
  /** The least and the most operands. */
  readonly count: readonly [number, number];
  readonly summary: string;
  readonly options: readonly OptionName[];
  readonly load: () => Promise<Run>;
}

const DIRECTORIES = { operands: '<dir>...', count: [1, Number.POSITIVE_INFINITY] } as const;

const OF_A_BUILD = ['context', 'federation', 'strict', 'strictAll', 'tsconfig'] as const;

export const COMMANDS: Readonly<Record<string, Command>> = {
  init: {
    operands: '[dir]',
    count: [0, 1],
    summary: 'Writes a small working model, by default in ./model. With --database, a class for each table.',
    options: ['database', 'schema'],
    load: async () => (await import('./commands/init.js')).init,
  },
  schema: {
    ...DIRECTORIES,
    summary: 'Prints the SDL.',
    options: ['out', 'against', ...OF_A_BUILD],
    load: async () => (await import('./commands/schema.js')).schema,
  },
  query: {
    operands: '<dir> <operation>',
    count: [2, 2],
    summary: 'Runs one operation and prints its result as JSON.',
    options: [
      'variables',
      'explain',
      'context',
      'header',
      'database',
      'sync',
      'federation',
      'strict',
      'strictAll',
      'tsconfig',
    ],
    load: async () => (await import('./commands/query.js')).query,
  },
  index: {
    ...DIRECTORIES,
    summary: 'Writes <dir>/model.index.ts, so that production needs neither sources nor the checker.',
    options: ['check', ...OF_A_BUILD],
    load: async () => (await import('./commands/write-index.js')).writeIndex,
  },
  audit: {
    ...DIRECTORIES,
    summary: 'Shows who guards what.',
    options: ['json', ...OF_A_BUILD],
    load: async () => (await import('./commands/audit.js')).audit,
  },
  sql: {
    ...DIRECTORIES,
    summary: 'Prints the statements that bring an empty or the given database up to the model.',
    options: ['database', 'checkDatabase', ...OF_A_BUILD],
    load: async () => (await import('./commands/sql.js')).printSql,
  },
  'migrate new': {
    ...DIRECTORIES,
    summary: 'Writes what the migrations lack of the model to a new file.',
    options: ['name', 'checkMigrations', 'allowLoss', 'shadow', 'migrations', 'database', ...OF_A_BUILD],
    load: async () => (await import('./commands/write-migration.js')).writeNext,
  },
  'migrate up': {
    operands: '',
    count: [0, 0],
    summary: 'Applies the pending migrations.',
    options: ['database', 'migrations'],
    load: async () => (await import('./commands/migrate.js')).up,
  },
  'migrate status': {
    operands: '[dir]...',
    count: [0, Number.POSITIVE_INFINITY],
    summary: 'Lists applied and pending migrations, and with a model, drift.',
    options: ['database', 'migrations', ...OF_A_BUILD],
    load: async () => (await import('./commands/migrate.js')).status,
  },
  'migrate baseline': {
    ...DIRECTORIES,
    summary: 'Adopts a database that matches the model: writes the first migration, and records it as applied.',
    options: ['database', 'migrations', 'shadow', ...OF_A_BUILD],
    load: async () => (await import('./commands/write-migration.js')).baseline,
  },
  serve: {
    ...DIRECTORIES,
    summary: 'Serves the model over HTTP, SSE and WebSocket, with GraphiQL.',
    options: [
      'port',
      'host',
      'context',
      'allowOrigin',
      'database',
      'sync',
      'migrate',
      'migrations',
      'watch',
      'federation',
      'strict',
      'strictAll',
      'tsconfig',
    ],
    load: async () => (await import('./commands/serve.js')).serve,
  },
};
