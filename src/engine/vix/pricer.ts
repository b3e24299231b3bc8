import { LRUCache } from 'lru-cache';
import { AccuracyError } from '../errors';
import { logMoneyness, outOfTheMoneyTotalVol, totalVega } from '../math/black';
import { dynamicsOf } from '../models/model';
import { hasOuterClock, modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { cellGrain, type Grain, PRECISE, STANDARD } from '../processes/resolution';
import { Assembly } from './distribution';
import { vixLaw } from './law';
import { vixLevel } from './level';

/** The law of VIX at one expiry. Levels, strikes and prices are in VIX points, and prices are undiscounted. */
export interface VixSlice {
  readonly future: number;
  call(strike: number): number;
  put(strike: number): number;
  /** P(VIX > strike). */
  above(strike: number): number;
  /** Per VIX point. */
  density(strike: number): number;
  /** E f(VIX), for a smooth f. */
  expectation(f: (level: number) => number): number;
  /** The error of a price far from the money. */
  readonly wingError: number;
  /** The same law at a finer resolution, or `null` if this is the finest. */
  sharper(): VixSlice | null;
}

function knownSlice(level: number): VixSlice {
  return {
    future: level,
    call: (strike) => Math.max(0, level - strike),
    put: (strike) => Math.max(0, strike - level),
    above: (strike) => (level > strike ? 1 : 0),
    density: () => 0,
    expectation: (f) => f(level),
    wingError: 0,
    sharper: () => null,
  };
}

const modelNumbers = new WeakMap<Model, number>();
let modelCount = 0;
const assemblies = new LRUCache<string, Assembly>({ max: 4 });
/** A refusal is kept too, since it may have taken a second to reach. */
const slices = new LRUCache<string, VixSlice | AccuracyError>({ max: 512, maxSize: 24e6 });

/** Measured against finer laws, at prices from 1e-6 to 1e-2. */
const WING_ERRORS = { standard: 1e-5, precise: 2e-7, withoutClock: 2e-8 };

function build(model: Model, number: number, t: number, grain: Grain): { slice: VixSlice; size: number } {
  const key = `${number} ${grain.depth}`;
  const assembly = assemblies.get(key) ?? new Assembly(dynamicsOf(model), grain);
  assemblies.set(key, assembly);
  const law = vixLaw(assembly, t);
  const isStandard = grain === STANDARD;
  const slice: VixSlice = {
    future: law.future,
    call: (strike) => law.call(strike),
    put: (strike) => law.put(strike),
    above: (strike) => law.above(strike),
    density: (strike) => law.density(strike),
    expectation: (f) => law.expectation(f),
    wingError: WING_ERRORS[isStandard ? 'standard' : assembly.dynamics.outer ? 'precise' : 'withoutClock'],
    sharper: () => (isStandard ? sliceAt(model, t, PRECISE) : null),
  };
  return { slice, size: Math.min(law.byteLength, slices.maxSize) };
}

function sliceAt(model: Model, t: number, grain: Grain): VixSlice {
  let number = modelNumbers.get(model);
  if (number === undefined) modelNumbers.set(model, (number = modelCount++));
  const key = `${number} ${grain.depth} ${t}`;
  const known = slices.get(key);
  if (known instanceof AccuracyError) throw known;
  if (known) return known;
  try {
    const { slice, size } = build(model, number, t, grain);
    slices.set(key, slice, { size });
    return slice;
  } catch (error) {
    if (error instanceof AccuracyError) slices.set(key, error, { size: 1 });
    throw error;
  }
}

/** The slice at t years, cached for this Model object. */
export function vixSlice(model: Model, t: number): VixSlice {
  if (t === 0) return knownSlice(vixLevel(model));
  const hasClock = hasOuterClock(modelDefinition(model.name));
  const coarsest = cellGrain(hasClock, 0);
  const slice = sliceAt(model, t, coarsest);
  const needed = cellGrain(hasClock, slice.future);
  return needed === coarsest ? slice : sliceAt(model, t, needed);
}

/** The most, as a share of itself, that the error of a price may move its vol. */
const VOL_ERROR = 1e-3;

/**
 * Black's volatility on the future. A small price is taken from a sharper slice, and one that is still too small to
 * determine a vol is an AccuracyError.
 * @param future the mean that the slice's law is scaled to, if not its own
 */
export function vixImpliedVol(slice: VixSlice, strike: number, t: number, future = slice.future): number {
  const k = logMoneyness(future, strike);
  for (let law: VixSlice | null = slice; law && t > 0; law = law.sharper()) {
    const ownStrike = strike * (law.future / future);
    const price = k < 0 ? law.put(ownStrike) : law.call(ownStrike);
    if (!(price > WING_ERRORS.withoutClock)) break;
    const totalVol = outOfTheMoneyTotalVol(k, price / law.future);
    if (law.future * totalVega(k, totalVol) * totalVol * VOL_ERROR > law.wingError) return totalVol / Math.sqrt(t);
  }
  throw new AccuracyError(
    `at strike ${strike} and t = ${t}, on a future of ${future.toFixed(2)}, ` +
      "the option's time value is too small to determine a volatility",
  );
}
