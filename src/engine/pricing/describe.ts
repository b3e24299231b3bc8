import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { logContractRate } from '../processes/moments';
import type { Inner, OuterClock } from '../processes/types';

/**
 * A model in a desk's terms, none of which changes under the rescalings that leave prices alone. Vols are decimals, of
 * the variance that VIX reads, shift included. A figure is `null` where the model has none.
 */
export interface ModelDescription {
  readonly spotVol: number;
  readonly longRunVol: number | null;
  /** Calendar years for a shock to u to halve, with the outer clock at its long-run pace. */
  readonly halfLifeU: number | null;
  /** Under 1, the diffusion can take the process to 0. */
  readonly fellerU: number | null;
  readonly halfLifeV: number | null;
  readonly fellerV: number | null;
}

interface Reversion {
  readonly level: number | null;
  readonly speed: number;
  readonly feller: number | null;
}

/** Of dx = (inflow − speed·x) dt + sigma·√x dW + compensated jumps, from `start`. */
function squareRootReversion(start: number, inflow: number, speed: number, sigma: number): Reversion {
  const isStill = inflow === 0 && speed * start === 0;
  const level = speed > 0 ? inflow / speed : isStill ? start : null;
  return { level, speed, feller: sigma > 0 ? (2 * inflow) / sigma ** 2 : null };
}

/**
 * In a 3/2 model 1/u is a square-root process with speed κθ and inflow κ + σ². Its stationary gamma law gives
 * E u = 2κθ / (2κ + σ²).
 */
function innerReversion(inner: Inner): Reversion {
  if (inner.kind === 'affine') return squareRootReversion(inner.u0, inner.inflow, inner.speed, inner.sigmaU);
  const { kappaU, thetaU, sigmaU, u0 } = inner;
  const { speed, feller } = squareRootReversion(1 / u0, kappaU + sigmaU ** 2, kappaU * thetaU, sigmaU);
  const damping = 2 * kappaU + sigmaU ** 2;
  const isStill = u0 === 0 || (kappaU === 0 && sigmaU === 0);
  return { level: isStill ? u0 : damping > 0 ? (2 * speed) / damping : null, speed, feller };
}

function outerReversion(outer: OuterClock | null): Reversion {
  if (!outer) return { level: 1, speed: 0, feller: null };
  return squareRootReversion(outer.v0, outer.kappaV * outer.thetaV, outer.kappaV, outer.sigmaV);
}

function halfLife(speed: number): number | null {
  return speed > 0 ? Math.LN2 / speed : null;
}

export function describeModel(model: Model): ModelDescription {
  const { inner, outer, shift } = dynamicsOf(model);
  const [u, v] = [innerReversion(inner), outerReversion(outer)];
  const vol = (variance: number, extra = 0): number => Math.sqrt(logContractRate(inner) * variance + extra);
  return {
    spotVol: vol(inner.u0 * (outer?.v0 ?? 1), shift.at(0)?.value),
    longRunVol: u.level === null || v.level === null ? null : vol(u.level * v.level, shift.at(-1)?.value),
    halfLifeU: halfLife(u.speed * (v.level ?? 0)),
    fellerU: u.feller,
    halfLifeV: halfLife(v.speed),
    fellerV: v.feller,
  };
}
