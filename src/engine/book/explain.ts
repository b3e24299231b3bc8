/** Why a book's value changed between two markets. */
import { DAYS_PER_YEAR } from '../curves';
import { InputError } from '../errors';
import { groupBy } from '../groupBy';
import { MINUTES_PER_YEAR, settlementDate, settlesInMorning } from '../market/calendar';
import { formatMinute, utcMinutes } from '../market/calendarDates';
import { counted } from '../market/remarks';
import type { IsoDate, Market } from '../market/types';
import type { ExpiryTerms } from '../pricing/strike';
import { vixLevel } from '../pricing/variance';
import type { MarkedMarket } from '../surface/market';
import { positionsOn } from './book';
import { isFailed, type Position, type Positions, termsOf } from './positions';
import { warningsOn } from './remarks';
import { subtotalsOf } from './totals';
import type { FailedTrade, Grouping, Trade } from './types';

export const PNL_PARTS = ['pnl', 'theta', 'delta', 'gamma', 'vega', 'carry', 'other'] as const;

/** Dollars. `pnl` is the change in the marks, and the sum of the others. */
export type PnlParts = Readonly<Record<(typeof PNL_PARTS)[number], number>>;

/** An official settlement value of SPX or VIX, which its size tells apart. With no expiry it serves any. */
export interface Settlement {
  readonly level: number;
  readonly expiry?: IsoDate;
  readonly root?: string;
}

export interface ExplainSettings {
  readonly settlements?: readonly Settlement[];
  readonly by?: Grouping;
}

export interface ExplainedTrade {
  readonly trade: Trade;
  readonly parts: PnlParts;
  readonly priceBefore: number;
  readonly priceAfter: number;
  readonly ivBefore: number | null;
  readonly ivAfter: number | null;
  /** Where it expired in between: the index level that it settled at, and whether that was given. */
  readonly settled: { readonly level: number; readonly isGiven: boolean } | null;
  readonly warnings: readonly string[];
}

export interface Explanation {
  /** One for each trade, in order. */
  readonly rows: readonly (ExplainedTrade | FailedTrade)[];
  readonly subtotals: ReadonlyMap<string, PnlParts>;
  readonly total: PnlParts;
  readonly notes: readonly string[];
}

function partsFrom(valueOf: (name: keyof PnlParts) => number): PnlParts {
  return Object.fromEntries(PNL_PARTS.map((name) => [name, valueOf(name)])) as PnlParts;
}

/**
 * One unit's change of price, in steps that each start where the last ended. The clock rolls with spot and the vol held
 * (theta). Spot moves: to second order that is Black's delta and gamma of the first market, and `other` is the rest of
 * it. The forward and the discount become the second market's (carry). Last, the vol does (vega, with its cross terms).
 * No expansion holds through an expiry, so there `gamma` is all of the move that `delta` leaves.
 */
function unitParts(position: Position, after: ExpiryTerms, volBefore: number, volAfter: number): PnlParts {
  const { instrument } = position;
  const before = termsOf(position, 1, 0);
  const days = Math.max(before.t - after.t, 0) * DAYS_PER_YEAR;
  const steps = [before, termsOf(position, 1, days), termsOf(position, after.spot / before.spot, days), after];
  const [start, rolled, moved, carried] = steps.map((terms) => instrument.price(terms, volBefore));
  const end = instrument.price(after, volAfter);
  const slopes = instrument.slopes(before, volBefore);
  const delta = slopes.delta * (after.spot - before.spot);
  const rest = moved - rolled - delta;
  const gamma = after.t > 0 || volBefore === 0 ? (slopes.gamma * (after.spot - before.spot) ** 2) / 2 : rest;
  return {
    pnl: end - start,
    theta: rolled - start,
    delta,
    gamma,
    vega: end - carried,
    carry: carried - moved,
    other: rest - gamma,
  };
}

/** A settlement further than this factor from an index's later level is not that index's. */
const SETTLEMENT_REACH: Readonly<Record<Market, number>> = { SPX: 1.5, VIX: 5 };

/** What trades settle at: the closest fitting of the given values, or else the later level of their index. */
function settler(
  after: MarkedMarket,
  given: readonly Settlement[],
): (trade: Trade) => NonNullable<ExplainedTrade['settled']> {
  let vix: number | undefined;
  const levelOf = (market: Market): number | null => (market === 'SPX' ? after.spot : (vix ??= vixLevel(after)));
  const marked = given.map((one) => {
    const market = (['VIX', 'SPX'] as const).find(
      (name) => Math.abs(Math.log(one.level / (levelOf(name) ?? one.level))) < Math.log(SETTLEMENT_REACH[name]),
    );
    if (market) return { ...one, market };
    throw new InputError(`settlement is ${one.level}; it must be a level of ${after.index} or of VIX, in points`);
  });
  const detail = ({ expiry, root }: Settlement): number => Number(expiry !== undefined) + Number(root !== undefined);
  marked.sort((left, right) => detail(right) - detail(left));
  return (trade) => {
    const isOf = ({ expiry, root }: Settlement): boolean =>
      expiry === undefined ||
      (trade.expiry !== null &&
        settlementDate(expiry) === settlementDate(trade.expiry) &&
        (root === undefined || settlesInMorning(expiry, { ...trade, root }) === settlesInMorning(expiry, trade)));
    const found = marked.find((one) => one.market === trade.market && isOf(one));
    const level = found?.level ?? levelOf(trade.market);
    if (level === null)
      throw new InputError('the trade expired in between, and after has no SPX level; set settlement');
    return { level, isGiven: found !== undefined };
  };
}

const momentOf = ({ date, minute }: MarkedMarket): string => `${date} ${formatMinute(minute)}`;

/** Null unless both markets have a date. */
function yearsBetween(before: MarkedMarket, after: MarkedMarket): number | null {
  if (before.date === null || after.date === null) return null;
  const minutes = utcMinutes(after.date, after.minute) - utcMinutes(before.date, before.minute);
  if (minutes >= 0) return minutes / MINUTES_PER_YEAR;
  throw new InputError(`before is of ${momentOf(before)} and after of ${momentOf(after)}; give the earlier one first`);
}

/** The trade as the later market sees it. A swap needs only the vol of what is left of it. */
function laterTrade(trade: Trade, years: number, { market }: Positions): Trade {
  const isToStart = trade.start && market.date !== null && trade.start > market.date;
  return {
    ...trade,
    t: trade.t === null ? null : trade.t - years,
    start: isToStart ? trade.start : null,
    realised: null,
  };
}

function notesOn(before: MarkedMarket, after: MarkedMarket, rows: Explanation['rows']): string[] {
  const explained = rows.filter((row): row is ExplainedTrade => !isFailed(row));
  const notes = warningsOn(rows);
  const assumed = explained.filter(({ settled }) => settled && !settled.isGiven).length;
  if (assumed > 0) {
    const trades = counted(assumed, 'trade');
    notes.push(`${trades} expired in between, and settled at the later spot. Set settlement to the official value.`);
  }
  const byLevel = groupBy(
    explained.filter(({ settled }) => settled?.isGiven),
    ({ settled }) => settled?.level,
  );
  if ([...byLevel.values()].some((group) => group.some(({ trade }) => trade.expiry !== group[0].trade.expiry))) {
    notes.push('One settlement serves several expiries. Give each its date, as in settlement=2026-07-31:7489.72.');
  }
  for (const market of new Set(explained.map(({ trade }) => trade.market))) {
    if (before.isMarked(market) && after.isMarked(market)) continue;
    notes.push(`A market has no ${market} option quotes, so there the ${market} options are its model's prices.`);
  }
  const moments = before.date && after.date && `From ${momentOf(before)} to ${momentOf(after)}`;
  const spots = before.spot && after.spot && `, spot went from ${before.spot.toFixed(2)} to ${after.spot.toFixed(2)}`;
  return [...notes, `${moments ?? "A market has no date, so a trade's own t is the same in both"}${spots ?? ''}.`];
}

/** The profit and loss of trades held from one market to a later one. A trade's `t` and `realised` are as of the first. */
export function explain(
  before: MarkedMarket,
  after: MarkedMarket,
  trades: readonly Trade[],
  { settlements = [], by }: ExplainSettings = {},
): Explanation {
  const years = yearsBetween(before, after) ?? 0;
  const [first, second] = [before, after].map((market) => positionsOn(market, trades, null, {}));
  if (first.index !== second.index) {
    throw new InputError(
      `before is a market of ${first.index} and after of ${second.index}; they must be of one index`,
    );
  }
  const settle = settler(after, settlements);
  const rows = first.map((position): ExplainedTrade => {
    const { trade, instrument, size, scale, warnings } = position;
    const later = laterTrade(trade, years, second);
    const settled = second.yearsTo(later) > 0 ? null : settle(trade);
    const held = settled ? null : second.of(later);
    const level = settled?.level ?? 0;
    const terms = held ? termsOf(held, 1, 0) : { spot: level, forward: scale * level, discount: 1, t: 0 };
    const [volBefore, volAfter] = [instrument.vol(1, 1), held?.instrument.vol(1, 1) ?? 0];
    const unit = unitParts(position, terms, volBefore, volAfter);
    return {
      trade,
      parts: partsFrom((name) => size * unit[name] + 0),
      priceBefore: instrument.price(termsOf(position, 1, 0), volBefore),
      priceAfter: instrument.price(terms, volAfter),
      ivBefore: volBefore || null,
      ivAfter: volAfter || null,
      settled,
      warnings,
    };
  });
  const sumOf = (group: Explanation['rows']): PnlParts =>
    partsFrom((name) => group.reduce((sum, row) => sum + (isFailed(row) ? 0 : row.parts[name]), 0));
  return { rows, subtotals: subtotalsOf(rows, by, sumOf), total: sumOf(rows), notes: notesOn(before, after, rows) };
}
