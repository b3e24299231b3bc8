import { DAYS_PER_YEAR } from '../curves';
import { AccuracyError, InputError } from '../errors';
import { groupBy } from '../groupBy';
import { quarterlyFutureAfter } from '../market/calendar';
import { type Contract, contractOf, contractOfRoot, isFullSize, productOf, type Series } from '../market/contracts';
import { median } from '../math/median';
import { ANY_NUMBER, checkNumber, POSITIVE } from '../numberRules';
import type { ExpiryTerms } from '../pricing/strike';
import { SAME_TIME } from '../surface/market';
import type { BookMarket } from './bookMarket';
import { realisedDoubts, strikeDoubts, timeDoubts } from './doubts';
import type { BookExpiry } from './expiry';
import { FUTURE, type Instrument, Option } from './instruments';
import type { FailedTrade, Trade } from './types';
import { VarianceSwap } from './varianceSwap';

export interface Position {
  readonly trade: Trade;
  readonly instrument: Instrument;
  readonly expiry: BookExpiry;
  /** Its contract's forward for each point of the expiry's. */
  readonly scale: number;
  readonly multiplier: number;
  /** Dollars a point. */
  readonly size: number;
  /** Whether the calendar has it expire within the book's `days`. Its t may be on another day count. */
  readonly expiresOnTheWay: boolean;
  readonly warnings: readonly string[];
}

/** For an underlying that is not in the table of contracts. */
const USUAL_MULTIPLIERS = { option: 100, future: 50 };

export function isFailed<Row extends object>(row: Row | FailedTrade): row is FailedTrade {
  return 'error' in row;
}

/** The result, or the error if the input is at fault or beyond the engine. */
export function orError<Result>(compute: () => Result): Result | Error {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError || error instanceof AccuracyError) return error;
    throw error;
  }
}

export function orFailure<Row>(trade: Trade, compute: () => Row): Row | FailedTrade {
  const row = orError(compute);
  return row instanceof Error ? { trade, error: row } : row;
}

/** Its expiry's `termsAfter`, in the contract's own points. */
export function termsOf({ expiry, scale, expiresOnTheWay }: Position, move: number, days: number): ExpiryTerms {
  const terms = expiry.termsAfter(move, days > 0 && expiresOnTheWay ? Infinity : days);
  return { ...terms, forward: scale * terms.forward };
}

/**
 * What the book's spot is the level of: the product of its SPX quotes, or else the index of its trades. Small contracts
 * alone may have been given their own level, which their strikes show.
 */
function indexOf(market: BookMarket, trades: readonly Trade[]): string {
  if (market.marks && market.isQuoted('SPX')) return market.marks.index;
  const sound = trades.filter((trade) => trade.market === 'SPX' && trade.problem === null);
  const names = sound.map((trade) => contractOf(trade)?.underlying ?? trade.underlying);
  const index = names.includes('SPX') ? 'SPX' : (names[0] ?? 'SPX');
  const small = sound.length > 0 ? contractOf(sound[0]) : null;
  if (!small || small.scale === 1 || sound.some((trade) => contractOf(trade) !== small)) return index;
  const level = median(sound.map(({ strike }) => strike ?? 0)) / (market.spot ?? Infinity);
  return level > Math.sqrt(small.scale) ? small.product : index;
}

/** The series whose hour of settlement a trade has. A future's is that of its day's standard option. */
function settlesAs({ underlying, root, type }: Trade): Series {
  const contract = contractOfRoot(underlying);
  const own = root ?? (contract && !isFullSize(contract) ? underlying : null);
  return { underlying: contract?.underlying ?? underlying, root: type === 'F' ? null : own };
}

/** Turns trades into positions on one market. */
export class Positions {
  readonly index: string;
  private readonly times = new Map<string, number>();

  constructor(
    readonly market: BookMarket,
    private readonly trades: readonly Trade[],
  ) {
    this.index = indexOf(market, trades);
  }

  /** One result for each trade, in its place. They are worked out expiry by expiry, while the pricers still hold each. */
  map<Row>(compute: (position: Position) => Row): (Row | FailedTrade)[] {
    const rows = new Array<Row | FailedTrade>(this.trades.length);
    const byExpiry = groupBy(this.trades.entries(), ([, { t, expiry }]) => t ?? expiry);
    for (const [i, trade] of [...byExpiry.values()].flat()) rows[i] = orFailure(trade, () => compute(this.of(trade)));
    return rows;
  }

  /** Its own t, or else the years to its expiry, which are negative once that has settled. */
  yearsTo(trade: Trade): number {
    const { market, expiry } = trade;
    if (trade.t !== null) return trade.t;
    if (expiry === null) throw new InputError('the trade has no expiry; it needs a date, or t in years');
    const { underlying, root } = settlesAs(trade);
    const key = [market, underlying, expiry, root].join();
    const t = this.times.get(key) ?? this.market.yearsTo(market, expiry, underlying, root);
    this.times.set(key, t);
    return t;
  }

  expiryOf(trade: Trade): BookExpiry {
    const { market } = this;
    const isKnown = market.isQuoted('SPX') || market.settings.spot !== undefined;
    if (trade.market === 'SPX' && (contractOf(trade) ?? trade).underlying !== 'SPX' && !isKnown) {
      throw new InputError(`underlying is ${trade.underlying}; give its quotes, or its level as spot in options`);
    }
    const t = this.yearsTo(trade);
    if (t >= 0 || trade.t !== null) return market.expiryAt(trade.market, t);
    throw new InputError(`expiry is ${trade.expiry}, which has already settled on ${market.date}`);
  }

  /** The contract's points for each point of the book's index. */
  scaleOf(trade: Trade): number {
    const { market, index } = this;
    const [contract, indexContract] = [contractOf(trade), contractOfRoot(index)];
    const name = contract?.underlying ?? trade.underlying;
    if (trade.market === 'VIX' || productOf(trade) === index) return 1;
    if (name !== (indexContract?.underlying ?? index)) {
      throw new InputError(`underlying is ${trade.underlying}; it must be ${index} or VIX, since a book has one index`);
    }
    const scale = (contract?.scale ?? 1) / (indexContract?.scale ?? 1);
    if (!contract?.onFuture || indexContract?.onFuture || trade.type === 'F' || trade.expiry === null) return scale;
    // An option on a future is one on the index, scaled by the carry from its expiry to the future's.
    const delivery = quarterlyFutureAfter(trade.expiry, trade);
    const own = this.expiryOf(trade).carry.forward;
    return (scale * market.expiryAt('SPX', market.yearsTo('SPX', delivery, name, null)).carry.forward) / own;
  }

  of(trade: Trade): Position {
    const { market } = this;
    const { type } = trade;
    if (trade.problem !== null) throw new InputError(trade.problem);
    if (type === null) throw new InputError('the trade has no type; it must be C, P, F or V');
    const contract = contractOf(trade);
    const warnings = [...(trade.doubts ?? [])];
    const multiplier = checkNumber('multiplier', this.multiplierOf(trade, contract, warnings), POSITIVE);
    const [scale, expiry] = [this.scaleOf(trade), this.expiryOf(trade)];
    warnings.push(...timeDoubts(trade, market.date, expiry.carry.basis === 'quoted'), ...realisedDoubts(trade));
    const size = multiplier * checkNumber('quantity', trade.quantity, ANY_NUMBER);
    const position = { trade, expiry, scale, multiplier, size, expiresOnTheWay: this.expiresOnTheWay(trade), warnings };
    if (type === 'F') return { ...position, instrument: FUTURE };
    if (type === 'V') return { ...position, instrument: new VarianceSwap(trade, expiry, market) };

    if (trade.strike === null) throw new InputError('the option has no strike');
    const [strike, forward] = [checkNumber('strike', trade.strike, POSITIVE), scale * expiry.carry.forward];
    warnings.push(...strikeDoubts(trade, strike, forward * market.moveOf(expiry)));
    return { ...position, instrument: new Option(type, strike, expiry, forward) };
  }

  private expiresOnTheWay(trade: Trade): boolean {
    const { market } = this;
    if (market.days === 0 || market.date === null || trade.t !== null || trade.expiry === null) return false;
    const { underlying, root } = settlesAs(trade);
    return market.calendarYearsTo('expiry', trade.expiry, underlying, root) < market.days / DAYS_PER_YEAR + SAME_TIME;
  }

  private multiplierOf(trade: Trade, contract: Contract | null, warnings: string[]): number {
    const { underlying, root, type, multiplier } = trade;
    if (type === 'V') return multiplier ?? 1;
    if (!contract && contractOfRoot(underlying) && productOf(trade, trade.expiry) !== this.index) {
      const unknown = `root ${root} is no contract on ${underlying} that is known`;
      if (multiplier === null) throw new InputError(`${unknown}; correct it, or give its multiplier`);
      warnings.push(`${unknown}, so its strike is taken to be in points of ${underlying}`);
    }
    const kind = type === 'F' ? 'future' : 'option';
    const usual = multiplier ?? (contract?.multiplier ?? USUAL_MULTIPLIERS)[kind];
    if (usual !== null) return usual;
    throw new InputError(`no ${kind} is known under ${root ?? underlying}; correct the type, or give its multiplier`);
  }
}
