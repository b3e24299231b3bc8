/** For the examples of EXPLAIN and VERIFY. All of it is synthetic. */
import { addDays } from '../../engine/market/calendarDates';
import { parseModel } from '../../engine/models/text';
import { SpxPricer } from '../../engine/pricing/spx';
import { markMarket } from '../../engine/surface/build';
import type { Grid } from '../../quotes/cells';
import { loadQuoteSet } from '../../quotes/load';
import { SAMPLE_DATE, SAMPLE_MODEL, SAMPLE_SPOT, sampleQuotes } from '../samples';

let nextMarket: string | undefined;

/** The sample's market a day later, with SPX's strikes and prices 1% lower and VIX's 3% higher. */
export function sampleNextMarket(): string {
  const [, header, ...rows] = sampleQuotes();
  const moved = rows.map(([, underlying, ...cells]) => [
    addDays(SAMPLE_DATE, 1),
    underlying,
    ...cells.map((cell) => (typeof cell === 'number' ? cell * (underlying === 'SPX' ? 0.99 : 1.03) : cell)),
  ]);
  return (nextMarket ??= markMarket(parseModel(SAMPLE_MODEL), loadQuoteSet([[header, ...moved]])).text);
}

/** A grid of the sample's vols to a tenth of a point, whose longest expiry is a point high. */
export function sampleVendor(): Grid {
  const strikes = [4500, 4750, 5000, 5250];
  const rows = [1, 3, 6].map((months) => {
    const pricer = new SpxPricer(parseModel(SAMPLE_MODEL), { spot: SAMPLE_SPOT, t: months / 12 });
    const volAt = (strike: number): number => pricer.impliedVol(strike) + (months === 6 ? 0.01 : 0);
    return [`${months}M`, ...strikes.map((strike) => Number(volAt(strike).toFixed(3)))];
  });
  return [['expiry', ...strikes], ...rows];
}
