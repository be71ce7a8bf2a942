// What pg_dump says of a database. It shares no code with the diff.
import { execFileSync } from 'node:child_process';

/** The definitions in a database, without the ledger. */
export function dumpOf(url, ...flags) {
  const args = ['--schema-only', '--no-owner', '--exclude-table=graphql_model_migrations', ...flags, url];
  return execFileSync('pg_dump', args, { encoding: 'utf8', timeout: 60_000 })
    .replace(/^(?:--|\\(?:un)?restrict ).*\n/gm, '')
    .replace(/\n+/g, '\n');
}

const NAME = /(?:"(?:[^"]|"")+"|\w+)/.source;

/** The same, whatever the order of columns and statements, and the names that are not the user's to choose. */
export function shapeOf(url) {
  return dumpOf(url)
    .replace(new RegExp(`(ADD CONSTRAINT|INDEX) (?!hand_)${NAME}`, 'g'), '$1')
    .replace(/SEQUENCE NAME .*/g, '')
    .split(';\n')
    .map((statement) => {
      const [head, ...lines] = statement
        .replace(/,$/gm, '')
        .replace(/^ SELECT /m, '    ')
        .split('\n');
      return [head, ...lines.sort()].join('\n');
    })
    .filter((statement) => !statement.startsWith('CREATE SCHEMA'))
    .sort()
    .join(';\n');
}
