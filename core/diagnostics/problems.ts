/** How libraries complain that `emitDecoratorMetadata` has left nothing. esbuild, which loads sources, cannot emit it. */
const NEEDS_METADATA = /emitDecoratorMetadata|design:(?:param)?types?|TypeInfo not known/;
/** The wording of every build error, by its stable code. Each says what is wrong, then how to mend it. */
const wording = {
  // The tree and its modules
  'missing-directory': () =>
    'This is no directory. Pass the path of the model folder from the working directory, or its file URL.',
  'empty-directory': () =>
    'This directory holds no module. Add a .ts file with an authorizer and a @Query, or pass the right folder.',
  'unreadable-path': (reason: string) =>
    `This cannot be read (${reason}), and it might hold an authorizer. Repair it or remove it from the model.`,
  'symlink-loop': () => 'This symbolic link leads back to itself or to a folder above it. Remove the link.',
  'duplicate-module': (other: string) =>
    `This is the same file as ${other}, so two folders claim it. Remove the link, or import the module instead.`,
  'invalid-tsconfig': (reason: string) =>
    `This tsconfig cannot be used: ${sentence(reason)} Repair it, or pass another as the tsconfig option.`,
  'syntax-error': (reason: string) =>
    `This module does not parse: ${sentence(reason)} ${/experimental decorators/i.test(reason) ? 'Use @Arg, or have a tsconfig with experimentalDecorators include this file (for tsx, with --tsconfig).' : 'Correct the syntax.'}`,
  'load-failed': (reason: string) =>
    `This module failed to load: ${sentence(reason)} ${NEEDS_METADATA.test(reason) ? "Sources are loaded without decorator metadata, whatever the tsconfig says. Write the type in the decorator, as in TypeORM's @Column('text') or MikroORM's @Property({ type: 'string' })." : /before initialization/.test(reason) ? 'It is used above its declaration, or across an import cycle. Move it up; for a restriction, write @Restrict(() => Factory).' : 'Every module of the model is imported, so repair it or move it out of the model.'}`,
  'source-encoding': (encoding: string) =>
    `This file is ${encoding}, so its text would be misread. Save it with the encoding UTF-8.`,
  'no-query': () =>
    'The model has no query, and GraphQL needs one. Put @Query on a static method of an exported class.',

  // The index
  'missing-index': () =>
    'This tree is compiled, and has no model.index.js to take its types from. Run "graphql-model-builder index" on the sources before compiling them.',
  'stale-index': (difference: string) =>
    `The index does not match the code: ${sentence(difference)} Run "graphql-model-builder index" on the sources, and compile again into an empty folder.`,
  'unsupported-index': (found: number, supported: number) =>
    `The index has format version ${found}, and this release reads up to version ${supported}. Upgrade graphql-model-builder, or write the index again with this release.`,
  'unindexable-path': () =>
    'An ES module cannot import a path with #, ? or % in a way that TypeScript also resolves. Rename the file or its folder.',

  // Classes and decorators
  'not-exported': (name: string) =>
    `${name} is part of the model but is not exported, so it cannot be loaded. Declare it at the top of its module, as "export class".`,
  'misplaced-decorator': (decorator: string, place: string, remedy: string) =>
    `${decorator} has no meaning on ${place}. ${remedy}`,
  'missing-options': (decorator: string, place: string) =>
    `${decorator} on ${place} needs options and has none. Call it with them: ${decorator}(...).`,
  'unknown-parameter': (name: string, member: string, known: readonly string[]) =>
    `@Arg names "${name}", but ${member} has no such parameter. ${known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'Remove it.'}`,
  'unexposed-wrapper': (place: string) =>
    `A wrapper stands on ${place}, which is not exposed as an output field, so it would never run. Move it to an exposed member, or remove it.`,
  'instantiation-failed': (name: string, reason: string) =>
    `${name} could not be instantiated: ${sentence(reason)} ${NEEDS_METADATA.test(reason) ? "Sources are loaded without decorator metadata, so name each dependency, as with the container's @inject(Class)." : 'Give it a constructor without parameters, or supply it through options.instantiate.'}`,
  'invalid-restriction': (name: string, reason: string) =>
    `A restriction of ${name} cannot be used: ${sentence(reason)} Give @Restrict a class or object with create(env); options.instantiate can supply its dependencies.`,

  // Authorizers
  'missing-authorizer': () =>
    'The base directory has no authorizer. Export a class that implements Authorizer from a file in it, or make it public with "export class Open extends AllowAll {}".',
  'duplicate-authorizer': (name: string, other: string, otherAt: string) =>
    `${name} is a second authorizer in this folder, beside ${other} (${otherAt}). Keep one: move the other to its own folder, or make it abstract.`,
  'not-an-authorizer': (name: string) =>
    `${name} looks like an authorizer but does not implement Authorizer, so it guards nothing. Add "implements Authorizer", or rename it.`,
  'indirect-authorizer': (name: string) =>
    `${name} is an authorizer that is exported but not declared here as a class, so it guards nothing. Declare one in this folder: "export class Guard extends ... {}", or with "implements Authorizer".`,
  'root-outside-tree': (name: string) =>
    `${name} has root fields but is declared outside the model, where no authorizer guards it. Move it into the model, or stop exporting it from here.`,

  // Types
  'unmappable-type': (member: string, what: string, remedy: string) =>
    `${member} is ${what}, which GraphQL cannot describe. ${remedy}`,
  'unresolved-type': (member: string, type: string) =>
    `${member} has the type ${type}, which TypeScript cannot resolve. Repair the import, or the "paths" of the tsconfig.`,
  'not-an-entity': (member: string, name: string, remedy: string) =>
    `${member} uses the class ${name}, which has no @Entity. ${remedy}`,
  'not-an-input': (member: string, name: string) =>
    `${member} takes ${name} as input, but that entity is output only. Make it @Entity(SchemaOption.BOTH), or take a separate input class.`,
  'not-an-output': (member: string, name: string) =>
    `${member} returns ${name}, but that entity is input only. Make it @Entity(SchemaOption.BOTH), or return another type.`,
  'unconstructable-input': (name: string, reason: string, remedy: string) =>
    `The input ${name} cannot be constructed: ${reason}. ${remedy}`,
  'endless-type': (member: string, limit: number) =>
    `${member} leads through more than ${limit} generic or unnamed types in a row, as a type that expands without end does. Refer back to the same type arguments, or name a type on the way.`,
  'unknown-scalar': (name: string) =>
    `No scalar is named ${name}. Pass a GraphQLScalarType of that name in options.scalars, or correct the name.`,
  'invalid-default': (member: string, reason: string) =>
    `The default of ${member} does not fit its type: ${sentence(reason)} Change the default or the type.`,
  'duplicate-name': (name: string, otherAt: string, mayOverride?: boolean) =>
    `${name} is declared twice: here and at ${otherAt}. Rename one: in the code, with @GraphQLName, or with the doc tag @graphqlName.${mayOverride ? ' To replace the field, write @Field({ override: true }).' : ''}`,
  'reserved-name': (name: string) =>
    `The type name ${name} belongs to GraphQL itself. Rename the type, in the code or with @GraphQLName${/^(?:Query|Mutation|Subscription)$/.test(name) ? ', or the root type with options.roots' : ''}.`,
  'invalid-name': (name: string, owner: string, remedy: string) =>
    `${JSON.stringify(name)} (${owner}) is no GraphQL name. A name has letters, digits and underscores, and starts with neither a digit nor two underscores. ${remedy}`,
  'naming-collision': (name: string, first: string, second: string, otherAt: string) =>
    `${second} and ${first} (${otherAt}) are both called ${name} for clients. Have options.naming or options.roots tell them apart, or rename one.`,
  'invalid-schema': (reason: string, remedy: string) => `${sentence(reason)} ${remedy}`,

  // Methods
  'unsupported-signature': (member: string, fault: string, remedy: string) => `${member} ${fault}. ${remedy}`,
  'context-as-argument': (member: string) =>
    `${member} looks like the context, but would be input that clients can send. Type it as a whole @Context class, Context<T> or DataFetchingEnvironment; if it is meant as input, give it a name and a type of its own.`,
  'not-a-stream': (member: string, type: string) =>
    `${member} is a subscription but returns ${type}. Return an Observable<T> or an AsyncIterable<T>, or a promise of one.`,

  // Extensions, loaders and converters
  'missing-loader': (member: string, type: string) =>
    `${member} is a Ref to ${type}, which has no loader. Put @Loader on a static method that takes a list of keys and returns a list of that class.`,
  'duplicate-loader': (member: string, type: string, otherAt: string) =>
    `${member} is a second loader of ${type}, beside the one at ${otherAt}. Keep one.`,
  'duplicate-converter': (member: string, type: string, otherAt: string) =>
    `${member} is a second converter from ${type}, beside the one at ${otherAt}. Keep one.`,
  'converter-cycle': (members: readonly string[]) =>
    `The converters ${members.join(', ')} lead in a circle, so no type is ever reached. Remove one.`,

  // Tables
  'invalid-table': (place: string, fault: string, remedy: string) => `${place} ${fault}. ${remedy}`,
  'invalid-relation': (member: string, fault: string, remedy: string) => `${member} ${fault}. ${remedy}`,
  'missing-write-rule': (name: string, operation: string, field: string) =>
    `${field} can ${operation} a ${name}, which has no rule for that, so whoever may read a row could. Add @Restrict(Rule, { on: '${operation}' }), if only with Anyone, or leave the operation out.`,
  'unguarded-nested-write': (field: string, name: string, operation: string, guard: string) =>
    `${field} can ${operation} a ${name} by a nested write, and so goes around ${guard}. Put that guard on the parent's mutation too, by its class or its folder, or take the operation out of @Relation({ write }).`,
  'missing-database': (name: string) =>
    `${name} needs a database, and the build has none. Pass one as options.database, from Database.open(url).`,

  // Federation and nodes
  'invalid-key': (place: string, fault: string, remedy: string) => `${place} ${fault}. ${remedy}`,

  // Directives
  'directive-not-exported': (place: string) =>
    `A directive on ${place} has no export to take its name and arguments from. Declare it as "export const Name = Directive(...)".`,
  'directive-location': (name: string, place: string, locations: readonly string[]) =>
    `@${name} stands on ${place}, which is not exposed at any of its locations (${locations.join(', ')}). Move it, or add the location to the directive.`,
  'invalid-directive': (name: string, reason: string, remedy: string) => `@${name} ${sentence(reason)} ${remedy}`,

  // Warnings, which are errors under `strict`
  'unknown-option': (name: string, known: readonly string[]) =>
    `${name} is no option of build, so it does nothing. Use one of: ${known.join(', ')}.`,
  'no-effect': (what: string, reason: string, remedy: string) => `${what} has no effect, since ${reason}. ${remedy}`,
  'idle-authorizer': (name: string, reason: string, remedy: string) =>
    `${name} guards nothing here, since ${reason}. ${remedy}`,
  'unresolvable-type': (name: string, reason: string, remedy: string) =>
    `A field that returns ${name} will fail, since ${reason}. ${remedy}`,
  'unguarded-copy': (name: string, entity: string, reason: string) =>
    `${name} ${reason} ${entity}, but none of its guards. Declare the type as ${entity}, or as a Pick of it. If it is unrelated, put @unrestricted in its doc comment.`,
  'unguarded-key': (name: string, member: string, isReplaced?: boolean) =>
    `${name} lets a client name ${member}, whose ${isReplaced ? 'override is' : 'wrappers are'} not asked then. Leave it out with Exclude, or list the keys yourself.`,
  'unguarded-input': (member: string, input: string, isReadonly?: boolean) =>
    isReadonly
      ? `${member} is readonly in its table, but any client can send it through ${input}. Add @InputIgnore, or leave it out of that type.`
      : `${member} has a wrapper, but any client can write it through ${input}. Add @InputIgnore, or @Field({ write: true }) to ask the wrapper.`,
  'unrestricted-type': (name: string, isClass: boolean) =>
    `${name} has a table or an id, and no restriction, which strict refuses. ${isClass ? 'Add @Restrict, with Anyone if it is public on purpose.' : 'Return a restricted entity, or put @unrestricted in the doc comment of a named type.'}`,

  // Warnings, which are errors under `strict: 'all'`
  'named-twice': (what: string) =>
    `${what} is given a name twice, by @graphqlName and another such tag or @GraphQLName. Keep one.`,
  'unsupplied-parameter': (name: string, parameter: string, remedy: string) =>
    `The constructor of ${name} needs ${parameter}, which it will not get. ${remedy}`,
  'unasked-authorizer': (name: string, read: string) =>
    `${name}.allow reads env.${read}, but is not asked about its folder's extensions once it has admitted the root field. Give it everyField = true.`,
  'unguarded-computed': (member: string, source: string, isReplaced?: boolean) =>
    `${member} is computed from ${source}, which ${isReplaced ? 'is overridden. Override it' : 'has a wrapper. Give it that wrapper'} too. If it is no secret, say so with @Column({ filter: true }).`,
  'wider-filter': (method: string, filtered: string, table: string, member: string) =>
    `${method} takes a Where<${filtered}> beside a Repository<${table}>, so clients could filter by ${member}, which ${table} guards. Take a Where<${table}>.`,
} satisfies Record<string, (...details: never[]) => string>;

/** The stable code of a build error. */
export type DiagnosticCode = keyof typeof wording;

export interface Problem {
  readonly code: DiagnosticCode;
  readonly message: string;
}

type Problems = { readonly [Code in DiagnosticCode]: (...details: Parameters<(typeof wording)[Code]>) => Problem };

// Object.fromEntries forgets which function belongs to which key.
export const problems = Object.fromEntries(
  Object.entries<(...details: never[]) => string>(wording).map(([code, word]) => [
    code,
    (...details: never[]) => ({ code, message: word(...details) }),
  ]),
) as unknown as Problems;

/** What was thrown, as the reason in a message. */
export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

function sentence(text: string): string {
  return /[.!?]$/.test(text.trimEnd()) ? text.trimEnd() : `${text.trimEnd()}.`;
}
