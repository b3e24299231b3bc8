/** What BOOK, EXPLAIN and VERIFY share: the trades' own columns, and the options `by` and `show`. */
import type { ExpiryBias, Grouping, Trade } from '../../engine/book/types';
import { InputError } from '../../engine/errors';
import { counted } from '../../engine/market/remarks';
import { foldName } from '../../engine/models/registry';
import { type Cell, type Grid, isCellError, type Options, showCell } from '../../quotes/cells';
import { type Fields, tableOf } from './records';

export const BY_OPTION = { key: 'by', help: 'subtotals by expiry, or by a column of the trades (book)' } as const;
export const SHOW_OPTION = { key: 'show', help: "the result's columns, in order (strike,price,delta)" } as const;

export const TRADE_COLUMNS = ['underlying', 'root', 'expiry', 'strike', 'type', 'quantity'] as const;
/** A sheet may ask for these whether its trades have them yet or not. */
const USUAL_LABELS = ['id', 'book', 'strategy', 'account'];

const named = (columns: readonly string[], name: string): string | undefined =>
  columns.find((column) => foldName(column) === foldName(name));

/** The columns of one result, and the groups of its trades. */
export class Layout {
  /** The trades' id and label columns. One that is named as a column of the result is, gets a suffix. */
  readonly labels: readonly string[];
  readonly by: Grouping | undefined;
  /** The columns that `show` asks for. */
  readonly shown: readonly string[] | undefined;
  private readonly labelColumns: ReadonlyMap<string, string>;
  private readonly byColumn: string | undefined;

  /** @param columns all that the result can give */
  constructor(columns: readonly string[], trades: readonly Trade[], { by, show }: Options) {
    const own = [...columns, 'row'];
    const headers = new Set(trades.flatMap(({ labels = {} }) => Object.keys(labels)));
    this.labelColumns = new Map([...headers].map((name) => [name, named(own, name) ? `${name} (trades)` : name]));
    this.labels = [...this.labelColumns.values()];
    const pick = (key: string, name: string, choices: readonly string[]): string => {
      const column = named(choices, name);
      if (column !== undefined) return column;
      throw new InputError(`${key} has ${showCell(name)}, which is no column; it takes ${choices.join(', ')}`);
    };

    const groupable = [...TRADE_COLUMNS.filter((column) => column !== 'quantity'), ...this.labels];
    const column = (this.byColumn = by === undefined ? undefined : pick('by', String(by), groupable));
    const timeOf = ({ t }: Trade): string | null => (column === 'expiry' && t !== null ? `t=${t}` : null);
    this.by = column ? (trade) => String(this.fieldsOf(trade)[column] ?? timeOf(trade) ?? '') : undefined;

    const showable = [...new Set([...own, ...this.labels, ...USUAL_LABELS])];
    this.shown = String(show ?? '')
      .split(/[,;]/)
      .flatMap((part) => (named(showable, part.trim()) ? [part.trim()] : part.split(/\s+/)))
      .filter((name) => name !== '')
      .map((name) => pick('show', name, showable));
    if (this.shown.length === 0) this.shown = undefined;
  }

  /** A trade's terms and labels, and its row in its table, from 1. */
  fieldsOf({ underlying, root, expiry, strike, type, quantity, source, labels = {} }: Trade): Fields {
    const own = Object.entries(labels).map(([name, value]) => [this.labelColumns.get(name), value]);
    return { underlying, root, expiry, strike, type, quantity, ...Object.fromEntries(own), row: source.row + 1 };
  }

  /** Each group's figures, with its name as `group` and in the column that it is a group by. */
  subtotalsOf<Total>(subtotals: ReadonlyMap<string, Total>, fieldsOf: (total: Total) => Fields): Fields[] {
    return [...subtotals].map(([group, total]) => ({ group, [this.byColumn ?? 'group']: group, ...fieldsOf(total) }));
  }

  /**
   * A failed trade's error and the title of a sum are shown even where `show` leaves their own columns out.
   * @param sums the rows under the trades, each with a title for `underlying`
   */
  table(usual: readonly string[], rows: readonly Fields[], sums: readonly (readonly [string, Fields])[]): Grid {
    const columns = this.shown ?? usual;
    const showing = (fields: Fields, column: string, cell: Cell): Fields => {
      const free = columns.find((other) => other !== 'note' && !Object.hasOwn(fields, other));
      return { ...fields, [columns.includes(column) ? column : (free ?? column)]: cell };
    };
    const withErrors = rows.map((fields) => {
      const failure = this.shown && Object.entries(fields).find(([, cell]) => isCellError(cell));
      return failure ? showing(fields, ...failure) : fields;
    });
    return tableOf(columns, [...withErrors, ...sums.map(([title, fields]) => showing(fields, 'underlying', title))]);
  }
}

export const subtotalRow = (fields: Fields): [string, Fields] => [`Subtotal ${fields.group || '(blank)'}`, fields];
export const biasRow = (fields: Fields): [string, Fields] => [`Bias ${fields.market}`, fields];

/** `1.02 vol points high`. */
export function volGapInWords(volGap: number): string {
  return `${Math.abs(100 * volGap).toFixed(2)} vol points ${volGap < 0 ? 'low' : 'high'}`;
}

export function biasRecord(bias: ExpiryBias): Fields {
  const gap = bias.volGap === null ? '' : `${volGapInWords(bias.volGap)}, `;
  return { ...bias, note: `${gap}the mean of ${counted(bias.count, 'given price')}` };
}

/** A row's note, from those parts that apply. */
export function noteOf(...parts: readonly (string | false | null | undefined)[]): string | null {
  return parts.filter(Boolean).join('; ') || null;
}
