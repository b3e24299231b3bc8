import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { type Reversion, squareRootReversion } from '../processes/moments';
import { innerProcess } from '../processes/process';
import type { OuterClock } from '../processes/types';

/**
 * A model in a desk's terms, none of which changes under the rescalings that leave prices alone. Vols are decimals, of
 * the variance that VIX reads, shift included. A figure is `null` where the model has none.
 */
export interface ModelDescription {
  readonly spotVol: number;
  readonly longRunVol: number | null;
  /** Calendar years for a shock to u to halve, with the outer clock at its long-run activity rate. */
  readonly halfLifeU: number | null;
  /** Under 1, the diffusion can take the process to 0. */
  readonly fellerU: number | null;
  readonly halfLifeV: number | null;
  readonly fellerV: number | null;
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
  const [{ u0, reversion: u, logContractRate }] = innerProcess(inner).factors;
  const v = outerReversion(outer);
  const vol = (variance: number, extra = 0): number => Math.sqrt(logContractRate * variance + extra);
  return {
    spotVol: vol(u0 * (outer?.v0 ?? 1), shift.at(0)?.value),
    longRunVol: u.level === null || v.level === null ? null : vol(u.level * v.level, shift.at(-1)?.value),
    halfLifeU: halfLife(u.speed * (v.level ?? 0)),
    fellerU: u.feller,
    halfLifeV: halfLife(v.speed),
    fellerV: v.feller,
  };
}
