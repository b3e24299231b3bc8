import { SpxRisk } from '../../src';
import { createModel, dynamicsOf } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { fourierSlice } from '../../src/engine/spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../../src/engine/spx/precision';

const T = 0.1;

test.each(MODELS.map(({ name, typical }) => [name, typical] as const))(
  "%s's sensitivities, carried through the transform, are the differences of its prices, in the wings too",
  (name, typical) => {
    const model = createModel(name, typical);
    for (const parameter of Object.keys(typical)) {
      const step = 1e-4 * Math.abs(typical[parameter]);
      const [down, up] = [-step, step].map((by) => {
        const moved = createModel(name, { ...typical, [parameter]: typical[parameter] + by });
        return fourierSlice(dynamicsOf(moved), T, DIFFERENTIABLE_PRECISION);
      });
      for (const k of [-0.5, 0, 0.05, 0.3]) {
        const change = (up.outOfTheMoney(k) - down.outOfTheMoney(k)) / 2;
        const risk = new SpxRisk(model, { spot: 1, t: T }, 'C', Math.exp(k));
        const gap = Math.abs(risk.sensitivity(parameter === 'rho' ? 'rhoU' : parameter) * step - change);
        // A price of 1e-6 or more has an absolute error near 1e-13, and a smaller one a relative error.
        const allowed = 1e-5 * Math.abs(change) + Math.min(1e-13, 1e-7 * up.outOfTheMoney(k));
        expect([parameter, k, gap < allowed]).toEqual([parameter, k, true]);
      }
    }
  },
);
