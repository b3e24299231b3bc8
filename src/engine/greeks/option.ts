import { DAYS_PER_YEAR } from '../curves';
import { InputError } from '../errors';
import type { OptionType } from '../market/types';
import { logMoneyness } from '../math/black';
import { validModel } from '../models/model';
import { foldName, modelDefinition } from '../models/registry';
import { canonicalName, entriesOf } from '../models/text';
import type { Model } from '../models/types';
import { checkNumber, POSITIVE } from '../numberRules';
import { checkType } from '../pricing/checks';
import type { ExpiryTerms } from '../pricing/strike';
import type { Slice } from '../slice';
import { blackGreeks } from './black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from './bumps';
import { slopeAtZero, SMOOTH_STEP } from './difference';
import { volPointsPerScale } from './slices';

export const GREEK_NAMES = [
  'delta',
  'gamma',
  'theta',
  'rho',
  'vega',
  'vanna',
  'volga',
  'blackDelta',
  'modelVega',
] as const;
export type GreekName = (typeof GREEK_NAMES)[number];

export function greekNamed(text: string): GreekName | undefined {
  const folded = foldName(String(text));
  return GREEK_NAMES.find((name) => name.toLowerCase() === folded);
}

/** A model's parameters and shift knots, as they are named beside the Greeks: the correlation `rho` is `rhoU`. */
export function sensitivityNames(model: Model): string[] {
  const names = entriesOf(model).map(([name]) => (name === 'rho' ? 'rhoU' : name));
  return names.filter((name) => !/^(spot|rate|dividend)/.test(name));
}

/** One option's risk, in desk units. Each figure is computed when it is asked for. */
export abstract class OptionRisk {
  protected readonly model: Model;

  constructor(
    model: Model,
    protected readonly t: number,
    protected readonly type: OptionType,
    protected readonly strike: number,
    /** The relative step of a finite difference. */
    private readonly step = SMOOTH_STEP,
  ) {
    this.model = validModel(model);
    checkType(type);
    checkNumber('strike', strike, POSITIVE);
  }

  protected abstract terms(): ExpiryTerms;
  protected abstract slice(): Slice;
  /** Per percentage point of the rate. */
  protected abstract rho(): number;
  /** The present value at a nearby model or expiry, with every other input as it was given. */
  protected abstract valueAt(model: Model, t: number): number;

  /** One of `GREEK_NAMES`, in any case. */
  greek(asked: GreekName): number {
    const name = greekNamed(asked);
    if (!name) throw new InputError(`the Greek is "${asked}"; it must be one of ${GREEK_NAMES.join(', ')}`);
    if (name === 'delta' && this.t === 0) return this.greek('blackDelta');
    if (name === 'vega' || name === 'vanna' || name === 'volga' || name === 'blackDelta') {
      const vol = this.t === 0 ? 0 : this.slice().totalVol(this.k()) / Math.sqrt(this.t);
      return blackGreeks({ ...this.terms(), type: this.type, strike: this.strike, vol })[name];
    }
    if (name === 'modelVega') return this.modelVega();
    return this.t === 0 ? 0 : this[name]();
  }

  /** The plain derivative of the price in a parameter or shift knot. */
  sensitivity(parameter: string): number {
    const { model } = this;
    const name = canonicalName(modelDefinition(model.name), parameter) ?? '';
    if (!(name in model.parameters) && !sensitivityNames(model).includes(name)) {
      const names = [...GREEK_NAMES, ...sensitivityNames(model)].join(', ');
      throw new InputError(`which is "${parameter}"; it must be one of ${names}`);
    }
    return this.derivative(name);
  }

  protected k(): number {
    return logMoneyness(this.terms().forward, this.strike);
  }

  /**
   * Per point of the underlying, with the parameters held still. The distribution of X = ln(S/F) then stays as it is, so
   * with k = ln(K/F) and c the call per unit forward, ∂C/∂F = c + e^k·P(X > k) and ∂²C/∂F² = e^k·density(k)/F.
   */
  protected delta(): number {
    const [{ spot, forward, discount }, slice, k] = [this.terms(), this.slice(), this.k()];
    const outOfTheMoney = slice.outOfTheMoney(k) + Math.exp(k) * (k < 0 ? -slice.below(k) : slice.above(k));
    const parity = this.type === 'C' ? Number(k < 0) : -Number(k >= 0);
    return ((discount * forward) / spot) * (outOfTheMoney + parity);
  }

  protected gamma(): number {
    const { spot, discount } = this.terms();
    return (discount * this.strike * this.slice().density(this.k())) / spot ** 2;
  }

  /** Per calendar day. It looks back in t, the way that time passes, so a knot of a curve at t does not blur it. */
  protected theta(): number {
    const { model, t } = this;
    const step = 4 * this.step * t;
    const at = (steps: number): number | null => (steps < 0 ? null : this.valueAt(model, t - steps * step));
    return (slopeAtZero(at) ?? NaN) / (step * DAYS_PER_YEAR);
  }

  private modelVega(): number {
    const slope = volPointsPerScale(this.model);
    if (!(slope > 0)) throw new InputError('modelVega is undefined, since this model has no variance to scale');
    return this.derivative(VARIANCE_SCALE) / slope;
  }

  protected derivative(name: string): number {
    return applyStencil(stencilOf(this.model, name, this.step), (model) => this.valueAt(model, this.t));
  }
}
