import { isParameterDeclaration, type TypeNode } from 'typescript/ast';
import { type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { guardsArgument } from '../../../core/marks/marks.js';
import { argumentsAmong, type ParameterModel } from '../../../core/model/field-model.js';
import { isPrimitive } from '../checker/primitives.js';
import { nameOf, partsOf } from '../checker/syntax.js';
import { pascalCase } from '../classes/casing.js';
import { type FoundMark, nearest, onParameter } from '../classes/class-marks.js';
import { injectionOf } from './inputs/injection.js';
import { readInputValue } from './inputs/input-values.js';
import { readInputFields } from './inputs/inputs.js';
import { patternOf, readSpread } from './inputs/spreads.js';
import type { Mapping } from './mapping.js';
import { wellNamed } from './naming.js';
import { REPORTED, refuseSignature, type Site } from './site.js';

export interface Method {
  readonly parameters: readonly ParameterModel[];
  readonly returns: Type;
  /** The first parameter that is not injected, if one was asked for. */
  readonly subject?: { readonly type: Type; readonly node?: TypeNode };
}

/**
 * A method's parameters and return type, or undefined once its signature is reported.
 *
 * @param takesSubject The first parameter that is not injected is what the method works on, and no argument.
 */
export async function readMethod(
  mapping: Mapping,
  type: Type,
  marks: readonly FoundMark[],
  site: Site,
  takesSubject = false,
): Promise<Method | undefined> {
  const [signature, ...overloads] = type.getCallSignatures();
  if (!signature || overloads.length > 0) {
    const fault = signature ? 'has overloads' : 'is an optional method';
    mapping.diagnostics.report(
      site.at,
      problems['unsupported-signature'](site.label, fault, 'A field needs exactly one signature.'),
    );
    return undefined;
  }
  const symbols = signature.getParameters();
  const types = mapping.symbols.ofAll(symbols);
  const parameters: ParameterModel[] = [];
  let subject: Method['subject'];
  for (const [position, symbol] of symbols.entries()) {
    const parameterType = types[position];
    if (!parameterType) continue;
    const injected = await injectionOf(mapping, parameterType, site);
    const [only, ...others] = mapping.classifier.of(parameterType).parts;
    if (!injected && takesSubject && !subject) {
      const node = symbol.valueDeclaration?.resolve();
      subject = { type: parameterType, node: node && partsOf(node).type };
      parameters.push({ kind: 'subject' });
    } else if (!injected && only && others.length === 0 && mapping.brands.of(only) === 'PageArgs') {
      parameters.push(await readPage(mapping, only, marks, site));
    } else if (!injected && patternOf(symbol)) {
      parameters.push(await readSpread(mapping, symbol, parameterType, marks, site));
    } else {
      parameters.push(
        injected ??
          (await readArgument(mapping, symbol, parameterType, onParameter(marks, symbol.name, position), site)),
      );
    }
  }
  const guarding = argumentsAmong(parameters).flatMap(({ writeGuards = [] }) => writeGuards);
  for (const { mark, ref } of marks) {
    // A subclass that renames a parameter would otherwise lose its parent's guard.
    if (
      !guardsArgument(mark) ||
      guarding.includes(ref) ||
      argumentsAmong(parameters).some(({ type }) => type === REPORTED)
    )
      continue;
    const remedy = `It guards an argument, and ${site.label} has none ${typeof mark.parameter === 'string' ? `called ${mark.parameter}` : 'there'}. Put it on the method, or name one with @Arg.`;
    mapping.diagnostics.report(
      site.at,
      problems['misplaced-decorator']('A wrapper', `a parameter of ${site.label}`, remedy),
    );
    mapping.uses.shown.add(mark);
  }
  const valid = new Set<unknown>(wellNamed(mapping.diagnostics, site.label, argumentsAmong(parameters)));
  const usable = parameters.filter((each) => argumentsAmong([each]).every((argument) => valid.has(argument)));
  return { parameters: usable, returns: signature.getReturnType(), subject };
}

/** `PageArgs`, or an interface that extends it: each member is an argument. */
async function readPage(
  mapping: Mapping,
  type: Type,
  marks: readonly FoundMark[],
  method: Site,
): Promise<ParameterModel> {
  const fields = await readInputFields(mapping, { type }, { name: method.hint, at: method.at });
  return {
    kind: 'page',
    arguments: fields.map((field) => {
      const own = onParameter(marks, field.name, -1);
      const guards = [...(mapping.uses.guardsIn(own) ?? []), ...(field.writeGuards ?? [])];
      return {
        ...field,
        at: method.at,
        validators: mapping.uses.validatorsIn(own),
        writeGuards: guards.length > 0 ? guards : undefined,
      };
    }),
  };
}

async function readArgument(
  mapping: Mapping,
  symbol: TsSymbol,
  type: Type,
  marks: readonly FoundMark[],
  method: Site,
): Promise<ParameterModel> {
  const declaration = symbol.valueDeclaration?.resolve();
  const node = declaration && isParameterDeclaration(declaration) ? declaration : undefined;
  const name = nearest(marks, 'name')?.name ?? symbol.name;
  const at = mapping.places.locateForUser(node, method.at);
  const label = `${method.label}(${symbol.name})`;
  const unusable = { kind: 'argument', name: name.replace(/^_+/, 'unusable'), at, type: REPORTED } as const;

  if (type.flags & TypeFlags.Any && /^(?:\w+\.)?Context<\s*any\s*>$/.test(node?.type?.getText() ?? '')) {
    const remedy = 'Name its members, or write Context<Record<string, any>>.';
    refuseSignature(
      mapping.diagnostics,
      { ...method, at },
      'takes a Context<any>, which TypeScript turns into a plain any',
      remedy,
    );
    return unusable;
  }
  if (mapping.classifier.of(type).parts.some((part) => mapping.brands.of(part) === 'Change')) {
    const remedy = 'Make this an instance method with @Before, @After or @AfterCommit, or remove the parameter.';
    refuseSignature(mapping.diagnostics, { ...method, at }, "takes a Change, which only one row's hook gets", remedy);
    return unusable;
  }
  if (node && (node.dotDotDotToken || nameOf(node) === undefined)) {
    const [fault, remedy] = node.dotDotDotToken
      ? ['has a rest parameter', 'Take a list.']
      : ['has a destructured list', 'Name it: the name is the argument.'];
    mapping.diagnostics.report(at, problems['unsupported-signature'](method.label, fault, remedy));
    return unusable;
  }
  if (
    /^_*(?:ctx|context)$/i.test(symbol.name) &&
    !mapping.classifier.of(type).parts.every((part) => isPrimitive(part) || part.isErrorType())
  ) {
    mapping.diagnostics.report(at, problems['context-as-argument'](label));
    return unusable;
  }
  const site = {
    label,
    at,
    node: node?.type,
    hint: method.hint + pascalCase(name),
    id: nearest(marks, 'id') !== undefined,
    run: method.run,
  };
  return {
    kind: 'argument',
    ...(await readInputValue(mapping, {
      name,
      type,
      node,
      initializer: node?.initializer,
      marks,
      site,
      location: 'ARGUMENT_DEFINITION',
    })),
  };
}
