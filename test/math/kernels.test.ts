import Complex from 'complex.js';
import { MutableComplex } from '../../src/engine/math/mutableComplex';
import { gaussLegendre } from '../../src/engine/math/quadrature';
import { createRandom } from '../../src/engine/math/random';
import { workspace } from '../../src/engine/math/workspace';
import { createModel, dynamicsOf } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { exponentOf } from '../../src/engine/processes/exponent';
import { innerProcess } from '../../src/engine/processes/process';
import { clockTransform } from '../../src/engine/processes/timeChange/transform';
import { fourierSlice } from '../../src/engine/spx/fourier';
import { filonIntegral } from '../../src/engine/spx/panels';

const value = new MutableComplex();
const CLOCK = { kappaV: 2, thetaV: 0.8, sigmaV: 1.5, v0: 1.3, lambdaV: 0, jumpV: 0, rhoV: 0 };

/** ln E exp(z·V(t)) by the formula of Cox, Ingersoll and Ross. */
function bondExponent(z: Complex, t: number): Complex {
  const { kappaV, thetaV, sigmaV, v0 } = CLOCK;
  const d = z
    .mul(-2 * sigmaV ** 2)
    .add(kappaV ** 2)
    .sqrt();
  const rise = Complex.ONE.sub(d.mul(-t).exp());
  const denominator = d.mul(2).sub(d.sub(kappaV).mul(rise));
  const level = d
    .mul(2)
    .div(denominator)
    .log()
    .sub(d.sub(kappaV).mul(t / 2));
  return level.mul((2 * kappaV * thetaV) / sigmaV ** 2).add(
    z
      .mul(2 * v0)
      .mul(rise)
      .div(denominator),
  );
}

test.each([
  ['in closed form', CLOCK, 2e-14],
  ['by Taylor steps, with jumps too rare to matter', { ...CLOCK, lambdaV: 1e-18, jumpV: 0.01 }, 1e-12],
])("the clock's exponent %s is the textbook's, over ten decades and all angles", (_, clock, allowed) => {
  const random = createRandom(1);
  const transform = clockTransform(clock);
  for (let i = 0; i < 500; i++) {
    const z = new Complex({
      abs: 10 ** (10 * random.uniform() - 4),
      arg: 0.6 + (2 * Math.PI - 1.2) * random.uniform(),
    });
    const t = 10 ** (3 * random.uniform() - 2);
    transform(z.re, z.im).at(t, value);
    const exact = bondExponent(z, t);
    expect(exact.sub(value.re, value.im).abs()).toBeLessThan(allowed * (1 + exact.abs()));
  }
});

test("the 3/2 exponent is Kummer's asymptotic series where that converges, at any number of terms", () => {
  const [kappaU, thetaU, sigmaU, rho, u0] = [20, 0.2, 4, -0.8, 0.05];
  const transform = innerProcess({ kind: 'threeHalves', kappaU, thetaU, sigmaU, rho, u0 }).transform();
  for (const s of [1e-2, 3e-3, 1e-4, 1e-7, 1e-11]) {
    const z = new Complex(0.5, 1.5 / Math.sqrt(u0 * s));
    const p = z
      .mul(-rho * sigmaU)
      .add(kappaU)
      .div(sigmaU ** 2)
      .add(0.5);
    const source = z.mul(Complex.ONE.sub(z)).div(sigmaU ** 2);
    const x = (2 * kappaU * thetaU) / (sigmaU ** 2 * u0 * Math.expm1(kappaU * thetaU * s));
    let [term, sum] = [Complex.ONE, Complex.ONE];
    // (α + n)·(1 + α − γ + n) = n² − 2p·n − source.
    for (let n = 0; n < 60; n++)
      sum = sum.add(
        (term = term
          .mul(
            p
              .mul(-2 * n)
              .add(n * n)
              .sub(source),
          )
          .div((n + 1) * x)),
      );
    exponentOf(transform, z.im, 0.5, 1e-14).at(s, value);
    expect([s, sum.sub(value.exp().re, value.im).abs() < 1e-13]).toEqual([s, true]);
  }
});

test("Filon's method integrates a damped wave at any k, with and without its carrier taken out", () => {
  const { nodes } = gaussLegendre(16);
  for (const [frequency, carrier] of [
    [0.3, 0],
    [40, 40],
  ]) {
    const integral = filonIntegral(
      [0, 1, 2, 4, 8, 12, 16, 24, 32].slice(1).map((to, i, ends) => {
        const halfWidth = (to - (ends[i - 1] ?? 0)) / 2;
        const values = Array.from(nodes, (y) => new Complex(-1, frequency).mul(to + halfWidth * (y - 1)).exp());
        return { halfWidth, carrier, values };
      }),
    );
    for (const k of [0, 0.01, -0.7, 3, 39.5, 1e4]) expect(integral(k)).toBeCloseTo(1 / (1 + (k - frequency) ** 2), 12);
  }
});

test.each(MODELS.map(({ name, typical }) => [name, createModel(name, typical)] as const))(
  '%s gives the same bits when the workspace is cleared at every turn',
  (_, model) => {
    const values = () => {
      const dynamics = dynamicsOf(model);
      return [0.02, 1].flatMap((t) => {
        const slice = fourierSlice(dynamics, t);
        return [-0.6, 0, 0.3].flatMap((k) => [slice.outOfTheMoney(k), slice.density(k)]);
      });
    };
    const undisturbed = values();
    const space = workspace();
    const [makeRoom, generation] = [space.makeRoom.bind(space), space.generation];
    const spy = jest.spyOn(space, 'makeRoom').mockImplementation(() => makeRoom(0));
    expect(values()).toEqual(undisturbed);
    expect(space.generation).toBeGreaterThan(generation + 20);
    spy.mockRestore();
  },
);
