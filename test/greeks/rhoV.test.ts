import { callFunction } from '../../src/functions';

const STILL = 'GENERAL sigmaL=1 eta=0 C=0 G=4 M=20 Y=1 kappaU=0 thetaU=0 sigmaU=0 rho=0 u0=0.04';
const MODEL = `${STILL} kappaV=4 thetaV=1 sigmaV=3 v0=1.2 shift60d=0.01`;
const heston = (rho: number) => `HESTON kappaU=4 thetaU=0.04 sigmaU=0.6 rho=${rho} u0=0.048 shift60d=0.01`;
const greek = (model: string, which: string) =>
  Number(callFunction('GREEKS', [model, 'C', 100, 108, 0.25, 0, 0, which]));

// With u held still at 0.04 the model is Heston's, with rho = rhoV and v scaled by u.
test.each([
  ['sigmaV', 3, 'sigmaU', 0.6],
  ['v0', 1.2, 'u0', 0.048],
  ['thetaV', 1, 'thetaU', 0.04],
  ['shift60d', 0.01, 'shift60d', 0.01],
  ['theta', 91, 'theta', 91],
])(
  "with rhoV, doubling %s from %f moves a price as in Heston's model, to a tenth of rhoV's effect",
  (name, value, hestonName, hestonValue) => {
    const [correlated, plain] = [-0.7, 0].map((rho) =>
      Number(callFunction('PRICE_CALL', [heston(rho), 100, 108, 0.25])),
    );
    const gap = value * greek(`${MODEL} rhoV=-0.7`, name) - hestonValue * greek(heston(-0.7), hestonName);
    expect(Math.abs(gap)).toBeLessThan(0.1 * Math.abs(correlated - plain));
  },
);

test.each([0, -0.7])("the sensitivity to rhoV at %f is Heston's to rho", (rhoV) => {
  expect(greek(`${MODEL} rhoV=${rhoV}`, 'rhoV') / greek(heston(rhoV), 'rhoU')).toBeCloseTo(1, 1);
});
