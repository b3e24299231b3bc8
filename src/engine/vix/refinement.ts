/** Refines the rule for business time until the prices of one expiry hold a cell's tolerance. */
import { AccuracyError } from '../errors';
import { levelWith } from '../processes/timeChange/jointRule';
import type { VixQuadrature } from './quadrature';
import type { GridDistribution } from './distribution';

/** The estimate is trusted where it asks for no more nodes of business time than this, and its `motion` is under this. */
const TRUSTED_NODES = 8;
const TRUSTED_MOTION = 0.12;
/** Otherwise the rule grows until two in a row agree at these strikes, in deviations of VIX from its future. */
const PROBES = [-3.2, -2.6, -2.1, -1.7, -1.3, -0.95, -0.65, -0.4, -0.2, 0.1, 0.6, 2];
/** They may differ by this many times the resolution's error, since the finer is the one kept. */
const LEEWAY = 3;
/** The tolerance is in points, so the error stops growing with the future at this one. */
const HIGHEST_SCALE = 30;
/** Rounding and the tails left out move a very high future by this share of itself. */
const LEAST_ERROR = 1e-8;
/** In points, a third of the tolerance: enough when no finer rule can be afforded. */
const LAST_RESORT = 1e-4;
/** The search ends before its work passes this, in units that are about a nanosecond. */
const MAX_WORK = 9e8;
/** The work for each business time: for its distribution of u, and for each v. */
const WORK_PER_TIME = 3e5;
const WORK_PER_V = 3e3;

/**
 * What two rules are compared on, in points: calls around the rough future, and the root mean of VIX² for the tail
 * above them. That counts for less where it lies far above the future, and so owes more to levels that no price feels.
 */
function probeOf(rough: GridDistribution): (distribution: GridDistribution) => { prices: number[]; tail: number } {
  const { future, rootMeanSquare: root } = rough;
  const deviation = Math.sqrt(Math.abs((root - future) * (root + future)));
  const strikes = PROBES.map((probe) => future * Math.exp((probe * deviation) / root));
  const weight = (future / root) ** 2 / (3 * Math.max(1, root / 20));
  return (distribution) => ({
    prices: strikes.map((strike) => distribution.call(strike)),
    tail: weight * distribution.rootMeanSquare,
  });
}

/**
 * @param highest a future at which the caller will turn to a finer resolution, so that the first rule to reach it is
 *   enough
 * @param workFactor how many times the usual work may be spent
 */
export function refinedDistribution(
  quadrature: VixQuadrature,
  t: number,
  highest = Infinity,
  workFactor = 1,
): GridDistribution {
  const expiry = quadrature.expiryAt(t);
  const { clock, estimate } = expiry;
  let work = 0;
  let lastWork = 0;
  const distributionAt = (level: number): GridDistribution => {
    const rule = clock.at(level);
    const distribution = quadrature.distributionOf(expiry, quadrature.stateOf(expiry, rule));
    lastWork = distribution.byteLength + rule.times.length * (WORK_PER_TIME + WORK_PER_V * rule.v.length);
    work += lastWork;
    return distribution;
  };
  const needed = estimate.times;
  const isTrusted = quadrature.rates.movesSteadily && needed <= TRUSTED_NODES && estimate.motion < TRUSTED_MOTION;
  if (clock.time.levels === 1 || isTrusted) return distributionAt(levelWith(clock, needed));

  const first = Math.min(levelWith(clock, Math.max(3, Math.min(needed - 3, 10))), clock.time.levels - 2);
  const rough = distributionAt(first);
  if (rough.future >= highest) return rough;
  const probe = probeOf(rough);
  const allowed =
    LEEWAY * quadrature.resolution.timeError * Math.min(HIGHEST_SCALE, Math.max(10, rough.future)) +
    LEAST_ERROR * rough.future;
  let before = probe(rough);
  let settled: GridDistribution | null = null;
  for (let level = first + 1; level < clock.time.levels && work + 2 * lastWork < workFactor * MAX_WORK; level++) {
    const distribution = distributionAt(level);
    const now = probe(distribution);
    const change = Math.max(...now.prices.map((price, i) => Math.abs(price - before.prices[i])));
    if (change < allowed && Math.abs(now.tail - before.tail) < allowed) return distribution;
    settled = change < Math.max(allowed, LAST_RESORT) ? distribution : null;
    before = now;
  }
  if (settled) return settled;
  throw new AccuracyError(`VIX prices at t = ${t} do not settle to their tolerance at these parameters`);
}
