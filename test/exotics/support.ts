import { callFunction } from '../../src/functions';
import type { Argument } from '../../src/functions/declaration';

export const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';
/** Black and Scholes's model at a vol of 20%. */
export const BLACK_SCHOLES = 'HESTON kappaU=0 thetaU=0 sigmaU=0 rho=0 u0=0.04';

export interface Priced {
  readonly value: number;
  readonly error: number;
}

export function call(name: string, ...args: Argument[]): any {
  const result: any = callFunction(name, args);
  if (result.error) throw new Error(result.message);
  return result;
}

export function exotic(model: string, product: string, terms: string, options = 'paths=2000'): Priced {
  const [[value, error]] = call('PRICE_EXOTIC', model, product, terms, `se=true ${options}`);
  return { value, error };
}

export function greeks(model: string, product: string, terms: string, options: string): Record<string, Priced> {
  const rows: [string, number, number][] = call(
    'PRICE_EXOTIC',
    model,
    product,
    terms,
    `se=true greeks=true ${options}`,
  );
  return Object.fromEntries(rows.map(([label, value, error]) => [label, { value, error }]));
}

/** Within four standard errors, and whatever the expected value may itself be out by. */
export function expectNear({ value, error }: Priced, expected: number | Priced, allowance = 0): void {
  const other = typeof expected === 'number' ? { value: expected, error: 0 } : expected;
  expect(Math.abs(value - other.value)).toBeLessThanOrEqual(4 * Math.hypot(error, other.error) + allowance);
}

/**
 * Each product that reduces to listed ones, as its price and theirs.
 * @param listed prices a worksheet function of a strike on the same source, at `terms`' expiry and carry
 */
export function identities(
  source: string,
  terms: string,
  spot: number,
  listed: (name: string, strike: number) => Priced,
  options: string,
) {
  const price = (product: string, more: string) => exotic(source, product, `${terms} ${more}`, options);
  const [low, high] = [0.95 * spot, 1.04 * spot];
  const barrier = (monitor: string) => {
    const [inside, outside] = ['in', 'out'].map((knock) =>
      price('barrier', `type=P strike=${low} barrier=90% knock=${knock} monitor=${monitor}`),
    );
    // The two share their paths, so their errors cancel: the sum is held to the error of a listed option.
    return { value: inside.value + outside.value, error: price('asian', `type=P strike=${low} fixings=1`).error };
  };
  const [lowCall, highCall] = [listed('PRICE_CALL', spot), listed('PRICE_CALL', high)];
  const spread = { value: (lowCall.value - highCall.value) / spot, error: (lowCall.error + highCall.error) / spot };
  return [
    [barrier('continuous'), listed('PRICE_PUT', low)],
    [barrier('daily'), listed('PRICE_PUT', low)],
    [price('asian', `type=C strike=${high} fixings=1`), highCall],
    [price('asian', `type=P strike=${low} fixings=1 average=geometric`), listed('PRICE_PUT', low)],
    [price('forward_start', 'type=C start=0 moneyness=1.04'), highCall],
    [price('hybrid', `type=P strike=${low} vixAbove=0`), listed('PRICE_PUT', low)],
    [price('hybrid', `type=C strike=${high} vixBelow=10000`), highCall],
    [price('cliquet', 'fixings=1 localFloor=0 localCap=0.04'), spread],
  ];
}
