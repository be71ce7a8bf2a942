import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { COMMANDS, type Command } from './commands.js';
import { OPTIONS, type OptionName, type Options } from './options.js';
import { type Status, WrongCall } from './status.js';

const PROGRAM = 'graphql-model-builder';

/** What a command line asks for: a command to run, or text to print. */
export function parseCall(args: readonly string[]): (() => Promise<Status>) | string {
  const length = args[0] === 'migrate' ? 2 : 1;
  const [name, rest] = [args.length > 0 ? args.slice(0, length).join(' ') : undefined, args.slice(length)];
  if (name === undefined) throw new WrongCall(`Name a command: ${Object.keys(COMMANDS).join(', ')}.`);
  if (/^(?:migrate )?(?:--help|-h|help)$/.test(name)) return overview();
  if (name === '--version' || name === '-v') return createRequire(import.meta.url)('../../../package.json').version;
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new WrongCall(`"${name}" is no command. Use one of: ${Object.keys(COMMANDS).join(', ')}.`);

  const { values, positionals } = parseOptions(rest, command);
  if (values.help) return help(name, command);
  const [least, most] = command.count;
  if (positionals.length < least || positionals.length > most || positionals.includes('')) {
    throw new WrongCall(`Usage: ${PROGRAM} ${name} ${command.operands} [options]`);
  }
  return async () => (await command.load())(positionals, values);
}

function parseOptions(args: string[], { options }: Command): { values: Options; positionals: string[] } {
  const config = options.map((option) => {
    const { flag = option, value, multiple = false } = OPTIONS[option];
    return [flag, { type: value ? 'string' : 'boolean', multiple }];
  });
  try {
    const parsed = parseArgs({
      args,
      allowPositionals: true,
      options: { ...Object.fromEntries(config), help: { type: 'boolean', short: 'h' } },
    });
    const values: Record<string, unknown> = parsed.values;
    // `OPTIONS` gives each option the kind of value that `Options` declares for it.
    const named = Object.fromEntries(
      options.map((option) => [option, values[OPTIONS[option].flag ?? option]]),
    ) as Options;
    return { values: { ...named, help: values.help === true }, positionals: parsed.positionals };
  } catch (error) {
    throw new WrongCall(reasonOf(error).replace(/\. To specify.*/s, '.'));
  }
}

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { operands, summary }]) => [`${name} ${operands}`, summary]);
  return `Usage: ${PROGRAM} <command> [options]

${table(rows)}

${table([
  ['<command> --help', 'Shows the options of a command.'],
  ['--version', 'Shows the version.'],
])}

Exit status: 0 fine, 1 a fault was found, 2 a wrong call.`;
}

function help(name: string, { operands, summary, options }: Command): string {
  const row = (option: OptionName): string[] => {
    const { flag = option, value = '', meaning } = OPTIONS[option];
    return [`--${flag} ${value}`, meaning];
  };
  return `Usage: ${PROGRAM} ${name} ${operands} [options]\n\n${summary}\n\n${table(options.map(row))}`.trimEnd();
}

function table(rows: readonly string[][]): string {
  const width = Math.max(...rows.map(([left = '']) => left.length));
  return rows.map(([left = '', right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}
