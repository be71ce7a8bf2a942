// The teams' tables, with what no class declares, and their rows as the model spells them.

import { buildFixture } from '../../support/api.js';
import { database, exec } from '../../support/database.js';
import { DELETED } from './tables.js';

export const schema = await buildFixture('tables-teams', { database });
await database.sync();

await exec(`do $all$ begin
  create unique index on teams.team (lower(name));
  create unique index on teams.seat (team_id, person) where deleted_at is null;
  create unique index on teams.doc (lower(title)) where is_live;
  create function teams.stamp() returns trigger language plpgsql as $$ begin
    if new.title = 'veto' then raise check_violation; end if;
    if new.title = 'rise' then update teams.seat set is_admin = true; end if;
    new.stamp := length(new.title);
    return new;
  end $$;
  create trigger stamp before insert or update on teams.doc for each row execute function teams.stamp();
  create function teams.give() returns trigger language plpgsql as $$ begin
    if new.name = 'gift' then new.owner := 'ada'; end if;
    return new;
  end $$;
  create trigger give before insert or update on teams.label for each row execute function teams.give();
end $all$`);

const TABLES = { Team: 'team', Seat: 'seat', Doc: 'doc', Label: 'label', Link: 'doc_label' };

const snake = (json) => json.replace(/[A-Z](?=\w*":)/g, (letter) => `_${letter.toLowerCase()}`);
const camel = (json) => json.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());

export async function storedState() {
  const lists = Object.entries(TABLES).map(
    ([name, table]) => `'${name}', (select coalesce(json_agg(t), '[]') from teams.${table} t)`,
  );
  const [{ state }] = await exec(`select json_build_object(${lists.join(', ')})::text as state`);
  return JSON.parse(camel(state), (member, value) => (member === 'deletedAt' && value ? DELETED : value));
}

/** Replaces all rows. The role keeps the triggers from acting on them. */
export function load(state) {
  const statements = Object.entries(TABLES).map(
    ([name, table]) => `delete from teams.${table};
      insert into teams.${table} select * from json_populate_recordset(null::teams.${table}, '${snake(JSON.stringify(state[name]))}');`,
  );
  return exec(`do $$ begin set local session_replication_role = replica; ${statements.join(' ')} end $$`);
}
