import { parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { modelVarianceSwap, modelVixLevel } from '../../src/engine/vix/level';
import { VixPricer } from '../../src/engine/pricing/vix';
import { vixDistribution } from '../../src/engine/methods/vix';
import { vvix } from '../../src/engine/pricing/variance';
import hard from '../reference/hard.json';
import pitfalls from '../reference/pitfalls.json';
import prices from '../reference/prices.json';
import published from '../reference/published.json';
import twoFactor from '../reference/two-factor.json';

interface Case {
  readonly id: string;
  readonly call: any[];
  readonly value: number;
  readonly error: number;
}

const models = new Map<string, Model>();

function option(side: 'call' | 'put') {
  return (model: Model, strike: number, t: number, rate = 0) =>
    Math.exp(-rate * t) * vixDistribution(model, t)[side](strike);
}

/** Each function, and its tolerance at a value. */
const FUNCTIONS: Record<string, [(model: Model, ...rest: any[]) => number, (value: number) => number]> = {
  VIX: [modelVixLevel, (value) => 1e-6 * value],
  VARIANCE_SWAP: [modelVarianceSwap, (value) => 1e-6 * value],
  VIX_FUTURE: [(model, t) => vixDistribution(model, t).future, () => 3e-4],
  VIX_CALL: [option('call'), () => 3e-4],
  VIX_PUT: [option('put'), () => 3e-4],
  VIX_IV: [(model, strike, t, future) => new VixPricer(model, { t, future }).impliedVol(strike), () => 0],
  VVIX: [(model) => vvix(model, 'cboe'), () => 0.01],
};

// The hard cases are allowed ten times the tolerance, and are held here to a third of it like the rest.
describe.each([
  ['prices', prices, 1 / 3],
  ['hard', hard, 1 / 3],
  ['published', published, 1 / 3],
  ['two-factor', twoFactor, 1 / 3],
  ['pitfalls', pitfalls, 0],
])('%s.json', (_, cases, share) => {
  const own = (cases as Case[]).filter(({ call }) => call[0] in FUNCTIONS);

  test.each(own.map((each) => [each.id, each] as const))('%s', (__, { call, value, error }) => {
    const [name, text, ...rest] = call;
    if (!models.has(text)) models.set(text, parseModel(text));
    const [evaluate, tolerance] = FUNCTIONS[name];
    expect(Math.abs(evaluate(models.get(text)!, ...rest) - value)).toBeLessThanOrEqual(
      error + share * tolerance(value),
    );
  });
});
