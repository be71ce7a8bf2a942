import { type Decorator, isCallExpression, isStringLiteral, type Node } from 'typescript/ast';
import { guardsArgument, type Mark } from '../../../core/marks/marks.js';
import type { ClassModel } from '../../../core/model/model.js';
import { ROOT_TYPE_NAMES } from '../../../core/model/model.js';
import type { Questions } from '../checker/questions.js';
import { calleeOf, decoratorsOn } from '../checker/syntax.js';
import { pascalCase } from './casing.js';
import type { ClassInfo } from './class-info.js';
import type { FoundMark } from './class-marks.js';
import { areOurs } from './our-decorators.js';
import { spotOf } from './spots.js';

const STANDARD =
  /(?:^|\.)(?:After|AfterCommit|Arg|Before|Column|Context|Converter|Crud|Key|RelayNode|Relation|Table|Entity|Field|GraphQLIgnore|GraphQLName|Id|InputIgnore|Loader|Mutation|Query|Restrict|Scalar|Subscription|Validate)$/;

/** A wrapper has no name at run time, and the audit must call it what the code does. */
export function spellingsOf(
  questions: Pick<Questions, 'checker' | 'brands' | 'places'>,
  info: ClassInfo,
): ClassModel['spellings'] {
  const byNode = new Map<Node, FoundMark[]>();
  for (const found of info.marks.own) {
    const { mark } = found;
    const node =
      'options' in mark && mark.parameter === undefined ? spotOf(questions.places, info, mark).node : undefined;
    if (node) byNode.set(node, [...(byNode.get(node) ?? []), found]);
  }
  const entries = [...byNode].flatMap(([node, marks]) => {
    const written = pairedWith(questions, marks, decoratorsOn(node));
    return marks.flatMap(({ mark, ref: [, index] }, position) => {
      const callee = written[position];
      return mark.kind === 'wrapper' && callee ? [[index, callee.getText()]] : [];
    });
  });
  entries.push(...argumentSpellingsOf(questions, info));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The same for the wrappers inside `@Arg`. */
function argumentSpellingsOf({ places }: Pick<Questions, 'places'>, info: ClassInfo): [number, string][] {
  const { own } = info.marks;
  return own
    .filter(({ mark }) => guardsArgument(mark))
    .flatMap((found): [number, string][] => {
      const { member, parameter, static: isStatic } = found.mark;
      const { node } = spotOf(places, info, found.mark);
      const beside = own.filter(
        ({ mark }) =>
          'options' in mark && mark.member === member && mark.static === isStatic && mark.parameter === parameter,
      );
      const written = (node ? decoratorsOn(node) : [])
        .flatMap(({ expression }) => {
          if (!isCallExpression(expression) || !/(?:^|\.)Arg$/.test(expression.expression.getText())) return [];
          const [name, ...decorators] = expression.arguments;
          return name && isStringLiteral(name) && name.text === parameter ? decorators : [];
        })
        .map((each) => (isCallExpression(each) ? each.expression : each).getText())
        .filter((callee) => !STANDARD.test(callee));
      const callee = written.length === beside.length ? written[beside.indexOf(found)] : undefined;
      return callee ? [[found.ref[1], callee]] : [];
    });
}

/** The decorators that made `marks`, in their order. None, if that cannot be told. */
function pairedWith(
  questions: Pick<Questions, 'checker' | 'brands'>,
  marks: readonly FoundMark[],
  decorators: readonly Decorator[],
): Node[] {
  const custom = decorators.map(calleeOf).filter((callee) => !STANDARD.test(callee.getText()));
  const ours = custom.length > marks.length ? areOurs(questions, custom) : custom;
  return ours.length === marks.length ? ours : [];
}

/** How a message names the decorator that made a mark. */
export function spelling(mark: Mark): string {
  switch (mark.kind) {
    case 'root':
      return `@${ROOT_TYPE_NAMES[mark.operation]}`;
    case 'hook':
      return `@${pascalCase(mark.when)}`;
    case 'ignore':
      return '@GraphQLIgnore';
    case 'name':
      return '@GraphQLName';
    case 'wrapper':
    case 'directive':
      return `A ${mark.kind}`;
    default:
      return `@${mark.kind.charAt(0).toUpperCase()}${mark.kind.slice(1)}`;
  }
}
