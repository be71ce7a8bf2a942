// What a user must get, worked out from the made-up model and data alone. It imports nothing of the product.

import { descendsFrom, isEntity, lineage } from './generate-model.js';
import { callVerdict, hasRole, rowVerdict } from './verdicts.js';

const HIDDEN = Symbol('hidden');
/** A position that is null because of an error. */
const FAILED = Symbol('failed');

const idOf = ({ id, type, tenant }) => (type.isEntered ? btoa(`${type.name}/${tenant}:${id}`) : id);
const entityOf = (type) => lineage(type).findLast(isEntity);
const guardOf = (folder) => folder.authorizer?.name ?? guardOf(folder.parent);
const rolesOf = (field, sending) => [field?.role, field?.replaced?.role, sending?.isAll && field.argumentRole];

/** The class that a value shows itself to be, if any. A loaded row is at least what it was loaded as. */
function evidentClass({ row, form }, declared) {
  if (form === 'instance') return row.type;
  return form === 'tagged' || declared.kind === 'ref' ? entityOf(row.type) : undefined;
}

const declaredClass = (type) => (['class', 'ref', 'derived'].includes(type.kind) ? type.of : undefined);

class Request {
  /** How many rows were denied, and how many shown. */
  denied = 0;
  shown = 0;
  hasErrors = false;

  constructor(
    readonly model,
    readonly user,
  ) {}

  fail() {
    this.hasErrors = true;
    return FAILED;
  }

  passes(rules, id, { tenant, provided }) {
    const verdicts = rules.map((rule) => rowVerdict(rule, id, this.user, tenant, provided));
    if (verdicts.includes('throw')) throw FAILED;
    this[verdicts.includes('deny') ? 'denied' : 'shown']++;
    return !verdicts.includes('deny');
  }

  showsMember({ rules }, { id }, scope) {
    try {
      return this.passes(rules, id, scope);
    } catch (thrown) {
      if (thrown !== FAILED) throw thrown;
      this.fail();
      return false;
    }
  }

  /** The value without what is denied. It throws FAILED when a rule throws. */
  restrict(type, value, scope) {
    if (value === null || type.kind === 'box') return value;
    const visible = (items) =>
      items.map((item) => this.restrict(type.of, item, scope)).filter((item) => item !== HIDDEN);
    if (type.kind === 'list') return visible(value);
    if (type.kind === 'connection') return { ...value, nodes: visible(value.nodes) };
    if (type.kind === 'converted')
      return this.passes(type.rules, value.id, scope)
        ? this.restrict({ kind: 'class', of: type.into }, value.result, scope)
        : HIDDEN;
    if (value.isMissing) return HIDDEN;
    const classes = [...lineage(declaredClass(type)), ...lineage(evidentClass(value, type))];
    return this.passes(
      classes.flatMap(({ rules }) => rules),
      value.row.id,
      scope,
    )
      ? value
      : HIDDEN;
  }

  /** The response for a field that returns `value`. */
  present(type, value, selections, scope) {
    try {
      const restricted = this.restrict(type, value, scope);
      if (restricted !== HIDDEN) return this.complete(type, restricted, selections, scope);
      return type.nullable ? null : this.fail();
    } catch (thrown) {
      if (thrown !== FAILED) throw thrown;
      return settle(type, this.fail());
    }
  }

  complete(type, value, selections, scope) {
    if (value === null) return null;
    const all = (items, wrap = (item) => item) => (items.includes(FAILED) ? FAILED : items.map(wrap));
    if (type.kind === 'list')
      return settle(type, all(value.map((item) => this.complete(type.of, item, selections, scope))));
    if (type.kind === 'box') {
      const content = this.present(
        type.isList ? { kind: 'list', of: type.of } : type.of,
        value.content,
        selections[0].inner,
        scope,
      );
      return settle(type, content === FAILED ? FAILED : { content });
    }
    if (type.kind === 'connection') {
      const nodes = type.isCut ? value.nodes : value.nodes.slice(0, value.first);
      const edges = all(
        nodes.map((node) => this.complete(type.of, node, selections[1].inner[0].inner, scope)),
        (node) => ({ node }),
      );
      return settle(type, edges === FAILED ? FAILED : { totalCount: type.isCut ? null : value.nodes.length, edges });
    }
    return settle(
      type,
      this.object(type.kind === 'converted' ? { kind: 'class', of: type.into } : type, value, selections, scope),
    );
  }

  /** The entity that a value is shown as, or undefined if nothing tells. */
  shownAs(type, value) {
    const declared = declaredClass(type);
    if (declared && isEntity(declared)) return declared;
    const isPossible = (each) =>
      isEntity(each) &&
      (type.members?.includes(each) ??
        (declared ? descendsFrom(each, declared) : lineage(each).some(({ hasId }) => hasId)));
    const evident = evidentClass(value, type);
    return (value.form === 'tagged' ? [evident] : lineage(evident)).findLast(isPossible);
  }

  object(type, value, selections, scope) {
    const shown = type.kind === 'lookalike' ? undefined : this.shownAs(type, value);
    if (!shown && type.kind !== 'lookalike') return this.fail();
    const typename = type.kind === 'lookalike' ? 'Lookalike' : type.kind === 'derived' ? type.name : shown.name;
    // An instance's own wrappers do not follow it into a class that it does not extend.
    const evident = ['implements', 'merged'].includes(type.spelling) ? undefined : evidentClass(value, type);
    const classRoles = shown ? [...lineage(shown), ...lineage(evident)].map(({ role }) => role) : [];
    const applying = selections.flatMap((each) =>
      !each.on ? each : descendsFrom(shown, each.on) && (each.on === shown || !isEntity(each.on)) ? each.inner : [],
    );

    const entries = applying.map(({ key, name, field, tenant, sending, inner }) => {
      if (name === '__typename') return [key, typename];
      const fieldType = field?.rules?.length ? { ...field.type, nullable: true } : field?.type;
      const asksAgain = tenant && guardOf(field.folder) !== scope.guard;
      // Wrappers see the nearest authorizer's pass, and rules the root field's origin, beside the nearest visit.
      const below = asksAgain ? { ...scope, provided: tenant } : scope;
      const isAdmitted = !asksAgain || callVerdict(guardOf(field.folder), this.user, tenant) === 'allow';
      // A member's rules are asked before its wrappers, and make it nullable.
      if (isAdmitted && field?.rules?.length && !this.showsMember(field, value.row, below)) return [key, null];
      if (!isAdmitted || !this.hasRoles([...classRoles, ...rolesOf(field, sending)], below.provided))
        return [key, settle(fieldType ?? {}, this.fail())];
      return [key, field ? this.present(fieldType, value.row.values[name], inner, below) : idOf(value.row)];
    });
    return entries.some(([, result]) => result === FAILED) ? FAILED : Object.fromEntries(entries);
  }

  /** The answer to `_entities`, `node` or `nodes`. Each type and tenant that is admitted adds one call of a loader. */
  found({ name, requests, inner }, calls) {
    const loaded = new Set();
    const answers = requests.map(({ type, tenant, row }) => {
      if (!type) return name === '_entities' ? this.fail() && null : null;
      if (!this.admits({ field: type, tenant })) return this.fail() && null;
      loaded.add(`${type.name} ${tenant}`);
      const scope = { tenant, provided: tenant, guard: guardOf(type.folder) };
      return row?.tenant === tenant
        ? this.present({ kind: 'class', of: type, nullable: true }, { row, form: row.form }, inner, scope)
        : null;
    });
    calls.push(...loaded);
    return name === 'node' ? answers[0] : answers;
  }

  hasRoles(roles, tenant) {
    return roles.every((role) => !role || hasRole(role, this.user, tenant));
  }

  admits({ field, tenant, sending = undefined }) {
    return (
      callVerdict(guardOf(field.folder), this.user, tenant) === 'allow' &&
      this.hasRoles(rolesOf(field, sending), tenant)
    );
  }
}

const settle = (type, result) => (result === FAILED && type.nullable ? null : result);

/**
 * `{ responses, calls }`: each response as `{ data, hasErrors }`, and the root methods that may run. A subscriber is
 * revoked after `revokedAfter` events.
 */
export function expectedOf(model, data, { operation, selections }, user, revokedAfter, tally) {
  const request = new Request(model, user);
  const admitted = selections.filter((selection) => selection.field && request.admits(selection));
  const calls = admitted.map(({ name, tenant }) => `${name} ${tenant}`);
  const scopeOf = ({ field, tenant }) => ({ tenant, provided: tenant, guard: guardOf(field.folder) });
  const respond = (entries) => {
    const response = { data: Object.fromEntries(entries), hasErrors: request.hasErrors };
    request.hasErrors = false;
    return response;
  };

  const responses = [];
  const [first] = selections;
  if (first.requests) responses.push(respond(selections.map((each) => [each.key, request.found(each, calls)])));
  else if (operation !== 'subscription') {
    const resultOf = (each) =>
      admitted.includes(each)
        ? request.present(each.field.type, data.results[each.name][each.tenant], each.inner, scopeOf(each))
        : request.fail() && null;
    responses.push(respond(selections.map((each) => [each.key, resultOf(each)])));
  } else if (admitted.length === 0) responses.push({ data: undefined, hasErrors: true });
  else {
    for (const [index, event] of data.results[first.name][first.tenant].entries()) {
      if (first.field.reauthorize && index >= revokedAfter) {
        responses.push('FORBIDDEN');
        break;
      }
      const result = request.present(first.field.type, event, first.inner, scopeOf(first));
      const isSkipped = event !== null && result === null && !request.hasErrors;
      if (!isSkipped) responses.push(respond([[first.key, result]]));
    }
  }
  tally.denied += request.denied;
  tally.shown += request.shown;
  return { responses, calls: calls.sort() };
}
