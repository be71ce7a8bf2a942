import {
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type RawBuilder,
  sql,
} from 'kysely';
import type { Statement } from './drivers/driver.js';

export type Sql = RawBuilder<unknown>;

/** The columns of one row of our own statements, as text. */
export type Texts = (string | null)[];

/** It compiles and never connects. */
const COMPILER = new Kysely({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (kysely) => new PostgresIntrospector(kysely),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});

/** The one place where SQL becomes text. */
export function statementOf(query: Sql, isOurs = true): Statement {
  const compiled = query.compile(COMPILER);
  return { sql: compiled.sql, values: compiled.parameters, isOurs };
}

export function textOf(query: Sql): string {
  return statementOf(query).sql;
}

/** Text as SQL, for a definition, which can bind nothing. It means the same whatever `standard_conforming_strings` is. */
export function quotedText(text: string): string {
  return `${text.includes('\\') ? 'E' : ''}${textOf(sql.lit(text.replaceAll('\\', '\\\\')))}`;
}

export function quotedName(...parts: readonly (string | undefined)[]): string {
  return textOf(sql.id(...parts.filter((part) => part !== undefined)));
}

const INERT = /'[^']*'|"[^"]*"|--.*|\/\*[\s\S]*?\*\/|\bfor\s+(?:no\s+key\s+)?update\b/gi;

/** Whether the user's statement has a word that writes. To take a read for a write costs only that rules are made again. */
export function mayWrite({ sql: text }: Statement): boolean {
  return /\b(?:insert|update|delete|merge|truncate|call)\b|^\s*do\b/i.test(text.replace(INERT, ' '));
}
