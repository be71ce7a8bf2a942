import type { Decorator, Node } from 'typescript/ast';
import type { ClassModel } from '../../core/model.js';
import type { FoundMark } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';
import { calleeOf, decoratorsOn } from './syntax.js';
import { areOurs } from './unexported.js';

const STANDARD =
  /(?:^|\.)(?:Arg|Context|Converter|Entity|Field|GraphQLIgnore|GraphQLName|Id|InputIgnore|Loader|Mutation|Query|Restrict|Scalar|Subscription|Validate)$/;

/** A wrapper has no name at run time, and the audit must call it what the code does. */
export function spellingsOf(reader: Reader, info: ClassInfo): ClassModel['spellings'] {
  const byNode = new Map<Node, FoundMark[]>();
  for (const found of info.marks.own) {
    const { mark } = found;
    const node = 'options' in mark && mark.parameter === undefined ? spotOf(reader, info, mark).node : undefined;
    if (node) byNode.set(node, [...(byNode.get(node) ?? []), found]);
  }
  const entries = [...byNode].flatMap(([node, marks]) => {
    const written = pairedWith(reader, marks, decoratorsOn(node));
    return marks.flatMap(({ mark, ref: [, index] }, position) => {
      const callee = written[position];
      return mark.kind === 'wrapper' && callee ? [[index, callee.getText()]] : [];
    });
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The decorators that made `marks`, in their order. None, if that cannot be told. */
function pairedWith(reader: Reader, marks: readonly FoundMark[], decorators: readonly Decorator[]): Node[] {
  const custom = decorators.map(calleeOf).filter((callee) => !STANDARD.test(callee.getText()));
  const ours = custom.length > marks.length ? areOurs(reader, custom) : custom;
  return ours.length === marks.length ? ours : [];
}
