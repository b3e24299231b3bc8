import { InputError } from '../errors';
import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import { type SpxMethod, spxSlice } from '../methods/slices';
import { checkNumber, DECIMAL_RATE, POSITIVE, YEARS_TO_EXPIRY } from '../numberRules';
import type { Slice } from '../slice';
import { MarkedMarket } from '../surface/market';
import { movedSlice } from '../surface/move';
import { checkType, checkUnexpired } from './checks';
import { forwardTerms, markedForwardTerms } from './forward';
import { createPayoff, expectedPayoff, payoffAt, type PayoffPoint } from './payoff';
import { type PriceSource, validSource } from './source';
import { type DeskStrike, type ExpiryTerms, solveStrike } from './strike';

/** One expiry's market. t is in years. An omitted rate or dividend is the market's, or is read from a bare model's carry. */
export interface SpxMarket {
  /** A bare model needs it. A market has its own, and moves to this one by its `ssr`. */
  readonly spot?: number;
  readonly t: number;
  readonly rate?: number;
  readonly dividend?: number;
}

/** On a market, a strike under this share of spot was meant as a percentage. */
const LEAST_STRIKE = 0.01;

/** Present values of claims on SPX at one expiry, in index points, from a bare model or from a market's marks. */
export class SpxPricer {
  readonly spot: number;
  readonly forward: number;
  readonly discount: number;
  private readonly t: number;
  private readonly source: PriceSource;
  private chosen: Slice | undefined = undefined;

  /** @param method bears on `price` and `standardError` alone */
  constructor(
    source: PriceSource,
    { spot, t, rate, dividend }: SpxMarket,
    private readonly method?: SpxMethod,
  ) {
    this.source = validSource(source, method?.method);
    this.t = checkNumber('t', t, YEARS_TO_EXPIRY);
    if (rate !== undefined) checkNumber('rate', rate, DECIMAL_RATE);
    if (dividend !== undefined) checkNumber('dividend', dividend, DECIMAL_RATE);
    if (this.source instanceof MarkedMarket) {
      if (spot !== undefined) checkNumber('spot', spot, POSITIVE);
      const terms = markedForwardTerms(this.source, spot, t, rate, dividend);
      ({ spot: this.spot, forward: this.forward, discount: this.discount } = terms);
    } else {
      this.spot = checkNumber('spot', spot as number, POSITIVE);
      ({ forward: this.forward, discount: this.discount } = forwardTerms(this.source, this.spot, t, rate, dividend));
    }
  }

  terms(): ExpiryTerms {
    return { spot: this.spot, forward: this.forward, discount: this.discount, t: this.t };
  }

  /** In points. */
  strikeOf(strike: DeskStrike): number {
    if (typeof strike !== 'number') {
      return 'delta' in strike
        ? solveStrike(this.terms(), () => this.slice(), strike.delta)
        : strike.ratio * this[strike.of];
    }
    if (!(strike < LEAST_STRIKE * this.spot && this.source instanceof MarkedMarket)) return strike;
    throw new InputError(
      `strike is ${strike}, under 1% of spot; it must be in points. For a share of spot, write "95%" as text, ` +
        "in quotes in a formula or as '95% in a cell",
    );
  }

  /** A European call or put. The out-of-the-money one is computed, and the other follows by parity. */
  price(type: OptionType, strike: number): number {
    checkType(type);
    const k = this.moneyness('strike', strike);
    const timeValue = this.t === 0 ? 0 : this.forward * Math.max(0, this.byMethod().outOfTheMoney(k));
    return this.discount * (intrinsicValue(type, this.forward, strike) + timeValue);
  }

  /** Of a simulated `price`, the same for a call and a put. 0 for the other methods. */
  standardError(strike: number): number {
    const k = this.moneyness('strike', strike);
    return this.t === 0 ? 0 : this.discount * this.forward * (this.byMethod().standardError?.(k, 'C') ?? 0);
  }

  /** Black's volatility. */
  impliedVol(strike: number): number {
    checkUnexpired(this.t, 'an implied vol');
    return this.slice().totalVol(this.moneyness('strike', strike)) / Math.sqrt(this.t);
  }

  /** Pays 1 if the index ends above the strike (a call) or below it (a put). */
  digital(type: OptionType, strike: number): number {
    checkType(type);
    const k = this.moneyness('strike', strike);
    if (this.t === 0) return intrinsicValue(type, this.forward, strike) > 0 ? 1 : 0;
    return this.discount * Math.min(1, Math.max(0, type === 'C' ? this.slice().above(k) : this.slice().below(k)));
  }

  /** The risk-neutral density of the index, per point, undiscounted. */
  density(level: number): number {
    checkUnexpired(this.t, 'a density');
    return Math.max(0, this.slice().density(this.moneyness('level', level))) / level;
  }

  /** Any payoff given by points joined by lines. The first and last lines run on; two points at one level are a jump. */
  payoff(points: readonly PayoffPoint[]): number {
    const { forward } = this;
    const payoff = createPayoff(points);
    if (this.t === 0) return payoffAt(payoff, forward);
    const slice = this.slice();
    const expectation = expectedPayoff(payoff, {
      forward,
      outOfTheMoney: (strike) => forward * slice.outOfTheMoney(this.moneyness('level', strike)),
      beyond: (level) => slice[level > forward ? 'above' : 'below'](this.moneyness('level', level)),
    });
    return this.discount * expectation;
  }

  private moneyness(name: string, level: number): number {
    return logMoneyness(this.forward, checkNumber(name, level, POSITIVE));
  }

  /** The distribution at expiry, for t above 0. A bare model's is by its default method. */
  slice(): Slice {
    return this.source instanceof MarkedMarket ? this.byMethod() : spxSlice(this.source, this.t);
  }

  private byMethod(): Slice {
    const { source, t } = this;
    return (this.chosen ??=
      source instanceof MarkedMarket
        ? movedSlice(source.at('SPX', t).slice, this.forward, source.ssr)
        : spxSlice(source, t, this.method));
  }
}

/** The SPX strike with this Black delta to spot, at its own vol. A negative delta means a put. */
export function strikeOfDelta(source: PriceSource, market: SpxMarket, delta: number): number {
  return new SpxPricer(source, market).strikeOf({ delta });
}
