import { dynamicsOf } from '../../src/engine/models/model';
import type { Model } from '../../src/engine/models/types';
import { fourierSlice } from '../../src/engine/spx/fourier';
import type { Slice } from '../../src/engine/slice';

/** Per unit forward: a hundredth of the promised error. */
const SLACK = 1e-10;

/** Values of ln(K/F) out to ten at-the-money deviations on each side. */
export function tenDeviations(slice: Slice): number[] {
  const deviation = Math.min(5, Math.sqrt(2 * Math.PI) * slice.outOfTheMoney(0));
  const steps = [0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 10];
  return [...steps.map((z) => -z).reverse(), 0, ...steps].map((z) => z * deviation);
}

/** The static arbitrages that a model's prices at t allow, in words. */
export function arbitragesOf(model: Model, t: number): string[] {
  const dynamics = dynamicsOf(model);
  const [slice, earlier] = [fourierSlice(dynamics, t), fourierSlice(dynamics, 0.8 * t)];
  const faults: string[] = [];
  const ks = tenDeviations(slice);
  const strikes = ks.map(Math.exp);
  const prices = ks.map((k) => slice.outOfTheMoney(k));
  const calls = prices.map((price, i) => price + Math.max(0, 1 - strikes[i]));
  ks.forEach((k, i) => {
    if (!(prices[i] >= 0 && calls[i] <= 1 + SLACK)) faults.push(`bounds at ${k}`);
    if (!(prices[i] > earlier.outOfTheMoney(k) - SLACK)) faults.push(`calendar at ${k}`);
    if (i === 0) return;
    const [gap, fall] = [strikes[i] - strikes[i - 1], calls[i - 1] - calls[i]];
    if (!(fall > -SLACK && fall < gap + SLACK)) faults.push(`vertical at ${k}`);
    if (i === 1) return;
    const share = gap / (strikes[i] - strikes[i - 2]);
    if (!(share * calls[i - 2] + (1 - share) * calls[i] > calls[i - 1] - SLACK)) faults.push(`butterfly at ${k}`);
  });
  return faults;
}
