import type { GraphQLNamedType } from 'graphql';
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLSchema,
  isInputObjectType,
  print as printNode,
} from 'graphql';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { printSchema } from '../../../directives/print-schema.js';
import { readText, writeAtomically } from '../files.js';
import { inspect } from '../inspecting.js';
import type { Run } from '../options.js';
import { Fault, type Status, WrongCall } from '../status.js';
import { paint, print, reserveStdout } from '../terminal.js';

export const schema: Run = async (directories, options) => {
  const { out, against } = options;
  if (out !== undefined && against !== undefined) throw new WrongCall('Use either --out or --check.');
  reserveStdout();
  const { schema: built, runtime } = await inspect(directories, options);
  const sdl = runtime.service?.sdl ?? printSchema(built);
  if (against !== undefined) return compare(against, sdl, runtime.service !== undefined);
  if (out === undefined) print(sdl);
  else writeAtomically(out, `${sdl}\n`);
  return 0;
};

async function compare(file: string, sdl: string, isSubgraph: boolean): Promise<Status> {
  const saved = readText(file)?.trimEnd();
  if (saved === undefined) throw new Fault(`${file} does not exist. Write it first, with --out.`);
  if (!isSubgraph && saved.includes('specs.apollo.dev/federation/'))
    throw new Fault(`${file} is the SDL of a subgraph. Pass --federation.`);
  // Both sides come from SDL, so that defaults and scalars are compared alike.
  // A subgraph's leaves out the definitions of federation's directives.
  const settings = { assumeValidSDL: isSubgraph };
  const [before, now] = [parsed(file, saved, settings), buildSchema(sdl, settings)];
  const lines = (await import('../sdl-differences.js')).differencesBetween(saved, sdl);
  if (lines.length === 0) {
    print(`${file} is up to date.`);
    return 0;
  }
  print(paint('bold', `--- ${file}\n+++ the model`));
  for (const line of lines) print(line.startsWith(' ') ? line : paint(line.startsWith('+') ? 'green' : 'red', line));
  const breaking = [
    ...findBreakingChanges(before, now),
    ...newlyOneOf(before, now),
    ...(isSubgraph ? lostKeys(before, now) : []),
  ];
  print('');
  for (const { description } of breaking) print(`${paint('red', 'BREAKING')}   ${description}`);
  for (const { description } of findDangerousChanges(before, now))
    print(`${paint('yellow', 'dangerous')}  ${description}`);
  print(
    `${breaking.length === 0 ? 'Existing operations stay valid. ' : ''}To accept the changes, run this again with --out in place of --check.`,
  );
  return 1;
}

function parsed(file: string, sdl: string, settings: { assumeValidSDL: boolean }): GraphQLSchema {
  try {
    return buildSchema(sdl, settings);
  } catch (error) {
    throw new Fault(`${file} is no schema (${reasonOf(error)}). Write it again, with --out.`);
  }
}

/** graphql does not count this among the breaking changes. */
function newlyOneOf(before: GraphQLSchema, now: GraphQLSchema): { description: string }[] {
  return Object.values(now.getTypeMap()).flatMap((type) => {
    const old = before.getType(type.name);
    const isNarrowed = isInputObjectType(type) && type.isOneOf && isInputObjectType(old) && !old.isOneOf;
    return isNarrowed ? { description: `${type.name} now takes exactly one field.` } : [];
  });
}

/** Other subgraphs may refer to a type by any of its keys. */
function lostKeys(before: GraphQLSchema, now: GraphQLSchema): { description: string }[] {
  const keysOf = (type: GraphQLNamedType | null | undefined): string[] =>
    (type?.astNode?.directives ?? []).flatMap((node) => (node.name.value === 'key' ? printNode(node) : []));
  return Object.values(before.getTypeMap()).flatMap((type) =>
    keysOf(type).flatMap((key) =>
      keysOf(now.getType(type.name)).includes(key) ? [] : { description: `${type.name} no longer has ${key}.` },
    ),
  );
}
