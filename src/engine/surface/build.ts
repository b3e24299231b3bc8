/** Marks a day's quotes: the steps of docs/market.md, from a `QuoteSet` to a market's text. */
import { InputError } from '../errors';
import { productOf } from '../market/contracts';
import { staleSpotWarnings } from '../market/contradictions';
import { counted, listed } from '../market/remarks';
import type { Expiry, Market, Quote, QuoteSet } from '../market/types';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { checkNumber } from '../numberRules';
import { VIX_WINDOW } from '../processes/moments';
import { audit } from './audit';
import { inCalendarOrder } from './calendarOrder';
import { CALENDAR_CLOCK, type VarianceClock, closedDayShareOf, tradingClock } from './clock';
import { fitExpiry } from './expiryFit';
import { formatMarketData } from './format';
import { GridSlice, logContract, makeConvex } from './grid';
import { around } from './interpolation';
import { MarkedMarket, SAME_TIME } from './market';
import { modelSmile, shapeModel } from './modelSmile';
import { SSR } from './move';
import { quotedExpiries, type QuotedExpiry } from './quotedExpiries';
import { unbidQuotes } from './quotedSmile';
import { shapedFutures, shapedTarget, shapedTimes } from './shapedExpiries';
import { knotsOfPrices, spreadAt } from './smile';
import { withoutStaleExpiries } from './staleExpiries';
import { pricesOfTarget } from './target';
import type { MarketData, StoredSmile } from './types';
import { VolSurface, WIDEST_SMILE } from './volSurface';

export interface MarkSettings {
  /** The skew stickiness ratio; 1 by default. */
  readonly ssr?: number;
}

/** The characters that a cell of Excel holds. */
const LONGEST_TEXT = 32_767;
/** The characters of warnings that a market keeps. */
const LONGEST_WARNINGS = 2500;

export const unmarkedWarning = (market: Market): string =>
  `There is no sound ${market} option quote, so ${market} options are the model's, and not marks.`;

/** Of expiries at one t, the one with the most quotes comes first, and is the one that is marked. */
function liveExpiries(quotes: QuoteSet, market: Market): Expiry[] {
  return quotes.expiries
    .filter((expiry) => expiry.market === market && expiry.t > 0)
    .sort((left, right) => left.t - right.t || right.quotes.length - left.quotes.length);
}

const distinct = (expiries: readonly Expiry[]): Expiry[] =>
  expiries.filter(({ t }, i) => i === 0 || t - expiries[i - 1].t >= SAME_TIME);

/** The quoted smiles, and those that the model shapes around them. An SPX one is held under the next quoted one. */
function smilesOf(
  model: Model,
  quoted: readonly QuotedExpiry[],
  doubted: ReadonlySet<Quote>,
  clock: VarianceClock,
  coarseness: number,
): StoredSmile[] {
  if (quoted.length === 0) return [];
  const { market } = quoted[0].expiry;
  const believed = (ask: Quote): boolean => !doubted.has(ask);
  const fits = quoted.map((one) => fitExpiry(one, unbidQuotes(one.expiry).filter(believed)));
  const ordered = market === 'SPX' ? inCalendarOrder(fits) : fits.map(({ prices }) => prices);
  const marked = fits.map(({ t, width, coverage }, i) => {
    const knots = knotsOfPrices(ordered[i], (k) => spreadAt(coverage, width, k), coarseness);
    return { t, ...knots, coverage, width, prices: ordered[i], model: quoted[i].model };
  });
  const times = marked.map(({ t }) => t);
  const shaped = shapedTimes(market, times).flatMap((t) => {
    const neighbours = around(marked, t);
    const target = shapedTarget(t, modelSmile(model, market, t), neighbours, clock);
    if (!(target.width < WIDEST_SMILE)) return [];
    const next = market === 'SPX' ? marked.find((smile) => smile.t > t) : undefined;
    const prices = pricesOfTarget({ market, ...target }).map((price, node) =>
      Math.min(price, next?.prices[node] ?? Infinity),
    );
    const [{ coverage, width }] = neighbours;
    const scale = target.width / width;
    const spreadOf = (k: number): number => Math.min(scale, 1) * (spreadAt(coverage, width, k / scale) ?? 0);
    return [{ t, ...knotsOfPrices(makeConvex(prices), spreadOf, coarseness), coverage: null }];
  });
  return [...marked, ...shaped].sort((left, right) => left.t - right.t);
}

/** @param coarseness 1, or more to shorten the text: it multiplies the smiles' tolerance, and from 8 on thins the expiries */
function dataOf(model: Model, quotes: QuoteSet, ssr: number, coarseness: number): MarketData {
  const { date, minute, conventions } = quotes;
  const stride = Math.max(1, coarseness / 4);
  const [spx, vix] = (['SPX', 'VIX'] as const).map((market) =>
    liveExpiries(quotes, market).filter((_, i) => i % stride === 0),
  );
  const shape = shapeModel(model);
  const { kept, doubted, warnings } = withoutStaleExpiries(quotedExpiries(shape, distinct(spx)));
  if (stride > 1) warnings.push(`The quotes have too many expiries for one cell, so one in ${stride} is kept.`);
  const widths = kept.map(({ expiry, smile }) => ({ ...expiry, width: smile.width }));
  const closedDayShare = closedDayShareOf(quotes, widths);
  const clock = tradingClock(quotes, closedDayShare);
  const smiles = smilesOf(shape, kept, doubted, clock, coarseness);
  const month = smiles.length > 0 ? new VolSurface('SPX', smiles, clock).polygonAt(VIX_WINDOW) : null;
  const vixToday = month && 100 * Math.sqrt(logContract(new GridSlice(1, month)) / VIX_WINDOW);
  const uncounted = { quotes: 0, inside: 0 };
  const marks = {
    SPX: { listed: spx, shapedFutures: [], smiles, ...uncounted },
    VIX: {
      listed: vix,
      shapedFutures: shapedFutures(shape, vix, vixToday),
      smiles: smilesOf(shape, quotedExpiries(shape, distinct(vix)), doubted, CALENDAR_CLOCK, coarseness),
      ...uncounted,
    },
  };
  for (const market of ['SPX', 'VIX'] as const) {
    if (marks[market].smiles.length === 0) warnings.push(unmarkedWarning(market));
  }
  const index = spx.length > 0 ? productOf(spx[0].quotes[0].raw, date) : 'SPX';
  const spot = quotes.spot ?? model.carry.spot;
  return { model, index, date, minute, conventions, spot, ssr, closedDayShare, marks, warnings };
}

/** The first warnings, as many as there is room for. */
function shortened(warnings: readonly string[]): string[] {
  let length = 0;
  const kept = warnings.filter((warning) => (length += warning.length) <= LONGEST_WARNINGS);
  const more = warnings.length - kept.length;
  return more > 0
    ? [...kept, `${counted(more, 'more warning')} did not fit. CTC.QUOTES and CTC.CHECK give them.`]
    : kept;
}

/** The market of a day's quotes. The model gives its shape between and beyond them. */
export function markMarket(given: Model, quotes: QuoteSet, { ssr = 1 }: MarkSettings = {}): MarkedMarket {
  const model = validModel(given);
  checkNumber('ssr', ssr, SSR);
  if (!quotes.expiries.some(({ t }) => t > 0)) {
    throw new InputError(
      `no quote can mark a market. ${quotes.warnings[0] ?? 'CTC.QUOTES gives the reason for each.'}`,
    );
  }
  for (let coarseness = 1; ; coarseness *= 2) {
    const data = dataOf(model, quotes, ssr, coarseness);
    const draft = new MarkedMarket(formatMarketData(data));
    const [SPX, VIX] = (['SPX', 'VIX'] as const).map((market) => ({
      ...data.marks[market],
      ...audit(draft, liveExpiries(quotes, market)),
    }));
    const far = [...SPX.far, ...VIX.far];
    const missed = far.length > 0 ? [`The marks lie far outside ${counted(far.length, 'quote')}: ${listed(far)}.`] : [];
    const warnings = shortened([...data.warnings, ...missed, ...staleSpotWarnings(quotes), ...quotes.warnings]);
    const text = formatMarketData({ ...data, marks: { SPX, VIX }, warnings });
    if (text.length <= LONGEST_TEXT) return new MarkedMarket(text);
    if (coarseness > quotes.expiries.length)
      throw new InputError('the model is too long for a market to fit in a cell');
  }
}
