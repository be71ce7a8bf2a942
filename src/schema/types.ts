import type { GraphQLTypeResolver } from 'graphql';
import {
  type DirectiveLocation,
  GraphQLDirective,
  GraphQLEnumType,
  type GraphQLFieldConfig,
  type GraphQLInputFieldConfig,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLInterfaceType,
  GraphQLList,
  type GraphQLNamedType,
  GraphQLNonNull,
  GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLScalarType,
  type GraphQLType,
  GraphQLUnionType,
  specifiedScalarTypes,
} from 'graphql';
import { isObject } from '../../core/language/classes.js';
import { marksIn } from '../../core/marks/decorator.js';
import { isOnClass } from '../../core/marks/marks.js';
import {
  argumentsOf,
  type Element,
  type FieldModel,
  type InputValueModel,
  type TypeRef,
} from '../../core/model/field-model.js';
import type { ObjectModel, UnionModel } from '../../core/model/model.js';
import { type NamedTypeModel, type Operation, ROOT_TYPE_NAMES, type ScalarModel } from '../../core/model/model.js';
import type { DefinedDirective } from '../../directives/applied.js';
import { createScalar } from '../../scalars/create.js';
import type { ScalarOptions } from '../../scalars/scalar.js';
import { enteredAs } from '../resolve/entrances/entrances.js';
import { memberResolvers, rootResolvers } from '../resolve/fields.js';
import { unboxed } from '../resolve/outputs/shown-errors.js';
import type { Runtime } from '../resolve/runtime.js';

type FieldConfig = GraphQLFieldConfig<unknown, unknown>;

/** graphql would make one for each field. */
const NO_ARGUMENTS = Object.freeze({});

/** Makes graphql's objects for the Model's. The reader has put each type on its proper side, hence the casts. */
export class SchemaTypes {
  readonly named: readonly GraphQLNamedType[];
  private readonly byName = new Map<string, GraphQLNamedType>(specifiedScalarTypes.map((type) => [type.name, type]));
  private readonly required = new Map<GraphQLType, GraphQLType>();

  constructor(
    private readonly runtime: Runtime,
    private readonly scalars: ReadonlyMap<string, GraphQLScalarType>,
  ) {
    const { types } = runtime.linked.model;
    this.named = types.map((type) => this.create(type));
    for (const type of this.named) this.byName.set(type.name, type);
  }

  root(operation: Operation): GraphQLObjectType | undefined {
    const usual = ROOT_TYPE_NAMES[operation];
    const fields = this.runtime.linked.model.roots[operation];
    if (fields.length === 0) return undefined;
    const resolvers = (field: FieldModel): Partial<FieldConfig> => rootResolvers(this.runtime, field);
    // Clients never see the second name: the build fails, unless `options.roots` gives another.
    return new GraphQLObjectType({
      name: this.byName.has(usual) ? `${usual}_Root` : usual,
      fields: this.fields(fields, resolvers),
    });
  }

  directive({ model, definition }: DefinedDirective): GraphQLDirective {
    return new GraphQLDirective({
      name: model.name,
      description: model.description,
      // `Directive` has checked them.
      locations: definition.locations as readonly DirectiveLocation[],
      isRepeatable: definition.repeatable,
      args: this.inputValues(model.arguments),
    });
  }

  inputType({ type, computed }: InputValueModel): GraphQLInputType {
    return this.type(computed ? { ...type, nullable: 'undefined' } : type) as GraphQLInputType;
  }

  private create(type: NamedTypeModel): GraphQLNamedType {
    const { runtime } = this;
    const common = { name: type.name, description: type.description, extensions: this.extensions(type) };
    switch (type.kind) {
      case 'object':
        return new GraphQLObjectType({
          ...common,
          interfaces: () => this.all<GraphQLInterfaceType>(type.interfaces),
          fields: () => this.fields(type.fields, memberResolvers(runtime, type)),
        });
      case 'interface':
        return new GraphQLInterfaceType({
          ...common,
          interfaces: () => this.all<GraphQLInterfaceType>(type.interfaces),
          fields: () => this.fields(type.fields, () => ({})),
          resolveType: this.resolveType(type),
        });
      case 'union':
        return new GraphQLUnionType({
          ...common,
          types: () => this.all<GraphQLObjectType>(type.members),
          resolveType: this.resolveType(type),
        });
      case 'input':
      case 'oneOf':
        return new GraphQLInputObjectType({
          ...common,
          isOneOf: type.kind === 'oneOf',
          fields: () => this.inputValues(type.fields),
        });
      case 'enum': {
        const values = byName(type.values, ({ value, description, deprecation }) => ({
          value,
          description,
          deprecationReason: deprecation,
        }));
        return new GraphQLEnumType({ ...common, values });
      }
      case 'scalar':
        return this.scalars.get(type.name) ?? createScalar(common, this.coercionOf(type));
    }
  }

  private resolveType(type: ObjectModel | UnionModel): GraphQLTypeResolver<unknown, unknown> {
    if (type.isEntered) return (value, _context, info) => enteredAs(value, info);
    const typeOf = this.runtime.outputs.typeOf(type);
    return (value) => {
      const found = typeOf(unboxed(value));
      if (typeof found === 'string') return found;
      throw found;
    };
  }

  private fields(
    fields: readonly FieldModel[],
    resolversOf: (field: FieldModel) => Partial<FieldConfig>,
  ): Record<string, FieldConfig> {
    return byName(fields, (field) => {
      const { resolve, subscribe } = resolversOf(field);
      return {
        type: this.type(field.type) as GraphQLOutputType,
        args: 'parameters' in field.source ? this.inputValues(argumentsOf(field)) : NO_ARGUMENTS,
        description: field.description,
        deprecationReason: field.deprecation,
        extensions: this.extensions(field),
        resolve,
        subscribe,
      };
    });
  }

  private inputValues(values: readonly InputValueModel[]): Record<string, GraphQLInputFieldConfig> {
    return byName(values, (value) => ({
      type: this.inputType(value),
      // graphql hands this one object to every call, and wrappers see it before it is copied.
      defaultValue: frozen(value.default),
      description: value.description,
      deprecationReason: value.deprecation,
      extensions: this.extensions(value),
    }));
  }

  private type(ref: TypeRef): GraphQLType {
    const type = ref.kind === 'list' ? new GraphQLList(this.type(ref.of)) : this.byName.get(ref.name);
    if (!type) throw new Error(`The model refers to a type that it lacks: ${JSON.stringify(ref)}.`);
    if (ref.nullable) return type;
    let required = this.required.get(type);
    if (!required) {
      required = new GraphQLNonNull(type);
      this.required.set(type, required);
    }
    return required;
  }

  private all<T extends GraphQLNamedType>(names: readonly string[]): T[] {
    return names.map((name) => this.byName.get(name) as T);
  }

  private extensions({ directives, applied }: Element): Record<string, unknown> | undefined {
    return (directives || applied) && this.runtime.directives.extensionsFor(directives, applied);
  }

  private coercionOf(type: ScalarModel): ScalarOptions<unknown> {
    const { linked } = this.runtime;
    const marks = type.class === undefined ? [] : linked.marksOf(type.class);
    const mark = type.made
      ? marksIn(linked.exported(type.made))?.[0]
      : marks.findLast((each) => each.kind === 'scalar' && isOnClass(each));
    if (mark?.kind !== 'scalar') throw new Error(`${type.name} has no @Scalar.`);
    // `@Scalar` has checked it.
    return mark.coercion as ScalarOptions<unknown>;
  }
}

function byName<T extends Element, Config>(
  elements: readonly T[],
  configure: (element: T) => Config,
): Record<string, Config> {
  const configs: Record<string, Config> = Object.create(null);
  for (const element of elements) configs[element.name] = configure(element);
  return configs;
}

function frozen<T>(value: T): T {
  if (isObject(value)) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
