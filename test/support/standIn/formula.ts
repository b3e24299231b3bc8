import type { Cell } from '../../../src/quotes/cells';
import type { Area } from '../../../src/taskpane/workbook';
import { parseAddress } from './addresses';

export type Expression =
  | { kind: 'constant'; rows: Cell[][] }
  | { kind: 'reference'; area: Area }
  | { kind: 'name'; name: string }
  | { kind: 'omitted' }
  /** An operator too, under its own sign. */
  | { kind: 'call'; name: string; args: Expression[] };

const CORNER = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const ADDRESS = String.raw`${CORNER}(?::${CORNER})?|\$[A-Z]{1,3}:\$[A-Z]{1,3}`;
const REFERENCE = new RegExp(String.raw`^(?:'((?:[^']|'')+)'!|(\w+)!)?(${ADDRESS})(?![\w.(])`, 'i');
/** From the loosest to the tightest. */
const OPERATORS = [/^(<>|<=|>=|=|<|>)/, /^&/, /^[+-]/, /^[*/]/, /^\^/, /^:/];

/** Excel's own limits on a formula and on the text inside one. */
const MAX_FORMULA = 8192;
const MAX_TEXT = 255;

/** Parses as much of Excel's formula language as the add-in and its tests write. Throws on anything else. */
export function parseFormula(formula: string, sheet: string): Expression {
  let rest = formula.slice(1).trim();
  const take = (pattern: RegExp) => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length).trimStart();
    return match;
  };
  const fail = (): never => {
    throw new SyntaxError(`cannot read "${rest.slice(0, 40)}" in ${formula.slice(0, 200)}`);
  };

  function literal(): Cell | undefined {
    let match;
    if ((match = take(/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(%?)/i))) return parseFloat(match[0]) / (match[3] ? 100 : 1);
    if ((match = take(/^"((?:[^"]|"")*)"/)))
      return match[1].length > MAX_TEXT ? fail() : match[1].replaceAll('""', '"');
    if ((match = take(/^(TRUE|FALSE)\b/i))) return match[0].toUpperCase() === 'TRUE';
    if ((match = take(/^#(N\/A|[A-Z/0]+[!?])/))) return { error: match[0], message: '' };
  }

  function listOf<T>(separator: RegExp, item: () => T): T[] {
    const items = [item()];
    while (take(separator)) items.push(item());
    return items;
  }

  function closedBy<T>(bracket: RegExp, inside: T): T {
    return take(bracket) ? inside : fail();
  }

  function operand(): Expression {
    const value = literal();
    if (value !== undefined) return { kind: 'constant', rows: [[value]] };
    if (take(/^-/)) return { kind: 'call', name: '-', args: [{ kind: 'constant', rows: [[0]] }, operand()] };
    if (take(/^\(/)) return closedBy(/^\)/, expression());
    if (take(/^\{/)) {
      return {
        kind: 'constant',
        rows: closedBy(
          /^\}/,
          listOf(/^;/, () => listOf(/^,/, () => literal() ?? fail())),
        ),
      };
    }
    const reference = take(REFERENCE);
    if (reference) {
      const [, quoted, bare, address] = reference;
      return { kind: 'reference', area: parseAddress(quoted?.replaceAll("''", "'") ?? bare ?? sheet, address) };
    }
    const name = (take(/^[A-Z_][\w.]*/i) ?? fail())[0].toUpperCase();
    if (!take(/^\(/)) return { kind: 'name', name };
    if (take(/^\)/)) return { kind: 'call', name, args: [] };
    const argument = (): Expression => (/^[,)]/.test(rest) ? { kind: 'omitted' } : expression());
    return { kind: 'call', name, args: closedBy(/^\)/, listOf(/^,/, argument)) };
  }

  function expression(level = 0): Expression {
    if (level === OPERATORS.length) return operand();
    let left = expression(level + 1);
    for (let sign; (sign = take(OPERATORS[level]));) {
      left = { kind: 'call', name: sign[0], args: [left, expression(level + 1)] };
    }
    return left;
  }

  const parsed = expression();
  return rest === '' && formula.length <= MAX_FORMULA ? parsed : fail();
}
