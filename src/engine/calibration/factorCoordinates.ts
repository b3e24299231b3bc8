import { jumpRateFor } from '../models/starts';
import type { ModelDefinition, Parameters, Powers, Range, SearchRange } from '../models/types';
import { rangeWithin } from './axis';
import { clamp, isHeld, type Limits, UNBOUNDED } from './limits';
import { contractRateOf, inTimeUnit, rescale } from './setup';

type Values = Record<string, number>;

/**
 * The quantities by which one factor, with any outer clock, is searched near an anchor. C follows from M̄, and the drift
 * takes the model's own coordinates. Every name is without the factor's suffix.
 */
export class FactorCoordinates {
  /** Those that are not held. */
  readonly names: readonly string[];
  /** The anchor, as searched. */
  readonly base: Parameters;
  private readonly drift: [string, string];
  /** A quantity with a limit is searched as written, and the rest in the units where M̄ = 1. */
  private readonly unitPowers: Powers;

  /** @param contractRate the M̄ that C is chosen to give, or `null` where C is searched for itself */
  constructor(
    private readonly definition: ModelDefinition,
    private readonly limits: Limits,
    private readonly contractRate: number | null,
    anchor: Parameters,
  ) {
    const values = this.withinLimits(anchor);
    this.drift = definition.drift.names(values, (name) => {
      const { min, max } = limits[name] ?? UNBOUNDED;
      return Math.min(values[name] - min, max - values[name]) <= 1e-3 * Math.abs(values[name]);
    });
    const derived = ['kappaU', 'thetaU', ...(contractRate === null ? [] : ['C'])];
    const others = Object.keys(anchor).filter((name) => !derived.includes(name));
    this.names = [...this.drift, ...others].filter((name) => !isHeld(limits[name]));
    this.unitPowers = Object.fromEntries(
      Object.entries(definition.symmetries.variance).filter(([name]) => !limits[name]),
    );
    this.base = this.searched(anchor);
  }

  /** From parameters as written to the nearest allowed values of the searched quantities. */
  searched(parameters: Parameters): Values {
    const { definition, contractRate } = this;
    const values = this.withinLimits(parameters);
    const [inflow, speed] = [values.kappaU * values.thetaU, values.kappaU - this.speedGap(values)];
    const all = { ...values, inflow, speed, level: inflow / speed };
    if (contractRate === null) return all;
    return rescale(all, this.unitPowers, 1 / (this.limits.C ? contractRateOf(definition, values) : contractRate));
  }

  /** The inverse of `searched`. */
  written(searched: Values): Values {
    const { limits, drift } = this;
    const values = this.contractRate === null ? searched : this.withJumpRate(searched, this.contractRate);
    if (drift[0] === 'speed') {
      values.kappaU = clamp(values.speed + this.speedGap(values), limits.kappaU);
      values.inflow = values.speed * values.level;
    }
    if (drift[1] !== 'thetaU') values.thetaU = clamp(values.inflow / values.kappaU, limits.thetaU);
    return values;
  }

  /** @param stretch whether the usual range stretches to hold the anchor */
  rangeOf(name: string, stretch: boolean): SearchRange {
    const [usual, value, isNegative] = [this.definition.ranges[name], this.base[name], this.isNegative(name)];
    const isReachable = stretch && (usual.isLinear || (isNegative ? value <= 0 : value >= 0));
    const range = rangeWithin(usual, this.limits[name], isNegative, isReachable ? value : undefined);
    return name === 'sigmaL' ? { ...range, max: this.largestSigmaL(range) } : range;
  }

  private speedGap(values: Parameters): number {
    return this.definition.drift.speedGap?.(values) ?? 0;
  }

  /** The parameters in the fit's units, each within its limit. */
  private withinLimits(parameters: Parameters): Values {
    const { definition, limits, contractRate } = this;
    const powers = definition.symmetries.variance;
    let values = inTimeUnit(definition, limits, parameters);
    if (contractRate !== null) values = rescale(values, powers, contractRate / contractRateOf(definition, values));
    // With M̄ free, a parameter that is held sets the units. Otherwise only a limit on C can.
    const setsUnits = (name: string): boolean =>
      contractRate === null && isHeld(limits[name]) && limits[name].min * values[name] > 0;
    const setter = Object.keys(powers).find(setsUnits) ?? 'C';
    values = rescale(values, powers, (clamp(values[setter], limits[setter]) / values[setter]) ** (1 / powers[setter]));
    const inflow = values.kappaU * values.thetaU;
    for (const name in values) values[name] = clamp(values[name], limits[name]);
    if (definition.drift.speedGap && limits.kappaU && values.kappaU !== 0 && inflow !== values.kappaU * values.thetaU) {
      values.thetaU = clamp(inflow / values.kappaU, limits.thetaU);
    }
    return values;
  }

  private withJumpRate(values: Values, rate: number): Values {
    const { limits } = this;
    const diffusiveShare = (values.sigmaL ?? 0) ** 2 / (limits.sigmaL ? rate : 1);
    const unitC = jumpRateFor(1 - Math.min(diffusiveShare, 1), values);
    const C = clamp(rate * unitC, limits.C);
    return { ...rescale(values, this.unitPowers, limits.C ? C / unitC : rate), C };
  }

  /** Whether a speed or level is sought below 0: where a limit puts either there, or else where the anchor is. */
  private isNegative(name: string): boolean {
    const clock = /^(?:kappa|theta)([UV])$/.exec(name)?.[1];
    const pair = clock ? [`kappa${clock}`, `theta${clock}`] : [];
    if (pair.some((key) => this.limits[key]?.max < 0)) return true;
    return !pair.some((key) => this.limits[key]?.min >= 0) && pair.some((key) => this.base[key] < 0);
  }

  /** sigmaL² may take all of M̄ and no more; where C is searched for itself, M̄ is free and so is sigmaL. */
  private largestSigmaL(usual: Range): number {
    const { limits, contractRate } = this;
    if (contractRate === null) return Math.min(limits.sigmaL?.max ?? Infinity, 10 * Math.max(usual.min, 1));
    return Math.min(usual.max, limits.sigmaL ? Math.sqrt(contractRate) : 1);
  }
}
