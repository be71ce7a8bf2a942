// Who may see what, as pure functions. The generated models ask them, and so does the oracle.

function roll(...parts) {
  let hash = 2166136261;
  for (const character of parts.join('|')) hash = Math.imul(hash ^ character.charCodeAt(0), 16777619);
  hash = Math.imul(hash ^ (hash >>> 15), 2246822507);
  return ((hash ^ (hash >>> 13)) >>> 0) % 100;
}

/** A row that makes a throwing rule throw passes every other, so the outcome does not depend on their order. */
export function rowVerdict(rule, id, user, tenant, visited = tenant) {
  if (roll('poison', id, user, tenant) < 3) return rule.throws ? 'throw' : 'allow';
  return roll(rule.name, id, user, rule.isLocal ? visited : tenant) < 25 ? 'deny' : 'allow';
}

export function callVerdict(authorizer, user, tenant) {
  const number = roll(authorizer, user, tenant);
  return number < 15 ? 'deny' : number < 20 ? 'throw' : 'allow';
}

export function hasRole(role, user, tenant) {
  return roll(role, user, tenant) >= 15;
}

/** What a guard returns for a verdict. A denial is often something truthy that is not `true`. */
export function answer(verdict, salt) {
  if (verdict === 'throw') throw new Error('guard broke');
  return verdict === 'allow' || [false, undefined, 1, 'true'][roll(salt) % 4];
}

/** A promise that takes a few turns, so that concurrent requests interleave. */
export async function later(make, salt) {
  for (let turns = roll(salt) % 4; turns > 0; turns--) await undefined;
  if (roll(salt, 'long') < 5) await new Promise(setImmediate);
  return make();
}
