import { InputError, unlessInaccurate } from '../errors';
import { outOfTheMoneyPrice, outOfTheMoneyTotalVol } from '../math/black';
import { needsSimulation, spxSlice, vixSlice } from '../methods/slices';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { SpxPricer } from '../pricing/spx';
import { type Slice, sliceOfPrices } from '../slice';
import { varianceSwap } from '../vix/level';
import type { ExoticTerms } from './terms';

export type PriceSource = Model;

/** Steps and errors are sized by the vol, and need a size even where the index does not move. */
const LEAST_VOL = 1e-4;

type Carry = Pick<ExoticTerms, 't' | 'spot' | 'rate' | 'dividend'>;

/** The given spot, or else the one that a model or market holds. */
export function spotOf(source: PriceSource, given?: number): number {
  const spot = given ?? source.carry.spot;
  if (spot === null) throw new InputError('spot is missing from the terms, and this model holds none');
  return spot;
}

/** What is known without simulation, from a model or from a market's marks: carry, and the prices of listed products. */
export class Underlying {
  readonly model: Model;
  readonly isMarked = false as boolean;
  readonly spot: number;
  /** The at-the-money vol to t, and that times √t, before any move. */
  readonly vol: number;
  readonly deviation: number;
  /** The factor on a path's returns that moves that vol by `volMove`. */
  readonly volScale: number;

  /** @param volMove what is added to every implied vol of SPX */
  constructor(
    private readonly source: PriceSource,
    private readonly terms: Carry,
    private readonly volMove = 0,
    unmovedVol?: number,
  ) {
    const { t } = terms;
    this.model = validModel(source);
    this.spot = spotOf(source, terms.spot);
    this.vol = unmovedVol ?? Math.max(LEAST_VOL, t > 0 ? this.atTheMoneyVol(t) : 0);
    this.deviation = this.vol * Math.sqrt(t);
    this.volScale = 1 + volMove / this.vol;
  }

  moved(spotMove: number, volMove: number): Underlying {
    return new Underlying(this.source, { ...this.terms, spot: this.spot + spotMove }, volMove, this.vol);
  }

  carry(t: number): { readonly forward: number; readonly discount: number } {
    return new SpxPricer(this.source, { ...this.terms, spot: this.spot, t });
  }

  /** `null` where SPX options would themselves have to be simulated. */
  spxSlice(t: number): Slice | null {
    if (needsSimulation(this.model)) return null;
    const slice = spxSlice(this.model, t);
    if (this.volMove === 0) return slice;
    return sliceOfPrices(slice.forward, (k) => {
      const totalVol = outOfTheMoneyTotalVol(k, slice.outOfTheMoney(k)) + this.volMove * Math.sqrt(t);
      return totalVol > 0 ? outOfTheMoneyPrice(k, totalVol) : 0;
    });
  }

  vixSlice(t: number): Slice {
    return vixSlice(this.model, t);
  }

  /** Whether t lies within the VIX expiries that were quoted. */
  hasVixMarks(t: number): boolean {
    return t < 0;
  }

  varianceSwap(t: number): number {
    return (Math.sqrt(varianceSwap(this.source, t)) + this.volMove) ** 2;
  }

  /** Under a model a listed price only reduces noise, so one that cannot be found is `null`. A mark must be found. */
  ifKnown<Value>(find: () => Value): Value | null {
    return this.isMarked ? find() : unlessInaccurate(find);
  }

  private atTheMoneyVol(t: number): number {
    const totalVol = this.ifKnown(() => this.spxSlice(t)?.totalVol(0));
    return totalVol ? totalVol / Math.sqrt(t) : Math.sqrt(this.varianceSwap(t));
  }
}
