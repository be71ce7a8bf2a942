import { posix } from 'node:path';
import type { SourceFile } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import type { ExportModel } from '../../../core/model/model.js';
import type { TreeModule } from '../../load/scan.js';
import type { Places } from '../checker/places.js';

/** One export, as the checker sees it and as it was loaded. */
export interface Exported extends ExportModel {
  readonly symbol: TsSymbol;
  readonly value: unknown;
}

export interface SourceModule extends TreeModule {
  readonly source: SourceFile;
  /** Undefined when the module failed to load. */
  readonly exports?: readonly Exported[];
}

/** The statement that exports a name, as near as its text tells. */
export function locateExport(places: Places, { source, path }: SourceModule, exported: Exported): Location {
  const statements = [...source.statements].filter((statement) => /^export\b/.test(statement.getText()));
  const statement =
    statements.find((each) =>
      each
        .getText()
        .split(/[^\w$]+/)
        .includes(exported.export),
    ) ?? statements.find((each) => /^export\s*\*/.test(each.getText()));
  return statement ? places.locate(statement) : { file: path, line: 1 };
}

export function folderOf(module: SourceModule): string {
  return posix.dirname(module.path);
}
