import { reasonOf } from '../../../core/diagnostics/problems.js';
import { present } from '../../../core/language/invariants.js';
import { openEmbedded } from '../connection/embedded.js';
import { DatabaseError } from '../connection/errors.js';
import { openPool } from '../connection/opening.js';
import { databaseSettingsFrom } from '../connection/options.js';
import { ConnectionPool } from '../connection/pool.js';
import type { Session } from '../connection/session.js';
import { quotedName } from '../schema/identifiers.js';
import type { MigrationFile } from './files.js';
import { runnableIn } from './files.js';
import { stateBehind } from './locks.js';
import { applyFiles } from './runner.js';

/** Statements that drop all that users have made in a database, but for its first schema. */
const CONTENTS = `
  with own as (select oid, nspname from pg_namespace where nspname !~ '^(pg_|information_schema$)'),
  contents(catalog, id, statement) as (
    select 'pg_namespace', oid, format('schema if exists %I', nspname) from own where nspname <> 'public' and nspname is distinct from current_schema()
    union all select 'pg_class', oid, format('%s if exists %s',
        case relkind when 'v' then 'view' when 'm' then 'materialized view' when 'S' then 'sequence' when 'f' then 'foreign table' else 'table' end, oid::regclass)
      from pg_class where relkind in ('r', 'p', 'v', 'm', 'S', 'f') and relnamespace in (select oid from own)
    union all select 'pg_proc', oid, format('routine if exists %s', oid::regprocedure) from pg_proc where pronamespace in (select oid from own)
    union all select 'pg_type', oid, format('type if exists %s', oid::regtype) from pg_type where typnamespace in (select oid from own)
      and (typtype in ('e', 'd', 'r') or (select relkind from pg_class where oid = typrelid) = 'c'))
  select 'drop ' || statement || ' cascade' from contents
  where not exists(select from pg_depend where classid = catalog::regclass and objid = id and deptype in ('e', 'i'))`;

const EXTENSIONS = "select format('drop extension if exists %I cascade', extname) from pg_extension";

/** Gives `work` a database on which the files have been replayed: a new PGlite, or the empty one at `shadow`, which is emptied again. */
export async function replayed<T>(
  files: readonly MigrationFile[],
  shadow: string | undefined,
  work: (scratch: Session) => Promise<T>,
): Promise<T> {
  const settings = databaseSettingsFrom({ embedded: true });
  const extensions = files
    .flatMap(runnableIn)
    .flatMap(({ words }) => /^create extension (?:if not exists )?"?([\w-]+)/.exec(words.join(' '))?.[1] ?? []);
  const pool =
    shadow === undefined
      ? new ConnectionPool(await openEmbedded(undefined, extensions), settings)
      : await openPool(shadow, settings);
  const drops = async (sql: string): Promise<string[]> =>
    (await pool.rows({ sql, values: [], isRead: true })).map(([text]) => present(text));
  try {
    if (shadow === undefined) return await replay(pool, files).then(() => work(pool));
    if ((await drops(CONTENTS)).length > 0)
      throw new DatabaseError('The shadow database is not empty, so it was left alone. Name a new one.');
    const installed = await drops(EXTENSIONS);
    try {
      return await applyFiles(pool, files).then(() => work(pool));
    } finally {
      for (const sql of [...(await drops(CONTENTS)), ...(await drops(EXTENSIONS))])
        if (!installed.includes(sql)) await pool.rows({ sql, values: [] });
    }
  } finally {
    await pool.close();
  }
}

/** The files may grant to roles, which a server has and a new PGlite lacks. */
async function replay(scratch: Session, files: readonly MigrationFile[]): Promise<void> {
  try {
    await applyFiles(scratch, files);
  } catch (error) {
    const role =
      stateBehind(error) === '42704' ? /\(role "(.+)" does not exist\)/.exec(reasonOf(error))?.[1] : undefined;
    if (role === undefined)
      throw new DatabaseError(
        `The files do not replay on a new PGlite: ${reasonOf(error)}\nIf they need what only a server has, pass --shadow <url>.`,
        { cause: error },
      );
    await scratch.rows({ sql: `create role ${quotedName(role)}`, values: [] });
    await replay(scratch, files);
  }
}
