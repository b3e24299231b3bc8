import { AccuracyError } from '../errors';
import type { Address } from '../math/kernels';
import { MutableComplex } from '../math/mutableComplex';
import type { Rule } from '../math/quadrature';
import { type Exponent, type Exponents, MAX_TIMES } from '../processes/exponent';
import { type ClockDistribution, matchingRule } from '../processes/timeChange/distribution';
import type { FrequencyLine } from './frequencies';
import { panelSpace } from './panels';
import { pointTolerance } from './precision';

/** One expiry: the distribution of the business time that passes, and the variance that the shift adds. */
export interface Horizon {
  readonly clock: ClockDistribution;
  readonly shiftVariance: number;
}

/** ln of the mean over a rule of a real transform, without overflow, and without cancellation near 0. */
export function logMixture(moment: Exponent, { nodes, weights }: Rule): number {
  const term = new MutableComplex();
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
 * The paper's Theorem 1 (ii), as its equation `ind chf`: with rhoV = 0, the characteristic function of X = ln(S/F) at one
 * expiry is
 *
 *     φ(m) = ∫ E exp(i·m·L(U(s)))·P(V(t) ∈ ds),
 *
 * here a sum over a quadrature rule for V(t), which `mix` takes. The integrand is the paper's φ_U(−iΨ_L(m); s) under
 * its leverage-neutral measure, and comes from `InnerProcess.transform`.
 *
 * It is read along one line m = u − i·alpha, where u is a real frequency and not the activity rate. The shift's factor
 * exp(−(m² + im)·shiftVariance/2) is left to the caller. Values are divided by e^logScale, which bounds them.
 */
export class Characteristic {
  /** ln E e^(alpha·X). */
  readonly logMoment: number;
  readonly logScale: number;
  /** The rule of the clock's distribution that gave the moment. */
  readonly momentLevel: number;
  private readonly innerScale: number;
  private readonly room = panelSpace();
  private work = 0;
  /** The `work` at which it gives up. */
  private budget: number;

  constructor(
    readonly line: FrequencyLine,
    readonly horizon: Horizon,
  ) {
    const { clock, shiftVariance } = horizon;
    const { alpha, moment, accuracy } = line;
    let level = Math.min(1, clock.levels - 1);
    let log = logMixture(moment, clock.rule(level));
    while (level < clock.levels - 1 && log < Infinity) {
      const coarser = log;
      log = logMixture(moment, clock.rule(++level));
      const allowed = Math.max(accuracy.tolerance, 1e-15 * log) * Math.max(1, Math.exp(-log));
      if (Math.abs(log - coarser) < Math.min(allowed, 0.01)) break;
    }
    this.budget = accuracy.budget;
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
    const { alpha, order, accuracy, nodes } = this.line;
    const { table, values, space } = this.room;
    const exponents = this.line.panel(centre, halfWidth);
    const lowNode = nodes.length >> 2;
    const highNode = nodes.length - 2;
    const allowed = (node: number): number => {
      const u = centre + halfWidth * nodes[node];
      return pointTolerance(accuracy.tolerance, order, alpha, u) * Math.exp((shiftVariance * u * u) / 2);
    };
    const lowAllowed = allowed(lowNode);
    const highAllowed = allowed(highNode);
    /** Writes the two frequencies' values under a rule to one of three slots. */
    const probe = (level: number, slot: number): number => {
      table.select(lowNode, highNode - lowNode, 2);
      space.kernels.zero(values + 32 * slot, 2);
      this.mix(exponents, clock.rule(level), 1, values + 32 * slot);
      return (values >> 3) + 4 * slot;
    };
    const { doubles } = space;
    const gap = (a: number, b: number): number =>
      Math.abs(doubles[a] - doubles[b]) + Math.abs(doubles[a + 1] - doubles[b + 1]);
    let coarser = probe(first, first & 1);
    for (let level = first; level < clock.levels - 1; level++) {
      const finer = probe(level + 1, (level + 1) & 1);
      if (gap(coarser, finer) < lowAllowed && gap(coarser + 2, finer + 2) < highAllowed) {
        // Two rules that both find next to nothing may both have missed the distribution's left tail, which the grid holds.
        const size = Math.abs(doubles[coarser]) + Math.abs(doubles[coarser + 1]);
        if (level >= clock.gridLevel || size > 30 * lowAllowed) return level;
        if (gap(coarser, probe(clock.gridLevel, 2)) < lowAllowed) return level;
      }
      coarser = finer;
    }
    throw new AccuracyError(
      "the transform oscillates too fast over the outer clock's distribution at these parameters",
    );
  }

  /** Lifts the limit on work, for panels that have been afforded once already. */
  liftBudget(): void {
    this.budget = Infinity;
  }

  /**
   * Writes φ at a panel's nodes to the panel space's `values`, and after it, its change towards each nearby horizon.
   * @param exponents of this line on that panel, with their changes towards the inner process of each nearby horizon
   */
  sample(exponents: Exponents, level: number, nearby: readonly Horizon[]): void {
    const { clock } = this.horizon;
    const { table, values, space } = this.room;
    const size = this.line.nodes.length;
    table.select(0, 1, size);
    space.kernels.zero(values, size * (1 + nearby.length));
    this.mix(exponents, clock.rule(level), 1 + nearby.length, values);
    for (let d = 0; d < nearby.length; d++) {
      if (nearby[d].clock === clock) continue;
      const change = values + 16 * size * (d + 1);
      this.mix(exponents, matchingRule(clock, level, nearby[d].clock), 1, change);
      space.kernels.addScaled(change, values, -1, size);
    }
  }

  /** Theorem 1's average: adds the mean of the transform over a rule to `out`, at the table's frequencies. */
  private mix(exponents: Exponents, { nodes, weights }: Rule, columns: number, out: Address): void {
    const { table, space, weights: ownWeights } = this.room;
    for (let from = 0; from < nodes.length; from += MAX_TIMES) {
      const times = Math.min(MAX_TIMES, nodes.length - from);
      table.fill(exponents, columns, nodes, from, times);
      space.write(ownWeights, weights, from, times);
      const alive = space.kernels.mix(table.column(0), columns, table.count, ownWeights, times, this.innerScale, out);
      this.work += (alive + table.count) * this.line.process.transformCost;
      if (this.work > this.budget) {
        throw new AccuracyError('the Fourier integral does not reach its tolerance in time at these parameters');
      }
      if (alive === 0) return;
    }
  }
}
