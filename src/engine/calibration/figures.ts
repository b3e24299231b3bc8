import type { Conventions, Market, QuoteSet } from '../market/types';
import { intrinsicValue } from '../math/black';
import type { Model } from '../models/types';
import { modelSlice } from '../methods/slices';
import { flooredTotalVol, lossOf, type Objective, objectiveOf, type Smile } from './objective';
import type { ExpiryFit, FitFigures, MarketFit, Weighting } from './types';

/** The model's forward, and its out-of-the-money prices per unit of the market's. */
function unitPrices(model: Model, smile: Smile, conventions: Conventions): [number, number[]] {
  const { market, t, forward, moneyness } = smile;
  const slice = modelSlice(model, market, t);
  const own = market === 'SPX' ? forward : slice.forward;
  const ratio = conventions === 'paper' && own > 0 ? 1 : own / forward;
  const priceAt = (k: number): number =>
    ratio * slice.outOfTheMoney(k - Math.log(ratio)) + intrinsicValue(k < 0 ? 'P' : 'C', ratio, Math.exp(k));
  return [own, moneyness.map(priceAt)];
}

function expiryFit(model: Model, smile: Smile, conventions: Conventions): ExpiryFit {
  const { expiry, market, t, forward, discount, moneyness, intrinsicValues } = smile;
  const [modelForward, prices] = unitPrices(model, smile, conventions);
  return {
    expiry,
    modelForward,
    modelPrices: prices.map((price, i) => discount * (forward * price + intrinsicValues[i])),
    modelIvs: prices.map((price, i) => flooredTotalVol(market, moneyness[i], price) / Math.sqrt(t)),
  };
}

const meanOf = (sum: number, count: number): number => (count > 0 ? sum / count : 0);

function marketFit(market: Market, fits: readonly ExpiryFit[], smiles: readonly Smile[]): MarketFit {
  let [count, relative, squared, absolute, withSpread, inside] = [0, 0, 0, 0, 0, 0];
  for (const [index, { market: own, vols, bidVols, askVols }] of smiles.entries()) {
    if (own !== market) continue;
    fits[index].modelIvs.forEach((modelIv, i) => {
      const gap = modelIv - vols[i];
      count++;
      relative += (gap / vols[i]) ** 2;
      squared += gap * gap;
      absolute += Math.abs(gap);
      if (askVols[i] > bidVols[i]) withSpread++;
      if (modelIv >= bidVols[i] && modelIv <= askVols[i]) inside++;
    });
  }
  return {
    count,
    rmsre: Math.sqrt(meanOf(relative, count)),
    rmse: Math.sqrt(meanOf(squared, count)),
    mae: meanOf(absolute, count),
    insideSpread: withSpread > 0 ? inside / withSpread : null,
  };
}

/** `fitFigures` for terms that are already weighed. The result's `expiries` match `smiles` one for one. */
export function figuresOf(model: Model, { smiles, conventions, loss }: Objective): FitFigures {
  const expiries = smiles.map((smile) => expiryFit(model, smile, conventions));
  let [objective, futures, futureCount] = [0, 0, 0];
  smiles.forEach(({ market, forward, vols, weights, futureWeight }, index) => {
    const { modelIvs, modelForward } = expiries[index];
    vols.forEach((vol, i) => (objective += weights[i] * lossOf(modelIvs[i] / vol - 1, loss)));
    if (market === 'SPX') return;
    const squared = (modelForward / forward - 1) ** 2;
    objective += futureWeight * squared;
    futures += squared;
    futureCount++;
  });
  const [spx, vix] = [marketFit('SPX', expiries, smiles), marketFit('VIX', expiries, smiles)];
  const rmsre = meanOf(spx.rmsre + vix.rmsre, Math.sign(spx.count) + Math.sign(vix.count));
  return { objective, rmsre, spx, vix, futuresRmsre: Math.sqrt(meanOf(futures, futureCount)), expiries };
}

/**
 * How a model fits a day's quotes, by the pricers that cells use, on the quotes' own forwards. Only `objective` depends
 * on the weighting. Throws an AccuracyError where a quote cannot be priced.
 */
export function fitFigures(model: Model, quotes: QuoteSet, weighting: Weighting = {}): FitFigures {
  return figuresOf(model, objectiveOf(quotes, weighting));
}
