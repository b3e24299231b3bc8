/** Arguments as a desk says them, which a market can read: `(market, , "25DP", "3M")`. */
import { LRUCache } from 'lru-cache';
import { DAYS_PER_YEAR } from '../../engine/curves';
import { InputError } from '../../engine/errors';
import { MINUTES_PER_YEAR, settlementOf } from '../../engine/market/calendar';
import { formatMinute } from '../../engine/market/calendarDates';
import { contractOfRoot } from '../../engine/market/contracts';
import type { Market } from '../../engine/market/types';
import { checkNumber } from '../../engine/numberRules';
import type { PriceSource } from '../../engine/pricing/source';
import type { DeskStrike } from '../../engine/pricing/strike';
import { MarkedMarket } from '../../engine/surface/market';
import { type Cell, isBlank } from '../../quotes/cells';
import { parseNumber } from '../../quotes/numbers';
import { expiryOf, momentOn, possibleDates, USUAL_READING } from '../../quotes/values/dates';
import { findStamps, isSerial, parseStamp, parseTenor } from '../../quotes/values/stamps';
import type { Argument, ParameterDeclaration } from '../declaration';
import {
  numberOperand,
  type Operand,
  optional,
  POSITIVE,
  readNumber,
  SPOT,
  STRIKE,
  TIME,
  YEARS_TO_EXPIRY,
} from './operands';
import { refusal } from './ranges';

const STRIKE_FORMS = 'a number above 0, or text such as ATM, 95%, 95%F, 25DP or 10DC';
const TIME_FORMS = 'years, a date, a tenor such as 3M, or a date and its root such as 2026-08-21 SPXW';

const numberOf = (cell: Cell): number | null =>
  typeof cell === 'number' ? cell : typeof cell === 'string' ? parseNumber(cell) : null;

export function readStrike(cell: Cell, name = 'strike'): DeskStrike {
  const text = typeof cell === 'string' ? cell.replace(/\s/g, '').toUpperCase() : '';
  if (text === 'ATM' || text === 'ATMF') return { ratio: 1, of: 'forward' };
  const [, digits, unit] = /^(.+?)(%F?|D[CP])$/.exec(text) ?? [];
  const number = digits === undefined ? numberOf(cell) : parseNumber(digits);
  if (number === null || !(number > 0) || (unit?.[0] === 'D' && number >= 100)) throw refusal(name, cell, STRIKE_FORMS);
  if (unit === undefined) return checkNumber(name, number, POSITIVE);
  if (unit[0] === 'D') return { delta: (unit === 'DC' ? number : -number) / 100 };
  return { ratio: number / 100, of: unit === '%' ? 'spot' : 'forward' };
}

/** A date, and the root written before or after it. */
function splitRoot(cell: Cell): [date: Cell, root: string | null] {
  const words = typeof cell === 'string' ? cell.trim().split(/\s+/) : [];
  const at = [words.length - 1, 0].find((i) => words.length > 1 && contractOfRoot(words[i].toUpperCase()));
  return at === undefined ? [cell, null] : [words.filter((_, i) => i !== at).join(' '), words[at].toUpperCase()];
}

function yearsToDate(marks: MarkedMarket, market: Market, cell: Cell, name: string): number {
  const [written, root] = splitRoot(cell);
  const stamp = parseStamp(numberOf(written) ?? written);
  const [found] = typeof written === 'string' ? findStamps(written) : [];
  // A word that is left over may be a misspelt root, and `Aug 26` may be a day or a month.
  if (/\p{L}{2}|\d/u.test(found ? found.before + found.after : '')) throw refusal(name, cell, TIME_FORMS);
  if (stamp?.form === 'short') throw refusal(name, cell, 'a date with its year, or a month such as Aug 2026');
  const dates = stamp ? possibleDates(stamp) : [];
  if (dates.length > 1) throw refusal(name, cell, `written as ${dates.join(' or ')}`);
  const day = stamp && (dates[0] ?? expiryOf(stamp, USUAL_READING, marks.date, market));
  if (!stamp || !day) throw refusal(name, cell, TIME_FORMS);
  if (root !== null && (contractOfRoot(root)?.underlying === 'VIX') !== (market === 'VIX')) {
    throw refusal(name, cell, `an expiry of ${market}, which ${root} is not`);
  }
  const { date, minute } = momentOn(day, root === null ? stamp.clock : null);
  const settlement = settlementOf(date, { underlying: market === 'SPX' ? marks.index : market, root });
  const end = minute || settlement.minute;
  const years = marks.yearsTo(market, date, root) + (end - settlement.minute) / MINUTES_PER_YEAR;
  if (years >= 0) return years;
  throw new InputError(
    `${name} is ${date} at ${formatMinute(end)}, which is past; the market is of ${marks.date} at ${formatMinute(marks.minute)}`,
  );
}

/** Years from the market's moment. A tenor counts calendar days, with a month a twelfth of 365, as in a grid of quotes. */
export function readTime(marks: MarkedMarket, market: Market, cell: Cell, name = 't'): number {
  const [number, tenor] = [numberOf(cell), parseTenor(cell)];
  const years =
    tenor !== null
      ? tenor / DAYS_PER_YEAR
      : number !== null && !isSerial(number)
        ? number
        : yearsToDate(marks, market, cell, name);
  return checkNumber(name, years, { ...YEARS_TO_EXPIRY, allowed: TIME_FORMS, mistakenFor: () => undefined });
}

/** The operands that a market reads in its own way. */
export interface DeskOperands {
  readonly spot: Operand<number | undefined>;
  readonly strike: Operand<DeskStrike>;
  readonly time: Readonly<Record<Market, Operand<number>>>;
  /** An optional time of SPX before t. */
  readonly start: Operand<number | undefined>;
}

const START = optional(numberOperand('start', '', YEARS_TO_EXPIRY));
const BARE_OPERANDS: DeskOperands = { spot: SPOT, strike: STRIKE, time: { SPX: TIME, VIX: TIME }, start: START };
const TIMES_KEPT = 1000;
const operandsByMarket = new WeakMap<MarkedMarket, DeskOperands>();

function marketOperands(marks: MarkedMarket): DeskOperands {
  const time = (market: Market): Operand<number> => {
    const known = new LRUCache<string | number, number>({
      max: TIMES_KEPT,
      memoMethod: (cell) => readTime(marks, market, cell),
    });
    return {
      ...TIME,
      read: (cell) =>
        typeof cell === 'string' || typeof cell === 'number' ? known.memo(cell) : readTime(marks, market, cell),
    };
  };
  return {
    spot: {
      ...SPOT,
      optional: true,
      blankIsOmitted: true,
      read: (cell) => (isBlank(cell) || numberOf(cell) === 0 ? undefined : readNumber('spot', cell, POSITIVE)),
    },
    strike: { ...STRIKE, read: (cell) => (typeof cell === 'number' && cell > 0 ? cell : readStrike(cell)) },
    time: { SPX: time('SPX'), VIX: time('VIX') },
    start: { ...START, read: (cell) => readTime(marks, 'SPX', cell, 'start') },
  };
}

/** @param spot that argument, for a function that has one: a bare model needs it */
export function deskOperands(source: PriceSource, spot?: Argument): DeskOperands {
  if (!(source instanceof MarkedMarket)) {
    if (spot === null) throw new InputError('spot is missing; only a market, from CTC.MARKET, has a spot of its own');
    return BARE_OPERANDS;
  }
  let operands = operandsByMarket.get(source);
  if (!operands) operandsByMarket.set(source, (operands = marketOperands(source)));
  return operands;
}

export const DESK_SPOT: ParameterDeclaration = {
  name: 'spot',
  help: 'The index level, in points. With a market, leave it out for its own.',
  optional: true,
};

export const DESK_STRIKE: ParameterDeclaration = {
  name: 'strike',
  help: 'The strike, in points. With a market, also ATM, "95%" of spot, 95%F, 25DP or 10DC.',
};

export const DESK_TIME: ParameterDeclaration = {
  name: 't',
  help: 'Years to expiry. With a market, also a date, a tenor such as 3M, or 2026-08-21 SPXW.',
};
