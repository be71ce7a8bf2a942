import { posix } from 'node:path';
import type { Diagnostics } from '../core/diagnostics/diagnostics.js';
import type { Location } from '../core/diagnostics/location.js';
import { problems } from '../core/diagnostics/problems.js';
import type { ClassId } from '../core/model/field-model.js';
import type { AuthorizerModel } from '../core/model/model.js';

export interface DeclaredAuthorizer extends AuthorizerModel {
  readonly name: string;
  readonly at: Location;
}

/** Which authorizer guards which folder. Folders are the Model's relative paths. */
export class GuardedFolders {
  private readonly byFolder = new Map<string, DeclaredAuthorizer>();

  constructor(
    private readonly bases: readonly string[],
    private readonly diagnostics: Diagnostics,
  ) {}

  add(authorizer: DeclaredAuthorizer): void {
    const first = this.byFolder.get(authorizer.folder);
    if (!first) this.byFolder.set(authorizer.folder, authorizer);
    else {
      const problem = problems['duplicate-authorizer'](authorizer.name, first.name, this.diagnostics.mention(first.at));
      this.diagnostics.report(authorizer.at, problem);
    }
  }

  isBase(folder: string): boolean {
    return this.bases.includes(folder);
  }

  hasOwn(folder: string): boolean {
    return this.byFolder.has(folder);
  }

  /** Reports each base directory that has no authorizer, unless `excused` says that its own was reported already. */
  requireBases(excused: (folder: string) => boolean): void {
    for (const base of this.bases) {
      if (this.byFolder.has(base) || excused(base)) continue;
      this.diagnostics.report({ file: base, line: 0 }, problems['missing-authorizer']());
    }
  }

  /** The nearest authorizer decides alone. The search never leaves the base directory. */
  guardOf(folder: string): ClassId | undefined {
    const own = this.byFolder.get(folder);
    if (own) return own.class;
    const parent = posix.dirname(folder);
    return this.bases.includes(folder) || parent === folder ? undefined : this.guardOf(parent);
  }

  list(): AuthorizerModel[] {
    return [...this.byFolder.values()].map((authorizer) => ({ folder: authorizer.folder, class: authorizer.class }));
  }
}
