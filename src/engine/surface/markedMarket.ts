import type { Basis } from '../book/types';
import { DAYS_PER_YEAR, zeroRate } from '../curves';
import { forwardAt } from '../market/forwardCurve';
import { atTheMoneyTotalVol } from '../market/smile';
import type { Expiry, Market } from '../market/types';
import { chord } from '../math/convexHull';
import type { Model } from '../models/types';
import { vixSlice } from '../methods/slices';
import { markBetween } from './betweenExpiries';
import { forwardVolTilt, type SpxMarks, type Tilt } from './forwardVariance';
import { type MarkedSmile, markExpiry } from './markedSmile';
import { type MarketClock, marketClock, type Moment } from './marketClock';
import { modelSmile } from './modelSmile';
import { soundQuotes } from './quotedSmile';

/** A trade's expiry, and the quoted one that it is, if any. */
export interface Maturity extends Moment {
  readonly listed: Expiry | null;
}

/** The nearest on each side of t, or the nearest alone. */
function around(expiries: readonly Expiry[], t: number): Expiry[] {
  const next = expiries.findIndex((expiry) => expiry.t >= t);
  if (next < 0) return expiries.slice(-1);
  return next === 0 || expiries[next].t === t ? [expiries[next]] : expiries.slice(next - 1, next + 1);
}

const basisAmong = (neighbours: readonly Expiry[]): Basis =>
  neighbours.length === 2 ? 'interpolated' : 'extrapolated';

/** One market's forwards and smiles at any expiry. Each quoted smile is built when it is first needed. */
export class MarkedMarket {
  private readonly smiles = new Map<Expiry, MarkedSmile | null>();
  private readonly quoted: readonly Expiry[];
  private readonly tilt: Tilt;
  private clock: MarketClock | undefined = undefined;

  /**
   * @param expiries of this market, at least one, in rising order of t
   * @param spx for VIX, the same day's SPX market
   */
  constructor(
    private readonly model: Model,
    private readonly market: Market,
    private readonly expiries: readonly Expiry[],
    spx?: MarkedMarket,
  ) {
    this.quoted = expiries.filter((expiry) => soundQuotes(expiry).length > 0);
    this.tilt = spx ? forwardVolTilt(spx.marks()) : () => 1;
  }

  /**
   * An unquoted VIX future is the model's, times the market's ratio to the model at the expiries around it, and tilted by
   * what SPX shows between them.
   */
  carryAt(maturity: Maturity): { forward: number; rate: number; basis: Basis } {
    const { t, listed } = maturity;
    if (listed) return { forward: listed.forward, rate: listed.rate, basis: 'quoted' };
    const neighbours = around(this.expiries, t);
    const rate = zeroRate(
      neighbours.map((expiry) => ({ days: expiry.t * DAYS_PER_YEAR, value: expiry.rate })),
      t,
    );
    const basis = basisAmong(neighbours);
    if (this.market === 'SPX') return { forward: forwardAt(this.expiries, t, rate), rate, basis };

    const modelFuture = (years: number): number => vixSlice(this.model, years).forward || 1;
    const [left, right] = neighbours.map((expiry) => [expiry.t, expiry.forward / modelFuture(expiry.t)] as const);
    if (!right) return { forward: modelFuture(t) * left[1], rate, basis };
    const tilt = this.tilt(neighbours[0], maturity, neighbours[1]);
    return { forward: modelFuture(t) * chord(...left, ...right, t) * tilt, rate, basis };
  }

  /** Null where the market has forwards alone. t is above 0. */
  smileAt(maturity: Maturity): { smile: MarkedSmile; basis: Basis } | null {
    const { t, listed } = maturity;
    const own = listed && this.quotedSmile(listed);
    if (own) return { smile: own, basis: 'quoted' };
    const expiries = around(this.quoted, t);
    if (expiries.length === 0) return null;

    const [left, right] = expiries;
    const calendar = right ? (t - left.t) / (right.t - left.t) : 0;
    const accrued = right && this.market === 'SPX' ? this.marketClock()(left, maturity, right) : calendar;
    const neighbours = expiries.flatMap((expiry, i) => {
      const smile = this.quotedSmile(expiry);
      const [calendarShare, marketShare] = i === 0 ? [1 - calendar, 1 - accrued] : [calendar, accrued];
      return smile ? [{ smile, calendarShare, marketShare }] : [];
    });
    return { smile: markBetween(t, modelSmile(this.model, this.market, t), neighbours), basis: basisAmong(expiries) };
  }

  private marks(): SpxMarks {
    return {
      times: this.quoted.map(({ t }) => t),
      smileAt: (moment) => this.smileAt({ ...moment, listed: null })?.smile ?? null,
    };
  }

  private quotedSmile(expiry: Expiry): MarkedSmile | null {
    if (!this.smiles.has(expiry))
      this.smiles.set(expiry, markExpiry(expiry, modelSmile(this.model, this.market, expiry.t)));
    return this.smiles.get(expiry) ?? null;
  }

  private marketClock(): MarketClock {
    return (this.clock ??= marketClock(
      this.quoted
        .filter(({ t }, i) => t !== this.quoted[i - 1]?.t)
        .map((one) => ({ ...one, variance: atTheMoneyTotalVol(soundQuotes(one)) ** 2 })),
    ));
  }
}
