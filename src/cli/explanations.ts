import { inspect } from 'node:util';
import type { Denial, Hiding } from '../../restrict/denials.js';
import type { QueryEvent } from '../database/connection/options.js';
import type { Database } from '../database/database.js';
import type { BuildOptions } from '../options.js';
import { ON_HIDDEN } from '../options.js';
/** What `query --explain` prints. It is silent until `start`, so that the build's own statements stay out. */
export class Explanations {
  private isOn = false;

  readonly onQuery = ({ sql, values, ms }: QueryEvent): void =>
    this.say(
      `${ms.toFixed(1)} ms  ${sql}${values.length > 0 ? `  ${inspect(values, { breakLength: Number.POSITIVE_INFINITY, compact: true })}` : ''}`,
    );

  /** The same options, with listeners that print. */
  around(options: BuildOptions): BuildOptions {
    const onDenied = (denial: Denial): void => {
      const { guard, type, operation, coordinate } = denial;
      this.say(
        `Denied: ${coordinate}, by ${type ? `${guard}, a rule of ${type} asked for ${operation}` : `the authorizer ${guard}`}.`,
      );
      options.onDenied?.(denial);
    };
    // Each row of a list would repeat the line.
    const said = new Set<string>();
    const onHidden = ({ guard, type, coordinate, member }: Hiding): void => {
      const line = `Hidden: ${coordinate}, by ${guard}, a rule of ${member ? `${type}.${member}` : `${type}, whose row exists`}.`;
      if (!said.has(line)) this.say(line);
      said.add(line);
    };
    return Object.assign({ ...options, onDenied }, { [ON_HIDDEN]: onHidden });
  }

  start(database: BuildOptions['database']): void {
    this.isOn = true;
    // The public type leaves out what only this package calls.
    (database as Pick<Database, 'listen'> | undefined)?.listen(this.onQuery);
  }

  private say(line: string): void {
    if (this.isOn) process.stderr.write(`${line}\n`);
  }
}
