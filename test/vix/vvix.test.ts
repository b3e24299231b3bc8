import { AccuracyError, InputError } from '../../src/engine/errors';
import { VIX_WINDOW } from '../../src/engine/processes/moments';
import { modelVixLevel } from '../../src/engine/vix/level';
import { vixDistribution } from '../../src/engine/methods/vix';
import { vvix } from '../../src/engine/pricing/variance';
import { vvixSplit } from '../../src/engine/vix/vvix';
import { typical } from './fixtures';

/** ∫₀^∞ f(x) dx by the trapezoid rule in ln x. */
function integral(f: (x: number) => number, from: number, to: number, step: number): number {
  let sum = 0;
  for (let log = Math.log(from); log < Math.log(to); log += step) sum += step * Math.exp(log) * f(Math.exp(log));
  return sum;
}

test("Cboe's VVIX is the strip of options weighted by 1/K²", () => {
  const model = typical('COMPOSITE_JH');
  const slice = vixDistribution(model, VIX_WINDOW);
  const outOfTheMoney = (strike: number) => Math.min(slice.call(strike), slice.put(strike));
  const strip = integral((strike) => outOfTheMoney(strike) / strike ** 2, 3, 1000, 2e-3);
  expect(vvix(model, 'cboe')).toBeCloseTo(100 * Math.sqrt((2 * strip) / VIX_WINDOW), 2);
});

test("the paper's VVIX is the log contract on spot VIX", () => {
  const model = typical('COMPOSITE_JH');
  const contract = vixDistribution(model, VIX_WINDOW).expectation((level) => Math.log(modelVixLevel(model) / level));
  expect(vvix(model, 'paper')).toBeCloseTo(100 * Math.sqrt((2 * contract) / VIX_WINDOW), 8);
});

test("the paper's VVIX is refused in steep contango, where its square is negative", () => {
  expect(() => vvix(typical('HESTON', { u0: 0.005, sigmaU: 0.3 }), 'paper')).toThrow(/negative/);
});

test('VVIX is 0 where VIX is certain, and refused where VIX can reach 0', () => {
  expect(vvix(typical('HESTON', { sigmaU: 0 }), 'cboe')).toBe(0);
  expect(() => vvix(typical('HESTON', { kappaU: 0 }), 'cboe')).toThrow(AccuracyError);
  expect(() => vvix(typical('COMPOSITE_HESTON', { kappaV: 0, sigmaV: 4 }), 'cboe')).toThrow(AccuracyError);
});

describe('the split', () => {
  test("of Composite Heston is the paper's closed form", () => {
    const model = typical('COMPOSITE_HESTON');
    const { kappaU, thetaU, sigmaU, u0, kappaV, thetaV, sigmaV, v0 } = model.parameters;
    const inner = kappaU * v0 + ((sigmaU ** 2 - 2 * kappaU * thetaU) / (2 * u0)) * v0;
    const outer = kappaV + (sigmaV ** 2 - 2 * kappaV * thetaV) / (2 * v0);
    const outerShare = Math.abs(outer) / (Math.abs(inner) + Math.abs(outer));
    expect(vvixSplit(model)).toEqual({
      inner: expect.closeTo(inner, 10),
      outer: expect.closeTo(outer, 10),
      outerShare: expect.closeTo(outerShare, 10),
    });
  });

  test('takes in the jumps of both clocks, as their Lévy densities give them', () => {
    const model = typical('GENERAL', { lambdaV: 2, jumpV: 0.5, Y: 0.6 });
    const { eta, C, G, Y, u0, v0, lambdaV, jumpV } = model.parameters;
    const concavity = (x: number) => x - Math.log1p(x);
    const ofU = integral((x) => concavity((eta * x) / u0) * C * Math.exp(-G * x) * x ** (-1 - Y), 1e-9, 50, 0.1);
    const ofV = integral((x) => (concavity(x / v0) * lambdaV * Math.exp(-x / jumpV)) / jumpV, 1e-9, 50, 0.1);
    const [jumping, smooth] = [model, typical('GENERAL', { eta: 0 })].map(vvixSplit);
    expect(jumping.inner - smooth.inner).toBeCloseTo(v0 * u0 * ofU, 7);
    expect(jumping.outer - smooth.outer).toBeCloseTo(v0 * ofV, 7);
  });

  test("of the 3/2 model follows from Itô's formula, and has no outer part", () => {
    const model = typical('THREE_HALVES', { kappaU: 20, thetaU: 0.2, sigmaU: 10, u0: 0.1 });
    expect(vvixSplit(model)).toEqual({ inner: expect.closeTo(3, 12), outer: 0, outerShare: 0 });
  });

  test('needs a variance above 0', () => {
    expect(() => vvixSplit(typical('HESTON', { u0: 0 }))).toThrow(InputError);
  });
});
