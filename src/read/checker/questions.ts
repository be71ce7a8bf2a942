import type { SourceFile } from 'typescript/ast';
import type { API, Checker, Program } from 'typescript/sync';
import { Aliases } from './aliases.js';
import { Brands } from './brands.js';
import { Classifier } from './classify.js';
import { Places } from './places.js';
import type { SourceFiles } from './program.js';
import { projectSources } from './program.js';
import { Symbols } from './symbols.js';

/** What one read can ask of TypeScript. A function picks the parts that it needs. */
export interface Questions {
  readonly program: Program;
  readonly checker: Checker;
  readonly symbols: Symbols;
  readonly brands: Brands;
  readonly places: Places;
  readonly classifier: Classifier;
  readonly aliases: Aliases;
  /** The user's own source files, in and outside the tree. */
  readonly sources: () => readonly SourceFile[];
}

export function questionsOn(api: API, program: Program, files: SourceFiles): Questions {
  const { checker } = program.getProject();
  const symbols = new Symbols(api, program, checker);
  const brands = new Brands(checker);
  const classifier = new Classifier(checker, symbols, brands);
  const sources = (): SourceFile[] => projectSources(program, files);
  const aliases = new Aliases(checker, symbols, classifier, sources);
  return { program, checker, symbols, brands, places: new Places(files.root), classifier, aliases, sources };
}
