import type { Knot } from '../../src/engine/curves';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { MarketSettings, QuoteSet, RawQuote } from '../../src/engine/market/types';
import { blackTotalVol } from '../../src/engine/math/black';
import { createModel } from '../../src/engine/models/model';
import { modelDefinition } from '../../src/engine/models/registry';
import type { Model, Parameters } from '../../src/engine/models/types';
import { spxSlice } from '../../src/engine/methods/slices';
import { vixDistribution } from '../../src/engine/methods/vix';
import { rawQuote } from '../market/fixtures';

export function typicalModel(name: string, changes: Parameters = {}, shift: readonly Knot[] = []): Model {
  return createModel(name, { ...modelDefinition(name).typical, ...changes }, shift);
}

const SPX_FORWARD = 4000;
const SPX_DEVIATIONS = [-3, -2.4, -1.8, -1.3, -0.9, -0.5, -0.2, 0.1, 0.4, 0.7, 1, 1.3];
const VIX_MONEYNESS = [0.92, 1.01, 1.15, 1.3, 1.5, 1.75, 2];

/** A model's own vols, at four SPX and three VIX expiries. */
export function modelQuotes(model: Model, markets = ['SPX', 'VIX']): RawQuote[] {
  const spx = (markets.includes('SPX') ? [14, 45, 120, 330] : []).flatMap((days) => {
    const t = days / 365;
    return SPX_DEVIATIONS.map((deviations) => {
      const k = deviations * 0.2 * Math.sqrt(t);
      const iv = spxSlice(model, t).totalVol(k) / Math.sqrt(t);
      return { t, forward: SPX_FORWARD, strike: SPX_FORWARD * Math.exp(k), iv };
    });
  });
  const vix = (markets.includes('VIX') ? [21, 56, 120] : []).flatMap((days) => {
    const t = days / 365;
    const slice = vixDistribution(model, t);
    const forward = slice.future;
    return VIX_MONEYNESS.map((moneyness) => {
      const strike = moneyness * forward;
      const iv = blackTotalVol('C', forward, strike, slice.call(strike)) / Math.sqrt(t);
      return { underlying: 'VIX', t, forward, strike, iv };
    });
  });
  return [...spx, ...vix].map((fields) => rawQuote(fields));
}

export const modelMarket = (model: Model, settings?: MarketSettings): QuoteSet =>
  prepareQuotes(modelQuotes(model), settings);
