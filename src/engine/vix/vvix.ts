import { InputError } from '../errors';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { sideExponent } from '../processes/cgmy';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { Inner, Jumps, OuterClock } from '../processes/types';

/** The two terms of (VVIX/100)² over a vanishing window, as yearly variances. Either may be negative. */
export interface VvixSplit {
  /** −v·𝒜ᵘ ln u. */
  readonly inner: number;
  /** −𝒜ᵛ ln v, which is 0 with no outer clock. */
  readonly outer: number;
  /** |outer|/(|inner| + |outer|), and 0 where both are 0. */
  readonly outerShare: number;
}

/**
 * ∫ (a·x − ln(1 + a·x)) over the density of the falls x. By Frullani's integral that is ∫ e^(−r)·h(a·r) dr/r, with h
 * their compensated exponent; the trapezoid rule in ln r gives it to 1e-14.
 */
function jumpConcavity(jumps: Jumps, a: number): number {
  const step = 0.25;
  let sum = 0;
  for (let logR = Math.min(0, Math.log(jumps.G / a)) - 18; logR < 4; logR += step) {
    const r = Math.exp(logR);
    sum += Math.exp(-r) * sideExponent(jumps, jumps.G, a * r);
  }
  return step * sum;
}

function checkPositive(name: string, value: number): void {
  if (!(value > 0))
    throw new InputError(`${name} is ${value}; the split of VVIX takes its logarithm, so it must be above 0`);
}

function innerTerm(inner: Inner): number {
  const { u0, sigmaU } = inner;
  checkPositive('u0', u0);
  if (inner.kind === 'threeHalves') return inner.kappaU * (u0 - inner.thetaU) + (sigmaU * sigmaU * u0) / 2;
  const jumps = inner.jumps && inner.eta > 0 ? u0 * jumpConcavity(inner.jumps, inner.eta / u0) : 0;
  return inner.speed + ((sigmaU * sigmaU) / 2 - inner.inflow) / u0 + jumps;
}

function outerTerm(outer: OuterClock): number {
  const { v0, kappaV, thetaV, sigmaV, lambdaV, jumpV } = outer;
  checkPositive('v0', v0);
  const exponential = { C: lambdaV / jumpV, G: 1 / jumpV, M: Infinity, Y: -1 };
  const jumps = hasClockJumps(outer) ? v0 * jumpConcavity(exponential, 1 / v0) : 0;
  return kappaV + ((sigmaV * sigmaV) / 2 - kappaV * thetaV) / v0 + jumps;
}

/** What each clock gives to VVIX² today, from its generator 𝒜. The shift has no part in it. */
export function vvixSplit(model: Model): VvixSplit {
  const dynamics = dynamicsOf(model);
  const outer = dynamics.outer ? outerTerm(dynamics.outer) : 0;
  const inner = (dynamics.outer?.v0 ?? 1) * innerTerm(dynamics.inner);
  return { inner, outer, outerShare: outer === 0 ? 0 : Math.abs(outer) / (Math.abs(inner) + Math.abs(outer)) };
}
