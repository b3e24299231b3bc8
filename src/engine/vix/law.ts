/** The law of VIX at one expiry, to a cell's tolerance. */
import { AccuracyError } from '../errors';
import { groupsAt } from '../processes/distribution';
import { levelWith } from '../processes/timeChange/jointDistribution';
import type { Assembly } from './distribution';
import type { Mixture } from './mixture';
import { nodesNeeded } from './resolutionEstimate';

/**
 * The outline is trusted where it asks for no more nodes of business time than this, and u's edge moves no more. It
 * never is for a 3/2 u, whose steep logistic rise can hide in a tail of the clock's law.
 */
const TRUSTED_NODES = 8;
const TRUSTED_MOTION = 0.12;
/** Otherwise the rule grows until two in a row agree at these strikes, in deviations of VIX from its future. */
const PROBES = [-3.2, -2.6, -2.1, -1.7, -1.3, -0.95, -0.65, -0.4, -0.2, 0.1, 0.6, 2];
/** They may differ by this many times the grain's error, since the finer is the one kept. */
const LEEWAY = 3;
/** The tolerance is in points, so the error stops growing with the future at this one. */
const HIGHEST_SCALE = 30;
/** Rounding and the tails left out move a very high future by this share of itself. */
const LEAST_ERROR = 1e-8;
/** In points, a third of the tolerance: enough when no finer rule can be afforded. */
const LAST_RESORT = 1e-4;
/** The search ends before its work passes this, in units that are about a nanosecond. */
const MAX_WORK = 9e8;
/** The work for each business time: for its law of u, and for each v. */
const WORK_PER_TIME = 3e5;
const WORK_PER_PACE = 3e3;

function probesOf(mixture: Mixture): number[] {
  const { future } = mixture;
  const deviation = Math.sqrt(Math.abs(mixture.expectation((level) => (level - future) ** 2)));
  return PROBES.map((probe) => future * Math.exp((probe * deviation) / Math.hypot(future, deviation)));
}

/** @param patience how many times the usual work may be spent */
export function vixLaw(assembly: Assembly, t: number, patience = 1): Mixture {
  const { clock, outline, shift, floor } = assembly.expiryAt(t);
  let work = 0;
  let lastWork = 0;
  const mixtureAt = (level: number): Mixture => {
    const rule = clock.at(level);
    const mixture = assembly.mixtureOf(rule, groupsAt(assembly.variance, rule.times, floor), shift, outline.isDiagonal);
    lastWork = mixture.byteLength + rule.times.length * (WORK_PER_TIME + WORK_PER_PACE * rule.paces.length);
    work += lastWork;
    return mixture;
  };
  const needed = nodesNeeded(outline, assembly.grain);
  const isAffine = assembly.dynamics.inner.kind === 'affine';
  const isTrusted = isAffine && needed <= TRUSTED_NODES && outline.motion < TRUSTED_MOTION;
  if (clock.levels === 1 || isTrusted) return mixtureAt(levelWith(clock, needed));

  const first = Math.min(levelWith(clock, Math.max(3, Math.min(needed - 3, 10))), clock.levels - 2);
  const rough = mixtureAt(first);
  const strikes = probesOf(rough);
  const allowed =
    LEEWAY * assembly.grain.timeError * Math.min(HIGHEST_SCALE, Math.max(10, rough.future)) +
    LEAST_ERROR * rough.future;
  let best = { mixture: rough, prices: strikes.map((strike) => rough.call(strike)), change: Infinity };
  for (let level = first + 1; level < clock.levels && work + 2 * lastWork < patience * MAX_WORK; level++) {
    const mixture = mixtureAt(level);
    const prices = strikes.map((strike) => mixture.call(strike));
    best = { mixture, prices, change: Math.max(...prices.map((price, i) => Math.abs(price - best.prices[i]))) };
    if (best.change < allowed) return mixture;
  }
  if (best.change < LAST_RESORT) return best.mixture;
  throw new AccuracyError(`VIX prices at t = ${t} do not settle to their tolerance at these parameters`);
}
