/** A model's slice at an expiry, by the default method or a chosen one. Slices are cached, so that cells share work. */
import { InputError } from '../errors';
import type { Model } from '../models/types';
import { type CosSettings, cosSlice } from '../paper/cos';
import { erfVixSlice } from '../paper/erf';
import { exactVixSlice } from '../paper/exact';
import type { Dynamics } from '../processes/types';
import type { SimulationSettings } from '../simulation/settings';
import { simulatedSlice } from '../simulation/slice';
import { simulatedVixSlice } from '../simulation/vix';
import type { Slice } from '../slice';
import { fourierSlice } from '../spx/fourier';
import { cached } from './cache';
import { quadratureSlice } from './vix';

export const SPX_METHODS = ['fourier', 'cos', 'simulation'] as const;
export const VIX_METHODS = ['quadrature', 'erf', 'exact', 'simulation'] as const;

/** How SPX calls and puts are priced. With no method, by the transform, or by simulation where rhoV is not 0. */
export interface SpxMethod extends CosSettings, SimulationSettings {
  readonly method?: (typeof SPX_METHODS)[number];
}

/** How VIX calls and puts are priced; by quadrature with no method. */
export interface VixMethod extends SimulationSettings {
  readonly method?: (typeof VIX_METHODS)[number];
}

type Method = (dynamics: Dynamics, t: number, settings: CosSettings & SimulationSettings) => Slice;

const OTHER_SPX_METHODS: Record<string, Method> = { cos: cosSlice, simulation: simulatedSlice };
const OTHER_VIX_METHODS: Record<string, Method> = {
  erf: erfVixSlice,
  exact: exactVixSlice,
  simulation: simulatedVixSlice,
};
/** The size of a simulation's sample, at the default number of paths. */
const sampleBytes = (): number => 4e6;

function checkMethod(method: string, allowed: readonly string[]): void {
  if (!allowed.includes(method)) throw new InputError(`method is "${method}"; it must be one of ${allowed.join(', ')}`);
}

/** Whether SPX has no transform in this model, so that it is simulated by default. */
export function needsSimulation(model: Model): boolean {
  return (model.parameters.rhoV ?? 0) !== 0;
}

const defaultFourier = (dynamics: Dynamics, t: number): Slice => fourierSlice(dynamics, t);

/** t is in years, and above 0. */
export function spxSlice(model: Model, t: number, settings?: SpxMethod): Slice {
  const method = settings?.method ?? (needsSimulation(model) ? 'simulation' : 'fourier');
  if (method === 'fourier') {
    if (!needsSimulation(model)) return cached(model, method, t, defaultFourier);
    throw new InputError(`method is fourier, but rhoV is ${model.parameters.rhoV}, so only simulation applies`);
  }
  checkMethod(method, SPX_METHODS);
  const kind = `SPX ${JSON.stringify({ method, ...settings })}`;
  return cached(model, kind, t, (dynamics) => OTHER_SPX_METHODS[method](dynamics, t, settings ?? {}), sampleBytes);
}

/** t is in years. At 0, VIX is known. */
export function vixSlice(model: Model, t: number, settings: VixMethod = {}): Slice {
  const { method = 'quadrature' } = settings;
  checkMethod(method, VIX_METHODS);
  if (method === 'quadrature' || t === 0) return quadratureSlice(model, t);
  const kind = `VIX ${JSON.stringify(settings)}`;
  return cached(model, kind, t, (dynamics) => OTHER_VIX_METHODS[method](dynamics, t, settings), sampleBytes);
}

/** Either market's slice, by the default method. */
export function modelSlice(model: Model, market: 'SPX' | 'VIX', t: number): Slice {
  return (market === 'SPX' ? spxSlice : vixSlice)(model, t);
}
