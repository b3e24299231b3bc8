import type { Dynamics } from '../processes/types';
import { vixSquaredOfState } from '../vix/level';
import { Path } from './path';
import { type SampledVixSlice, sampledVixSlice, surprise } from './sampledVix';
import { pathsOf, type SimulationSettings } from './settings';
import { withoutRhoV } from './steps';

/** VIX at t > 0 years, by simulating the paths of v and u and reading VIX off their ends. */
export function simulatedVixSlice(dynamics: Dynamics, t: number, settings: SimulationSettings = {}): SampledVixSlice {
  const paths = pathsOf(settings);
  const path = new Path(withoutRhoV(dynamics), t, paths, settings);
  const vixSquared = vixSquaredOfState(dynamics, t);
  const [levels, controls] = [new Float64Array(paths), new Float64Array(paths)];
  for (let i = 0; i < paths; i++) {
    path.restart(i);
    path.advanceState(t);
    levels[i] = 100 * Math.sqrt(vixSquared(path.inner.u, path.v));
    controls[i] = surprise(dynamics.inner, path.inner.u, path.businessTime);
  }
  return sampledVixSlice(levels, controls);
}
