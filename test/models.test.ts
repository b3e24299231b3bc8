import { integratedShift, zeroRate } from '../src/engine/curves';
import { InputError } from '../src/engine/errors';
import { createModel, validModel } from '../src/engine/models/model';
import { MODELS } from '../src/engine/models/registry';
import { formatModel, parseModel } from '../src/engine/models/text';
import { meanFall, sideExponent } from '../src/engine/processes/cgmy';

const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';

describe('model text', () => {
  test.each(MODELS.map((definition) => [definition.name, definition.typical] as const))(
    '%s comes back from its text to the bit',
    (name, typical) => {
      const carry = { spot: 5000.1, rate: [{ days: 30.25, value: 0.1 + 0.2 }], dividend: [{ days: 7, value: -1e-7 }] };
      const model = createModel(name, typical, [{ days: 30, value: 1 / 300 }], carry);
      expect(parseModel(formatModel(model))).toEqual(model);
    },
  );

  test.each([
    'heston κ_u=2, θ_u=4%; σ=0.6 ρ=−0.7 v0=.03',
    'model=Heston Kappa U = 2 theta-u = 0.04 SIGMA_U = 6e-1 rho = -0.7 u0 = 0.03 ',
  ])('reads "%s"', (text) => expect(formatModel(parseModel(text))).toBe(HESTON));

  test.each([
    [HESTON.replace(' u0=0.03', ''), /needs a value for u0/],
    [HESTON.replace('rho=-0.7', 'rho='), /rho has no value/],
    [HESTON.replace('0.04', '0,04'), /thetaU is "0,04"/],
    [`${HESTON} kappa=3`, /kappaU is given twice/],
    [`${HESTON} eta=1`, /eta is no parameter of HESTON/],
    [`${HESTON} shift30d=-0.1`, /shift30d is -0.1/],
    [`${HESTON} rate30d=4.5`, /percentage/],
    [HESTON.replace('kappaU=2', 'kappaU=-2'), /opposite signs/],
    ['SABR alpha=1', /model is "SABR"/],
    ['JH kappaU=1 thetaU=1 eta=1 C=1 G=5 M=5 Y=1 u0=1', /GENERAL/],
  ])('refuses "%s"', (text, message) => {
    expect(() => parseModel(text)).toThrow(InputError);
    expect(() => parseModel(text)).toThrow(message);
  });
});

test('the CGMY exponent meets its gamma and inverse Gaussian closed forms', () => {
  const jumps = { C: 2, G: 3, M: 9 };
  expect(sideExponent({ ...jumps, Y: 0 }, 3, 1)).toBeCloseTo(2 * (1 / 3 - Math.log(4 / 3)), 14);
  expect(sideExponent({ ...jumps, Y: 1 }, 3, 1)).toBeCloseTo(2 * (4 * Math.log(4 / 3) - 1), 14);
  const mean = meanFall({ ...jumps, Y: 0.5 });
  expect(mean).toBeCloseTo(2 * Math.sqrt(Math.PI / 3), 14);
  const inverseGaussian = -4 * Math.sqrt(Math.PI) * (Math.sqrt(3.1) - Math.sqrt(3));
  expect(sideExponent({ ...jumps, Y: 0.5 }, 3, 0.1)).toBeCloseTo(inverseGaussian + 0.1 * mean, 13);
});

test('a shift runs on past its last knot, and a zero curve has flat forwards between knots', () => {
  const curve = [
    { days: 73, value: 0.01 },
    { days: 146, value: 0.03 },
  ];
  expect(integratedShift(curve, 1)).toBeCloseTo(0.2 * 0.01 + 0.8 * 0.03, 15);
  expect(zeroRate(curve, 0.3)).toBeCloseTo((0.002 + 0.012) / 2 / 0.3, 15);
  expect([zeroRate(curve, 0), zeroRate(curve, 5)]).toEqual([0.01, 0.03]);
});

describe('a model', () => {
  const model = parseModel('HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03 shift30d=0.01 rate30d=0.04');

  it('is frozen at every depth', () => {
    const isFrozen = (value) =>
      typeof value !== 'object' || (Object.isFrozen(value) && Object.values(value ?? {}).every(isFrozen));
    expect(isFrozen(model)).toBe(true);
  });

  it('is checked again where it was copied', () => {
    expect(validModel(model)).toBe(model);
    const copy = { ...model, parameters: { ...model.parameters } };
    expect(validModel(copy)).toEqual(model);
    copy.parameters.rho = -1.5;
    expect(() => validModel(copy)).toThrow('rho is -1.5');
    expect(() => validModel('HESTON')).toThrow('parseModel');
  });
});
