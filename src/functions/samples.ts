/** The market and models of the manual's examples and the sample workbook. All of it is synthetic. */
import { CLOSE_MINUTE, monthlyExpiry, vixExpiry, yearsToSettlement } from '../engine/market/calendar';
import type { IsoDate, Market, OptionType } from '../engine/market/types';
import { parseModel } from '../engine/models/text';
import { SpxPricer } from '../engine/pricing/spx';
import { VixPricer } from '../engine/pricing/vix';
import { markMarket } from '../engine/surface/build';
import { loadQuoteSet } from '../quotes/load';
import type { Cell, Grid } from '../quotes/cells';

export const SAMPLE_DATE = '2026-01-14';
/** The pane knows the sample by this, in the workbooks of every release. */
export const SAMPLE_TITLE = 'Synthetic quotes made from a model. Not market data.';
export const SAMPLE_SPOT = 5000;

export const SAMPLE_HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';

/** Near the paper's mean parameters, with a flat carry. */
export const SAMPLE_MODEL =
  'COMPOSITE_JH kappaU=3.9 thetaU=0.48 eta=7.3 C=0.107 G=3.5 M=25 Y=1.7 u0=0.05 ' +
  `kappaV=4.5 thetaV=0.92 sigmaV=0.8 v0=1.2 spot=${SAMPLE_SPOT} rate365d=0.04 dividend365d=0.015`;

const YEAR = 2026;
const WEEKLY_EXPIRY = '2026-01-30';
const SPX_MONTHS = [2, 3, 4, 6, 9, 12];
const VIX_MONTHS = [2, 3, 4, 5];
/** SPX strikes, in standard deviations from spot at a vol of 20%. */
const SPX_DEVIATIONS = [-3.5, -3, -2.5, -2, -1.5, -1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5];
const VIX_STRIKES = [15, 16, 17, 18, 19, 20, 22, 25, 30, 35, 40];

/** Half a spread is `floor` plus `share` of the price, in points. */
const SPREADS = {
  SPX: { ticksPerPoint: 20, floor: 0.1, share: 0.004 },
  VIX: { ticksPerPoint: 100, floor: 0.015, share: 0.01 },
};

interface Series {
  readonly underlying: Market;
  readonly root: string;
  readonly expiry: IsoDate;
}

function yearsTo(series: Series): number {
  return yearsToSettlement({ date: SAMPLE_DATE, minute: CLOSE_MINUTE }, series.expiry, series);
}

function chain(series: Series, strikes: readonly number[], pricer: SpxPricer | VixPricer): Cell[][] {
  const { underlying, root, expiry } = series;
  const { ticksPerPoint, floor, share } = SPREADS[underlying];
  const onTick = (price: number): number => Math.max(0, Math.round(price * ticksPerPoint)) / ticksPerPoint;
  const row = (strike: number, type: OptionType): Cell[] => {
    const price = pricer.price(type, strike);
    const half = floor + share * price;
    return [SAMPLE_DATE, underlying, root, expiry, strike, type, onTick(price - half), onTick(price + half)];
  };
  return strikes.flatMap((strike) => [row(strike, 'C'), row(strike, 'P')]);
}

/** A day of SPX and VIX quotes in our own layout, under a title: the prices of SAMPLE_MODEL, with spreads on the tick. */
export function sampleQuotes(): Grid {
  const model = parseModel(SAMPLE_MODEL);
  const spx = [WEEKLY_EXPIRY, ...SPX_MONTHS.map((month) => monthlyExpiry(YEAR, month))].flatMap((expiry) => {
    const series: Series = { underlying: 'SPX', root: expiry === WEEKLY_EXPIRY ? 'SPXW' : 'SPX', expiry };
    const t = yearsTo(series);
    const strikes = SPX_DEVIATIONS.map((z) => 25 * Math.round((SAMPLE_SPOT * Math.exp(0.2 * z * Math.sqrt(t))) / 25));
    return chain(series, strikes, new SpxPricer(model, { spot: SAMPLE_SPOT, t }));
  });
  const vix = VIX_MONTHS.flatMap((month) => {
    const series: Series = { underlying: 'VIX', root: 'VIX', expiry: vixExpiry(YEAR, month) };
    return chain(series, VIX_STRIKES, new VixPricer(model, { t: yearsTo(series) }));
  });
  const header = ['date', 'underlying', 'root', 'expiry', 'strike', 'type', 'bid', 'ask'];
  const title = header.map((_, column) => (column === 0 ? SAMPLE_TITLE : ''));
  return [title, header, ...spx, ...vix];
}

/** A small book on the sample's expiries: a put spread, a short call, a VIX call spread and a VIX future. */
export function sampleTrades(): Grid {
  const [march, june, vixMarch] = [monthlyExpiry(YEAR, 3), monthlyExpiry(YEAR, 6), vixExpiry(YEAR, 3)];
  return [
    ['date', 'underlying', 'root', 'expiry', 'strike', 'type', 'quantity'],
    [SAMPLE_DATE, 'SPX', 'SPX', march, 4900, 'P', 10],
    [SAMPLE_DATE, 'SPX', 'SPX', march, 4600, 'P', -10],
    [SAMPLE_DATE, 'SPX', 'SPX', june, 5400, 'C', -5],
    [SAMPLE_DATE, 'VIX', 'VIX', vixMarch, 22, 'C', 100],
    [SAMPLE_DATE, 'VIX', 'VIX', vixMarch, 30, 'C', -100],
    [SAMPLE_DATE, 'VIX', 'VIX', vixMarch, '', 'F', -2],
  ];
}

let market: string | undefined;

/** The text of the sample quotes' market. */
export function sampleMarket(): string {
  return (market ??= markMarket(parseModel(SAMPLE_MODEL), loadQuoteSet([sampleQuotes()], {})).text);
}
