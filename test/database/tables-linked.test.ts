import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, listen, received } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { mutate } from '../support/shop.js';

const warnings = new Set();
const schema = await buildFixture('tables-linked', {
  database,
  onWarning: ({ code, message }) => warnings.add(`${code} ${message.split(',')[0]}`),
});
await database.sync();

const [staff, desk] = [{ isStaff: true }, { isStaff: false }];
const as = (caller, field) => mutate(caller, `${field} { id }`, undefined, '', schema);
const state = async () => [
  await exec('select * from clinic.patient order by id'),
  await exec('select * from clinic.flag_patient order by flag_id'),
  await exec('select * from clinic.note'),
];

test.before.each(async () => {
  await exec('truncate clinic.doctor, clinic.ward, clinic.flag, clinic.bed cascade');
  for (const table of ['doctor', 'ward', 'flag']) await exec(`insert into clinic.${table} (id) values (1), (2)`);
  await exec("insert into clinic.bed (id, code) values (1, 'a'), (2, 'b')");
  await exec("insert into clinic.patient (id, doctor_id, bed_code) values (1, 1, 'a')");
  await exec('insert into clinic.flag_patient (flag_id, patient_id) values (1, 1)');
});

for (const [table, id, input] of [
  ['Patient', 1, 'doctorId: 2'],
  ['Doctor', 2, 'patients: { connect: [1] }'],
  ['Doctor', 1, 'patients: { disconnect: [1] }'],
  ['Doctor', 1, 'patients: { create: [{ id: 2 }] }'],
  ['Patient', 1, 'carerId: 2'],
  ['Patient', 1, 'wardId: 1'],
  ['Patient', 1, 'flags: { connect: [2] }'],
  ['Patient', 1, 'flags: { disconnect: [1] }'],
  ['Patient', 1, 'notes: { create: [{ id: 1 }] }'],
  ['Doctor', 1, 'patients: { update: [{ id: 1, input: { wardId: 1 } }] }'],
]) {
  test(`a link's wrappers are asked by ${input}`, async () => {
    const [field, before] = [`update${table}(id: ${id}, input: { ${input} })`, await state()];
    assert.equal([await as(desk, field), await state()], ['FORBIDDEN', before]);
    assert.equal(await as(staff, field), { id });
    assert.not.equal(await state(), before);
  });
}

test('a refusal does not tell whether a row or a link exists, and a write that names no link asks nobody', async () => {
  for (const input of ['wardId: 9', 'flags: { disconnect: [2] }'])
    assert.is(await as(desk, `updatePatient(id: 1, input: { ${input} })`), 'FORBIDDEN');
  const renaming = 'updateDoctor(id: 1, input: { patients: { update: [{ id: 1, input: { name: "Pat" } }] } })';
  assert.equal(await as(desk, renaming), { id: 1 });
});

test('the tenant in a composite key makes no link by itself', async () => {
  assert.equal(
    [
      await as(desk, 'createVisit(input: { id: 1, site: "a" })'),
      await as(desk, 'createVisit(input: { id: 2, site: "a", lockerId: 1 })'),
      await as(desk, 'updateVisit(id: 1, input: { site: "b" })'),
    ],
    [{ id: 1 }, 'FORBIDDEN', 'FORBIDDEN'],
  );
});

test("an input of one's own that holds a readonly column is a warning", () => {
  assert.equal([...warnings], ['unguarded-input author is readonly in its table']);
});

test('a value that a row refers to cannot change', async () => {
  const recode = (id) => as(staff, `updateBed(id: ${id}, input: { code: "c" })`);
  assert.equal([await recode(1), await recode(2)], ['CONFLICT', { id: 2 }]);
});

test("watch asks the field's wrappers for each event", async () => {
  const nurse = { isStaff: true };
  const stream = await listen(schema, 'subscription { bedChanged { node { name } } }', nurse);
  const afterRenaming = async (name) => {
    const next = stream.next();
    await as(staff, `updateBed(id: 1, input: { name: "${name}" })`);
    return next.then(
      ({ value }) => received(value),
      ({ extensions }) => extensions.code,
    );
  };
  assert.equal(await afterRenaming('First'), { data: { bedChanged: { node: { name: 'First' } } } });
  nurse.isStaff = false;
  assert.is(await afterRenaming('Second'), 'FORBIDDEN');
  assert.ok((await stream.next()).done);
});

test('a change is told before those that its hooks make', async () => {
  const stream = await listen(schema, 'subscription { bedChanged { kind } }', staff);
  const first = stream.next();
  await as(staff, 'createBed(input: { id: 3, code: "c" })');
  const events = [await first, await stream.next(), await stream.next()];
  await stream.return();
  assert.equal(
    events.map(({ value }) => value.data.bedChanged.kind),
    ['CREATED', 'UPDATED', 'DELETED'],
  );
});

test.run();
