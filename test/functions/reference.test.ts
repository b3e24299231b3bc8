import { callFunction } from '../../src/functions';
import halfDays from '../reference/half-days.json';
import hard from '../reference/hard.json';
import pitfalls from '../reference/pitfalls.json';
import prices from '../reference/prices.json';
import published from '../reference/published.json';
import twoFactor from '../reference/two-factor.json';
import { refused } from './support';

interface Case {
  id: string;
  call: any[];
  value?: number;
  error?: number;
  refuses?: string;
}

/** The accuracy that the manual promises at ordinary parameters. */
function toleranceOf({ call: [name, , spot], value = 0 }: Case): number {
  if (name === 'PRICE_CALL' || name === 'PRICE_PUT') return 1e-8 * spot;
  if (name === 'PRICE_DIGITAL' || name === 'DENSITY') return 1e-7;
  if (name === 'IMPLIED_VOL') return 1e-6;
  if (name === 'VIX' || name === 'VARIANCE_SWAP') return 1e-6 * value;
  if (name === 'VIX_FUTURE' || name === 'VIX_CALL' || name === 'VIX_PUT') return 3e-4;
  if (name === 'VVIX') return 0.01;
  if (name === 'BLACK' || name === 'BLACK_IV') return 1e-12 * value;
  throw new Error(`no tolerance is set for ${name}`);
}

describe.each<[string, Case[], number]>([
  ['ordinary parameters', prices, 1],
  ['two factors', twoFactor, 1],
  ['extreme parameters', hard, 10],
  ['published values', published, 10],
  ['pitfalls', pitfalls, 0],
  ['half days', halfDays, 0],
])('%s, through the worksheet functions', (_, cases, tolerances) => {
  test.each(cases.map((each) => [each.id, each] as const))('%s', (_, each) => {
    const [name, ...args] = each.call;
    const result = callFunction(name, args);
    if (each.refuses !== undefined) return expect(result).toEqual(refused(each.refuses));
    expect(result).toEqual(expect.any(Number));
    expect(result).toBeGreaterThanOrEqual(0);
    const allowed = each.error! + (tolerances === 0 ? 0 : tolerances * toleranceOf(each));
    expect(Math.abs((result as number) - each.value!)).toBeLessThanOrEqual(allowed);
  });
});
