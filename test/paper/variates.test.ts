import { MutableComplex } from '../../src/engine/math/mutableComplex';
import { normalCdf } from '../../src/engine/math/normal';
import { createRandom } from '../../src/engine/math/random';
import { gammaVariate, inverseGaussianVariate, poissonVariate } from '../../src/engine/math/variates';
import { sideExponent } from '../../src/engine/processes/cgmy';
import { cgmyMixture } from '../../src/engine/processes/affine/jumpMixture';
import { SquareRootStep } from '../../src/engine/processes/affine/squareRootStep';
import { clockTransform } from '../../src/engine/processes/timeChange/transform';
import { meanOf, standardErrorOf } from '../../src/engine/simulation/sample';

const random = createRandom(3);
const drawn = (draw: (index: number) => number, count = 100_000) => new Float64Array(count).map((_, i) => draw(i));

function expectMean(values: Float64Array, mean: number): void {
  expect(Math.abs(meanOf(values) - mean)).toBeLessThan(4 * standardErrorOf(values));
}

function expectMoments(values: Float64Array, mean: number, variance: number, third: number): void {
  [0, variance, third].forEach((moment, i) =>
    expectMean(
      values.map((x) => (x - mean) ** (i + 1)),
      moment,
    ),
  );
}

describe('random numbers', () => {
  test('repeat for a seed and stream, and differ otherwise', () => {
    const first = (seed: number, stream: number, part: number) => {
      const each = createRandom(seed);
      each.restart(stream, part);
      return each.uniform();
    };
    expect(first(1, 2, 3)).toBe(first(1, 2, 3));
    expect(new Set([first(1, 2, 3), first(2, 2, 3), first(2 ** 32 + 1, 2, 3), first(1, 3, 2)]).size).toBe(4);
  });

  test('are unrelated from one stream to the next', () => {
    const firsts = drawn((stream) => (random.restart(stream), random.normal()));
    expectMean(
      firsts.subarray(1).map((x, i) => x * firsts[i]),
      0,
    );
  });

  test('are normal into the tails', () => {
    const values = drawn(() => random.normal(), 1_000_000);
    for (const x of [-3.8, -2, -0.3, 0, 1, 3.8])
      expectMean(
        values.map((value) => Number(value < x)),
        normalCdf(x),
      );
  });

  test.each([0.02, 0.7, 3, 1e12])('are gamma of shape %f', (shape) => {
    expectMoments(
      drawn(() => gammaVariate(random, shape)),
      shape,
      shape,
      2 * shape,
    );
  });

  test.each([0.1, 20, 30, 5000, 1e12])('are Poisson of mean %f', (mean) => {
    expectMoments(
      drawn(() => poissonVariate(random, mean)),
      mean,
      mean,
      mean,
    );
  });

  test('are inverse Gaussian', () => {
    expectMoments(
      drawn(() => inverseGaussianVariate(random, 2, 1)),
      2,
      1,
      1.5,
    );
  });
});

describe('the gamma expansion', () => {
  test.each([
    [3, 0.5, 0.4],
    [30, 4, 1],
    [1, 7, 0.5],
    [-1, 1, 1],
  ])("has V's Laplace transform at kappaV = %f, sigmaV = %f, t = %f", (kappaV, sigmaV, t) => {
    const outer = { kappaV, thetaV: Math.sign(kappaV), sigmaV, v0: 1.2, lambdaV: 0, jumpV: 0, rhoV: 0 };
    const step = new SquareRootStep(random, kappaV, Math.abs(kappaV), sigmaV, 10);
    const times = drawn(() => (step.draw(1.2, t), step.integral), 50_000);
    for (const z of [0.3 / t, 3 / t]) {
      const known = new MutableComplex();
      clockTransform(outer)(-z, 0).at(t, known);
      expectMean(
        times.map((time) => Math.exp(-z * time)),
        Math.exp(known.re),
      );
    }
  });
});

describe('the mixture of exponential jumps', () => {
  test.each([-1, -0.5, 0, 0.5, 1, 1.5, 1.99])('has the exponent of CGMY at Y = %f', (Y) => {
    const jumps = { C: 0.5, G: 3, M: 20, Y };
    const mixture = cgmyMixture(jumps, jumps.G, 1e5, 1e-4);
    expect(mixture.rate).toBeLessThanOrEqual(1e5);
    for (const z of [-1, 1, 10, 30]) {
      const exponent = mixture.exponent(-z) + z * mixture.drift + (mixture.brownianVariance * z * z) / 2;
      expect(Math.abs(exponent / sideExponent(jumps, jumps.G, z) - 1)).toBeLessThan(1e-4);
    }
  });
});
