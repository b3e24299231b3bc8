import { dynamicsOf } from '../models/model';
import type { Parameters } from '../models/types';
import { logContractRate } from '../processes/moments';
import { isThreeHalves } from './bounds';

/** The power of a common factor that each parameter takes in a change of units that leaves every price as it is. */
export type Powers = Readonly<Record<string, number>>;

/** Trades u against the size of L, and so multiplies M̄. Only a model with jumps has this freedom. */
export const VARIANCE_POWERS: Powers = {
  ...{ C: 1, sigmaL: 0.5, sigmaU: -0.5, eta: -1, thetaU: -1, u0: -1 },
  ...{ level: -1, inflow: -1 },
};

const OUTER_POWERS: Powers = { thetaV: 1, v0: 1, sigmaV: 0.5, jumpV: 1, lambdaV: -1, thetaU: -1, u0: -1 };
const AFFINE_TIME_POWERS: Powers = { ...OUTER_POWERS, kappaU: -1, sigmaU: -1, eta: -1 };

/** Trades v against business time, and so multiplies thetaV. Only a model with an outer clock has this freedom. */
export const timePowers = (model: string): Powers => (isThreeHalves(model) ? OUTER_POWERS : AFFINE_TIME_POWERS);

/** The same model in other units. A factor that is not positive and finite changes nothing. */
export function rescale(parameters: Parameters, powers: Powers, factor: number): Record<string, number> {
  const rescaled = { ...parameters };
  if (!(factor > 0 && factor < Infinity) || factor === 1) return rescaled;
  for (const name in powers) if (name in rescaled) rescaled[name] *= factor ** powers[name];
  return rescaled;
}

/** M̄ of a model's parameters. */
export const contractRateOf = (name: string, parameters: Parameters): number =>
  logContractRate(dynamicsOf({ name, parameters, shift: [] }).inner);
