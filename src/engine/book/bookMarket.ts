import { zeroRate } from '../curves';
import { InputError } from '../errors';
import { CLOSE_MINUTE, yearsToSettlement } from '../market/calendar';
import type { IsoDate, Market, QuoteSet } from '../market/types';
import { vixSlice } from '../methods/slices';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { ANY_NUMBER, checkNumber, DECIMAL_RATE, type NumberRule, POSITIVE, YEARS_TO_EXPIRY } from '../numberRules';
import { forwardTerms } from '../pricing/forward';
import { modelOf, type PriceSource } from '../pricing/source';
import { markMarket } from '../surface/build';
import { type MarkedExpiry, MarkedMarket, SAME_TIME } from '../surface/market';
import { SSR } from '../surface/move';
import type { ListedExpiry } from '../surface/types';
import { BookExpiry, type ExpiryCarry } from './expiry';
import type { BookSettings } from './types';
import { marketBeta, ruleBeta, USUAL_VIX_BETA } from './vixBeta';

const DAYS_AHEAD: NumberRule = {
  allowed: 'a number of calendar days from 0 to 10,000',
  accepts: (value) => value >= 0 && value <= 10_000,
  mistakenFor: (value) => (value > 0 ? 'a date' : undefined),
};
const VOL_TOLERANCE: NumberRule = {
  allowed: 'a vol above 0 and under 0.25, as a decimal (0.005 is half a point)',
  accepts: (value) => value > 0 && value < 0.25,
  mistakenFor: (value) => (value > 0 ? 'vol points' : undefined),
};

const SETTING_RULES = {
  spot: POSITIVE,
  ssr: SSR,
  vixBeta: ANY_NUMBER,
  days: DAYS_AHEAD,
  tolerance: VOL_TOLERANCE,
  rate: DECIMAL_RATE,
  dividend: DECIMAL_RATE,
} as const;

const latestMarks = new WeakMap<QuoteSet, { readonly model: Model; readonly marks: MarkedMarket }>();

/** The formulas of one sheet share a model and quotes, and so their marks. */
function marksOf(model: Model, quotes: QuoteSet): MarkedMarket {
  const latest = latestMarks.get(quotes);
  if (latest?.model === model) return latest.marks;
  const marks = markMarket(model, quotes);
  latestMarks.set(quotes, { model, marks });
  return marks;
}

/** All that a book is priced on: a market, or a model with or without quotes; and how spot and time are to move. */
export class BookMarket {
  readonly model: Model;
  readonly marks: MarkedMarket | null;
  /** Whether a market was given. A bare model has other defaults, even with quotes. */
  readonly isMarket: boolean;
  /** The SPX level that the book is priced at, and the one that the marks or the model were made at. */
  readonly spot: number | null;
  readonly baseSpot: number | null;
  readonly ssr: number;
  readonly days: number;
  /** Null where each expiry's beta is the model's. */
  readonly vixBeta: number | null;
  /** Whether VIX futures have followed `spot`. A model alone prices VIX as its cells do, unless `vixBeta` is set. */
  readonly vixFollowed: boolean;
  readonly date: IsoDate | null;
  private readonly listed: Readonly<Record<Market, readonly ListedExpiry[]>>;
  private readonly expiries = new Map<string, BookExpiry>();

  constructor(
    source: PriceSource,
    quotes: QuoteSet | null,
    readonly settings: BookSettings,
  ) {
    for (const [name, rule] of Object.entries(SETTING_RULES)) {
      const value = settings[name as keyof typeof SETTING_RULES];
      if (value !== undefined) checkNumber(name, value, rule);
    }
    const market = source instanceof MarkedMarket ? source : null;
    if (market && quotes) {
      throw new InputError('model is a market, which holds its own marks; leave the quotes out, or pass MODEL(market)');
    }
    this.isMarket = market !== null;
    this.model = validModel(modelOf(source));
    this.marks = market ?? (quotes && marksOf(this.model, quotes));
    this.listed = { SPX: this.marks?.listed('SPX') ?? [], VIX: this.marks?.listed('VIX') ?? [] };
    this.baseSpot = this.marks?.spot ?? this.model.carry.spot ?? settings.spot ?? null;
    this.spot = settings.spot ?? this.baseSpot;
    this.ssr = settings.ssr ?? market?.ssr ?? 0;
    this.days = settings.days ?? 0;
    this.vixBeta = settings.vixBeta ?? (market ? null : USUAL_VIX_BETA);
    this.vixFollowed = this.marks !== null || settings.vixBeta !== undefined;
    this.date = this.marks?.date ?? settings.date ?? null;
  }

  isQuoted(market: Market): boolean {
    return this.listed[market].length > 0;
  }

  /** By the calendar, from the moment of valuation. Negative for a day that is past. */
  calendarYearsTo(name: string, day: IsoDate, underlying: string, root: string | null): number {
    const { date, marks, settings } = this;
    if (date === null) {
      throw new InputError(
        `${name} is ${day}, but no date says when the book is valued; give dated quotes, or date in options`,
      );
    }
    const minute = (marks?.date ? marks.minute : settings.minute) ?? CLOSE_MINUTE;
    return yearsToSettlement({ date, minute }, day, { underlying, root });
  }

  /** The t of that expiry among the quotes, or else the calendar's, on their day count. Negative once it has settled. */
  yearsTo(market: Market, expiry: IsoDate, underlying: string, root: string | null): number {
    const { marks } = this;
    return marks && (marks.date !== null || this.listed[market].some((one) => one.expiry === expiry))
      ? marks.yearsTo(market, expiry, root)
      : this.calendarYearsTo('expiry', expiry, underlying, root);
  }

  expiryAt(market: Market, years: number): BookExpiry {
    const key = `${market} ${years}`;
    const known = this.expiries.get(key);
    if (known) return known;
    checkNumber('t', years, YEARS_TO_EXPIRY);
    const t = this.listed[market].find((one) => Math.abs(one.t - years) < SAME_TIME)?.t ?? years;
    const marked =
      this.marks && (this.isQuoted(market) || (this.isMarket && market === 'VIX')) ? this.marks.at(market, t) : null;
    const marks = marked && t > 0 && this.marks?.isMarked(market) ? marked : null;
    let beta = market === 'SPX' ? 1 : this.vixBeta === null ? undefined : ruleBeta(this.vixBeta, t);
    const carry = this.carryAt(market, t, marked);
    const expiry = new BookExpiry(this.model, market, t, carry, marks, () => (beta ??= marketBeta(this.model, t)));
    this.expiries.set(key, expiry);
    return expiry;
  }

  /** The factor by which `spot` in the settings moves an expiry's forward. */
  moveOf(expiry: BookExpiry): number {
    const { spot, baseSpot } = this;
    const stays = spot === null || baseSpot === null || spot === baseSpot;
    return stays || (expiry.market === 'VIX' && !this.vixFollowed) ? 1 : (spot / baseSpot) ** expiry.beta();
  }

  private carryAt(market: Market, t: number, quoted: MarkedExpiry | null): ExpiryCarry {
    const { model, settings, baseSpot: spot } = this;
    const given = { rate: quoted?.rate ?? settings.rate, dividend: settings.dividend };
    const common = { rate: given.rate ?? zeroRate(model.carry.rate, t), given, basis: quoted?.forwardBasis ?? 'model' };
    if (market === 'VIX') {
      const modelForward = vixSlice(model, t).forward;
      const forward = quoted?.forward ?? modelForward;
      return { ...common, spot: forward, forward, modelForward };
    }
    if (spot === null)
      throw new InputError('the SPX level is unknown; give quotes, or spot in options or in the model');
    const forward = quoted?.forward ?? forwardTerms(model, spot, t, common.rate, settings.dividend).forward;
    if (quoted && t > 0) given.dividend = common.rate - Math.log(forward / spot) / t;
    return { ...common, spot, forward, modelForward: forward };
  }
}
