import type { Plugin } from 'graphql-yoga';
import { Masking } from '../masking.js';
import type { HandlerSettings, ModelOptions, ModelSettings } from '../options.js';
import { modelSettingsFrom } from '../options.js';
import { useBodies } from './bodies.js';
import { useContextValue } from './context-value.js';
import { useExecutor } from './executor.js';
import { useLimits } from './limits.js';
import { useNoIntrospection, useOperationChecks } from './operation-checks.js';
import { useMasking, useResults } from './results.js';

/**
 * This package's executor, limits, masking and response extensions, for a Yoga of your own. List it first, so that other
 * plugins wrap its executor.
 *
 * @example
 * createYoga({ schema, plugins: [useModel({ context: ({ headers }) => new Session(headers) })] });
 */
export function useModel(options: ModelOptions = {}): Plugin {
  const settings = modelSettingsFrom(options);
  const plugins = around(undefined, settings, new Masking(settings.logError));
  return { onPluginInit: ({ addPlugin }) => plugins.forEach(addPlugin) };
}

/**
 * Our plugins, around the user's. Theirs see what the limits have let in, and errors before they are masked.
 *
 * @param others Undefined in the user's own Yoga, where they are not known.
 */
export function around(
  others: HandlerSettings['plugins'] | undefined,
  settings: ModelSettings,
  masking: Masking,
): Plugin[] {
  const isAlone = others?.length === 0;
  return [
    useBodies(settings),
    useLimits(settings),
    useOperationChecks(),
    useExecutor(settings, isAlone),
    ...(settings.introspection ? [] : [useNoIntrospection()]),
    ...(others ?? []),
    useContextValue(settings),
    useMasking(masking, isAlone),
    useResults(masking),
  ];
}
