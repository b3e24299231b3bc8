import { relativeExp } from '../../math/special';
import { meanBusinessTime } from '../moments';
import type { Grain } from '../resolution';
import type { OuterClock } from '../types';
import { DiffusionClock, planClock } from './diffusionJoint';
import type { JointClock, PaceNeeds } from './jointDistribution';
import { JumpClock } from './jumpJoint';
import { hasClockJumps } from './transform';

/** A pace whose relative deviation is under this is taken for certain. */
const CERTAIN = 1e-7;

/** E v(t), which is 1 with no outer clock. */
export function meanPace(outer: OuterClock | null, t: number): number {
  if (!outer) return 1;
  const { v0, kappaV, thetaV } = outer;
  return v0 * Math.exp(-kappaV * t) + kappaV * thetaV * t * relativeExp(-kappaV * t);
}

/** The deviation of v(t). */
export function paceDeviation(outer: OuterClock, t: number): number {
  const { v0, kappaV, sigmaV, lambdaV, jumpV } = outer;
  const scale = ((sigmaV * sigmaV) / 2 + lambdaV * jumpV * jumpV) * t * relativeExp(-kappaV * t);
  return Math.sqrt(scale * (meanPace(outer, t) + v0 * Math.exp(-kappaV * t)));
}

function certainClock(outer: OuterClock | null, t: number): JointClock {
  const rule = { times: [meanBusinessTime(outer, t)], paces: [meanPace(outer, t)], weights: [[1]] };
  return { levels: 1, size: () => 1, at: () => rule, nearby: (other) => certainClock(other, t) };
}

export function jointClock(outer: OuterClock | null, t: number, grain: Grain, needs: PaceNeeds): JointClock {
  if (!outer || paceDeviation(outer, t) <= CERTAIN * meanPace(outer, t)) return certainClock(outer, t);
  if (hasClockJumps(outer)) return new JumpClock(outer, t, grain, needs.flat);
  return new DiffusionClock(outer, t, grain, planClock(outer, t, grain, needs));
}
