import { InputError, unlessInaccurate } from '../errors';
import { outOfTheMoneyPrice, outOfTheMoneyTotalVol } from '../math/black';
import { cached } from '../methods/cache';
import { vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import { modelOf, type PriceSource } from '../pricing/source';
import { SpxPricer } from '../pricing/spx';
import { varianceSwap } from '../pricing/variance';
import { type Slice, sliceOfPrices } from '../slice';
import { fourierSlice } from '../spx/fourier';
import { MarkedMarket } from '../surface/market';
import type { ExoticTerms } from './terms';

/** Steps and errors are sized by the vol, and need a size even where the index does not move. */
const LEAST_VOL = 1e-4;

/** The given spot, or else the one that a market or a model holds. */
export function spotOf(source: PriceSource, given?: number): number {
  const spot = given ?? (source instanceof MarkedMarket ? source.at('SPX', 0).forward : source.carry.spot);
  if (spot === null) throw new InputError('spot is missing from the terms, and this model holds none');
  return spot;
}

/** A model's SPX prices at rhoV = 0, where it has a transform. */
export function transformSlice(model: Model, t: number): Slice {
  return cached(model, 'fourier', t, (dynamics) => fourierSlice(dynamics, t));
}

/** What is known without simulation, from a model or from a market's marks: carry, and the prices of listed products. */
export class Underlying {
  readonly model: Model;
  readonly marks: MarkedMarket | null;
  readonly spot: number;
  /** The at-the-money vol to t, and that times √t, before any move. */
  readonly vol: number;
  readonly deviation: number;
  /** The factor on a path's returns that moves that vol by `volMove`. */
  readonly volScale: number;

  /** @param volMove what is added to every implied vol of SPX */
  constructor(
    private readonly source: PriceSource,
    private readonly terms: Pick<ExoticTerms, 't' | 'spot' | 'rate' | 'dividend'>,
    private readonly volMove = 0,
    unmovedVol?: number,
  ) {
    const { t } = terms;
    this.model = modelOf(source);
    this.marks = source instanceof MarkedMarket ? source : null;
    this.spot = spotOf(source, terms.spot);
    this.vol = unmovedVol ?? Math.max(LEAST_VOL, t > 0 ? this.atTheMoneyVol(t) : 0);
    this.deviation = this.vol * Math.sqrt(t);
    this.volScale = 1 + volMove / this.vol;
  }

  /** A market's smiles follow spot by its `ssr`. */
  moved(spotMove: number, volMove: number): Underlying {
    return new Underlying(this.source, { ...this.terms, spot: this.spot + spotMove }, volMove, this.vol);
  }

  /** The forward and discount factor to t. */
  carry(t: number): SpxPricer {
    return new SpxPricer(this.source, { ...this.terms, spot: this.spot, t });
  }

  spxSlice(t: number): Slice {
    const slice = this.marks ? this.carry(t).slice() : transformSlice(this.model, t);
    if (this.volMove === 0) return slice;
    return sliceOfPrices(slice.forward, (k) => {
      const totalVol = outOfTheMoneyTotalVol(k, slice.outOfTheMoney(k)) + this.volMove * Math.sqrt(t);
      return totalVol > 0 ? outOfTheMoneyPrice(k, totalVol) : 0;
    });
  }

  vixSlice(t: number): Slice {
    return this.marks && t > 0 ? this.marks.at('VIX', t).slice : vixSlice(this.model, t);
  }

  /** Whether VIX options were quoted out to t. */
  hasVixMarks(t: number): boolean {
    return (
      this.marks !== null && this.marks.isMarked('VIX') && this.marks.listed('VIX').some((expiry) => expiry.t >= t)
    );
  }

  varianceSwap(t: number): number {
    return (Math.sqrt(varianceSwap(this.source, t)) + this.volMove) ** 2;
  }

  private atTheMoneyVol(t: number): number {
    const totalVol = unlessInaccurate(() => this.spxSlice(t).totalVol(0));
    return totalVol === null ? Math.sqrt(this.varianceSwap(t)) : totalVol / Math.sqrt(t);
  }
}
