import { AccuracyError } from '../../errors';
import { gaussRuleOf, type Rule } from '../../math/quadrature';
import type { OuterClock } from '../types';
import { ClockDensity, clockSpread } from './density';
import { hasClockJumps } from './transform';

const GAUSS_SIZES = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 28, 36, 48, 64];
/** How many times the trapezoid grid may be halved once the Gauss rules are spent. */
const MAX_HALVINGS = 8;
/** With jumps the transform has no closed form, and its steps round at about this level. */
const STEPPED_TOLERANCE = 3e-13;

/** The distribution of business time V(t), as a sequence of ever finer quadrature rules for E f(V(t)). */
export interface ClockDistribution {
  /** How many rules there are. One means that the first is exact. */
  readonly levels: number;
  /** The first rule that is a plain grid, and so holds the distribution's tails. */
  readonly gridLevel: number;
  /** The error of a weight, which matters where the integrand grows in the tail. */
  readonly weightError: number;
  /** The largest business time that any rule may hold. */
  readonly ceiling: number;
  rule(level: number): Rule;
}

export function certainTime(s: number): ClockDistribution {
  const rule = { nodes: Float64Array.of(s), weights: Float64Array.of(1) };
  return { levels: 1, gridLevel: 0, weightError: 0, ceiling: s, rule: () => rule };
}

interface Grid {
  readonly nodes: number[];
  readonly weights: number[];
  /** How far the mass and the relative mean were from 1 before the weights were scaled. */
  readonly defect: number;
}

/** The trapezoid rule in ln(s − origin). */
function gridOf(density: ClockDensity, mean: number, halvings: number): Grid {
  const { origin, floor, ceiling } = density;
  const step = density.step / 2 ** halvings;
  const count = Math.ceil(Math.log((ceiling - origin) / (floor - origin)) / density.step) * 2 ** halvings;
  const nodes: number[] = [];
  const weights: number[] = [];
  let mass = 0;
  let moment = 0;
  for (let i = 0; i <= count; i++) {
    const height = (floor - origin) * Math.exp(i * step);
    const weight = Math.max(0, density.at(origin + height)) * height * step;
    nodes.push(origin + height);
    weights.push(weight);
    mass += weight;
    moment += weight * (origin + height);
  }
  for (let i = 0; i <= count; i++) weights[i] /= mass;
  return { nodes, weights, defect: Math.abs(mass - 1) + Math.abs(moment - mean) / ceiling };
}

/** Gauss rules in ln s while the grid supports them, then the grid itself at ever shorter steps. */
function rulesOf(
  density: ClockDensity,
  grid: Grid,
  mean: number,
  weightError: number,
  most: number,
): ClockDistribution {
  const logNodes = grid.nodes.map(Math.log);
  const gaussLevels = GAUSS_SIZES.filter((size) => size <= Math.min(most, 0.55 * logNodes.length)).length;
  const rules: (Rule | undefined)[] = [];
  function build(level: number): Rule {
    if (level >= gaussLevels) {
      const { nodes, weights } = level === gaussLevels ? grid : gridOf(density, mean, level - gaussLevels);
      return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
    }
    const rule = gaussRuleOf(logNodes, grid.weights, GAUSS_SIZES[level]);
    for (let i = 0; i < rule.nodes.length; i++) rule.nodes[i] = Math.exp(rule.nodes[i]);
    return rule;
  }
  return {
    levels: gaussLevels + MAX_HALVINGS + 1,
    gridLevel: gaussLevels,
    weightError,
    ceiling: grid.nodes[grid.nodes.length - 1],
    rule: (level) => (rules[level] ??= build(level)),
  };
}

/**
 * The distribution of V(t), with probabilities good to about `wanted`, and Gauss rules of at `most` so many nodes. The
 * mass and the mean are known, so they check the inversion, which is repeated with shorter steps until they hold.
 */
export function clockDistribution(
  outer: OuterClock | null,
  t: number,
  wanted: number,
  most = Infinity,
): ClockDistribution {
  if (!outer) return certainTime(t);
  const tolerance = hasClockJumps(outer) ? Math.max(wanted, STEPPED_TOLERANCE) : wanted;
  const { mean, variance } = clockSpread(outer, t);
  if (!(variance < Infinity)) throw new AccuracyError(`the outer clock grows past any number by t = ${t}`);
  if (variance <= (hasClockJumps(outer) ? tolerance : 100 * tolerance) * mean * mean) return certainTime(mean);
  const digits = -Math.log(tolerance);
  for (let fineness = 1; fineness < 6; fineness *= 1.4) {
    const density = new ClockDensity(outer, t, digits, fineness);
    const grid = gridOf(density, mean, 0);
    if (grid.defect < 30 * tolerance + 10 * density.rounding) return rulesOf(density, grid, mean, tolerance, most);
  }
  throw new AccuracyError(`the distribution of the outer clock at t = ${t} cannot be resolved at these parameters`);
}

/** The rule of a nearby distribution that answers to one of `clock`'s, so that their difference is a derivative. */
export function matchingRule(clock: ClockDistribution, level: number, nearby: ClockDistribution): Rule {
  // Next to a certain time, the spread is so small that a few nodes hold it.
  const matching =
    clock.levels === 1 ? 2 : level < clock.gridLevel ? level : level - clock.gridLevel + nearby.gridLevel;
  return nearby.rule(Math.min(matching, nearby.levels - 1));
}
