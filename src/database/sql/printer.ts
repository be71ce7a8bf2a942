// A statement's text is not cached: printing is 2% of a read, and a cache's key would need the same walk.
import { present } from '../../../core/language/invariants.js';
import type { Statement } from '../connection/driver.js';
import { quotedText } from '../schema/identifiers.js';
import type { Alias, Command, Expression, Select, Source } from './tree.js';
import { and, DEFINED_ROW } from './tree.js';

/** The one place where a statement becomes text. Its `size` is a measure of the work of planning it. */
export function statementOf(command: Command): Omit<Statement, 'isOurs'> & { readonly size: number } {
  const printer = new Printer();
  return { sql: printer.command(command), values: printer.values, size: printer.size };
}

/** An expression in a definition, which can bind nothing. */
export function definitionOf(expression: Expression): string {
  const printer = new Printer();
  const text = printer.expression(expression);
  if (printer.values.length > 0) throw new Error('A definition holds a bound value.');
  return text;
}

/** The user's own statement, with a parameter between each two parts. */
export function printTemplate(parts: readonly string[], values: readonly unknown[]): Statement {
  return { sql: parts.reduce((text, part, index) => `${text}$${index}${part}`), values, isOurs: false };
}

class Printer {
  readonly values: unknown[] = [];
  private readonly aliases: Alias[] = [];
  private subqueries = 0;

  get size(): number {
    return this.subqueries * 8 + this.values.length;
  }

  command(node: Command): string {
    switch (node.kind) {
      case 'select':
        return this.select(node);
      case 'union':
      case 'union all':
        return node.parts.map((part) => `(${this.select(part)})`).join(` ${node.kind} `);
      case 'insert': {
        const columns = node.columns.length > 0 ? ` (${node.columns.join(', ')})` : '';
        return `insert into ${node.table.name} as ${this.alias(node.table.alias)}${columns} ${this.select(node.rows)}${this.returning(node)}`;
      }
      case 'update': {
        const set = node.set.map(([name, value]) => `${name} = ${this.expression(value)}`).join(', ');
        return `update ${this.source(node.table)} set ${set}${this.from(' from ', node.from)}${this.where([node.table, ...node.from], node.where)}${this.returning(node)}`;
      }
      case 'delete':
        return `delete from ${this.source(node.table)}${this.from(' using ', node.from)}${this.where([node.table, ...node.from], node.where)}${this.returning(node)}`;
    }
  }

  private select({
    columns,
    from,
    where = true,
    groupBy = [],
    orderBy = [],
    isDistinct,
    limit,
    offset,
    lock,
  }: Select): string {
    let text = isDistinct ? `select distinct on (${this.list(orderBy.map(({ by }) => by))}) ` : 'select ';
    text += this.list(columns) + this.from(' from ', from) + this.where(from, where);
    if (groupBy.length > 0) text += ` group by ${this.list(groupBy)}`;
    for (const [index, { by, isDescending }] of orderBy.entries())
      text += `${index === 0 ? ' order by ' : ', '}${this.expression(by)}${isDescending ? ' desc' : ''}`;
    if (limit !== undefined) text += ` limit ${this.expression(limit)}`;
    if (offset !== undefined) text += ` offset ${this.expression(offset)}`;
    return lock ? `${text} for ${lock.strength} of ${this.alias(lock.of)}` : text;
  }

  private from(word: string, sources: readonly Source[]): string {
    let text = '';
    for (const source of sources) {
      const lateral = source.kind === 'query' ? 'lateral ' : '';
      if (text === '') text = word + this.source(source);
      else if (source.on === undefined) text += ` cross join ${lateral}${this.source(source)}`;
      else
        text += ` left join ${lateral}${this.source(source)} on ${this.expression(and(source.on, conditionOn(source)))}`;
    }
    return text;
  }

  private where(sources: readonly Source[], where: Expression): string {
    const inner = sources.filter(({ on }, index) => on === undefined || index === 0);
    const all = and(where, ...inner.map(conditionOn));
    return all === true ? '' : ` where ${this.expression(all)}`;
  }

  private returning({ returning }: { readonly returning: readonly Expression[] }): string {
    return returning.length > 0 ? ` returning ${this.list(returning)}` : '';
  }

  private source(source: Source): string {
    const alias = this.alias(source.alias);
    if (source.kind === 'table') return `${source.name} ${alias}`;
    if (source.kind === 'unnest')
      return `unnest(${this.list(source.lists)}) with ordinality ${alias}${outputs(source.lists.length + 1)}`;
    const { query } = source;
    const { columns } = query.kind === 'select' ? query : present(query.parts[0]);
    return `(${this.command(query)}) ${alias}${outputs(columns.length)}`;
  }

  private list(parts: readonly Expression[], between = ', '): string {
    let text = '';
    for (const part of parts) text += (text && between) + this.expression(part);
    return text;
  }

  expression(node: Expression): string {
    if (typeof node !== 'object' || node === null) return String(node);
    switch (node.kind) {
      case 'column':
        return node.of === DEFINED_ROW ? node.name : `${this.alias(node.of)}.${node.name}`;
      case 'value':
        return `$${this.values.push(node.value)}`;
      case 'literal':
        return quotedText(node.text);
      case 'triggers':
        return `(select ''::text from pg_trigger where tgrelid = ${quotedText(node.of)}::regclass and not tgisinternal limit 1)`;
      case 'and':
        return `(${this.list(node.parts, ' and ')})`;
      case 'or':
        return `(${this.list(node.parts, ' or ')})`;
      case 'array':
        return `array[${this.list(node.parts)}]`;
      case 'not':
        return `(not ${this.expression(node.of)})`;
      case 'is':
        return `(${this.expression(node.of)} is ${node.what})`;
      case 'binary':
        return `(${this.expression(node.left)} ${node.sign} ${this.expression(node.right)})`;
      case 'call':
        return `${node.name}(${node.name === 'count' && node.args.length === 0 ? '*' : this.list(node.args)})`;
      case 'cast':
        return `${this.expression(node.of)}::${node.to}`;
      case 'collate':
        return `(${this.expression(node.of)} collate ${node.to})`;
      case 'case':
        return `case when ${this.expression(node.when)} then ${this.expression(node.result)} else ${this.expression(node.otherwise)} end`;
      case 'subquery':
        this.subqueries++;
        return `${node.as === 'value' ? '' : node.as}(${this.command(node.query)})`;
    }
  }

  private alias(alias: Alias): string {
    const known = this.aliases.lastIndexOf(alias);
    return `t${known < 0 ? this.aliases.push(alias) - 1 : known}`;
  }
}

function conditionOn(source: Source): Expression {
  return source.kind === 'table' ? source.where : true;
}

function outputs(count: number): string {
  return count === 0 ? '' : `(${Array.from({ length: count }, (_, position) => `c${position}`).join(', ')})`;
}
