import type { Node } from 'typescript/ast';
import type { Location } from '../../../core/diagnostics/location.js';
import { pathFrom } from '../../load/paths.js';
import { partsOf } from './syntax.js';

/** Where declarations stand, in paths from the root of the tree. */
export class Places {
  private readonly paths = new Map<string, string>();

  constructor(private readonly root: string) {}

  /** The line of a declaration's name, rather than of the decorators above it. */
  locate(node: Node): Location {
    const source = node.getSourceFile();
    const file = this.paths.get(source.fileName) ?? pathFrom(this.root, source.fileName);
    this.paths.set(source.fileName, file);
    const start = (partsOf(node).name ?? node).getStart(source);
    return { file, line: source.getLineAndCharacterOfPosition(start).line + 1 };
  }

  /** Where to report a problem with `node`: there if the user can edit it, else where their code led to it. */
  locateForUser(node: Node | undefined, reachedFrom: Location): Location {
    const at = node && this.locate(node);
    return at && !/(?:^|\/)node_modules\//.test(at.file) ? at : reachedFrom;
  }
}
