import { AccuracyError } from '../errors';
import { MutableComplex } from '../math/mutableComplex';
import type { Rule } from '../math/quadrature';
import { DEAD_EXPONENT, type Exponent } from '../processes/exponent';
import type { ClockDistribution } from '../processes/timeChange/distribution';
import type { FrequencyLine } from './frequencies';
import { pointTolerance } from './precision';

const term = new MutableComplex();
const [low, high, finerLow, finerHigh, onGrid] = Array.from({ length: 5 }, () => new MutableComplex());

function distance(a: MutableComplex, b: MutableComplex): number {
  return Math.abs(a.re - b.re) + Math.abs(a.im - b.im);
}

/** One expiry: the distribution of the business time that passes, and the variance that the shift adds. */
export interface Horizon {
  readonly clock: ClockDistribution;
  readonly shiftVariance: number;
}

/** ln of the mean over a rule of a real transform, without overflow, and without cancellation near 0. */
export function logMixture(moment: Exponent, { nodes, weights }: Rule): number {
  moment.at(nodes[nodes.length - 1], term);
  if (nodes.length === 1 || term.re === Infinity) return term.re;
  const peak = term.re > 1 ? term.re : 0;
  let excess = 0;
  let sum = 0;
  for (let j = 0; j < nodes.length; j++) {
    moment.at(nodes[j], term);
    const growth = Math.expm1(term.re - peak);
    excess += weights[j] * growth;
    sum += weights[j] * (growth > -0.5 ? growth + 1 : Math.exp(term.re - peak));
  }
  return peak + (sum > 0.5 ? Math.log1p(excess) : Math.log(sum));
}

/**
 * The paper's Theorem 1 (ii), as its equation `ind chf`: the characteristic function of X = ln(S/F) at one expiry is
 *
 *     φ(m) = ∫ E exp(i·m·L(U(s)))·P(V(t) ∈ ds),
 *
 * here a sum over a quadrature rule for V(t), times the shift's factor exp(−(m² + im)·shiftVariance/2). It is read along
 * one line m = u − i·alpha. Values are divided by e^logScale, which bounds them.
 */
export class Characteristic {
  /** ln E e^(alpha·X). */
  readonly logMoment: number;
  readonly logScale: number;
  /** The rule of the clock's distribution that gave the moment. */
  readonly momentLevel: number;
  private readonly innerScale: number;
  private work = 0;

  /** @param momentLevel where it is given, it is used as it stands */
  constructor(
    readonly line: FrequencyLine,
    private readonly horizon: Horizon,
    momentLevel?: number,
  ) {
    const { clock, shiftVariance } = horizon;
    const { alpha, moment, accuracy } = line;
    let level = momentLevel ?? Math.min(1, clock.levels - 1);
    let log = logMixture(moment, clock.rule(level));
    while (momentLevel === undefined && level < clock.levels - 1 && log < Infinity) {
      const coarser = log;
      log = logMixture(moment, clock.rule(++level));
      const allowed = Math.max(accuracy.tolerance, 1e-15 * log) * Math.max(1, Math.exp(-log));
      if (Math.abs(log - coarser) < Math.min(allowed, 0.01)) break;
    }
    this.momentLevel = level;
    this.innerScale = Math.max(0, log);
    const shifted = (shiftVariance * alpha * (alpha - 1)) / 2;
    this.logMoment = log + shifted;
    this.logScale = this.innerScale + shifted;
  }

  /** The coarsest rule, from `first` on, that agrees with the next at a frequency near each end of the panel. */
  levelFor(centre: number, halfWidth: number, first: number): number {
    const { clock, shiftVariance } = this.horizon;
    if (clock.levels === 1) return 0;
    const { alpha, order, accuracy } = this.line;
    const exponents = this.line.panel(centre, halfWidth);
    const [lowNode, highNode] = [exponents.length >> 2, exponents.length - 2];
    const allowed = (node: number): number => {
      const u = centre + halfWidth * accuracy.rule.nodes[node];
      return pointTolerance(accuracy.tolerance, order, alpha, u) * Math.exp((shiftVariance * u * u) / 2);
    };
    const [lowAllowed, highAllowed] = [allowed(lowNode), allowed(highNode)];
    this.mix(exponents[lowNode], clock.rule(first), low);
    this.mix(exponents[highNode], clock.rule(first), high);
    for (let level = first; level < clock.levels - 1; level++) {
      this.mix(exponents[lowNode], clock.rule(level + 1), finerLow);
      this.mix(exponents[highNode], clock.rule(level + 1), finerHigh);
      if (distance(low, finerLow) < lowAllowed && distance(high, finerHigh) < highAllowed) {
        // Two rules that both find next to nothing may both have missed the distribution's left tail, which the grid holds.
        if (level >= clock.gridLevel || Math.abs(low.re) + Math.abs(low.im) > 30 * lowAllowed) return level;
        this.mix(exponents[lowNode], clock.rule(clock.gridLevel), onGrid);
        if (distance(low, onGrid) < lowAllowed) return level;
      }
      low.set(finerLow.re, finerLow.im);
      high.set(finerHigh.re, finerHigh.im);
    }
    throw new AccuracyError(
      "the transform oscillates too fast over the outer clock's distribution at these parameters",
    );
  }

  /** φ at a panel's nodes, as real and imaginary parts in turn. */
  sample(centre: number, halfWidth: number, level: number, out: Float64Array): void {
    const { clock, shiftVariance } = this.horizon;
    const { alpha, accuracy } = this.line;
    const exponents = this.line.panel(centre, halfWidth);
    const rule = clock.rule(level);
    for (let j = 0; j < exponents.length; j++) {
      this.mix(exponents[j], rule, low);
      if (shiftVariance > 0) {
        const u = centre + halfWidth * accuracy.rule.nodes[j];
        term.set((-shiftVariance * u * u) / 2, shiftVariance * u * (alpha - 0.5)).exp();
        low.times(term.re, term.im);
      }
      out[2 * j] = low.re;
      out[2 * j + 1] = low.im;
    }
  }

  private mix(exponent: Exponent, { nodes, weights }: Rule, out: MutableComplex): void {
    let re = 0;
    let im = 0;
    let j = 0;
    for (; j < nodes.length; j++) {
      exponent.at(nodes[j], term);
      if (term.re === -Infinity) break;
      term.re -= this.innerScale;
      if (term.re < DEAD_EXPONENT) continue;
      term.exp();
      re += weights[j] * term.re;
      im += weights[j] * term.im;
    }
    out.set(re, im);
    this.work += (j + 1) * this.line.process.transformCost;
    if (this.work > this.line.accuracy.budget) {
      throw new AccuracyError('the Fourier integral does not reach its tolerance in time at these parameters');
    }
  }
}
