import Complex from 'complex.js';
import { integratedShift } from '../curves';
import { AccuracyError, InputError } from '../errors';
import { MutableComplex } from '../math/mutableComplex';
import type { Rule } from '../math/quadrature';
import { checkNumber, type NumberRule, wholeNumber } from '../numberRules';
import { exponentOf } from '../processes/exponent';
import { innerProcess } from '../processes/process';
import type { Dynamics } from '../processes/types';
import { clockIsCorrelated } from '../simulation/settings';
import { type Slice, sliceOfPrices } from '../slice';
import { type ClockRule, clockRule, MOST_CLOCK_TERMS } from './cosClock';

/** What is left out is chosen to meet the tolerance. What is given is used as it stands, at any loss of accuracy. */
export interface CosSettings {
  /** The paper's N. */
  readonly terms?: number;
  /** The paper's a and b, as logarithms of the index over its forward. */
  readonly lower?: number;
  readonly upper?: number;
  /** The paper's M, Q and c. */
  readonly clockTerms?: number;
  readonly clockNodes?: number;
  readonly clockUpper?: number;
}

export const COS_OPTIONS = ['terms', 'lower', 'upper', 'clockTerms', 'clockNodes', 'clockUpper'] as const;

/** Of the forward. Each of the four truncations may use a fifth. */
const TOLERANCE = 1e-6;
const SHARE = TOLERANCE / 5;
/** Where few terms do it, they are taken on to this error. */
const FINE_ERROR = 1e-10;
const FEW_TERMS = 1024;
const MOST_TERMS = 2 ** 17;
const MOST_CLOCK_NODES = 1024;
/** Terms times clock nodes: a few seconds' work. */
const MOST_WORK = 2 ** 24;
/** The rounding of a call by parity grows with its strike, so the tolerance holds up to this ln(K/F). */
const HIGHEST_STRIKE = 3;
const WIDEST = 1000;

function beyondReach(what: string): AccuracyError {
  return new AccuracyError(`method=cos needs ${what} to reach its tolerance at these parameters; use method=fourier`);
}

/** The paper's [a, b], here for Y = ln(S/F), so that ln S₀ + r·T drops out of its A_k. */
interface Range {
  readonly a: number;
  readonly b: number;
}

/** E exp(i·m·Y) at a real frequency m. */
type Characteristic = (m: number) => Complex;

/**
 * The cosine expansion of Fang and Oosterlee (2009): a price is Σ′ Re{φ(k·π/(b − a))·A_k}·F_k over k < N, where
 * A_k = exp(−i·k·π·a/(b − a)) and F_k are the payoff's cosine coefficients.
 * @returns the put for ln(K/F) < 0 and the call otherwise, per unit forward; 0 for a strike outside the range
 */
function cosSeries(characteristic: Characteristic, { a, b }: Range, N: number): (logStrike: number) => number {
  const frequency = (k: number): number => (k * Math.PI) / (b - a);
  const weights = Float64Array.from({ length: N }, (_, k) => {
    const value = characteristic(frequency(k));
    return value.mul({ abs: k === 0 ? 0.5 : 1, arg: -frequency(k) * a }).re;
  });

  // A call's coefficients grow as e^b and cancel, so the put is summed and the call follows by parity.
  return (logStrike) => {
    if (logStrike <= a || logStrike >= b) return 0;
    const [strike, lowest] = [Math.exp(logStrike), Math.exp(a)];
    let sum = 0;
    for (let k = 0; k < N; k++) {
      // χ_k and ψ_k run from a to ln K, where the paper has 0.
      const m = frequency(k);
      const [cos, sin] = [Math.cos(m * (logStrike - a)), Math.sin(m * (logStrike - a))];
      const chi = (strike * (cos + m * sin) - lowest) / (1 + m * m);
      const psi = k === 0 ? logStrike - a : sin / m;
      sum += weights[k] * (strike * psi - chi);
    }
    const put = (2 * sum) / (b - a);
    return Math.max(0, logStrike < 0 ? put : put - Math.expm1(logStrike));
  };
}

/** Theorem 1: φ_X(m) = ∫ φ_U(−i·Ψ_L(m); v)·f_V(v) dv, times the shift's factor exp(−(m² + i·m)·∫φ/2). */
function characteristicOf({ inner, shift }: Dynamics, t: number, { nodes, weights }: Rule): Characteristic {
  const transform = innerProcess(inner).transform();
  const [shiftVariance, value] = [integratedShift(shift, t), new MutableComplex()];
  return (m) => {
    const exponent = exponentOf(transform, m, 0, 1e-13, true);
    let [re, im] = [0, 0];
    nodes.forEach((node, q) => {
      exponent.at(node, value);
      re += weights[q] * value.exp().re;
      im += weights[q] * value.im;
    });
    return new Complex(re, im).mul(normalFactor(m, shiftVariance));
  };
}

/** The characteristic function of a Black-Scholes log return of this variance. */
function normalFactor(m: number, variance: number): Complex {
  return new Complex(m * m, m).mul(-variance / 2).exp();
}

/** The paper's Q, doubled until the integral settles at every scale of frequency. */
function settledClockNodes(dynamics: Dynamics, t: number, rule: ClockRule): number {
  const frequencies = [0, ...Array.from({ length: 24 }, (_, j) => 2 ** (j - 3))];
  let coarse: Complex[] = [];
  for (let count = 12; count <= MOST_CLOCK_NODES; count = Math.round(count * 1.5)) {
    const trial = rule(count);
    if (trial.nodes.length === 1) return 1;
    const characteristic = characteristicOf(dynamics, t, trial);
    const fine: Complex[] = [];
    for (const m of frequencies) {
      fine.push(characteristic(m));
      if (fine[fine.length - 1].abs() < SHARE * m) break;
    }
    const agrees = (value: Complex, j: number): boolean =>
      value.sub(coarse[j] ?? 0).abs() < SHARE * Math.max(1, frequencies[j]);
    if (fine.every(agrees)) return count;
    coarse = fine;
  }
  throw beyondReach(`more than ${MOST_CLOCK_NODES} clock nodes`);
}

/**
 * Fang and Oosterlee's range, c₁ ∓ 8·√(c₂ + √c₄), with the cumulants read off ln φ at a small frequency; or null where
 * the index does not move.
 */
function cumulantRange(characteristic: Characteristic): Range | null {
  const logAt = (m: number): Complex => characteristic(m).log();
  let m = 1 / 1024;
  while (logAt(m).re > -1e-4) {
    m *= 2;
    if (m > 1e9) return null;
  }
  const [near, far] = [logAt(m), logAt(2 * m)];
  const c1 = near.im / m;
  const c2 = (far.re - 16 * near.re) / (6 * m * m);
  const c4 = (2 * (far.re - 4 * near.re)) / m ** 4;
  const reach = 8 * Math.sqrt(Math.abs(c2) + Math.sqrt(Math.abs(c4)));
  return { a: c1 - reach, b: Math.max(0, c1) + reach };
}

/**
 * Cumulants understate a tail that is exponential, so each free end is moved out until doing so again changes no price.
 * The trials smooth the density over a hundredth of the range, which keeps its tails and lets 256 terms resolve it.
 */
function widenedRange(characteristic: Characteristic, start: Range, { lower, upper }: CosSettings): Range {
  const isEnough = (narrow: Range, wide: Range): boolean => {
    const blur = ((wide.b - wide.a) / 100) ** 2;
    const blurred: Characteristic = (m) => characteristic(m).mul(normalFactor(m, blur));
    const [near, far] = [cosSeries(blurred, narrow, 256), cosSeries(blurred, wide, 256)];
    const highest = Math.min(narrow.b, HIGHEST_STRIKE);
    return [narrow.a, narrow.a / 2, 0, highest / 2, highest].every((k) => Math.abs(near(k) - far(k)) < SHARE / 4);
  };
  let range = { a: lower ?? start.a, b: upper ?? start.b };
  while (range.b - range.a < WIDEST) {
    const { a, b } = range;
    if (lower === undefined && !isEnough(range, { a: 1.6 * a, b })) range = { a: 1.6 * a, b };
    else if (upper === undefined && !isEnough(range, { a, b: 1.6 * b })) range = { a, b: 1.6 * b };
    else return range;
  }
  throw beyondReach('too wide a range');
}

/** The paper's N. F_k falls as 1/m², so the terms past a frequency m add up to less than |φ(m)|/m. */
function termsFor(characteristic: Characteristic, { a, b }: Range, most: number): number {
  const tail = (terms: number): number => {
    const m = (terms * Math.PI) / (b - a);
    return characteristic(m).abs() / m;
  };
  for (let terms = 32; terms <= most; terms = Math.ceil(terms * 1.2)) {
    const allowed = terms < FEW_TERMS ? FINE_ERROR : SHARE;
    if (tail(terms) < allowed && tail(1.3 * terms) < allowed) return terms;
  }
  throw beyondReach(`more than ${most} terms`);
}

const logarithmBetween = (low: number, high: number): NumberRule => ({
  allowed: `a logarithm of index over forward, between ${low} and ${high}`,
  accepts: (value) => value > low && value < high,
});

function checkSettings({ lower, upper, clockTerms, clockNodes }: CosSettings): void {
  if (clockTerms !== undefined) checkNumber('clockTerms', clockTerms, wholeNumber(2, MOST_CLOCK_TERMS));
  if (clockNodes !== undefined) checkNumber('clockNodes', clockNodes, wholeNumber(2, MOST_CLOCK_NODES));
  if (lower !== undefined) checkNumber('lower', lower, logarithmBetween(-WIDEST / 2, 0));
  if (upper !== undefined) checkNumber('upper', upper, logarithmBetween(0, WIDEST / 2));
}

/**
 * SPX options at t > 0 years by the paper's Theorem 2 (CTC-COS), to 1e-6 of the forward. The integral over business time is
 * taken inside the sum over k, so that every strike shares it.
 */
export function cosSlice(dynamics: Dynamics, t: number, settings: CosSettings = {}): Slice {
  if (clockIsCorrelated(dynamics)) {
    throw new InputError('method is cos, which needs rhoV = 0; with rhoV the method that applies is simulation');
  }
  checkSettings(settings);
  const rule = clockRule(dynamics.outer, t, settings.clockUpper, settings.clockTerms);
  // A density cut short by the user's settings would never settle, so the nodes are counted on the whole one.
  const isWhole = settings.clockUpper === undefined && settings.clockTerms === undefined;
  const { nodes, weights } = rule(
    settings.clockNodes ?? settledClockNodes(dynamics, t, isWhole ? rule : clockRule(dynamics.outer, t)),
  );
  // With a mass of exactly 1 the index stays a martingale, and parity holds, however coarse the clock's rule.
  const mass = weights.reduce((sum, weight) => sum + weight, 0);
  const characteristic = characteristicOf(dynamics, t, { nodes, weights: weights.map((weight) => weight / mass) });

  const start = cumulantRange(characteristic);
  if (!start) return sliceOfPrices(1, () => 0);
  const range = widenedRange(characteristic, start, settings);
  const most = Math.min(MOST_TERMS, Math.floor(MOST_WORK / nodes.length));
  const terms = checkNumber('terms', settings.terms ?? termsFor(characteristic, range, most), {
    ...wholeNumber(2, most),
    allowed: `a whole number from 2 to ${most}: at most ${MOST_TERMS}, and at most ${MOST_WORK} over the ${nodes.length} clockNodes`,
  });
  const price = cosSeries(characteristic, range, terms);
  return sliceOfPrices(1, (k) => {
    if (k <= HIGHEST_STRIKE) return price(k);
    if (price(HIGHEST_STRIKE) < TOLERANCE) return 0;
    throw beyondReach('a strike under 20 times the forward');
  });
}
