/**
 * Fourier inversion along Im m = −alpha, after Lewis (2001), with Black's model as a control variate. With z = alpha + iu
 * and Δ the model's characteristic function less Black's,
 *
 *     price   − Black's = (e^((1−alpha)·k)/π)·Re ∫₀^∞ e^(−iuk)·Δ/(z·(z − 1)) du
 *     P(X > k) − Black's = (e^(−alpha·k)/π)·Re ∫₀^∞ e^(−iuk)·Δ/z du
 *     density − Black's = (e^(−alpha·k)/π)·Re ∫₀^∞ e^(−iuk)·Δ du.
 *
 * Δ is 0 at both poles, so one formula serves every alpha, for calls and puts alike. Black's variance is the one that
 * makes Δ vanish at u = 0. Panels double in width until the transform has died, and each is halved until it is resolved.
 */
import { AccuracyError } from '../errors';
import { outOfTheMoneyPrice } from '../math/black';
import { MutableComplex } from '../math/mutableComplex';
import { normalCdf, normalPdf } from '../math/normal';
import { youngList } from '../math/v8Arrays';
import { Characteristic, type Horizon } from './characteristic';
import { integrate, Panel, type PanelShape } from './filon';
import type { FrequencyLine } from './frequencies';

const HIGHEST_FREQUENCY = 2 ** 60;
const MAX_PANELS = 1500;
/** Below this total variance nothing moves, to working accuracy. */
const LEAST_VARIANCE = 1e-30;

const values = new Float64Array(64);
const steadyValues = new Float64Array(64);
const term = new MutableComplex();

/** The choices behind one inversion. Repeating them at nearby parameters makes the result a smooth function of those. */
export interface Layout {
  readonly momentLevel: number;
  readonly panels: readonly PanelShape[];
  /** For each panel, the rule of the clock's distribution. */
  readonly levels: readonly number[];
}

export class Inversion {
  readonly layout: Layout;
  /** Whether the index does not move at all. */
  readonly isStill: boolean;
  private readonly levels: number[] = [];
  private readonly panels = youngList<Panel>();
  private readonly characteristic: Characteristic;
  private readonly totalVol: number;
  /** The error allowed in a panel's integral. */
  private readonly allowed: number;
  private level: number;
  private carrier = 0;
  /** The sizes of the transforms at the last nodes sampled, times the kernel: the last and the one at mid-panel. */
  private lastSize = NaN;
  private middleSize = NaN;

  /**
   * @param reach about how far from the line the transform's nearest singularity lies
   * @param layout choices to repeat, in place of making them
   */
  constructor(
    private readonly line: FrequencyLine,
    horizon: Horizon,
    reach: number,
    layout?: Layout,
  ) {
    const { alpha, order, accuracy } = line;
    this.characteristic = new Characteristic(line, horizon, layout?.momentLevel);
    const { logMoment, momentLevel } = this.characteristic;
    if (!(logMoment < Infinity)) throw new AccuracyError(`the index has no moment of order ${alpha}`);
    const variance = Math.max(0, (2 * logMoment) / (alpha * (alpha - 1)));
    if (variance === Infinity) throw new AccuracyError('variance grows past any number by this expiry');
    this.isStill = !(variance > LEAST_VARIANCE);
    this.totalVol = Math.sqrt(variance);
    this.layout = layout ?? { momentLevel, panels: this.panels, levels: this.levels };
    this.level = Math.max(0, momentLevel - 1);
    const width = order === 2 ? Math.max(1, 0.01 / this.totalVol) : Math.max(1, Math.abs(alpha)) ** (order - 1);
    this.allowed = accuracy.tolerance * width;

    if (layout) {
      layout.panels.forEach(({ centre, halfWidth, carrier, terms }, index) => {
        this.sample(centre, halfWidth, layout.levels[index]);
        this.panels.push(Object.assign(this.fit(centre, halfWidth, carrier), { terms }));
      });
    } else if (!this.isStill) {
      const head = (accuracy.rule.size / 16) * Math.min(2.5 / this.totalVol, 1.5 * reach);
      this.cover(2 ** Math.floor(Math.log2(head)));
    }
  }

  /** The out-of-the-money price, the probability beyond k on k's side of 0, or the density, by the line's order. */
  value(k: number): number {
    const { totalVol } = this;
    const gap = integrate(this.panels, k) * this.scale(k);
    if (this.line.order === 0) return outOfTheMoneyPrice(k, totalVol) + gap;
    const standardised = k / totalVol + totalVol / 2;
    if (this.line.order === 2) return normalPdf(standardised) / totalVol + gap;
    return k < 0 ? normalCdf(standardised) - gap : normalCdf(-standardised) + gap;
  }

  /** An estimate of the error of `value`. */
  error(k: number): number {
    return 3 * this.allowed * this.scale(k);
  }

  private scale(k: number): number {
    const { alpha, order } = this.line;
    return Math.exp(this.characteristic.logScale + ((order === 0 ? 1 : 0) - alpha) * k) / Math.PI;
  }

  private cover(head: number): void {
    this.refine(head / 2, head / 2);
    for (let edge = head; ; edge *= 2) {
      // The integrand falls at least as fast past the last panel as over its second half.
      const { halfWidth } = this.panels[this.panels.length - 1];
      const decay = Math.log(this.middleSize / this.lastSize) / halfWidth;
      const length = decay * edge > 2 ? 1 / (decay - 1 / edge) : Math.max(edge, 1, Math.abs(this.line.alpha));
      if (this.lastSize * length < this.allowed) return;
      if (!(edge < HIGHEST_FREQUENCY)) {
        throw new AccuracyError("the index's distribution is too sharply peaked for its transform to be inverted");
      }
      this.refine(1.5 * edge, edge / 2);
    }
  }

  private refine(centre: number, halfWidth: number): void {
    const level = this.characteristic.levelFor(centre, halfWidth, Math.max(0, this.level - 1));
    this.sample(centre, halfWidth, level);
    let panel = this.fit(centre, halfWidth, this.carrier);
    if (!(panel.error < this.allowed)) {
      const steadied = this.fit(centre, halfWidth, this.phaseSlope(halfWidth));
      if (steadied.error < Math.max(0.1 * panel.error, this.allowed)) panel = steadied;
      this.carrier = panel.carrier;
    }
    if (panel.error < this.allowed) {
      this.level = level;
      panel.trim(this.allowed / 2);
      this.panels.push(panel);
      this.levels.push(level);
      return;
    }
    if (this.panels.length > MAX_PANELS || !(panel.error < Infinity) || halfWidth < 1e-5 * (centre + 1e-3)) {
      throw new AccuracyError('the Fourier integral does not converge at these parameters');
    }
    this.refine(centre - halfWidth / 2, halfWidth / 2);
    this.refine(centre + halfWidth / 2, halfWidth / 2);
  }

  /** Fills `values` with the integrand at a panel's nodes. */
  private sample(centre: number, halfWidth: number, level: number): void {
    const { alpha, order, accuracy } = this.line;
    const { nodes, size } = accuracy.rule;
    const { logMoment, logScale } = this.characteristic;
    const variance = this.totalVol * this.totalVol;
    this.characteristic.sample(centre, halfWidth, level, values);
    for (let j = 0; j < size; j++) {
      const u = centre + halfWidth * nodes[j];
      const logBlack = logMoment - logScale - (variance * u * u) / 2;
      if (logBlack < -40) term.set(0, 0);
      else if (alpha === 0.5) term.set(Math.exp(logBlack), 0);
      else term.set(logBlack, variance * u * (alpha - 0.5)).exp();
      const re = values[2 * j];
      const im = values[2 * j + 1];
      const kernelRe = order === 0 ? alpha * (alpha - 1) - u * u : order === 1 ? alpha : 1;
      const kernelIm = order === 0 ? u * (2 * alpha - 1) : order === 1 ? u : 0;
      if (j === size / 2 || j >= size - 3) {
        const square = re * re + im * im + term.re * term.re + term.im * term.im;
        const magnitude = Math.sqrt(square / (kernelRe * kernelRe + kernelIm * kernelIm));
        if (j === size / 2) this.middleSize = magnitude;
        else this.lastSize = j === size - 3 ? magnitude / 4 : Math.max(this.lastSize, magnitude);
      }
      term.set(re - term.re, im - term.im).over(kernelRe, kernelIm);
      values[2 * j] = term.re;
      values[2 * j + 1] = term.im;
    }
  }

  private fit(centre: number, halfWidth: number, carrier: number): Panel {
    const { rule } = this.line.accuracy;
    for (let j = 0; j < rule.size && carrier !== 0; j++) {
      term.set(0, -carrier * halfWidth * rule.nodes[j]).cis();
      steadyValues[2 * j] = term.times(values[2 * j], values[2 * j + 1]).re;
      steadyValues[2 * j + 1] = term.im;
    }
    return new Panel(rule, centre, halfWidth, carrier, carrier === 0 ? values : steadyValues);
  }

  /** The rate at which the phase of `values` turns. Each gap between nodes, from the narrowest on, sharpens it. */
  private phaseSlope(halfWidth: number): number {
    const { nodes, size } = this.line.accuracy.rule;
    let slope = this.carrier;
    for (let j = 1; j < size / 2; j++) {
      const gap = halfWidth * (nodes[j] - nodes[j - 1]);
      term.set(0, -slope * gap).cis();
      term.times(values[2 * j], values[2 * j + 1]).times(values[2 * j - 2], -values[2 * j - 1]);
      slope += Math.atan2(term.im, term.re) / gap;
    }
    return slope;
  }
}
