import { relativeExp } from '../../math/special';
import { meanBusinessTime, meanLevel } from '../moments';
import { CERTAIN, type VixResolution } from '../resolution';
import type { OuterClock } from '../types';
import { DiffusionClock, planClock } from './diffusionJoint';
import { certainTime } from './distribution';
import type { JointClock, ActivityNeeds } from './jointRule';
import { JumpClock } from './jumpJoint';
import { hasClockJumps } from './transform';

/** E v(t), which is 1 with no outer clock. */
export function meanOuterRate(outer: OuterClock | null, t: number): number {
  return outer ? meanLevel(outer.v0, outer.kappaV * outer.thetaV, outer.kappaV, t) : 1;
}

/** The standard deviation of v(t). */
export function outerRateDeviation(outer: OuterClock, t: number): number {
  const { v0, kappaV, sigmaV, lambdaV, jumpV } = outer;
  const scale = ((sigmaV * sigmaV) / 2 + lambdaV * jumpV * jumpV) * t * relativeExp(-kappaV * t);
  return Math.sqrt(scale * (meanOuterRate(outer, t) + v0 * Math.exp(-kappaV * t)));
}

function certainClock(outer: OuterClock | null, t: number): JointClock {
  const rule = { times: [meanBusinessTime(outer, t)], v: [meanOuterRate(outer, t)], weights: [[1]] };
  return { time: certainTime(rule.times[0]), at: () => rule, nearby: (other) => certainClock(other, t) };
}

export function jointClock(
  outer: OuterClock | null,
  t: number,
  resolution: VixResolution,
  needs: ActivityNeeds,
): JointClock {
  if (!outer || outerRateDeviation(outer, t) <= CERTAIN * meanOuterRate(outer, t)) return certainClock(outer, t);
  if (hasClockJumps(outer)) return new JumpClock(outer, t, resolution, needs.doubling);
  return new DiffusionClock(outer, t, resolution, planClock(outer, t, resolution, needs));
}
