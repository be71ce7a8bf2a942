import type { AuditedField } from '../audit/findings.js';
import { collectFindings, type Findings } from '../audit/findings.js';
import { renderAudit } from '../audit/text.js';
import { inspect } from '../inspecting.js';
import type { Run } from '../options.js';
import { print, reserveStdout } from '../terminal.js';

export const audit: Run = async (directories, options) => {
  reserveStdout();
  const findings = collectFindings((await inspect(directories, options)).runtime);
  print(options.json ? JSON.stringify(asJson(findings), null, 2) : renderAudit(findings));
  return 0;
};

function asJson({ folders, types, tables, takingDatabase }: Findings): unknown {
  const names = (uses: readonly { name: string }[]): string[] => uses.map(({ name }) => name);
  const guardsOf = ({ wrappers, arguments: guarded, overrides }: AuditedField): object => ({
    wrappers: names(wrappers),
    arguments:
      guarded.length > 0 ? Object.fromEntries(guarded.map(([name, guards]) => [name, names(guards)])) : undefined,
    overrides,
  });
  return {
    fields: folders.flatMap(({ authorizer, fields }) =>
      fields.map((field) => ({
        coordinate: field.coordinate,
        finds: field.finds,
        authorizer,
        ...guardsOf(field),
        file: field.at.file,
        line: field.at.line,
      })),
    ),
    types: types.map(({ name, restrictions, reachableFrom }) => ({
      name,
      restrictions,
      reachableFrom: [...new Set(reachableFrom.map(({ authorizer }) => authorizer))],
    })),
    ...(tables.length + takingDatabase.length > 0 && { tables, takingDatabase }),
    authorizers: folders.map(({ authorizer, folder, isPublic }) => ({ name: authorizer, folder, public: isPublic })),
    wrappedMembers: types.flatMap(({ members }) =>
      members.map((field) => ({
        coordinate: field.coordinate,
        ...guardsOf(field),
        file: field.at.file,
        line: field.at.line,
      })),
    ),
  };
}
