/**
 * VIX under independent affine factors with no outer clock. Each factor adds slope·u + intercept to (VIX/100)², so
 * VIX depends on them through the one number x = Σ slope·u. Each slope·u is itself an affine process, and the Laplace
 * transform of x is the product of theirs, so the distribution of VIX takes one inversion, as it does for one factor.
 */
import { AffineDistributions } from '../affine/distribution';
import { AffineVixSquared } from '../affine/vixSquared';
import type { VixSquared } from '../distribution';
import { VIX_WINDOW } from '../moments';
import type { Factor, InnerProcess } from '../process';
import { type AffineRate, rateOf } from '../riccati/solution';
import type { AffineInner } from '../types';

interface SummedVix extends Pick<InnerProcess, 'vixSquared' | 'distribution'> {
  /** The weight of each factor's activity rate in x. */
  readonly slopes: readonly number[];
}

/** The process slope·u, whose jumps are `slope` times as large and come at 1/slope of the rate per unit of it. */
function scaled({ start, inflow, speed, variance, eta, jumps }: AffineRate, slope: number): AffineRate {
  return {
    start: slope * start,
    inflow: slope * inflow,
    speed,
    variance: slope * variance,
    eta: slope * eta,
    jumps: jumps && slope > 0 ? { C: jumps.C / slope, G: jumps.G, Y: jumps.Y } : null,
  };
}

export function summedVix(inners: readonly AffineInner[], factors: readonly Factor[]): SummedVix {
  const terms = inners.map((inner, i) => new AffineVixSquared(inner, null, VIX_WINDOW, factors[i].logContractRate));
  const slopes = terms.map((term) => term.slopeAt(1));
  const intercept = terms.reduce((sum, term) => sum + term.at(0, 1), 0);
  const vixSquared: VixSquared = {
    at: (x) => x + intercept,
    fill(x, _, shift, out) {
      for (let i = 0; i < x.length; i++) out[i] = x[i] + (intercept + shift);
    },
  };
  return {
    slopes,
    vixSquared: () => vixSquared,
    distribution(resolution) {
      const parts = inners.map((inner, i) => scaled(rateOf(inner), slopes[i]));
      return new AffineDistributions(parts, resolution);
    },
  };
}
