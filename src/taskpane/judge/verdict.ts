import type { MarketFit, ParameterEstimate } from '../../engine/calibration/types';
import { entriesOf } from '../../engine/models/text';
import { volPoints } from '../format';
import { MARKET_NAME } from '../market/cell';
import type { Fit } from '../state/types';

export interface ParameterRow {
  readonly name: string;
  readonly value: number;
  readonly standardError: number | null;
  /** `null` where the model did not come from a finished fit. */
  readonly status: ParameterEstimate['status'] | null;
}

const HEADLINES = { good: 'Good fit', poor: 'Poor fit', failed: 'The fit failed' };
const ADVICE = {
  good: `For prices to trade on, use ${MARKET_NAME}, which marks the model to the quotes.`,
  poor: 'The first warning says why it is poor.',
  failed: 'Do not price with it.',
};
/** The model to try where another's fit is loose: above this error, which it comes under on most real days. */
export const TIGHTER = { model: 'TWO_FACTOR', error: 0.04 };

export function isLoose({ model, judgedRmsre }: Fit): boolean {
  return model.name !== TIGHTER.model && judgedRmsre > TIGHTER.error;
}

export function verdictHeadline({ verdict }: Fit): string {
  return HEADLINES[verdict];
}

/** What the errors mean for a price, and what to do next. */
export function verdictSentence({ spx, vix, verdict }: Fit): string {
  const miss = (market: string, { count, mae }: MarketFit): string[] =>
    count > 0 ? [`${volPoints(mae, mae < 0.01 ? 2 : 1)} vol points on ${market}`] : [];
  const misses = [...miss('SPX', spx), ...miss('VIX', vix)].join(' and ');
  return `On average the model is off by ${misses}. ${ADVICE[verdict]}`;
}

/** The parameters and the shift, without the carry, which is the market's. */
export function parameterRows({ model, estimates }: Fit): ParameterRow[] {
  return entriesOf(model)
    .filter(([name]) => name in model.parameters || name.startsWith('shift'))
    .map(([name, value]) => {
      const estimate = estimates.find((each) => each.name === name);
      return { name, value, standardError: estimate?.standardError ?? null, status: estimate?.status ?? null };
    });
}
