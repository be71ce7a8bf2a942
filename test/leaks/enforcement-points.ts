// Each place that enforces access, and the edit that takes it out: [what is lost, text in the file, text in its place].
// The generated models must catch it, unless a fourth entry names the written-out test that does.

import { STREAM_POINTS } from './stream-points.js';
import { TABLE_POINTS } from './table-points.js';
import { WRITE_POINTS } from './write-points.js';

const POINTS = {
  'src/resolve/entrances/entrances.ts': [
    ['each tenant has a batch of its own', '?.get(tenant?.value);', '?.values().next().value;'],
    ['a position has the scope of its batch', 'scopes[position] = env.scope;', 'scopes.fill(env.scope);'],
    ['answers keep their positions', 'answers[position] = finder.typed', 'answers[index] = finder.typed'],
    [
      'a shared row has the type that it was asked for as',
      'finder.typed(values[index], types)',
      'finder.typed(values[index], (types.delete(values[index]), types))',
      'federation',
    ],
  ],
  'src/resolve/entrances/entrance.ts': [
    ['a row that is found by key is judged', 'present ? present(row, env.scope) : row', 'row'],
    [
      'required values are put on a copy',
      'withMembers(copyOf(row), required)',
      'withMembers(row, required)',
      'federation',
    ],
  ],
  'src/resolve/entrances/finders.ts': [
    ['a row of another tenant is not found', 'String(held) === String(wanted?.tenant?.value)', 'true'],
    [
      "a table's row of another tenant is not found",
      'within ? [...members, within.member] : members',
      'members',
      'database/tables-entered',
    ],
    ["a parent's loader gives no row of another class", 'if (isParents &&', 'if (false &&', 'federation'],
  ],
  'src/read/entrances/entrances.ts': [
    ["the loader's folder guards the way in", 'holder?.home ?? info.home', 'info.home'],
    ["the class's wrappers guard the way in", 'merged(behind.map(({ marks }) => marks.onClass))', '[]'],
  ],
  'src/read/types/plain-types.ts': [
    ["an ORM's row is its entity", 'if (entity) return', 'if (false) return', 'foreign'],
  ],
  'src/schema/naming/info.ts': [["a guard sees the model's info", '      parentType,', '', 'naming']],
  'src/schema/naming/renamed.ts': [
    ["a guard sees the model's arguments", 'info.schema) : given,', 'info.schema) : args,', 'naming'],
  ],
  'authorizer/enforce.ts': [
    ['only true admits', 'if (verdict !== true) throw', 'if (!verdict) throw'],
    ['an async authorizer is believed', 'proceed(await verdict, env)', 'proceed((await verdict, true), env)'],
    ["an extension's authorizer is skipped only if it admitted", 'admittedBy === authorizer ?', 'admittedBy ?'],
    ['everyField is always asked', 'if (authorizer?.everyField) return', 'if (false) return', 'every-field'],
  ],
  'authorizer/folders.ts': [
    ['the nearest authorizer decides', 'if (own) return', 'if (own && this.bases.includes(folder)) return'],
    [
      'a folder is not below a neighbour whose name it starts with',
      'posix.dirname(folder)',
      "folder.endsWith('x') ? folder.slice(0, -1) : posix.dirname(folder)",
    ],
  ],
  'core/request/environment.ts': [
    ["a field sees its own provisions before the root's", 'provided = nearer ?? ', 'provided = '],
    ['an event keeps what its subscription was provided', 'first === 0 ? this.home.provided :', 'first === 0 ? [] :'],
    [
      "rules keep the root's instance",
      '[...below, ...(scope.provided ?? [])]',
      '[...(scope.provided ?? []), ...below]',
      'every-field',
    ],
    [
      'a class that a rule uses is not provided twice',
      'likeness.of(ofRoot) !== likeness.of(ofField)',
      'false',
      'every-field',
    ],
    [
      'a batch or a load belongs to the narrowest scope',
      '(home.provisions && !this.isRoot && home',
      '(false && home',
      'extensions',
    ],
  ],
  'core/request/provisions.ts': [
    ["a field sees nothing of its siblings' provisions", 'keys.push(next.key)', 'if (!next.prev) keys.push(next.key)'],
    ['only alike values share a scope', 'this.likeness.of(instance)', 'instance.constructor.name'],
  ],
  'core/request/likeness.ts': [
    ['private state makes instances differ', '!this.isTransparent(prototype)', 'false', 'copies'],
  ],
  'core/request/scope.ts': [
    ['each root field finds its own scope', 'scope.key !== path.key', 'false'],
    [
      'a row is judged with what was provided for its field',
      "(scope.provisions && 'path' in source",
      "(false && 'path' in source",
    ],
  ],
  'src/read/checker/derivation.ts': [
    ['a rest copy keeps its guards', '? [node.parent] : []', '? [] : []', 'copies'],
    ['a spread keeps its guards', '.filter(isSpreadAssignment)', '.filter(() => false)', 'copies'],
  ],
  'src/read/classes/class-table.ts': [['a merged mixin keeps its guards', ' || symbol.declarations.length > 1', '']],
  'src/read/classes/origins.ts': [['implementing a Pick keeps its guards', 'found.add(origin);', ';']],
  'restrict/asking.ts': [
    ['env.check has lent rules', '...this.book.checksLentTo(lineageOf(type), moment), ', '', 'conditions'],
    ['env.condition has lent rules', '...this.book.rulesLentTo(lineageOf(type), moment),', '', 'conditions'],
  ],
  ...TABLE_POINTS,
  ...WRITE_POINTS,
  'src/resolve/outputs/column-rules.ts': [
    ['a rule on a member hides it', 'if (isAllowed) return', 'if (true) return'],
    ['a hidden member is no error', 'if (type.nullable) {', 'if (false) {'],
  ],
  'src/resolve/transactions.ts': [
    ['a mutation is one transaction', 'scope.database = bound;', '', 'database/tables-written'],
  ],
  'src/read/types/keys.ts': [['keyof leaves out hidden members', '!hidden.has(key)', 'true']],
  'src/resolve/inputs/write-guards.ts': [
    ['a write asks its wrappers', 'named.set(field.writeGuards, known.set(value, index))', '0', 'writes'],
    ['a wrapper admits a write only by calling its fetcher', 'if (!isAdmitted) throw', 'if (false) throw', 'writes'],
  ],
  'restrict/judge.ts': [
    ['a single value is judged', 'checks.length === 0 ||', 'true ||'],
    ['a list is judged', 'if (checks === NO_CHECKS) return items;', 'return items;'],
    ['every rule judges a list', 'for (const check of checks) kept', 'for (const check of checks.slice(0, 1)) kept'],
    ['a list of mixed classes is noticed', 'checks !== shared) return undefined', 'checks !== shared) return shared'],
    ['a list of mixed classes is judged', 'items.filter((_, index) => !denied.has(index))', 'items'],
    ['a mixed list shows rules a stand-in', 'value: check.standIn ?', 'value: false ?'],
    ["the declared type's rules", '[...declared, ...named,', '[...named,'],
    ["the __typename's rules", '[...declared, ...named,', '[...declared,'],
    ["the rules of a tag's type", ' ?? this.typeOf?.(value)', '', 'ordinary'],
    ["the real class's rules", ', ...this.book.checksOfPrototype(prototype)]', ']'],
    ['rules are cached by prototype', 'this.recent?.prototype === prototype ?', 'this.recent ?'],
  ],
  'restrict/rule-book.ts': [
    [
      'rules are inherited',
      'return marksOf(type)',
      'return marksOf(type).slice(marksOf(Object.getPrototypeOf(type)).length)',
    ],
    ['a derived type keeps its rules', '[...this.checksOfOrigins(type), ...own', '[...own'],
    ["a plain row is lent its class's getters", 'own.length > 0 ? standInFor', 'false ? standInFor'],
    [
      "a derived row is lent its class's getters",
      'rules.map((rule) => ({ rule, standIn }));',
      'rules.map((rule) => ({ rule }));',
    ],
  ],
  'restrict/rule.ts': [
    ['a restriction belongs to one scope', '?? this.create(scope);', '?? (this.created ??= this.create(scope));'],
    ['a rule that a write overtakes is not kept', 'scope.recall(this) === pending', 'true', 'database/tables-shared'],
  ],
  'restrict/verdicts.ts': [
    ['every rule judges a value', 'index < checks.length;', 'index < 1;'],
    ['only true allows a value', 'if (verdict !== true) return', 'if (!verdict || isPromise(verdict)) return'],
    ['only true allows a value, later', '(await verdict) === true &&', '(await verdict) &&'],
    ['the rules after an async one are asked', '&& passes(value, checks, next, scope)', ''],
    ['a rule that is created late is asked', '(await restriction).allow(subject)', '(await restriction, true)'],
    ['only true allows an item', 'if (verdict === true) kept', 'if (verdict && !isPromise(verdict)) kept'],
    ['only true allows an item, later', 'settled[offset] === true', 'settled[offset]'],
    ['a filter only selects', 'items.filter((_, index) => allowed.has(subjects[index]))', 'answer'],
    ['a filter is heeded', 'allowed.has(subjects[index])', 'true'],
  ],
  'src/read/classes/members.ts': [
    ['a row of two entities shows what both list', 'isUnlistedByAnOrigin(key, classes, info) ||', '', 'foreign'],
    ['@GraphQLIgnore hides', "if (nearest(marks, 'ignore')) return true;", ''],
    ['a hidden backing field hides its getter method', 'isIgnoredAndPrivate(gotBy(key), classes)', 'false', 'copies'],
    ['a protected member is hidden', 'readable: isOpen(read)', 'readable: true'],
  ],
  'src/read/types/inputs/input-values.ts': [
    [
      'an argument has its guards',
      'writeGuards: mapping.uses.guardsIn(declared.marks),',
      'writeGuards: mapping.uses.guardsIn(declared.marks) && undefined,',
    ],
  ],
  'src/read/passes/replacements.ts': [
    ['a replacement keeps the wrappers and rules of its field', '    old.wrappers,', ''],
    [
      'a replacement keeps the guards of arguments',
      'source.parameters.map(withGuards)',
      'source.parameters',
      'replaced-fields',
    ],
    ['a copy has the replacement', '...made.map(typeNameOf),', '', 'replaced-fields'],
    ['a replaced column is in no filter', 'model.filter = undefined;', '', 'database/tables-replaced'],
  ],
  'src/read/passes/overrides.ts': [
    ['the deepest subclass decides', 'deepestFirst.filter(', 'deepestFirst.toReversed().filter('],
  ],
  'src/read/types/mark-uses.ts': [
    [
      "a class's wrappers",
      'wrapping.add(mark);',
      'wrapping.add(mark); return refsOf(found.filter((each) => !onClass.includes(each)));',
    ],
    [
      "a member's wrappers",
      'wrapping.add(mark);',
      'wrapping.add(mark); return refsOf(found.filter((each) => !own.includes(each) || !each.mark.options?.role));',
    ],
  ],
  'src/resolve/fields.ts': [
    [
      'a way in by key goes through the chain',
      'chain(runtime, each, each.wrappers, call)',
      'wrapped(runtime.wrapsOf(each, each.wrappers), (env) => after(runtime.authorizer(each.source.authorizer).allow(env), () => call(env)))',
    ],
    ["a root field's authorizer", 'return authorize(runtime.authorizer(source.authorizer), fetch)', 'return fetch'],
    ["an extension's authorizer", "source.kind === 'extension' ? authorizeExtension", 'false ? authorizeExtension'],
    ["a root field's wrappers", /field\.wrappers,\s+isMutation/, '[], isMutation'],
    ["a property's wrappers", '!runtime.isWrapped(field)', '!field.overrides'],
    ["a subclass's wrappers", 'if (!field.overrides) return own;', 'return own;'],
    ["a __typename's wrappers", 'each.typenames.includes(typename)', 'false'],
    ["a root field's result is judged", 'present ? present(fetch(env), env.scope)', 'false ? 0'],
    ['a property is judged', 'if (present) return late', 'if (false) return late'],
    ['a plain property is told from one to judge', 'runtime.outputs.isLeftAlone(type)', 'true'],
    ["a method's or a wrapper's result is judged", 'rejudge ? rejudge(value, info)', 'false ? 0'],
  ],
  'src/resolve/outputs/outputs.ts': [
    ['a promise is judged when it settles', 'present(await value, scope)', 'value'],
    ['promises in a list are judged when they settle', 'after(settled(items, holding),', 'after(items,'],
    ['a required value that is denied is an error', 'throw forbidden();', 'return {};'],
    ["a union's values are judged", " && type?.kind !== 'union') return", ') return'],
    ["an interface's values are judged", " && type?.kind !== 'interface' &&", ' &&'],
    [
      'a nested list is judged',
      'step = this.stepFor(ref.of);',
      "step = ref.of.kind === 'list' ? undefined : this.stepFor(ref.of);",
    ],
    ["a converter's source is judged", 'class: origins[0], origins: origins.slice(1)', 'origins: []'],
    ["a converter's result is judged", 'steps = last ?', 'steps = last && conversions.length === 0 ?'],
    ['a loaded row is judged', 'both = inTurn(load, next)', 'both = load'],
    ['a loaded row has the rules of its reference', 'type === declared ? row', 'true ? row'],
    ['paginate is judged', 'through(step, itemsOf(content.items)', 'through(undefined, itemsOf(content.items)'],
    ['a page that is already cut is judged', 'through(step, edges', 'through(undefined, edges'],
  ],
  'src/resolve/outputs/steps.ts': [
    ['a late denial of one value', '(await verdict) ? value : HIDDEN', '(await verdict, value)'],
  ],
  ...STREAM_POINTS,
};

/** Every point as `{ file, name, remove(source) }`. */
export const points = Object.entries(POINTS).flatMap(([file, edits]) =>
  edits.map(([name, text, replacement, test]) => ({
    file,
    test,
    name,
    remove(source) {
      const parts = source.split(text);
      if (parts.length !== 2)
        throw new Error(`${file} has "${text}" ${parts.length - 1} times. It must be there once.`);
      return parts.join(replacement);
    },
  })),
);
