import { relativeExp, secondRelativeExp } from '../math/special';
import type { OuterClock } from './types';

/** The 30 days that VIX looks ahead, in years. */
export const VIX_WINDOW = 30 / 365;

/** E x(t), where x begins at `start` and has drift inflow − speed·x. */
export function meanLevel(start: number, inflow: number, speed: number, t: number): number {
  return start * Math.exp(-speed * t) + inflow * t * relativeExp(-speed * t);
}

/** E ∫₀ᵗ x, where x begins at `start` and has drift inflow − speed·x. Any sign of speed. */
export function meanIntegral(start: number, inflow: number, speed: number, t: number): number {
  return t * (start * relativeExp(-speed * t) + inflow * t * secondRelativeExp(-speed * t));
}

/** E V(t), the business time expected to pass in t years. */
export function meanBusinessTime(outer: OuterClock | null, t: number): number {
  return outer ? meanIntegral(outer.v0, outer.kappaV * outer.thetaV, outer.kappaV, t) : t;
}

/** How an activity rate reverts to its mean, in its own time. */
export interface Reversion {
  /** Its long-run mean; `null` where it has none. */
  readonly level: number | null;
  readonly speed: number;
  /** Feller's ratio 2·inflow/sigma². Under 1, the diffusion can take the rate to 0. */
  readonly feller: number | null;
}

/** Of dx = (inflow − speed·x) dt + sigma·√x dW + compensated jumps, from `start`. */
export function squareRootReversion(start: number, inflow: number, speed: number, sigma: number): Reversion {
  const isStill = inflow === 0 && speed * start === 0;
  const level = speed > 0 ? inflow / speed : isStill ? start : null;
  return { level, speed, feller: sigma > 0 ? (2 * inflow) / sigma ** 2 : null };
}
