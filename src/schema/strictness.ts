import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems } from '../../core/diagnostics/problems.js';
import type { Model, WarningModel } from '../../core/model/model.js';
import { classesShownBy, hasOutputFields } from '../../core/model/model.js';
import type { RuleBook } from '../../restrict/rule-book.js';
import type { BuildOptions } from '../options.js';
import { BUILD_OPTIONS } from '../options.js';

/** Passes on the warnings of the read and of the options. Under `strict` they are errors, as is a type that nobody restricted. */
export function checkStrictness(model: Model, book: RuleBook, options: BuildOptions, diagnostics: Diagnostics): void {
  const { strict = false, onWarning } = options;
  if (typeof strict !== 'boolean' && strict !== 'all')
    throw new TypeError("options.strict is true or false, or 'all'.");
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw new TypeError('options.onWarning is a function.');

  if (typeof (options.reauthorize ?? false) !== 'boolean') throw new TypeError('options.reauthorize is true or false.');
  if (options.onDenied !== undefined && typeof options.onDenied !== 'function')
    throw new TypeError('options.onDenied is a function.');

  const unknown = Object.keys(options)
    .filter((name) => !BUILD_OPTIONS.includes(name))
    .map((name) => ({ at: { file: '.', line: 0 }, ...problems['unknown-option'](name, BUILD_OPTIONS) }));
  const warnings: readonly WarningModel[] = [...unknown, ...idleKeys(model), ...(model.warnings ?? [])];
  for (const { at, isNewer, ...problem } of warnings)
    diagnostics[(isNewer ? strict === 'all' : strict) ? 'report' : 'warn'](at, problem);

  // A rule that cannot be made is reported already, and would throw again.
  if (!strict || diagnostics.has('invalid-restriction')) return;
  const stored = new Set<number | undefined>(model.tables?.flatMap((table) => table.class ?? []));
  for (const type of model.types) {
    if (type.kind !== 'object' || type.unrestricted) continue;
    if (!stored.has(type.class) && !type.fields.some(({ name }) => name === 'id')) continue;
    if (!book.isDecided(type.name))
      diagnostics.report(type.at, problems['unrestricted-type'](type.name, classesShownBy(type).length > 0));
  }
}

function idleKeys({ subgraph, types }: Model): WarningModel[] {
  const keyed = subgraph ? undefined : types.find((type) => hasOutputFields(type) && type.keys);
  const remedy = 'Build with federation: true, or pass --federation.';
  return keyed
    ? [{ at: keyed.at, ...problems['no-effect'](`@Key on ${keyed.name}`, 'this is no subgraph', remedy) }]
    : [];
}
