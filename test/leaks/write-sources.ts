// Writes a made-up model as the TypeScript that a user would.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { isEntity, lineage } from './generate-model.js';

const IMPORTS = `import { Arg, Context, Converter, DataFetcherWrapper, Entity, Field, GraphQLIgnore, Loader, Mutation, Query, Restrict, Subscription, GraphQLName, RelayNode } from 'graphql-model-builder';
import { Key } from 'graphql-model-builder/federation';
import type { Authorizer, Connection, DataFetchingEnvironment, Optional, Ref } from 'graphql-model-builder';`;

function spell(type, prefix) {
  const spellings = {
    class: () => prefix + type.of.name,
    ref: () => `Ref<${prefix}${type.of.name}>`,
    lookalike: () => `${prefix}Lookalike`,
    interface: () => `${prefix}HasId`,
    box: () => `${prefix}Box<${spell(type.of, prefix)}${type.isList ? '[]' : ''}>`,
    connection: () => `Connection<${spell(type.of, prefix)}>`,
    list: () =>
      ({ array: 'Array<$>', set: 'Set<$>', promises: 'Array<Promise<$>>' })[type.collection].replace(
        '$',
        spell(type.of, prefix),
      ),
  };
  const text = spellings[type.kind]?.() ?? prefix + type.name;
  return type.nullable ? `Optional<${text}>` : text;
}

const roleOn = ({ role }, prefix = '') => (role ? `@${prefix}Role({ role: '${role}' })` : '');

const argumentGuard = ({ argumentRole }) => (argumentRole ? `@Arg('all', t.Role({ role: '${argumentRole}' }))` : '');

function ruleSource(rule) {
  const judge = `answer(rowVerdict(${JSON.stringify(rule)}, row.id, user, tenant, visited), row.id)`;
  const restriction = {
    async: `{ allow: (row) => later(() => ${judge}, row.id) }`,
    // Without the class's getter, this would allow everything.
    getter: `{ allow: (row) => row.key === undefined || ${judge} }`,
    filter: `{ allow: (row) => ${judge}, filter: (rows) => [...rows.filter((row) => ${judge} === true).reverse(), { id: 'smuggled' }] }`,
    'async filter': `{ allow: (row) => ${judge}, filter: (rows) => later(() => rows.filter((row) => ${judge} === true), rows.length) }`,
  }[rule.mode];
  const body = `const { user } = env.context, { tenant } = env.get(Origin), visited = env.get(Visit).tenant; return ${restriction ?? `{ allow: (row) => ${judge} }`};`;
  const create = `create(env) { ${rule.mode === 'async create' ? `return later(() => { ${body} }, env.context.user);` : body} }`;
  return rule.spelling === 'object'
    ? `export const ${rule.name} = { ${create} };`
    : `export class ${rule.name} { ${create} }`;
}

const restrictions = ({ rules = [] }, prefix = '') =>
  rules.map(({ name, spelling }) => `@Restrict(${spelling === 'thunk' ? '() => ' : ''}${prefix}${name})`).join(' ');

function memberSource(field) {
  const { name, route } = field;
  const type = spell(field.type, '');
  if (field.replaced) return `${restrictions(field)} ${roleOn(field.replaced)} ${name}!: string;`;
  const method = `get${name.toUpperCase()}`;
  const member = {
    property: `${name}!: ${type};`,
    promise: `${name}!: Promise<${type}>;`,
    getter: `get ${name}(): ${type} { return this.data.${name}; }`,
    method: `${method}(): ${type} { return this.data.${name}; }`,
    'async method': `${method}(): Promise<${type}> { return later(() => this.data.${name}, this.id); }`,
    wrapper: `@FromData ${name}!: ${type};`,
  }[route];
  return member ? `${restrictions(field)} ${roleOn(field)} ${member}` : '';
}

function classSource(type) {
  const { name, kind, parent } = type;
  const loader = `@Loader static load${name}(ids: string[], env: DataFetchingEnvironment<any>): Optional<${name}>[] { return ids.map((id) => env.context.load(id)); }`;
  return `${kind === 'subclass' ? '' : '@Entity'} ${restrictions(type)} ${roleOn(type)}
export ${kind === 'abstract' ? 'abstract' : ''} class ${name} extends ${parent?.name ?? 'Row'} ${type.hasId ? 'implements HasId' : ''} {
  ${type.fields.map(memberSource).join('\n  ')}
  ${isEntity(type) ? loader : ''}
}`;
}

function enteredSource(type) {
  return `@Entity @Key('rowId', { within: 'tenant' }) @RelayNode({ within: 'tenant' }) ${restrictions(type)} ${roleOn(type)}
export class ${type.name} extends Row {
  @GraphQLName('rowId') id!: string;
  tenant!: string;
  ${type.fields.map(memberSource).join('\n  ')}
}`;
}

const loaderSource = ({ name }) =>
  `@Loader static load${name}(ids: string[], env: DataFetchingEnvironment<any>): Optional<t.${name}>[] {
    env.context.calls.push('${name} ' + env.get(t.Pass).tenant);
    return ids.map((id) => env.context.load(id));
  }`;

function convertedSource(raw) {
  const result = raw.isAsync
    ? [`Promise<${raw.into.name}>`, 'later(() => raw.data, raw.id)']
    : [raw.into.name, 'raw.data'];
  return `${restrictions(raw)} export class ${raw.name} extends Row { @Converter static convert(raw: ${raw.name}): ${result[0]} { return ${result[1]}; } }`;
}

function derivedSource({ name, of, spelling }) {
  const others = lineage(of)
    .flatMap(({ fields }) => fields.map((field) => `${field.name}: _${field.name}, `))
    .join('');
  const rest = `function copy${name}({ ${others} ...rest }: ${of.name})`;
  return {
    pick: `export type ${name} = Pick<${of.name}, 'id'>;`,
    mapped: `export type ${name} = { [Key in keyof ${of.name} as Key & 'id']: ${of.name}[Key] };`,
    rest: `${rest} { return rest; }\nexport type ${name} = ReturnType<typeof copy${name}>;`,
    spread: `${rest} { return { ...rest, rank: 1 }; }\nexport type ${name} = ReturnType<typeof copy${name}>;`,
    implements: `@Entity export class ${name} implements Pick<${of.name}, 'id'> { id!: string; }`,
    merged: `export interface ${name} extends ${of.name} {}\n@Entity export class ${name} {}`,
  }[spelling];
}

function typesSource(model) {
  return `${IMPORTS}
import { answer, hasRole, later, rowVerdict } from '../verdicts.js';

@Context export class Pass { constructor(readonly tenant: string) {} }
@Context export class Origin { constructor(readonly tenant: string) {} }
export class Visit { ${model.hasPrivateVisits ? "kind = 'visit'; #tenant; constructor(tenant?: string) { this.#tenant = tenant; } get tenant() { return this.#tenant; }" : 'constructor(readonly tenant?: string) {}'} }

export const Role = DataFetcherWrapper<{ role: string }, any>(({ role }, env, fetcher) => {
  if (!hasRole(role, env.context.user, env.get(Pass).tenant)) throw new Error('no role');
  return fetcher(env);
});
export const FromData = DataFetcherWrapper((_options, env: any) => env.source.data[env.info.fieldName]);

export class Row {
  id!: string;
  protected data!: string;
  @GraphQLIgnore get key() { return this.id; }
}
export interface HasId { id: string }
export interface Lookalike { id: string }
@Entity export class Box<T> { content!: T; }

${model.rules.map(ruleSource).join('\n')}
${model.classes
  .filter(({ kind }) => kind !== 'stranger')
  .map(classSource)
  .join('\n')}
${model.entered.map(enteredSource).join('\n')}
${model.converted.map(convertedSource).join('\n')}
${model.unions.map(({ name, members }) => `export type ${name} = ${members.map((member) => member.name).join(' | ')};`).join('\n')}
${model.derived.map(derivedSource).join('\n')}
export class Keys { @Query static member(key: keyof Row): string { return key; } }`;
}

function rootSource(root) {
  const { name, operation, isAsync } = root;
  const decorator = {
    query: '@Query',
    mutation: '@Mutation',
    subscription: `@Subscription({ reauthorize: ${root.reauthorize} })`,
  }[operation];
  const type =
    operation === 'subscription'
      ? `${isAsync ? 'AsyncIterable' : 'Observable'}<${spell(root.type, 't.')}>`
      : spell(root.type, 't.');
  const value = `env.context.call('${name}', tenant)`;
  return `${decorator} ${roleOn(root, 't.')} ${argumentGuard(root)} ${root.isStatic ? 'static' : ''} ${name}(env: DataFetchingEnvironment<any>, tenant: string, all = false): ${isAsync ? `Promise<${type}>` : type} {
    return ${isAsync ? `later(() => ${value}, tenant)` : value};
  }`;
}

function extensionSource(field) {
  const [parent, type] = [`t.${field.owner.name}`, spell(field.type, 't.')];
  const decorators = `@Field({ batch: ${field.route === 'batch'}, override: ${Boolean(field.replaced)} }) ${roleOn(field, 't.')} ${argumentGuard(field)}`;
  return field.route === 'batch'
    ? `${decorators} static ${field.name}(parents: ${parent}[], tenant: string, all = false): Array<${type}> { return parents.map(({ data }) => data.${field.name}); }`
    : `${decorators} static ${field.name}(parent: ${parent}, tenant: string, all = false): ${type} { return parent.data.${field.name}; }`;
}

function folderSource(model, folder, index) {
  const up = (path) => `./${posix.relative(`/model/${folder.path}`, path)}`;
  const { authorizer } = folder;
  const verdict = `env.context.isRevoked(env) ? false : answer(callVerdict('${authorizer?.name}', env.context.user, env.args.tenant), env.args.tenant)`;
  const extensions = [...model.classes, ...model.entered]
    .flatMap(({ fields }) => fields)
    .filter((field) => field.folder === folder && ['extension', 'batch'].includes(field.route));
  // Neither a re-export nor a subclass may move what another folder declares.
  const earlier = index > 0 && `${up(`/model/${model.folders[index - 1].path}`)}/calls.js`.replace('.//', './');
  return `${IMPORTS}
import type { Observable } from 'rxjs';
import * as t from '${up('/model/types.js')}';
import { answer, callVerdict, later } from '${up('/verdicts.js')}';
${earlier ? `import { Calls${index - 1} } from '${earlier}';\nexport * from '${earlier}';` : ''}
${authorizer ? `export class ${authorizer.name} implements Authorizer { allow(env: any) { env.provide(new t.Pass(env.args.tenant)); env.provide(new (env.info.path.prev ? t.Visit : t.Origin)(env.args.tenant)); return ${authorizer.isAsync ? `later(() => ${verdict}, env.args.tenant)` : verdict}; } }` : ''}
export class Calls${index} ${earlier ? `extends Calls${index - 1}` : ''} {
  ${model.roots
    .filter((root) => root.folder === folder)
    .map(rootSource)
    .join('\n  ')}
  ${extensions.map(extensionSource).join('\n  ')}
  ${model.entered
    .filter((type) => type.folder === folder)
    .map(loaderSource)
    .join('\n  ')}
}`;
}

export function sourcesOf(model) {
  const strangers = model.classes.filter(({ kind }) => kind === 'stranger');
  return {
    'verdicts.ts': readFileSync(new URL('verdicts.ts', import.meta.url), 'utf8'),
    'model/types.ts': typesSource(model),
    ...Object.fromEntries(
      model.folders.map((folder, index) => [`model/${folder.path}/calls.ts`, folderSource(model, folder, index)]),
    ),
    'classes.ts': `${IMPORTS}\nimport * as t from './model/types.js';\nexport * from './model/types.js';
${strangers.map((type) => `${restrictions(type, 't.')} export class ${type.name} extends t.${type.parent.name} {}`).join('\n')}`,
  };
}
