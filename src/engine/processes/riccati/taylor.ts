import { AccuracyError } from '../../errors';
import { MutableComplex } from '../../math/mutableComplex';
import { doubles, youngList } from '../../math/v8Arrays';
import { DEAD_EXPONENT, type Exponent, type ExponentAccuracy } from '../exponent';
import type { AffineState, RiccatiEquation } from './equation';

const MAX_ORDER = 14;
const MAX_STEPS = 1500;
const RECIPROCALS = Float64Array.from({ length: MAX_ORDER + 2 }, (_, n) => 1 / n);

// Taylor coefficients, in units of the last step, of b, of H = h(offset − eta·b) and of W = Y·H + linear·(offset − eta·b).
const bRe = new Float64Array(MAX_ORDER + 1);
const bIm = new Float64Array(MAX_ORDER + 1);
const hRe = new Float64Array(MAX_ORDER + 1);
const hIm = new Float64Array(MAX_ORDER + 1);
const wRe = new Float64Array(MAX_ORDER + 1);
const wIm = new Float64Array(MAX_ORDER + 1);
const scratch = new MutableComplex();

/**
 * A Riccati exponent by Taylor steps, whose polynomials give every horizon between the steps. Steps are taken as far as
 * they are asked for, and each depends only on the one before. Once b is so near its fixed point that the equation is
 * linear, the rest is in closed form, so a stiff equation costs no more than a mild one.
 */
export class SteppedExponent implements Exponent {
  private readonly order: number;
  /** Per step: its end, its start, the reciprocal of its unit of time, and the exponent's coefficients. */
  private readonly steps = youngList<number[]>();
  private readonly constant = new MutableComplex();
  /** The point reached: its horizon, b, the exponent, and a guess of the next step. */
  private horizon = 0;
  private readonly b = new MutableComplex().set(0, 0);
  private readonly exponent = new MutableComplex().set(0, 0);
  private unit = NaN;
  /** The equation's slope in b at the point reached. */
  private readonly rate = new MutableComplex();
  /** Past the last step the exponent is `exponent` + slope·τ + transient·(e^(rate·τ) − 1). */
  private tail: { readonly slope: MutableComplex; readonly transient: MutableComplex } | null = null;

  constructor(
    private readonly state: AffineState,
    private readonly equation: RiccatiEquation,
    private readonly accuracy: ExponentAccuracy,
  ) {
    this.order = Math.min(MAX_ORDER, 4 + Math.ceil(-0.38 * Math.log(accuracy.tolerance)));
    const { constant } = this;
    if (state.jumps) state.jumps.apply(constant.set(equation.offsetRe, equation.offsetIm));
    else constant.set(0, 0);
    constant.set(equation.sourceRe - constant.re, equation.sourceIm - constant.im);
  }

  at(s: number, out: MutableComplex): void {
    while (s >= this.horizon && !this.tail) this.advance();
    if (this.tail && s >= this.horizon) {
      const { slope, transient } = this.tail;
      const elapsed = s - this.horizon;
      out
        .set(this.rate.re * elapsed, this.rate.im * elapsed)
        .expm1()
        .times(transient.re, transient.im);
      out.set(out.re + this.exponent.re + slope.re * elapsed, out.im + this.exponent.im + slope.im * elapsed);
      return;
    }
    const { steps } = this;
    let index = 0;
    while (s >= steps[index][0]) index++;
    const step = steps[index];
    const x = (s - step[1]) * step[2];
    let re = 0;
    let im = 0;
    for (let i = step.length - 2; i > 2; i -= 2) {
      re = re * x + step[i];
      im = im * x + step[i + 1];
    }
    out.set(re, im);
  }

  private advance(): void {
    const { state, b, rate, exponent, equation } = this;
    const { tolerance, isAbsolute } = this.accuracy;
    const lasting = exponent.re - (1 - equation.lastingShare) * state.start * b.re;
    if (isAbsolute && lasting < DEAD_EXPONENT) return this.stop(-Infinity);

    let driftRe = this.constant.re + (state.variance / 2) * (b.re * b.re - b.im * b.im);
    let driftIm = this.constant.im + state.variance * b.re * b.im;
    driftRe -= equation.speedRe * b.re - equation.speedIm * b.im;
    driftIm -= equation.speedRe * b.im + equation.speedIm * b.re;
    rate.set(state.variance * b.re - equation.speedRe, state.variance * b.im - equation.speedIm);
    let curvature = state.variance;
    if (state.jumps) {
      const { Y, linear, tempering } = state.jumps;
      const zRe = equation.offsetRe - state.eta * b.re;
      const zIm = equation.offsetIm - state.eta * b.im;
      if (zIm === 0 && zRe + tempering <= 0) return this.stop(Infinity);
      state.jumps.apply(scratch.set(zRe, zIm));
      driftRe += hRe[0] = scratch.re;
      driftIm += hIm[0] = scratch.im;
      wRe[0] = Y * hRe[0] + linear * zRe;
      wIm[0] = Y * hIm[0] + linear * zIm;
      scratch.set(wRe[0], wIm[0]).over(zRe + tempering, zIm);
      rate.set(rate.re - state.eta * scratch.re, rate.im - state.eta * scratch.im);
      scratch.set((Y - 1) * scratch.re + linear, (Y - 1) * scratch.im).over(zRe + tempering, zIm);
      curvature += state.eta * state.eta * (Math.abs(scratch.re) + Math.abs(scratch.im));
    }
    const drift = Math.abs(driftRe) + Math.abs(driftIm);
    const speed = Math.abs(rate.re) + Math.abs(rate.im);
    const allowed = isAbsolute ? Math.min(1e-4, tolerance * Math.exp(-lasting)) : tolerance;

    if (drift === 0 || rate.re < -0.01 * speed - 1e-3) {
      // An error in the fixed point feeds the exponent for good: until the transform dies, or for 30 years.
      const gap = drift === 0 ? 0 : drift / speed;
      const feed = isAbsolute ? Math.min(30 * state.inflow, 1 / Math.abs(b.re)) : 30 * state.inflow;
      const bend = gap * gap * curvature;
      if (bend * (state.start + feed) <= allowed * speed && bend <= 1e-3 * drift) return this.settle(driftRe, driftIm);
    }

    const quickness = speed + Math.sqrt(drift * curvature) + 0.1;
    if (this.steps.length === 0) this.unit = 1 / quickness;
    this.expand(driftRe, driftIm);
    const size = Math.abs(b.re) + Math.abs(b.im) + drift / quickness;
    const weight = state.start + state.inflow * (rate.re < -0.5 ? -1 / rate.re : 2);
    // The first term left out is several times smaller than the last one kept.
    this.record(Math.min((4 * allowed) / weight, 1e-4 * size) + 1e-15 * size);
  }

  /** Fills the Taylor coefficients of b. Those of H follow from (λ + z)·H′ = W·z′, with z = offset − eta·b. */
  private expand(driftRe: number, driftIm: number): void {
    const { order, unit } = this;
    const { variance, eta, jumps } = this.state;
    const { speedRe, speedIm, offsetRe, offsetIm } = this.equation;
    bRe[0] = this.b.re;
    bIm[0] = this.b.im;
    bRe[1] = driftRe * unit;
    bIm[1] = driftIm * unit;
    if (jumps) scratch.set(-eta, 0).over(jumps.tempering + offsetRe - eta * bRe[0], offsetIm - eta * bIm[0]);
    const { re: gainRe, im: gainIm } = scratch;
    for (let n = 1; n < order; n++) {
      let re = speedIm * bIm[n] - speedRe * bRe[n];
      let im = -speedRe * bIm[n] - speedIm * bRe[n];
      if (variance > 0) {
        let squareRe = 0;
        let squareIm = 0;
        let j = 0;
        for (; 2 * j < n; j++) {
          squareRe += bRe[j] * bRe[n - j] - bIm[j] * bIm[n - j];
          squareIm += bRe[j] * bIm[n - j] + bIm[j] * bRe[n - j];
        }
        if (2 * j === n) {
          squareRe += (bRe[j] * bRe[j] - bIm[j] * bIm[j]) / 2;
          squareIm += bRe[j] * bIm[j];
        }
        re += variance * squareRe;
        im += variance * squareIm;
      }
      if (jumps) {
        let sumRe = 0;
        let sumIm = 0;
        for (let j = 1; j <= n; j++) {
          const rest = n - j;
          const mixRe = j * wRe[rest] - rest * hRe[rest];
          const mixIm = j * wIm[rest] - rest * hIm[rest];
          sumRe += bRe[j] * mixRe - bIm[j] * mixIm;
          sumIm += bRe[j] * mixIm + bIm[j] * mixRe;
        }
        re += hRe[n] = (sumRe * gainRe - sumIm * gainIm) * RECIPROCALS[n];
        im += hIm[n] = (sumRe * gainIm + sumIm * gainRe) * RECIPROCALS[n];
        wRe[n] = jumps.Y * hRe[n] - jumps.linear * eta * bRe[n];
        wIm[n] = jumps.Y * hIm[n] - jumps.linear * eta * bIm[n];
      }
      bRe[n + 1] = re * unit * RECIPROCALS[n + 1];
      bIm[n + 1] = im * unit * RECIPROCALS[n + 1];
    }
  }

  /** Takes the longest step whose last term stays within `allowed`, and keeps the exponent's polynomial over it. */
  private record(allowed: number): void {
    const { order, unit, steps, exponent } = this;
    const { start, inflow } = this.state;
    const last = Math.abs(bRe[order]) + Math.abs(bIm[order]);
    const before = Math.abs(bRe[order - 1]) + Math.abs(bIm[order - 1]);
    let x = Math.min(20, Math.exp(Math.log(allowed / last) / order));
    // The last coefficient may be small by chance, as in an odd function.
    if (before > 30 * last * x) x = Math.min(x, Math.exp(Math.log((30 * allowed) / before) / (order - 1)));
    const end = this.horizon + x * unit;
    if (!(x * unit > 1e-7 * this.horizon) || steps.length > MAX_STEPS) {
      if (this.b.im === 0 && !(this.b.re <= 0)) return this.stop(Infinity);
      throw new AccuracyError("the model's transform cannot be followed to its tolerance at these parameters");
    }
    const step = doubles(2 * order + 5);
    steps.push(step);
    step[0] = end;
    step[1] = this.horizon;
    step[2] = 1 / unit;
    let sumRe = (step[3] = exponent.re);
    let sumIm = (step[4] = exponent.im);
    let power = 1;
    let re = bRe[0];
    let im = bIm[0];
    for (let n = 1; n <= order; n++) {
      const feed = inflow * unit * RECIPROCALS[n];
      const termRe = start * bRe[n] + feed * bRe[n - 1];
      const termIm = start * bIm[n] + feed * bIm[n - 1];
      step[2 * n + 3] = termRe;
      step[2 * n + 4] = termIm;
      power *= x;
      sumRe += termRe * power;
      sumIm += termIm * power;
      re += bRe[n] * power;
      im += bIm[n] * power;
    }
    exponent.set(sumRe, sumIm);
    this.b.set(re, im);
    this.horizon = end;
    this.unit *= x;
  }

  /** From here on b = fixed + gap·e^(rate·τ), with gap = b′/rate. */
  private settle(driftRe: number, driftIm: number): void {
    const { start, inflow } = this.state;
    const { rate, b } = this;
    if (driftRe === 0 && driftIm === 0) rate.set(-1, 0);
    const transient = new MutableComplex().set(driftRe, driftIm).over(rate.re, rate.im);
    const slope = new MutableComplex().set(inflow * (b.re - transient.re), inflow * (b.im - transient.im));
    scratch.set(inflow, 0).over(rate.re, rate.im);
    this.tail = { slope, transient: transient.times(start + scratch.re, scratch.im) };
  }

  /** From here on the transform is 0, or infinite. */
  private stop(exponent: number): void {
    this.exponent.set(exponent, 0);
    this.b.set(0, 0);
    this.settle(0, 0);
  }
}
