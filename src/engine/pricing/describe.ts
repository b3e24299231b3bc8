import { dynamicsOf } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { type Reversion, squareRootReversion, VIX_WINDOW } from '../processes/moments';
import { innerProcess } from '../processes/process';
import type { OuterClock } from '../processes/types';
import { vixShift } from '../vix/level';

/**
 * A model in a desk's terms, none of which changes under the rescalings that leave prices alone. Vols are decimals, of
 * the variance that VIX reads, shift included. A figure is `null` where the model has none.
 */
export interface ModelDescription {
  readonly spotVol: number;
  readonly longRunVol: number | null;
  /** Calendar years for a shock to the first factor's u to halve, with the outer clock at its long-run activity rate. */
  readonly halfLifeU: number | null;
  /** Under 1, the diffusion can take the process to 0. */
  readonly fellerU: number | null;
  readonly halfLifeV: number | null;
  readonly fellerV: number | null;
}

/** One factor by what it does to variance in calendar time, whatever its model's parameters and units. */
export interface FactorDescription {
  /** What ends its parameters' names: '' or '_2'. */
  readonly suffix: string;
  /** The true speed of reversion, a year, with the outer clock at its long-run activity rate. */
  readonly speed: number | null;
  readonly halfLife: number | null;
  readonly feller: number | null;
  /** Its variance in the long run, and today. */
  readonly level: number | null;
  readonly variance: number;
  /** Its share of VIX², the variance of the next 30 days. Any shift has the rest. */
  readonly share: number | null;
}

function outerReversion(outer: OuterClock | null): Reversion {
  if (!outer) return { level: 1, speed: 0, feller: null };
  return squareRootReversion(outer.v0, outer.kappaV * outer.thetaV, outer.kappaV, outer.sigmaV);
}

function halfLife(speed: number): number | null {
  return speed > 0 ? Math.LN2 / speed : null;
}

function factorsOf(model: Model): Omit<FactorDescription, 'share'>[] {
  const { inner, outer } = dynamicsOf(model);
  const clockRate = outerReversion(outer).level;
  return innerProcess(inner).factors.map(({ u0, reversion: { speed, level, feller }, logContractRate }, i) => ({
    suffix: modelDefinition(model.name).suffixes[i],
    speed: clockRate === null ? null : speed * clockRate,
    halfLife: halfLife(speed * (clockRate ?? 0)),
    feller,
    level: level === null || clockRate === null ? null : logContractRate * (level * clockRate),
    variance: logContractRate * (u0 * (outer?.v0 ?? 1)),
  }));
}

export function describeFactors(model: Model): FactorDescription[] {
  const dynamics = dynamicsOf(model);
  const parts = innerProcess(dynamics.inner).factors.map(
    (factor) => factor.logContractRate * factor.meanActivity(dynamics.outer, VIX_WINDOW),
  );
  const whole = parts.reduce((sum, part) => sum + part, vixShift(dynamics, 0));
  return factorsOf(model).map((factor, i) => ({ ...factor, share: whole > 0 ? parts[i] / whole : null }));
}

export function describeModel(model: Model): ModelDescription {
  const { outer, shift } = dynamicsOf(model);
  const [factors, clock] = [factorsOf(model), outerReversion(outer)];
  const vol = (key: 'variance' | 'level', extra = 0): number =>
    Math.sqrt(factors.reduce((sum, factor) => sum + (factor[key] ?? 0), extra));
  return {
    spotVol: vol('variance', shift.at(0)?.value),
    longRunVol: factors.some(({ level }) => level === null) ? null : vol('level', shift.at(-1)?.value),
    halfLifeU: factors[0].halfLife,
    fellerU: factors[0].feller,
    halfLifeV: halfLife(clock.speed),
    fellerV: clock.feller,
  };
}
