import {
  defaultFieldResolver,
  type GraphQLArgument,
  GraphQLDirective,
  GraphQLEnumType,
  type GraphQLField,
  type GraphQLFieldConfig,
  type GraphQLFieldResolver,
  type GraphQLInputField,
  type GraphQLInputFieldConfig,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLList,
  type GraphQLNamedType,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  type GraphQLType,
  type GraphQLTypeResolver,
  GraphQLUnionType,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isSpecifiedDirective,
} from 'graphql';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { isObject } from '../../../core/language/classes.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import { isFederations } from '../../../core/model/federation-names.js';
import type { Model } from '../../../core/model/model.js';
import { renameBlamed } from '../../../core/request/blame.js';
import { SIZE_ARGUMENTS } from '../../../core/values/page-args.js';
import type { BuildOptions } from '../../options.js';
import { InvalidInput } from '../../resolve/inputs/validation.js';
import { checkSchema, placesIn } from '../validate.js';
import { giveNames, partsOf } from './elements.js';
import { FederationNames } from './federation.js';
import { ModelInfos } from './info.js';
import { Names } from './names.js';
import { KeyRenaming } from './values.js';

type Field = GraphQLField<unknown, unknown>;
type Resolve = GraphQLFieldResolver<unknown, unknown>;

/** The schema that clients see. It is a shell around the model's, whose resolvers never meet a client's name. */
export function renamed(
  inner: GraphQLSchema,
  model: Model,
  options: BuildOptions,
  diagnostics: Diagnostics,
): GraphQLSchema {
  diagnostics.throwIfAny();
  const names = new Names(options, placesIn(model), diagnostics);
  const elements = giveNames(inner, model, names);
  diagnostics.throwIfAny();
  const { schema } = new Shell(inner, names, elements, model.subgraph === true);
  checkSchema(schema, () => names.places, diagnostics);
  return schema;
}

class Shell {
  readonly schema: GraphQLSchema;
  private readonly types = new Map<GraphQLType, GraphQLNamedType>();
  /** The model's name for each element of the shell. */
  private readonly modelNames = new Map<object, string>();
  private readonly inward = new KeyRenaming((slot) => this.modelNames.get(slot) ?? slot.name);
  private readonly outward = new KeyRenaming((slot) => this.nameOf(slot));
  private readonly infos: ModelInfos;
  private readonly federation: FederationNames;

  /** @param coordinates Of each element of the model's schema that was given a name. */
  constructor(
    private readonly inner: GraphQLSchema,
    private readonly names: Names,
    private readonly coordinates: ReadonlyMap<object, string>,
    private readonly isSubgraph: boolean,
  ) {
    this.infos = new ModelInfos(inner, (element) => this.modelNames.get(element) ?? element.name, this.inward);
    this.federation = new FederationNames(inner, names, (element) => this.modelNames.get(element) ?? element.name);
    const config = inner.toConfig();
    for (const type of config.types) if (coordinates.has(type)) this.types.set(type, this.named(type));
    const sizes = [...coordinates.values()].filter((coordinate) => /\..+\.(?:first|last)$/.test(coordinate));
    this.schema = new GraphQLSchema({
      query: config.query && this.type(config.query),
      mutation: config.mutation && this.type(config.mutation),
      subscription: config.subscription && this.type(config.subscription),
      types: config.types.map((type) => this.type(type)),
      directives: config.directives.map((directive) =>
        isSpecifiedDirective(directive)
          ? directive
          : new GraphQLDirective({ ...directive.toConfig(), args: this.slots(directive.args) }),
      ),
      extensions: { ...this.extensionsOf(inner), [SIZE_ARGUMENTS]: [...new Set(sizes.map((each) => names.of(each)))] },
    });
    for (const [type, shown] of this.types) this.pair(type, shown);
    for (const [index, directive] of config.directives.entries())
      this.pair(directive, this.schema.getDirectives()[index]);
  }

  private nameOf(element: { readonly name: string }): string {
    return this.names.of(this.coordinates.get(element) ?? element.name);
  }

  /** Both hold their parts in the same order. */
  private pair(original: object, shown: object | undefined): void {
    if (!shown) return;
    if ('name' in original) this.modelNames.set(shown, String(original.name));
    const parts = partsOf(shown);
    for (const [index, part] of partsOf(original).entries()) this.pair(part, parts[index]);
  }

  /** Each type gives way to one of its own kind, hence the cast. */
  private type<T extends GraphQLType>(type: T): T {
    if (isNonNullType(type)) return new GraphQLNonNull(this.type(type.ofType)) as T;
    return (isListType(type) ? new GraphQLList(this.type(type.ofType)) : (this.types.get(type) ?? type)) as T;
  }

  private named(type: GraphQLNamedType): GraphQLNamedType {
    const common = {
      name: this.nameOf(type),
      description: type.description,
      extensions: this.extensionsOf(type, type.name),
    };
    if (isScalarType(type)) return new GraphQLScalarType({ ...type.toConfig(), ...common, astNode: undefined });
    if (isEnumType(type)) {
      const values = this.byName(type.getValues(), ({ value, description, deprecationReason }) => ({
        value,
        description,
        deprecationReason,
      }));
      return new GraphQLEnumType({ ...common, values });
    }
    if (isInputObjectType(type))
      return new GraphQLInputObjectType({
        ...common,
        isOneOf: type.isOneOf,
        fields: () => this.slots(Object.values(type.getFields())),
      });
    const resolveType: GraphQLTypeResolver<unknown, unknown> = (value, context, info, abstract) =>
      this.names.of(
        String(
          isObjectType(type)
            ? type.name
            : type.resolveType?.(value, context, { ...info, ...this.infos.runOf(info) }, abstract),
        ),
      );
    if (!isObjectType(type) && !isInterfaceType(type))
      return new GraphQLUnionType({
        ...common,
        resolveType,
        types: () => type.getTypes().map((each) => this.type(each)),
      });
    const parts = {
      ...common,
      interfaces: () => type.getInterfaces().map((each) => this.type(each)),
      fields: () => this.byName(Object.values(type.getFields()), (field) => this.field(type, field)),
    };
    return isObjectType(type) ? new GraphQLObjectType(parts) : new GraphQLInterfaceType({ ...parts, resolveType });
  }

  private field(owner: GraphQLObjectType | GraphQLInterfaceType, field: Field): GraphQLFieldConfig<unknown, unknown> {
    const { name, description, deprecationReason, resolve, subscribe } = field;
    const config = {
      description,
      deprecationReason,
      type: this.type(field.type),
      args: this.slots(field.args),
      extensions: this.extensionsOf(field, owner.name, getNamedType(field.type).name),
    };
    if (!isObjectType(owner)) return config;
    if (resolve)
      return {
        ...config,
        resolve: this.around(resolve, owner, field),
        subscribe: subscribe && this.around(subscribe, owner, field),
      };
    const byDefault = this.around(defaultFieldResolver, owner, field);
    const read: Resolve = (source, ...rest) => {
      const value = isObject(source) ? source[name] : undefined;
      return typeof value === 'function' ? byDefault(source, ...rest) : value;
    };
    return this.nameOf(field) === name ? config : { ...config, resolve: read };
  }

  private around(resolve: Resolve, owner: GraphQLObjectType, field: Field): Resolve {
    if (field.args.length === 0 && owner !== this.inner.getMutationType())
      return (source, args, context, info) => resolve(source, args, context, this.infos.of(info, owner, field));
    const shown = this.nameOf(field);
    const isEntities = this.isSubgraph && field.name === '_entities';
    const fail = (error: unknown): never => {
      throw this.inClientNames(error, field);
    };
    return (source, args, context, info) => {
      try {
        const given = this.inward.slots(this.type(owner).getFields()[shown]?.args ?? [], args);
        const value = resolve(
          source,
          isEntities ? this.federation.argumentsIn(given, info.schema) : given,
          context,
          this.infos.of(info, owner, field),
        );
        return isPromise(value) ? Promise.resolve(value).catch(fail) : value;
      } catch (error) {
        return fail(error);
      }
    };
  }

  /** A form finds its fields by `extensions.members`, and by the paths of `@Validate`'s issues. */
  private inClientNames(error: unknown, { args }: Field): unknown {
    renameBlamed(error, (coordinate) => this.names.of(coordinate));
    if (!(error instanceof InvalidInput)) return error;
    return new InvalidInput(
      error.issues.map((issue) => ({ ...issue, path: this.outward.path(args, issue.path) })),
      error.form,
    );
  }

  private slots(slots: readonly (GraphQLArgument | GraphQLInputField)[]): Record<string, GraphQLInputFieldConfig> {
    return this.byName(slots, (slot) => ({
      type: this.type(slot.type),
      defaultValue: this.outward.value(slot.type, slot.defaultValue),
      description: slot.description,
      deprecationReason: slot.deprecationReason,
      extensions: this.extensionsOf(slot),
    }));
  }

  /** `@provides` selects fields of `result`, and federation's other directives those of `owner`. */
  private extensionsOf(
    { extensions }: { readonly extensions: object },
    owner = '',
    result = '',
  ): Record<string, unknown> {
    const applied = 'directives' in extensions && extensions.directives;
    if (!isObject(applied)) return { ...extensions };
    const directives = Object.entries(applied).map(([name, uses]) => {
      const slots = this.inner.getDirective(name)?.args ?? [];
      const use = (args: unknown): unknown => {
        if (!isObject(args)) return args;
        if (!this.isSubgraph || !isFederations(`@${name}`) || typeof args.fields !== 'string')
          return this.outward.slots(slots, args);
        return { ...args, fields: this.federation.fieldSetOut(args.fields, name === 'provides' ? result : owner) };
      };
      return [name, Array.isArray(uses) ? uses.map(use) : use(uses)];
    });
    return { ...extensions, directives: Object.fromEntries(directives) };
  }

  private byName<T extends { readonly name: string }, Config>(
    elements: readonly T[],
    configure: (element: T) => Config,
  ): Record<string, Config> {
    return Object.fromEntries(elements.map((element) => [this.nameOf(element), configure(element)]));
  }
}
