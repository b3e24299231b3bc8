import type { FitFigures } from '../../engine/calibration/types';
import { DAYS_PER_YEAR } from '../../engine/curves';
import type { Expiry, Market, QuoteSet, UsedQuote } from '../../engine/market/types';
import type { Marks } from '../../runtime/paneJobs';
import { shortDate } from '../format';

export interface Residual {
  readonly quote: UsedQuote;
  readonly expiry: Expiry;
  readonly modelPrice: number;
  readonly modelIv: number;
  /** The market's, where the quotes were marked. */
  readonly markedIv: number | null;
  /** The model's vol less the market's. */
  readonly gap: number;
}

/** The model beside the fitted quotes of one expiry, in rising order of strike. */
export interface Smile {
  readonly expiry: Expiry;
  readonly modelForward: number;
  readonly residuals: readonly Residual[];
}

export interface CurvePoint {
  readonly days: number;
  readonly market: number;
  readonly model: number;
}

export interface HeatCell {
  readonly expiry: Expiry;
  readonly band: string;
  readonly meanGap: number;
}

export const MARKETS: readonly Market[] = ['SPX', 'VIX'];

/** Where the bands of K/F part. They are narrow near the money, where most quotes lie. */
const BAND_EDGES: Readonly<Record<Market, readonly number[]>> = {
  SPX: [0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1],
  VIX: [0.85, 1, 1.2, 1.5, 2],
};

export function daysOf({ t }: Expiry): number {
  return t * DAYS_PER_YEAR;
}

/** `17 Mar 23`, or `30 days` where the quotes have no dates. */
export function expiryTitle(expiry: Expiry): string {
  return expiry.expiry === null ? `${Number(daysOf(expiry).toFixed(1))} days` : shortDate(expiry.expiry);
}

/** The name, with the root where another of these expiries shares the date. */
export function distinctName(expiry: Expiry, among: readonly Expiry[]): string {
  const isTwin = (other: Expiry): boolean =>
    other !== expiry && other.market === expiry.market && other.expiry === expiry.expiry;
  return expiry.root !== null && among.some(isTwin) ? `${expiryTitle(expiry)} ${expiry.root}` : expiryTitle(expiry);
}

export function smilesOf(figures: FitFigures, quotes: QuoteSet, marks: Marks | null = null): Smile[] {
  return figures.expiries
    .map(({ expiry: index, modelForward, modelPrices, modelIvs }) => {
      const expiry = quotes.expiries[index];
      const residuals = expiry.used.map((quote, at) => ({
        quote,
        expiry,
        modelPrice: modelPrices[at],
        modelIv: modelIvs[at],
        markedIv: marks?.vols[index][at] ?? null,
        gap: modelIvs[at] - quote.iv,
      }));
      return { expiry, modelForward, residuals };
    })
    .filter(({ residuals }) => residuals.length > 0);
}

export function inMarket(smiles: readonly Smile[], market: Market): Smile[] {
  return smiles.filter(({ expiry }) => expiry.market === market);
}

export function nearestSmile(smiles: readonly Smile[], days: number): Smile {
  const distance = ({ expiry }: Smile): number => Math.abs(daysOf(expiry) - days);
  return smiles.reduce((nearest, smile) => (distance(smile) < distance(nearest) ? smile : nearest));
}

export function rootMeanSquareGap({ residuals }: Smile): number {
  return Math.sqrt(residuals.reduce((sum, { gap }) => sum + gap * gap, 0) / residuals.length);
}

/** Vols at the forward, linear in strike between the quotes on either side. An expiry with no such pair has no point. */
export function atTheMoneyVols(smiles: readonly Smile[]): CurvePoint[] {
  return smiles.flatMap(({ expiry, residuals }) => {
    const next = residuals.findIndex(({ quote }) => quote.raw.strike >= expiry.forward);
    if (next < 1) return [];
    const [below, above] = [residuals[next - 1], residuals[next]];
    const share = (expiry.forward - below.quote.raw.strike) / (above.quote.raw.strike - below.quote.raw.strike);
    const between = (left: number, right: number): number => left + share * (right - left);
    const [market, model] = [between(below.quote.iv, above.quote.iv), between(below.modelIv, above.modelIv)];
    return [{ days: daysOf(expiry), market, model }];
  });
}

export function vixFutures(smiles: readonly Smile[]): CurvePoint[] {
  return inMarket(smiles, 'VIX').map(({ expiry, modelForward }) => ({
    days: daysOf(expiry),
    market: expiry.forward,
    model: modelForward,
  }));
}

/** The names of a market's bands of K/F, in percent, from the lowest. */
export function moneynessBands(market: Market): string[] {
  const edges = BAND_EDGES[market].map((edge) => Math.round(100 * edge));
  return [
    `< ${edges[0]}`,
    ...edges.map((edge, at) => (at + 1 < edges.length ? `${edge}–${edges[at + 1]}` : `≥ ${edge}`)),
  ];
}

export function heatCells(smiles: readonly Smile[]): HeatCell[] {
  return smiles.flatMap(({ expiry, residuals }) => {
    const bandOf = ({ quote }: Residual): number =>
      BAND_EDGES[expiry.market].filter((edge) => quote.raw.strike / expiry.forward >= edge).length;
    return moneynessBands(expiry.market).flatMap((band, at) => {
      const gaps = residuals.filter((residual) => bandOf(residual) === at).map(({ gap }) => gap);
      return gaps.length === 0 ? [] : [{ expiry, band, meanGap: gaps.reduce((sum, gap) => sum + gap) / gaps.length }];
    });
  });
}

/** The quotes with the largest relative error of vol, which is what the default objective sums. */
export function worstQuotes(smiles: readonly Smile[], howMany: number): Residual[] {
  const size = ({ gap, quote }: Residual): number => Math.abs(gap / quote.iv);
  return smiles
    .flatMap(({ residuals }) => residuals)
    .sort((left, right) => size(right) - size(left))
    .slice(0, howMany);
}
