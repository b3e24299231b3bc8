import { normalCdf } from '../../src/engine/math/normal';
import { createRandom } from '../../src/engine/math/random';
import { meanOf, standardErrorOf } from '../../src/engine/simulation/sample';
import cases from '../reference/exotics.json';
import { BLACK_SCHOLES, call, exotic, expectNear, greeks, HESTON } from './support';

test.each(cases)("QuantLib's $id", ({ call: [, model, product, terms], value, error }) => {
  expectNear(exotic(model, product, terms, 'paths=5000'), value, error);
});

describe("under Black and Scholes's model", () => {
  const CARRY = 'spot=100 t=1 rate=0.05 dividend=0.01';
  const drift = 0.05 - 0.01 - 0.02;
  const touchChance = (barrier: number) => {
    const [level, side] = [Math.log(barrier / 100), barrier < 100 ? 1 : -1];
    return (
      normalCdf((side * (level - drift)) / 0.2) +
      Math.exp((drift * level) / 0.02) * normalCdf((side * (level + drift)) / 0.2)
    );
  };

  test.each([70, 99.5, 115])('a touch at %f has the chance of first passage', (barrier) => {
    expectNear(
      exotic(BLACK_SCHOLES, 'touch', `${CARRY} barrier=${barrier}`, 'paths=10000'),
      Math.exp(-0.05) * touchChance(barrier),
    );
  });

  test('a daily touch is a continuous one moved by the continuity correction', () => {
    const moved = 90 * Math.exp((-0.5826 * 0.2) / Math.sqrt(252));
    const price = exotic(BLACK_SCHOLES, 'touch', `${CARRY} barrier=90 knock=out monitor=daily`, 'paths=10000');
    expectNear(price, Math.exp(-0.05) * (1 - touchChance(moved)));
    expect(price.value - Math.exp(-0.05) * (1 - touchChance(90))).toBeGreaterThan(8 * price.error);
  });

  test('a rebate is paid at t', () => {
    const terms = `${CARRY} type=C strike=130 barrier=115 knock=out rebate=3`;
    expectNear(exotic(BLACK_SCHOLES, 'barrier', terms, 'paths=10000'), 3 * Math.exp(-0.05) * touchChance(115));
  });

  test('the Greeks of a touch are those of its formula', () => {
    const { delta } = greeks(BLACK_SCHOLES, 'touch', `${CARRY} barrier=85`, 'paths=10000');
    const [low, high] = [99.99, 100.01].map((spot) => Math.exp(-0.05) * touchChance((85 * 100) / spot));
    expectNear(delta, (high - low) / 0.02);
  });

  const random = createRandom(5);
  const quarters = Array.from({ length: 100_000 }, () => {
    let level = 100;
    return [1, 2, 3, 4].map(() => (level *= Math.exp(drift / 4 + 0.1 * random.normal())));
  });
  const returns = (levels: number[]) => levels.map((level, i) => level / (levels[i - 1] ?? 100) - 1);
  const within = (value: number, floor: number, cap: number) => Math.min(cap, Math.max(floor, value));
  const sum = (values: number[]) => values.reduce((total, value) => total + value);
  const discount = Math.exp(-0.05);

  test.each<[string, string, (levels: number[]) => number]>([
    ['asian', 'type=C strike=102 fixings=4', (levels) => discount * Math.max(0, sum(levels) / 4 - 102)],
    [
      'asian',
      'type=P strike=102 fixings=0.25,0.75',
      ([first, , third]) => discount * Math.max(0, 102 - (first + third) / 2),
    ],
    [
      'forward_start',
      'type=P start=0.25 moneyness=95%',
      (levels) => discount * Math.max(0, 0.95 * levels[0] - levels[3]),
    ],
    [
      'cliquet',
      'fixings=4 localFloor=-0.05 localCap=0.08 globalFloor=0.01 globalCap=0.15',
      (levels) => discount * within(sum(returns(levels).map((each) => within(each, -0.05, 0.08))), 0.01, 0.15),
    ],
    [
      'cliquet',
      'fixings=4 localCap=0.02',
      (levels) => discount * sum(returns(levels).map((each) => Math.min(each, 0.02))),
    ],
    [
      'autocall',
      'fixings=4 trigger=103 coupon=0.02 barrier=85 initial=105',
      (levels) => {
        const number = 1 + levels.findIndex((level) => level >= 103);
        if (number > 0) return Math.exp((-0.05 * number) / 4) * (1 + 0.02 * number);
        return discount * (levels[3] < 85 ? levels[3] / 105 : 1);
      },
    ],
  ])('%s %s is the mean of its payoff on plain paths', (product, terms, payoff) => {
    const payoffs = Float64Array.from(quarters, payoff);
    const expected = { value: meanOf(payoffs), error: standardErrorOf(payoffs) };
    expectNear(exotic(BLACK_SCHOLES, product, `${CARRY} ${terms}`, 'paths=10000'), expected);
  });

  test('daily variance is a chi-square, and continuous variance is certain', () => {
    const variances = new Float64Array(20_000).map(() => {
      return 4 * sum(Array.from({ length: 63 }, () => (-0.02 / 252 + (0.2 * random.normal()) / Math.sqrt(252)) ** 2));
    });
    const puts = variances.map((variance) => Math.max(0, 0.21 - Math.sqrt(variance)));
    const terms = 'spot=100 t=0.25 type=P strike=0.21';
    expectNear(exotic(BLACK_SCHOLES, 'volatility', terms, 'paths=10000'), {
      value: meanOf(puts),
      error: standardErrorOf(puts),
    });
    expectNear(exotic(BLACK_SCHOLES, 'volatility', `${terms} monitor=continuous`), 0.01, 1e-8);
  });
});

test("a product that is a vanilla has the vanilla's Greeks", () => {
  const { delta, vega } = greeks(HESTON, 'asian', 'spot=100 t=0.5 rate=0.03 type=P strike=95 fixings=1', 'paths=5000');
  expectNear(delta, call('GREEKS', HESTON, 'P', 100, 95, 0.5, 0.03, 0, 'delta'));
  expectNear(vega, call('GREEKS', HESTON, 'P', 100, 95, 0.5, 0.03, 0, 'vega'));
  expect(delta.error + vega.error).toBeLessThan(1e-3);
});

test('the standard errors of a price and its Greeks are their spread over seeds', () => {
  const terms = 'spot=100 t=0.1 type=P strike=100 barrier=94 knock=in monitor=daily';
  const runs = Array.from({ length: 40 }, (_, seed) => greeks(HESTON, 'barrier', terms, `paths=1000 seed=${seed}`));
  for (const label of ['price', 'delta', 'vega']) {
    const spread = standardErrorOf(Float64Array.from(runs, (run) => run[label].value)) * Math.sqrt(runs.length);
    const ratio = spread / meanOf(Float64Array.from(runs, (run) => run[label].error));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.35);
  }
});
