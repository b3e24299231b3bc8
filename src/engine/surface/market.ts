import { LRUCache } from 'lru-cache';
import { DAYS_PER_YEAR, zeroRate } from '../curves';
import { InputError } from '../errors';
import { isMonthlyExpiry, settlementDate, settlesInMorning } from '../market/calendar';
import { yearsUnder } from '../market/chains';
import { forwardAt } from '../market/forwardCurve';
import type { Conventions, IsoDate, Market } from '../market/types';
import { chord } from '../math/convexHull';
import { modelSlice, vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import { checkNumber, YEARS_TO_EXPIRY } from '../numberRules';
import type { Slice } from '../slice';
import { LOG_CLOCK, tradingClock } from './clock';
import { parseMarketData } from './format';
import { GridSlice } from './grid';
import { around } from './interpolation';
import { movedSlice } from './move';
import type { Basis, ListedExpiry, MarketData, StoredMarks } from './types';
import { vixFutureCurve } from './vixFutures';
import { VolSurface } from './volSurface';

/** One expiry of a market. k is ln(K/F). */
export interface MarkedExpiry {
  readonly t: number;
  /** For VIX, the future. */
  readonly forward: number;
  /** The continuous zero rate behind `discount`. */
  readonly rate: number;
  readonly discount: number;
  readonly forwardBasis: Basis;
  /** For t above 0. It is the model's where that market had no option quotes. */
  readonly slice: Slice;
  basis(k: number): Basis;
  /** The typical bid-ask spread there, undiscounted and per unit forward; null where the quotes had none. */
  spread(k: number): number | null;
}

/** A t within half a minute of a listed one is that expiry. */
export const SAME_TIME = 1e-6;
const EXPIRIES_KEPT = 256;

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/** A day's SPX and VIX markets, marked at every strike and expiry. It is read from its text, which holds all of it. */
export class MarkedMarket {
  readonly text: string;
  readonly model: Model;
  /** The product that the SPX side is quoted in: `SPX`, `XSP`, `SPY`. */
  readonly index: string;
  readonly date: IsoDate | null;
  /** The quotes' time, in minutes after midnight in New York. */
  readonly minute: number;
  readonly conventions: Conventions;
  /** The SPX level; null where neither the quotes nor the model gave one. */
  readonly spot: number | null;
  /** The skew stickiness ratio, by which smiles move with their forwards. */
  readonly ssr: number;
  readonly warnings: readonly string[];
  private readonly marks: MarketData['marks'];
  private readonly surfaces: Record<Market, VolSurface | null>;
  private readonly vixFuture: (t: number) => number;
  private readonly expiries = {
    SPX: new LRUCache<number, MarkedExpiry>({ max: EXPIRIES_KEPT }),
    VIX: new LRUCache<number, MarkedExpiry>({ max: EXPIRIES_KEPT }),
  };

  constructor(text: string) {
    const data = parseMarketData(text);
    const { SPX, VIX } = data.marks;
    this.text = text.trim();
    ({ model: this.model, index: this.index, spot: this.spot, ssr: this.ssr, marks: this.marks } = data);
    ({ date: this.date, minute: this.minute, conventions: this.conventions } = data);
    this.warnings = Object.freeze(data.warnings);
    this.surfaces = {
      SPX: SPX.smiles.length > 0 ? new VolSurface('SPX', SPX.smiles, tradingClock(data, data.closedDayShare)) : null,
      VIX: VIX.smiles.length > 0 ? new VolSurface('VIX', VIX.smiles, LOG_CLOCK) : null,
    };
    this.vixFuture = vixFutureCurve(VIX, this.surfaces.SPX);
    Object.freeze(this);
  }

  /** The expiries whose forwards the quotes gave, in rising order of t. */
  listed(market: Market): ListedExpiry[] {
    return this.marks[market].listed.map((expiry) => ({ ...expiry }));
  }

  /** Whether that market's options are marked to quotes, and not priced from the model. */
  isMarked(market: Market): boolean {
    return this.surfaces[market] !== null;
  }

  /** How many sound two-sided quotes there were, and how many of them are marked inside their spreads. */
  quoteCounts(market: Market): Pick<StoredMarks, 'quotes' | 'inside'> {
    const { quotes, inside } = this.marks[market];
    return { quotes, inside };
  }

  /**
   * Years to an expiry: the t that its quotes had, or else by the calendar, and then negative once it has settled. Quotes
   * may bring a day count of their own, and a date between theirs is put on the same count.
   * @param root with none, a monthly expiry is the morning's
   */
  yearsTo(market: Market, expiry: IsoDate, root: string | null = null): number {
    const { date, minute, conventions } = this;
    const underlying = market === 'SPX' ? this.index : market;
    const dated = this.marks[market].listed.flatMap((one) => (one.expiry ? [{ ...one, expiry: one.expiry }] : []));
    const day = settlementDate(expiry);
    const sameDay = dated.filter((one) => one.expiry === expiry || settlementDate(one.expiry) === day);
    const isMorning = (itsRoot: string | null): boolean => settlesInMorning(expiry, { underlying, root: itsRoot });
    const isOnlySeries = root === null && !isMonthlyExpiry(expiry);
    const listed =
      sameDay.find((one) => isMorning(one.root) === isMorning(root)) ??
      sameDay.find((one) => isOnlySeries || !one.root);
    if (listed) return listed.t;
    if (date === null) {
      throw new InputError(`the market has no date to count ${expiry} from; give t in years, or date in its options`);
    }
    const yearsTo = (to: IsoDate, itsRoot: string | null): number =>
      yearsUnder(conventions, date, minute, to, { market, underlying, root: itsRoot });
    const years = yearsTo(expiry, root);
    if (years <= 0) return years;
    const pairs = dated.map((one) => ({ t: yearsTo(one.expiry, one.root), own: one.t })).filter(({ t }) => t > 0);
    const [left, right] = around([{ t: 0, own: 0 }, ...pairs], years);
    return right ? chord(left.t, left.own, right.t, right.own, years) : left.own + years - left.t;
  }

  /** The marks at t years. */
  at(market: Market, t: number): MarkedExpiry {
    const known = this.expiries[market].get(t);
    if (known) return known;
    const expiry = this.expiryAt(market, checkNumber('t', t, YEARS_TO_EXPIRY));
    this.expiries[market].set(t, expiry);
    return expiry;
  }

  private expiryAt(market: Market, t: number): MarkedExpiry {
    const { listed } = this.marks[market];
    const own = t > 0 ? listed.find((expiry) => Math.abs(expiry.t - t) < SAME_TIME) : undefined;
    const years = own?.t ?? t;
    const rate = own?.rate ?? this.rateAt(market, t);
    const forward = own?.forward ?? this.forwardAt(market, t, rate);
    const surface = this.surfaces[market];
    const slice = once(() =>
      surface
        ? new GridSlice(forward, surface.polygonAt(years))
        : movedSlice(modelSlice(this.model, market, t), forward, 0),
    );
    const coverage = once(() => surface?.coverageAt(years, slice().totalVol(0)));
    const neighbours = own ? 'quoted' : (['model', 'extrapolated', 'interpolated'] as const)[around(listed, t).length];
    return {
      t,
      forward,
      rate,
      discount: Math.exp(-rate * t),
      forwardBasis: neighbours,
      get slice() {
        return slice();
      },
      basis: (k) => coverage()?.basis(k) ?? 'model',
      spread: (k) => coverage()?.spread(k) ?? null,
    };
  }

  /** From that market's expiries, else the other's, else the model's carry. */
  private rateAt(market: Market, t: number): number {
    const { listed } = [this.marks[market], this.marks.SPX, this.marks.VIX].find((one) => one.listed.length > 0) ?? {};
    const curve = listed && around(listed, t).map((one) => ({ days: one.t * DAYS_PER_YEAR, value: one.rate }));
    return zeroRate(curve ?? this.model.carry.rate, t);
  }

  private forwardAt(market: Market, t: number, rate: number): number {
    const { listed } = this.marks[market];
    if (market === 'VIX') return listed.length > 0 ? this.vixFuture(t) : vixSlice(this.model, t).forward;
    if (this.spot === null) {
      throw new InputError('the market has no SPX level; make it with SPX quotes, or with spot in its options');
    }
    if (t > 0 && listed.length > 0) return forwardAt(listed, t, rate);
    return this.spot * Math.exp((rate - zeroRate(this.model.carry.dividend, t)) * t);
  }
}

/** The market of a text that `MARKET` or `ctc market` gave. An InputError where it is cut off or has been changed. */
export function parseMarket(text: string): MarkedMarket {
  return new MarkedMarket(text);
}
