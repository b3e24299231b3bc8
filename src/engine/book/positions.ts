import { zeroRate } from '../curves';
import { AccuracyError, InputError } from '../errors';
import { groupBy } from '../groupBy';
import type { Market, OptionType, QuoteSet } from '../market/types';
import type { Model } from '../models/types';
import { ANY_NUMBER, checkNumber, DECIMAL_RATE, POSITIVE } from '../numberRules';
import { forwardTerms } from '../pricing/forward';
import { MarkedMarket, type Maturity } from '../surface/markedMarket';
import type { MarkedSmile } from '../surface/markedSmile';
import { vixSlice } from '../methods/slices';
import { maturityOf } from './maturity';
import type { Basis, BookSettings, FailedTrade, Trade } from './types';
import { betaAt, DEFAULT_VIX_BETA } from './vixBeta';

/** One expiry of one market as the book is priced on it, after any move of spot. Its trades share this object. */
export interface Setting {
  readonly market: Market;
  readonly maturity: Maturity;
  readonly t: number;
  readonly forward: number;
  /** The model's own future for VIX, and `forward` for SPX. */
  readonly modelForward: number;
  /** The SPX level, or `forward` for VIX: what delta and gamma are taken to. */
  readonly underlying: number;
  readonly rate: number;
  readonly discount: number;
  /** The rate and dividend yield, where they are not the model's own. */
  readonly givenCarry: { readonly rate?: number; readonly dividend?: number };
  readonly forwardBasis: Basis;
  /** Null where options are priced from the model alone. */
  readonly marks: () => { smile: MarkedSmile; basis: Basis } | null;
}

export interface Position {
  readonly trade: Trade;
  /** Null for a future. */
  readonly option: { readonly type: OptionType; readonly strike: number } | null;
  readonly multiplier: number;
  /** Dollars a point. */
  readonly size: number;
  readonly setting: Setting;
}

/** Dollars a point: Cboe's options and VIX futures, and CME's E-mini. */
const MULTIPLIERS = { option: 100, SPX: 50, VIX: 1000 };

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

function orFailure<Row>(trade: Trade, compute: () => Row): Row | FailedTrade {
  const row = orError(compute);
  return row instanceof Error ? { trade, error: row } : row;
}

/** One result for each position, in its place. They are worked out expiry by expiry, while the pricers still hold each. */
export function inExpiryOrder<Row>(
  positions: readonly (Position | FailedTrade)[],
  compute: (position: Position) => Row,
): (Row | FailedTrade)[] {
  const rows = new Array<Row | FailedTrade>(positions.length);
  const expiryOf = ([, position]: [number, Position | FailedTrade]): number =>
    isFailed(position) ? 0 : position.setting.t;
  for (const [i, position] of [...groupBy(positions.entries(), expiryOf).values()].flat()) {
    rows[i] = isFailed(position) ? position : orFailure(position.trade, () => compute(position));
  }
  return rows;
}

function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Trades, and all that they are priced on: a model, perhaps a day's quotes, and a level of spot. */
export class BookMarket {
  /** The SPX level that the book is priced at, and the one that the quotes or the model were made at. */
  readonly spot: number | null;
  readonly baseSpot: number | null;
  readonly vixBeta: number;
  /** Whether VIX futures have followed `spot`. A model alone prices VIX as its cells do, unless `vixBeta` is set. */
  readonly vixFollowed: boolean;
  private readonly marked: Partial<Record<Market, MarkedMarket>> = {};
  /** With the date of valuation: the quotes', else the given one, else the latest among the trades. */
  readonly settings: BookSettings;
  private readonly index: string | undefined;
  private readonly shared = new Map<string, Setting>();

  constructor(
    private readonly model: Model,
    private readonly trades: readonly Trade[],
    private readonly quotes: QuoteSet | null,
    settings: BookSettings,
  ) {
    const dates = trades.flatMap(({ date }) => date ?? []).sort();
    this.settings = { ...settings, date: quotes?.date ?? settings.date ?? dates.at(-1) };
    if (settings.spot !== undefined) checkNumber('spot', settings.spot, POSITIVE);
    if (settings.rate !== undefined) checkNumber('rate', settings.rate, DECIMAL_RATE);
    if (settings.dividend !== undefined) checkNumber('dividend', settings.dividend, DECIMAL_RATE);
    this.vixBeta = checkNumber('vixBeta', settings.vixBeta ?? DEFAULT_VIX_BETA, ANY_NUMBER);
    for (const market of ['SPX', 'VIX'] as const) {
      const expiries = quotes?.expiries.filter((expiry) => expiry.market === market) ?? [];
      if (expiries.length > 0) this.marked[market] = new MarkedMarket(model, market, expiries, this.marked.SPX);
    }
    if (quotes && quotes.expiries.length === 0) {
      throw new InputError(
        `no quote can mark the book. ${quotes.warnings[0] ?? 'CTC.QUOTES gives the reason for each.'}`,
      );
    }
    this.index = quotes?.expiries.find(({ market }) => market === 'SPX')?.quotes[0].raw.underlying;
    this.baseSpot = quotes?.spot ?? model.carry.spot;
    this.spot = settings.spot ?? this.baseSpot;
    this.vixFollowed = quotes !== null || settings.vixBeta !== undefined;
  }

  positions(): (Position | FailedTrade)[] {
    const { trades } = this;
    const indices = trades.filter(({ market, problem }) => market === 'SPX' && problem === null);
    const index = this.index ?? (indices.find(({ underlying }) => underlying === 'SPX') ?? indices[0])?.underlying;
    return trades.map((trade) => orFailure(trade, () => this.positionOf(trade, index)));
  }

  private positionOf(trade: Trade, index: string): Position {
    const { market, underlying, root, expiry, t, type, strike } = trade;
    if (trade.problem !== null) throw new InputError(trade.problem);
    if (type === null || type === 'V') throw new InputError('the trade has no type; it must be C, P or F');
    if (market === 'SPX' && underlying !== index) {
      throw new InputError(`underlying is ${underlying}; it must be ${index} or VIX, since a book has one index`);
    }
    if (market === 'SPX' && underlying !== 'SPX' && !this.marked.SPX && this.settings.spot === undefined) {
      throw new InputError(`underlying is ${underlying}; give its quotes, or its level as spot in options`);
    }
    if (type !== 'F' && strike === null) throw new InputError('the option has no strike');
    const option = type === 'F' ? null : { type, strike: checkNumber('strike', strike ?? 0, POSITIVE) };
    const multiplier = checkNumber('multiplier', trade.multiplier ?? MULTIPLIERS[option ? 'option' : market], POSITIVE);

    const key = [market, root, expiry, t, option === null].join();
    const setting = this.shared.get(key) ?? this.settingAt(market, maturityOf(trade, this.quotes, this.settings));
    this.shared.set(key, setting);
    return {
      trade,
      option,
      multiplier,
      size: multiplier * checkNumber('quantity', trade.quantity, ANY_NUMBER),
      setting,
    };
  }

  private settingAt(market: Market, maturity: Maturity): Setting {
    const { t } = maturity;
    const marked = this.marked[market];
    const quoted = marked?.carryAt(maturity);
    const rate = quoted?.rate ?? this.settings.rate ?? zeroRate(this.model.carry.rate, t);
    const move = this.spot !== null && this.baseSpot !== null ? this.spot / this.baseSpot : 1;
    const common = {
      market,
      maturity,
      t,
      rate,
      discount: Math.exp(-rate * t),
      givenCarry: { rate: quoted?.rate ?? this.settings.rate, dividend: this.settings.dividend },
      forwardBasis: quoted?.basis ?? 'model',
      marks: once(() => (marked && t > 0 ? marked.smileAt(maturity) : null)),
    };
    if (market === 'VIX') {
      const factor = this.vixFollowed ? move ** betaAt(this.vixBeta, t) : 1;
      const own = vixSlice(this.model, t).forward;
      const forward = factor * (quoted?.forward ?? own);
      return { ...common, forward, modelForward: factor * own, underlying: forward };
    }
    if (this.spot === null)
      throw new InputError('the SPX level is unknown; give quotes, or spot in options or in the model');
    const forward = quoted
      ? move * quoted.forward
      : forwardTerms(this.model, this.spot, t, rate, this.settings.dividend).forward;
    const givenCarry =
      quoted && t > 0 ? { rate, dividend: rate - Math.log(forward / this.spot) / t } : common.givenCarry;
    return { ...common, givenCarry, forward, modelForward: forward, underlying: this.spot };
  }
}
