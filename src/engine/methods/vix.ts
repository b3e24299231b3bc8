/** VIX by quadrature, the default method, at the resolution that holds a cell's tolerance. */
import { AccuracyError } from '../errors';
import { outOfTheMoneyTotalVol, totalVega } from '../math/black';
import type { Model } from '../models/types';
import { cellTier, type CellTier, STANDARD } from '../processes/resolution';
import type { Dynamics } from '../processes/types';
import type { Slice } from '../slice';
import { VixQuadrature } from '../vix/quadrature';
import { refinedDistribution } from '../vix/refinement';
import { modelVixLevel } from '../vix/level';
import type { GridDistribution } from '../vix/distribution';
import { cached } from './cache';

/** The distribution of VIX at one expiry, with levels, strikes and undiscounted prices in VIX points. */
export type VixDistribution = Omit<GridDistribution, 'grids' | 'rootMeanSquare'>;

/** The error in points of a price from 1e-6 to 1e-2, measured against finer resolutions. */
const WING_ERRORS = { standard: 1e-5, precise: 2e-7, withoutClock: 2e-8 };
/** Above this strike that error grows in proportion to the strike. */
const HIGH_STRIKE = 200;
/** The most, as a share of itself, that the error of a price may move its vol. */
const VOL_ERROR = 1e-3;
/** What all expiries of one model share at one resolution. */
const sharedBytes = (): number => 4e6;

class QuadratureSlice implements Slice {
  readonly forward: number;

  /** @param finer the same slice at a finer resolution, where there is one */
  constructor(
    readonly distribution: VixDistribution,
    private readonly wingError = Infinity,
    private readonly finer?: () => Slice,
  ) {
    this.forward = distribution.future;
  }

  outOfTheMoney(k: number): number {
    const { distribution, forward } = this;
    return forward > 0 ? distribution[k < 0 ? 'put' : 'call'](forward * Math.exp(k)) / forward : 0;
  }

  totalVol(k: number): number {
    const price = this.outOfTheMoney(k);
    if (this.forward * price > WING_ERRORS.withoutClock) {
      const totalVol = outOfTheMoneyTotalVol(k, price);
      const error = this.wingError * Math.max(1, (this.forward * Math.exp(k)) / HIGH_STRIKE);
      if (this.forward * totalVega(k, totalVol) * totalVol * VOL_ERROR > error) return totalVol;
      if (this.finer) return this.finer().totalVol(k);
    }
    throw new AccuracyError(
      `at a strike of ${Math.exp(k).toPrecision(6)} times the future, ` +
        "the option's time value is too small to determine a volatility",
    );
  }

  below(k: number): number {
    return 1 - this.above(k);
  }

  above(k: number): number {
    return this.distribution.above(this.forward * Math.exp(k));
  }

  density(k: number): number {
    const level = this.forward * Math.exp(k);
    return level * this.distribution.density(level);
  }
}

function pointMass(level: number): VixDistribution {
  return {
    future: level,
    byteLength: 0,
    call: (strike) => Math.max(0, level - strike),
    put: (strike) => Math.max(0, strike - level),
    above: (strike) => (level > strike ? 1 : 0),
    density: () => 0,
    expectation: (f) => f(level),
  };
}

const bytesOf = ({ distribution }: QuadratureSlice): number => distribution.byteLength;

function sliceAt(model: Model, t: number, { resolution, highest }: CellTier): QuadratureSlice {
  const share = (dynamics: Dynamics): VixQuadrature => new VixQuadrature(dynamics, resolution);
  const quadrature = cached(model, 'VIX shared', resolution.depth, share, sharedBytes);
  const distribution = refinedDistribution(quadrature, t, highest);
  const finer = (): Slice =>
    cached(model, `VIX finer than ${resolution.depth}`, t, () => sliceAt(model, t, cellTier(true, highest)), bytesOf);
  if (resolution === STANDARD) return new QuadratureSlice(distribution, WING_ERRORS.standard, finer);
  if (quadrature.dynamics.outer) return new QuadratureSlice(distribution, WING_ERRORS.precise);
  // With no outer clock even the finest resolution is cheap.
  if (highest < Infinity) return new QuadratureSlice(distribution, WING_ERRORS.precise, finer);
  return new QuadratureSlice(distribution, WING_ERRORS.withoutClock);
}

/** The tolerance is in points, so a high future needs a finer resolution. */
function chosenSlice({ outer }: Dynamics, t: number, model: Model): QuadratureSlice {
  for (let tier = cellTier(outer !== null, 0); ;) {
    const slice = sliceAt(model, t, tier);
    if (slice.forward < tier.highest) return slice;
    tier = cellTier(outer !== null, slice.forward);
  }
}

/** t is in years. */
export function quadratureSlice(model: Model, t: number): QuadratureSlice {
  if (t === 0) return new QuadratureSlice(pointMass(modelVixLevel(model)));
  return cached(model, 'VIX', t, chosenSlice, bytesOf);
}

export function vixDistribution(model: Model, t: number): VixDistribution {
  return quadratureSlice(model, t).distribution;
}
