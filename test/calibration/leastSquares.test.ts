import { DenseJacobian } from '../../src/engine/calibration/denseJacobian';
import { type LeastSquares, minimise } from '../../src/engine/calibration/leastSquares';
import { settle } from '../../src/engine/calibration/quasiNewton';

const SETTINGS = { iterations: 100, tolerance: 1e-12 };

function problemOf(residuals: (x: Float64Array) => number[] | null, lower: number[], upper: number[]): LeastSquares {
  return {
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    residuals(point) {
      point.forEach((x, i) => expect(x >= lower[i] && x <= upper[i]).toBe(true));
      const values = residuals(point);
      return values && Float64Array.from(values);
    },
    jacobian(point) {
      const base = residuals(point)!;
      const columnOf = (axis: number) => {
        const moved = residuals(point.map((x, i) => (i === axis ? x - 1e-8 : x)))!;
        return Float64Array.from(base, (value, row) => (value - moved[row]) / 1e-8);
      };
      return new DenseJacobian([...point.keys()].map(columnOf));
    },
  };
}

const rosenbrock = ([x, y]: Float64Array) => [10 * (y - x * x), 1 - x];

describe('bounded Levenberg-Marquardt', () => {
  test("follows Rosenbrock's valley to (1, 1)", () => {
    const found = minimise(problemOf(rosenbrock, [-5, -5], [5, 5]), Float64Array.of(-1.2, 1), SETTINGS)!;
    expect(found.converged).toBe(true);
    expect(found.point[0]).toBeCloseTo(1, 6);
    expect(found.point[1]).toBeCloseTo(1, 6);
  });

  test('lands exactly on a bound that cuts the valley, and minimises along it', () => {
    const found = minimise(problemOf(rosenbrock, [-5, -5], [0.3, 5]), Float64Array.of(-1.2, 1), SETTINGS)!;
    expect(found.point[0]).toBe(0.3);
    expect(found.point[1]).toBeCloseTo(0.09, 6);
    expect(found.sum).toBeCloseTo(0.49, 9);
  });

  test('leaves a bound that it starts on', () => {
    const found = minimise(problemOf(rosenbrock, [0, 0], [2, 3]), Float64Array.of(2, 0), SETTINGS)!;
    expect(found.sum).toBeLessThan(1e-12);
  });

  test("finds Jennrich and Sampson's minimum, where the residuals stay large", () => {
    const residuals = ([x, y]: Float64Array) =>
      Array.from({ length: 10 }, (_, i) => 4 + 2 * i - Math.exp((i + 1) * x) - Math.exp((i + 1) * y));
    const found = minimise(problemOf(residuals, [-2, -2], [2, 2]), Float64Array.of(0.3, 0.4), SETTINGS)!;
    // Moré, Garbow and Hillstrom (1981), problem 6.
    expect(found.sum).toBeCloseTo(124.362, 2);
  });

  test('leaves alone a coordinate that nothing depends on', () => {
    const found = minimise(
      problemOf(([x]) => [x - 2, 1], [-5, -5], [5, 5]),
      Float64Array.of(0, 0.7),
      SETTINGS,
    )!;
    expect(found.point[0]).toBeCloseTo(2, 5);
    expect(found.point[1]).toBe(0.7);
  });

  test('stops at the edge of a region with no residuals, and has no answer from inside it', () => {
    const walled = problemOf(([x]) => (x > 1 ? null : [x - 3]), [-5], [5]);
    const found = minimise(walled, Float64Array.of(0), SETTINGS)!;
    expect(found.point[0]).toBeLessThanOrEqual(1);
    expect(found.point[0]).toBeGreaterThan(0.99);
    expect(minimise(walled, Float64Array.of(2), SETTINGS)).toBeNull();
  });

  test('does not claim convergence when it runs out of iterations', () => {
    const short = { ...SETTINGS, iterations: 1 };
    expect(minimise(problemOf(rosenbrock, [-5, -5], [5, 5]), Float64Array.of(-1.2, 1), short)!.converged).toBe(false);
  });
});

test('the quasi-Newton steps find a minimum with large residuals, at which Gauss-Newton diverges', () => {
  // At x = 0, JᵀJ is 2 and the term that Gauss-Newton drops is 8, so its steps overshoot fivefold.
  const problem: LeastSquares = {
    lower: Float64Array.of(-5, -5),
    upper: Float64Array.of(5, 5),
    residuals: ([x, y]) => Float64Array.of(x + 1, -4 * x * x + x - 1, y - x - 2),
    jacobian: ([x]) => new DenseJacobian([Float64Array.of(1, 1 - 8 * x, -1), Float64Array.of(0, 0, 1)]),
  };
  const { point, converged } = settle(problem, Float64Array.of(0.1, 1.8), 8, {})!;
  expect([converged, ...point]).toEqual([true, expect.closeTo(0, 2), expect.closeTo(2, 2)]);
});
