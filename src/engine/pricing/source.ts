import { InputError } from '../errors';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { MarkedMarket } from '../surface/market';

/** What prices come from: a bare model, or a day's marks. */
export type PriceSource = Model | MarkedMarket;

export function modelOf(source: PriceSource): Model {
  return source instanceof MarkedMarket ? source.model : source;
}

/** @param method what the caller asked for, which only a bare model has a use for */
export function validSource(source: PriceSource, method?: string): PriceSource {
  if (!(source instanceof MarkedMarket)) return validModel(source);
  if (method === undefined) return source;
  throw new InputError(
    `method is ${method}, but a market's prices are its marks; pass CTC.MODEL(market) to price its model by a method`,
  );
}
