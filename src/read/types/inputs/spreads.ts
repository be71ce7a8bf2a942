import {
  isBindingElement,
  isIdentifier,
  isObjectBindingPattern,
  isObjectLiteralExpression,
  isStringLiteral,
  type Node,
  type ObjectBindingPattern,
} from 'typescript/ast';
import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import { problems } from '../../../../core/diagnostics/problems.js';
import type { ParameterModel } from '../../../../core/model/field-model.js';
import { bare } from '../../checker/literals.js';
import { nameOf, partsOf } from '../../checker/syntax.js';
import type { FoundMark } from '../../classes/class-marks.js';
import { nearest, onParameter } from '../../classes/class-marks.js';
import { originsOf } from '../../classes/origins.js';
import type { Mapping } from '../mapping.js';
import type { Site } from '../site.js';
import { refuseSignature } from '../site.js';
import { constantOf } from './defaults.js';
import type { Extras } from './inputs.js';
import { readInputFields } from './inputs.js';

/** `{ a, b }`, for a parameter that is written so. */
export function patternOf(parameter: TsSymbol): ObjectBindingPattern | undefined {
  const declaration = parameter.name.startsWith('__') ? parameter.valueDeclaration?.resolve() : undefined;
  const name = declaration && partsOf(declaration).name;
  return name && isObjectBindingPattern(name) ? name : undefined;
}

/** A destructured parameter: each member of its type is an argument, with the default that the pattern gives it. */
export async function readSpread(
  mapping: Mapping,
  parameter: TsSymbol,
  declared: Type,
  marks: readonly FoundMark[],
  method: Site,
): Promise<ParameterModel> {
  const pattern = patternOf(parameter);
  const written = pattern && partsOf(pattern.parent).type;
  const { shape } = mapping.classifier.of(declared);
  const subject = shape.kind === 'object' ? { type: shape.type, written } : undefined;
  const whole = pattern && partsOf(pattern.parent).initializer;
  const listed = whole && subject && (await defaultsIn(mapping, whole, subject.type));
  const origins = subject ? await originsOf(mapping, subject) : [];
  if (/(?:context|ctx|session|env)$/i.test(written?.getText().match(/^[\w.]+/)?.[0] ?? '')) {
    mapping.diagnostics.report(
      method.at,
      problems['context-as-argument'](`The destructured parameter of ${method.label}`),
    );
  } else if (!subject || origins.some(({ marks: own }) => nearest(own.onClass, 'validate'))) {
    const fault = `has a destructured parameter that is ${subject ? 'validated as a whole' : 'of no plain object type'}`;
    refuseSignature(mapping.diagnostics, method, fault, 'Name it: the name is the argument.');
  } else if (whole && !listed) {
    refuseSignature(
      mapping.diagnostics,
      method,
      'has a destructured parameter whose default is no object of constants',
      'Put the defaults in the pattern: { limit = 10 }.',
    );
  } else {
    const extras = (key: string): Extras => ({
      marks: onParameter(marks, key, -1),
      initializer: defaultIn(pattern, key) ?? listed?.get(key),
    });
    const self = { name: method.hint, at: method.at, run: method.run };
    return { kind: 'spread', arguments: await readInputFields(mapping, subject, self, extras) };
  }
  return { kind: 'spread', arguments: [] };
}

function defaultIn(pattern: ObjectBindingPattern | undefined, key: string): Node | undefined {
  return [...(pattern?.elements ?? [])].filter(isBindingElement).find(({ propertyName, name }) => {
    const source = propertyName ?? name;
    return source && (isIdentifier(source) || isStringLiteral(source)) && source.text === key;
  })?.initializer;
}

/** The members of the default of the whole parameter, which never runs, since the method is always given an object. */
async function defaultsIn(
  mapping: Mapping,
  whole: Node,
  type: Type,
): Promise<Map<string | undefined, Node | undefined> | undefined> {
  const node = bare(whole);
  if (!isObjectLiteralExpression(node) || (await constantOf(mapping, node, type)) === undefined) return undefined;
  return new Map([...node.properties].map((property) => [nameOf(property), partsOf(property).initializer]));
}
