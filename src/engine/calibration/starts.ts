/** Seeded starts for a search, each scaled to the market's term structure of variance. */
import { DAYS_PER_YEAR, integratedShift } from '../curves';
import { normalCdf } from '../math/normal';
import { createRandom } from '../math/random';
import { createModel, dynamicsOf } from '../models/model';
import { modelDefinition } from '../models/registry';
import { Draws } from '../models/starts';
import type { Model } from '../models/types';
import { innerProcess } from '../processes/process';
import { nearestAllowed } from './coordinates';
import { clamp } from './limits';
import { centralVol, type Smile } from './objective';
import type { FitSetup } from './setup';
import { shiftWindow } from './shiftKnots';

/** The mean variance that the market expects between two times, in years. */
export interface VarianceTarget {
  readonly window: readonly [from: number, to: number];
  readonly variance: number;
  readonly weight: number;
}

/** A VIX future that is 1% off costs a fit far more than an SPX vol does. */
const WEIGHTS = { SPX: 0.2, VIX: 1 };
const TARGETS_A_MARKET = 6;
const MULTIPLIERS = { min: 0.05, max: 20 };

/** The log contract, ∫σ² dN(−d₂), with the vol flat beyond the quotes (Gatheral, The Volatility Surface, ch. 11). */
function logContract({ t, moneyness, vols }: Smile): number {
  let [variance, mass] = [0, 0];
  vols.forEach((vol, i) => {
    const next = i + 1 < vols.length ? normalCdf(moneyness[i] / (vol * Math.sqrt(t)) + (vol * Math.sqrt(t)) / 2) : 1;
    variance += vol * vol * (next - mass);
    mass = next;
  });
  return variance;
}

/** E (VIX/100)², for a lognormal VIX. */
const meanSquare = (smile: Smile): number =>
  (smile.forward / 100) ** 2 * (smile.vols.length > 0 ? Math.exp(Math.min(centralVol(smile) ** 2 * smile.t, 0.5)) : 1);

/** A few for each market, the earliest to end first. */
export function varianceTargets(smiles: readonly Smile[]): VarianceTarget[] {
  const targets = (['SPX', 'VIX'] as const).flatMap((market) => {
    const all = smiles.filter((smile) => smile.market === market);
    const count = Math.min(all.length, TARGETS_A_MARKET);
    return Array.from({ length: count }, (_, i) => {
      const smile = all[Math.round((i * (all.length - 1)) / Math.max(count - 1, 1))];
      const variance = market === 'SPX' ? logContract(smile) : meanSquare(smile);
      return { window: shiftWindow(smile), variance, weight: WEIGHTS[market] / count };
    });
  });
  return targets.sort((left, right) => left.window[1] - right.window[1]);
}

/** The model with today's variances multiplied by one number, and the long-run ones by another. */
function scaled({ name, parameters, shift }: Model, today: number, longRun: number): Model {
  const values = { ...parameters };
  for (const [key, { isVariance, isState }] of Object.entries(modelDefinition(name).rules)) {
    if (isVariance) values[key] *= isState ? today : longRun;
  }
  return createModel(name, values, shift);
}

/** Each target's variance under the model, without its shift, as a share of the market's. */
function sharesOf(model: Model, targets: readonly VarianceTarget[]): number[] {
  const { inner, outer } = dynamicsOf(model);
  const { factors } = innerProcess(inner);
  const total = (t: number): number =>
    t === 0 ? 0 : factors.reduce((sum, factor) => sum + t * factor.logContractRate * factor.meanActivity(outer, t), 0);
  return targets.map(({ window: [from, to], variance }) => (total(to) - total(from)) / ((to - from) * variance));
}

/**
 * The model scaled to the targets by least squares, which is linear where its factors are affine. That takes no option
 * price, and spares a descent its first two or three iterations.
 */
function scaledToTargets(model: Model, targets: readonly VarianceTarget[]): Model {
  if (!innerProcess(dynamicsOf(model).inner).factors.every(({ affine }) => affine)) return model;
  const [a, b] = [sharesOf(scaled(model, 1, 0), targets), sharesOf(scaled(model, 0, 1), targets)];
  const wanted = targets.map(
    ({ window: [from, to], variance }) =>
      1 - (integratedShift(model.shift, to) - integratedShift(model.shift, from)) / ((to - from) * variance),
  );
  const inner = (x: number[], y: number[]): number =>
    targets.reduce((sum, { weight }, i) => sum + weight * x[i] * y[i], 0);
  const [aa, ab, bb, aw, bw] = [inner(a, a), inner(a, b), inner(b, b), inner(a, wanted), inner(b, wanted)];
  const determinant = aa * bb - ab * ab;
  let today = determinant > 1e-6 * aa * bb ? clamp((aw * bb - bw * ab) / determinant, MULTIPLIERS) : 1;
  const longRun = clamp((bw - today * ab) / bb, MULTIPLIERS);
  today = clamp((aw - longRun * ab) / aa, MULTIPLIERS);
  return today * longRun > 0 ? scaled(model, today, longRun) : model;
}

/** Plausible models within the setup's limits, which between them cover the ranges that the model draws from. */
export function seededStarts(setup: FitSetup, smiles: readonly Smile[], seed: number, count: number): Model[] {
  const { model, knots } = setup;
  const [draws, targets] = [new Draws(createRandom(seed), count), varianceTargets(smiles)];
  const [near, far] = [targets[0].variance, targets[targets.length - 1].variance];
  return Array.from({ length: count }, () => {
    const share = knots.length > 0 ? draws.between('shift', 0.1, 0.6) : 0;
    const shift = knots.map((days) => ({ days, value: share * near * Math.exp((-3 * days) / DAYS_PER_YEAR) }));
    const drawn = createModel(
      model,
      modelDefinition(model).search.draw(draws, { near: (1 - share) * near, far }),
      shift,
    );
    return nearestAllowed(setup, scaledToTargets(drawn, targets), false) ?? [];
  }).flat();
}
