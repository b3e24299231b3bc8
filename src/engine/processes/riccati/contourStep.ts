import { MutableComplex } from '../../math/mutableComplex';
import type { JumpSide } from '../jumpSide';

/** B′ = source − speed·B − variance·B²/2 − h(eta·B), with h the compensated exponent of the jumps. */
export interface LaplaceRiccati {
  readonly source: number;
  readonly speed: number;
  readonly variance: number;
  readonly eta: number;
  readonly jumps: JumpSide;
}

export const MAX_ORDER = 14;
const RECIPROCALS = Float64Array.from({ length: MAX_ORDER + 2 }, (_, n) => 1 / n);

/**
 * The last step expanded: Taylor coefficients in x, where the time elapsed is unit·x/(1 − warp·x). A large B falls as a
 * power of the time since a singularity just behind it. The warp sends that to x = ∞, which triples the step.
 */
export const step = {
  unit: NaN,
  warp: NaN,
  /** The size of the equation's nonlinear part, F − B·F′. */
  bend: NaN,
  bRe: new Float64Array(MAX_ORDER + 1),
  bIm: new Float64Array(MAX_ORDER + 1),
  /** Of ∫B over the step, from the first power of x on. */
  integralRe: new Float64Array(MAX_ORDER + 1),
  integralIm: new Float64Array(MAX_ORDER + 1),
};

const { bRe, bIm, integralRe, integralIm } = step;
// The coefficients of H = h(eta·B) and of W = Y·H + linear·eta·B, which obey (λ + eta·B)·H′ = W·eta·B′.
const hRe = new Float64Array(MAX_ORDER + 1);
const hIm = new Float64Array(MAX_ORDER + 1);
const wRe = new Float64Array(MAX_ORDER + 1);
const wIm = new Float64Array(MAX_ORDER + 1);
const scratch = new MutableComplex();

/** Fills `step` from B = re + i·im. */
export function expandStep(equation: LaplaceRiccati, re: number, im: number, order: number): void {
  const { source, speed, variance, eta, jumps } = equation;
  const { Y, tempering } = jumps;
  const linear = jumps.linear * eta;
  jumps.apply(scratch.set(eta * re, eta * im));
  bRe[0] = re;
  bIm[0] = im;
  hRe[0] = scratch.re;
  hIm[0] = scratch.im;
  wRe[0] = Y * hRe[0] + linear * re;
  wIm[0] = Y * hIm[0] + linear * im;
  const squareRe = (variance / 2) * (re * re - im * im);
  const squareIm = variance * re * im;
  const { re: gainRe, im: gainIm } = scratch.set(eta, 0).over(tempering + eta * re, eta * im);
  scratch.times(wRe[0], wIm[0]).times(re, im);
  const bendRe = scratch.re - hRe[0] + squareRe;
  const bendIm = scratch.im - hIm[0] + squareIm;

  // Dividing a series by (1 − warp·x)² takes two running sums.
  let onceRe = source - speed * re - squareRe - hRe[0];
  let onceIm = -speed * im - squareIm - hIm[0];
  let twiceRe = onceRe;
  let twiceIm = onceIm;
  const size = Math.abs(re) + Math.abs(im) + source;
  const unit = 1 / (Math.abs(speed) + (Math.abs(onceRe) + Math.abs(onceIm)) / size + 0.1);
  const warp = Math.max(0, (unit * (bendRe * re + bendIm * im)) / (re * re + im * im + 1e-300));
  step.unit = unit;
  step.warp = warp;
  step.bend = Math.abs(bendRe) + Math.abs(bendIm);
  bRe[1] = twiceRe * unit;
  bIm[1] = twiceIm * unit;

  for (let n = 1; n < order; n++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 1; j <= n; j++) {
      const rest = n - j;
      const mixRe = j * wRe[rest] - rest * hRe[rest];
      const mixIm = j * wIm[rest] - rest * hIm[rest];
      sumRe += bRe[j] * mixRe - bIm[j] * mixIm;
      sumIm += bRe[j] * mixIm + bIm[j] * mixRe;
    }
    let lossRe = (hRe[n] = (sumRe * gainRe - sumIm * gainIm) * RECIPROCALS[n]);
    let lossIm = (hIm[n] = (sumRe * gainIm + sumIm * gainRe) * RECIPROCALS[n]);
    wRe[n] = Y * lossRe + linear * bRe[n];
    wIm[n] = Y * lossIm + linear * bIm[n];
    if (variance > 0) {
      const half = n >> 1;
      sumRe = n & 1 ? 0 : (bRe[half] * bRe[half] - bIm[half] * bIm[half]) / 2;
      sumIm = n & 1 ? 0 : bRe[half] * bIm[half];
      for (let j = 0; 2 * j < n; j++) {
        sumRe += bRe[j] * bRe[n - j] - bIm[j] * bIm[n - j];
        sumIm += bRe[j] * bIm[n - j] + bIm[j] * bRe[n - j];
      }
      lossRe += variance * sumRe;
      lossIm += variance * sumIm;
    }
    onceRe = warp * onceRe - lossRe - speed * bRe[n];
    onceIm = warp * onceIm - lossIm - speed * bIm[n];
    twiceRe = warp * twiceRe + onceRe;
    twiceIm = warp * twiceIm + onceIm;
    bRe[n + 1] = twiceRe * unit * RECIPROCALS[n + 1];
    bIm[n + 1] = twiceIm * unit * RECIPROCALS[n + 1];
  }
  integrate(order);
}

/** Makes `step` one in which B stays as it is. */
export function restStep(re: number, im: number, order: number): void {
  bRe.fill(0)[0] = re;
  bIm.fill(0)[0] = im;
  step.warp = 0;
  integrate(order);
}

function integrate(order: number): void {
  const { unit, warp } = step;
  for (let n = 0, onceRe = 0, onceIm = 0, twiceRe = 0, twiceIm = 0; n <= order; n++) {
    onceRe = warp * onceRe + bRe[n];
    onceIm = warp * onceIm + bIm[n];
    twiceRe = warp * twiceRe + onceRe;
    twiceIm = warp * twiceIm + onceIm;
    integralRe[n] = twiceRe * unit * RECIPROCALS[n + 1];
    integralIm[n] = twiceIm * unit * RECIPROCALS[n + 1];
  }
}
