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
import type { Address } from '../math/kernels';
import { MutableComplex } from '../math/mutableComplex';
import { normalCdf, normalPdf } from '../math/normal';
import { Resident } from '../math/workspace';
import type { Exponents } from '../processes/exponent';
import { Characteristic, type Horizon } from './characteristic';
import type { FrequencyLine } from './frequencies';
import { MAX_PANELS, MAX_STRIKES, panelSpace } from './panels';

const HIGHEST_FREQUENCY = 2 ** 60;
/** Below this total variance nothing moves, to working accuracy. */
const LEAST_VARIANCE = 1e-30;
const NO_HORIZONS: readonly Horizon[] = [];

export class Inversion {
  /** Whether the index does not move at all. */
  readonly isStill: boolean;
  private readonly room = panelSpace();
  private readonly rule: Address;
  /** Four numbers for each panel: its centre, its half-width, the frequency taken out of it, and its rule for business time. */
  private readonly layout: number[] = [];
  private panels = 0;
  /** The panels' coefficients. */
  private readonly coefficients: Resident;
  private readonly characteristic: Characteristic;
  private readonly totalVol: number;
  /** The error allowed in a panel's integral. */
  private readonly allowed: number;
  /** While it is built: the last panel's rule and carrier, and where the next panel's coefficients go. */
  private level: number;
  private carrier = 0;
  private next = this.room.panels;

  /** @param reach about how far from the line the transform's nearest singularity lies */
  constructor(
    readonly line: FrequencyLine,
    horizon: Horizon,
    reach: number,
  ) {
    const { alpha, order, accuracy } = line;
    this.rule = this.room.rule(accuracy.panelSize);
    this.characteristic = new Characteristic(line, horizon);
    const { logMoment, momentLevel } = this.characteristic;
    if (!(logMoment < Infinity)) throw new AccuracyError(`the index has no moment of order ${alpha}`);
    const variance = Math.max(0, (2 * logMoment) / (alpha * (alpha - 1)));
    if (variance === Infinity) throw new AccuracyError('variance grows past any number by this expiry');
    this.isStill = !(variance > LEAST_VARIANCE);
    this.totalVol = Math.sqrt(variance);
    this.level = Math.max(0, momentLevel - 1);
    const width = order === 2 ? Math.max(1, 0.01 / this.totalVol) : Math.max(1, Math.abs(alpha)) ** (order - 1);
    this.allowed = accuracy.tolerance * width;
    if (!this.isStill) {
      const head = (accuracy.panelSize / 16) * Math.min(2.5 / this.totalVol, 1.5 * reach);
      this.cover(2 ** Math.floor(Math.log2(head)));
    }
    this.characteristic.liftBudget();
    this.coefficients = this.room.space.keep(this.room.panels, this.next);
  }

  /** The out-of-the-money price, the probability beyond k on k's side of 0, or the density, by the line's order. */
  value(k: number): number {
    const { totalVol } = this;
    const gap = this.integral(this.coefficients, k);
    if (this.line.order === 0) return outOfTheMoneyPrice(k, totalVol) + gap;
    const standardised = k / totalVol + totalVol / 2;
    if (this.line.order === 2) return normalPdf(standardised) / totalVol + gap;
    return k < 0 ? normalCdf(standardised) - gap : normalCdf(-standardised) + gap;
  }

  /** An estimate of the error of `value`. */
  error(k: number): number {
    return 3 * this.allowed * this.scale(k);
  }

  /**
   * The first-order changes in prices towards nearby models. A price is linear in the transform, so they are the same
   * integral of the transform's changes, on the same panels.
   * @param line this one's, with the changes towards each nearby model's inner process
   * @param nearby each model's horizon
   * @param out for each model, receives the change at ks[i] at index `offset + i`
   */
  priceChanges(
    line: FrequencyLine,
    nearby: readonly Horizon[],
    ks: Float64Array,
    out: readonly Float64Array[],
    offset: number,
  ): void {
    const { space, integrals, ks: ownKs } = this.room;
    for (let from = 0; from < ks.length; from += MAX_STRIKES) {
      const count = Math.min(MAX_STRIKES, ks.length - from);
      space.write(ownKs, ks, from, count);
      space.kernels.zero(integrals, (nearby.length * count + 1) >> 1);
      this.sampleChanges(line, nearby, (changes, centre, halfWidth, carrier) =>
        space.kernels.addIntegrals(
          this.rule,
          centre,
          halfWidth,
          carrier,
          changes,
          nearby.length,
          ownKs,
          count,
          integrals,
        ),
      );
      for (let i = 0; i < count; i++) {
        const scale = this.scale(ks[from + i]);
        for (let d = 0; d < nearby.length; d++)
          out[d][offset + from + i] = scale * space.doubles[(integrals >> 3) + d * count + i];
      }
    }
  }

  /** As `priceChanges`, for the one change from `ends[0]` to `ends[1]`, at strikes that are not yet known. */
  priceChangeBetween(line: FrequencyLine, ends: readonly Horizon[]): (k: number) => number {
    const { rule, room } = this;
    const { kernels } = room.space;
    const size = line.nodes.length;
    let next = room.panels;
    this.sampleChanges(line, ends, (changes, _, halfWidth, carrier) => {
      kernels.addScaled(changes + 16 * size, changes, -1, size);
      kernels.fitPanel(rule, changes + 16 * size, halfWidth, carrier, next);
      next = kernels.keepPanel(rule, next, 0);
    });
    const coefficients = room.space.keep(room.panels, next);
    return (k) => this.integral(coefficients, k);
  }

  /** Visits each panel with the integrand's changes at its nodes, one nearby model after another. */
  private sampleChanges(
    line: FrequencyLine,
    nearby: readonly Horizon[],
    visit: (changes: Address, centre: number, halfWidth: number, carrier: number) => void,
  ): void {
    const { space, values, shiftChanges } = this.room;
    const { shiftVariance } = this.characteristic.horizon;
    space.write(
      shiftChanges,
      nearby.map((other) => other.shiftVariance - shiftVariance),
    );
    for (let at = 0; at < this.layout.length; at += 4) {
      const [centre, halfWidth, carrier, level] = this.layout.slice(at, at + 4);
      this.sample(line.panel(centre, halfWidth), centre, halfWidth, level, nearby);
      visit(values + 16 * line.nodes.length, centre, halfWidth, carrier);
    }
  }

  private integral(coefficients: Resident, k: number): number {
    const { space } = this.room;
    space.makeRoom();
    return space.kernels.integrate(this.rule, coefficients.addressIn(space), this.panels, k) * this.scale(k);
  }

  private scale(k: number): number {
    const { alpha, order } = this.line;
    return Math.exp(this.characteristic.logScale + ((order === 0 ? 1 : 0) - alpha) * k) / Math.PI;
  }

  private cover(head: number): void {
    const { space, sizes } = this.room;
    this.refine(head / 2, head / 2);
    for (let edge = head; ; edge *= 2) {
      // The integrand falls at least as fast past the last panel as over its second half.
      const middleSize = space.doubles[sizes >> 3];
      const lastSize = space.doubles[(sizes >> 3) + 1];
      const decay = Math.log(middleSize / lastSize) / this.layout[4 * this.panels - 3];
      const length = decay * edge > 2 ? 1 / (decay - 1 / edge) : Math.max(edge, 1, Math.abs(this.line.alpha));
      if (lastSize * length < this.allowed) return;
      if (!(edge < HIGHEST_FREQUENCY)) {
        throw new AccuracyError("the index's distribution is too sharply peaked for its transform to be inverted");
      }
      this.refine(1.5 * edge, edge / 2);
    }
  }

  private refine(centre: number, halfWidth: number): void {
    const { rule, allowed } = this;
    const { space, values } = this.room;
    const level = this.characteristic.levelFor(centre, halfWidth, Math.max(0, this.level - 1));
    this.sample(this.line.panel(centre, halfWidth), centre, halfWidth, level, NO_HORIZONS);
    let error = space.kernels.fitPanel(rule, values, halfWidth, this.carrier, this.next);
    if (!(error < allowed)) {
      const slope = this.phaseSlope(halfWidth);
      const steadied = space.kernels.fitPanel(rule, values, halfWidth, slope, this.next);
      if (steadied < Math.max(0.1 * error, allowed)) {
        error = steadied;
        this.carrier = slope;
      }
    }
    if (this.panels >= MAX_PANELS || !(error < Infinity) || (error >= allowed && halfWidth < 1e-5 * (centre + 1e-3))) {
      throw new AccuracyError('the Fourier integral does not converge at these parameters');
    }
    if (error < allowed) {
      this.level = level;
      this.next = space.kernels.keepPanel(rule, this.next, allowed / 2);
      this.layout.push(centre, halfWidth, this.carrier, level);
      this.panels++;
      return;
    }
    this.refine(centre - halfWidth / 2, halfWidth / 2);
    this.refine(centre + halfWidth / 2, halfWidth / 2);
  }

  /** Fills the panel space's `values` with the integrand at a panel's nodes, and then with each of its changes. */
  private sample(
    exponents: Exponents,
    centre: number,
    halfWidth: number,
    level: number,
    nearby: readonly Horizon[],
  ): void {
    const { alpha, order } = this.line;
    const { logMoment, logScale, horizon } = this.characteristic;
    const { space, shiftChanges, values, sizes } = this.room;
    this.characteristic.sample(exponents, level, nearby);
    space.kernels.integrand(
      this.rule,
      centre,
      halfWidth,
      alpha,
      order,
      logMoment - logScale,
      this.totalVol * this.totalVol,
      horizon.shiftVariance,
      shiftChanges,
      1 + nearby.length,
      values,
      sizes,
    );
  }

  /** The rate at which the integrand's phase turns. Each gap between nodes, from the narrowest on, sharpens it. */
  private phaseSlope(halfWidth: number): number {
    const { nodes } = this.line;
    const { doubles } = this.room.space;
    const rotation = new MutableComplex();
    let slope = this.carrier;
    for (let j = 1, at = (this.room.values >> 3) + 2; j < nodes.length / 2; j++, at += 2) {
      const gap = halfWidth * (nodes[j] - nodes[j - 1]);
      rotation.set(0, -slope * gap).cis();
      rotation.times(doubles[at], doubles[at + 1]).times(doubles[at - 2], -doubles[at - 1]);
      slope += Math.atan2(rotation.im, rotation.re) / gap;
    }
    return slope;
  }
}
