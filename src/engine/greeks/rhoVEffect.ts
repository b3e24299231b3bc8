/**
 * With rhoV an SPX price is its Fourier value at rhoV = 0 plus a simulated effect of rhoV, which is small. A simulated
 * value is rough in the parameters, so a short step would magnify its noise. Near a model the effect is therefore taken as
 * a straight line: through its value on the model's own paths, with a slope found over a long step on common draws. The
 * Fourier part, which is most of any Greek, is then differenced as finely as in any other model.
 */
import { LRUCache } from 'lru-cache';
import { ROOT_TWO_PI } from '../math/normal';
import { cached } from '../methods/cache';
import { dynamicsOf } from '../models/model';
import { modelDefinition } from '../models/registry';
import { entriesOf } from '../models/text';
import type { Model } from '../models/types';
import { Path } from '../simulation/path';
import { standardErrorOf } from '../simulation/sample';
import { stepsOf, withRhoV } from '../simulation/settings';
import { drawEnds, PathEnds } from '../simulation/slice';
import { movedModel, scaleOf } from './bumps';

/** A price per unit forward, by k = ln(K/F). */
type Smile = (k: number) => number;

interface Effect {
  readonly value: Smile;
  influences(k: number): Float64Array;
  /** Of ln S. */
  readonly deviation: number;
}

/** The long step, as a share of the distance over which a parameter or t changes prices by their own size. */
const LONG_STEP = 0.15;
/** The paths at each end of that step. */
const SLOPE_PATHS = 3000;
const STRIKES_KEPT = 256;
const sampleBytes = (): number => 4e6;

/** The paths behind a model's prices. They also serve every change of rhoV and of the shift. */
export function ownPaths(model: Model, t: number): PathEnds {
  return cached(model, 'paths with rhoV', t, (dynamics) => drawEnds(dynamics, t, {}, true), sampleBytes);
}

function remembered(smile: Smile): Smile {
  const known = new LRUCache<number, number>({ max: STRIKES_KEPT, memoMethod: smile });
  return (k) => known.memo(k);
}

/** The effect on one sample, and what each path adds to its error. */
function effectOn(ends: PathEnds, { shift, parameters }: Model): Effect {
  const [correlated, plain] = [parameters.rhoV, 0].map((rhoV) => ends.mixture(shift, rhoV));
  return {
    value: remembered((k) => correlated.outOfTheMoney(k) - plain.outOfTheMoney(k)),
    influences: (k) => difference(correlated.influences(k), plain.influences(k)),
    deviation: ROOT_TWO_PI * plain.outOfTheMoney(0),
  };
}

function difference(left: Float64Array, right: Float64Array): Float64Array {
  return left.map((value, i) => value - right[i]);
}

/**
 * Even on common draws a slope can be smaller than its noise. So it is shrunk towards 0 by Bayes's rule for normals. Its
 * prior size is that of the effect itself about the strike, or more where the slope stands clear of its noise.
 */
function shrunk(slope: number, noise: number, own: Effect, k: number): number {
  const size = Math.max(...[-0.5, 0, 0.5].map((by) => Math.abs(own.value(k + by * own.deviation))));
  const priorVariance = Math.max(size * size, slope * slope - 9 * noise * noise);
  return priorVariance > 0 ? (slope * priorVariance) / (priorVariance + noise * noise) : 0;
}

const keepsPaths = (name: string): boolean => name === 'rhoV' || name.startsWith('shift');

/** @param direction the change in each parameter, and in `t`, per unit of distance */
function slopeAlong(base: Model, t: number, own: Effect, direction: ReadonlyMap<string, number>): Smile {
  const isOnOwnPaths = [...direction.keys()].every(keepsPaths);
  const steps = stepsOf(withRhoV(dynamicsOf(base), 1), t, SLOPE_PATHS, 1);
  const effectAt = (distance: number): Effect | null => {
    const changes = [...direction].map(([name, change]) => [name, distance * change] as const);
    const model = movedModel(
      base,
      changes.filter(([name]) => name !== 't'),
    );
    if (!model) return null;
    if (isOnOwnPaths) return effectOn(ownPaths(base, t), model);
    const years = t + distance * (direction.get('t') ?? 0);
    return effectOn(
      new PathEnds(new Path(withRhoV(dynamicsOf(model), 1), years, { steps }), years, SLOPE_PATHS),
      model,
    );
  };
  // Next to a bound the step is to one side only, and between two close bounds it is shorter.
  for (let step = LONG_STEP; step > 1e-6; step /= 4) {
    const ends = [effectAt(-step), effectAt(step)];
    const span = step * ends.filter(Boolean).length;
    if (span === 0) continue;
    const [below, above] = ends.map((end) => end ?? effectAt(0)!);
    return remembered((k) => {
      const slope = (above.value(k) - below.value(k)) / span;
      return isOnOwnPaths
        ? slope
        : shrunk(slope, standardErrorOf(difference(above.influences(k), below.influences(k))) / span, own, k);
    });
  }
  return () => 0;
}

/** Prices are nearly linear in a variance, so one that is close to 0 can still take a step of the usual size. */
function longScaleOf(model: Model, name: string, value: number): number {
  const { rules, typical } = modelDefinition(model.name);
  return Math.max(scaleOf(model, name, value), rules[name]?.isVariance ? typical[name] : 0);
}

/** What rhoV adds to the out-of-the-money prices of a model and expiry near the base ones. */
export function rhoVEffect(base: Model, baseT: number, model: Model, t: number): Smile {
  const values = new Map<string, number>([...entriesOf(base), ['t', baseT]]);
  const changes = [...entriesOf(model), ['t', t] as const]
    .map(([name, value]) => ({ name, change: value - (values.get(name) ?? 0) }))
    .filter(({ change }) => change !== 0);
  const distances = changes.map(
    ({ name, change }) => change / (name === 't' ? baseT : longScaleOf(base, name, values.get(name) ?? 0)),
  );
  const distance = distances.reduce((longest, each) => (Math.abs(each) > Math.abs(longest) ? each : longest), 0);
  // Rounded, so that every step along one line names the same direction.
  const direction = new Map(changes.map(({ name, change }) => [name, Number((change / distance).toPrecision(6))]));

  const own = cached(base, 'rhoV effect', baseT, () => effectOn(ownPaths(base, baseT), base), sampleBytes);
  const bytes = (): number => ([...direction.keys()].every(keepsPaths) ? sampleBytes() : 64 * SLOPE_PATHS);
  const slope = cached(
    base,
    `rhoV slope ${[...direction].join()}`,
    baseT,
    () => slopeAlong(base, baseT, own, direction),
    bytes,
  );
  return (k) => own.value(k) + distance * slope(k);
}
