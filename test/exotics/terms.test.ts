import { priceExotic } from '../../src/engine/exotics/price';
import { parseModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { call, exotic, expectNear, HESTON } from './support';

const BARRIER = 'spot=5000 t=0.1 type=P strike=5000 barrier=4700 knock=in';

test.each([
  ['lookback', BARRIER, 'product is "lookback"'],
  ['barrier', BARRIER.replace('knock=in', ''), 'knock is missing'],
  ['barrier', BARRIER.replace('t=0.1', ''), 't is missing'],
  ['barrier', BARRIER.replace('spot=5000', ''), 'spot is missing'],
  ['barrier', `${BARRIER} fixings=4`, 'terms has the unknown key "fixings"'],
  ['barrier', `${BARRIER} strike=4900`, 'the term strike is given twice'],
  ['barrier', `${BARRIER} monitor=weekly`, 'monitor is "weekly"'],
  ['barrier', `${BARRIER} rate=5`, 'percentage'],
  ['barrier', BARRIER.replace('4700', '0.8'), 'write "80%" as text'],
  ['barrier', BARRIER.replace('t=0.1', 't=46000'), 'looks like a date'],
  ['asian', 'spot=100 t=1 type=C strike=100 fixings=0', 'fixings is 0'],
  ['asian', 'spot=100 t=1 type=C strike=100 fixings=0.5,0.25', 'fixings has 0.25 in place 2'],
  ['asian', 'spot=100 t=1 type=C strike=100 fixings=0.5 1.5', 'fixings has 1.5 in place 2'],
  ['forward_start', 'spot=100 t=1 type=C start=1 moneyness=1', 'start is 1'],
  ['forward_start', 'spot=100 t=1 type=C start=0.5 moneyness=100', 'moneyness is 100'],
  ['cliquet', 'spot=100 t=1 fixings=4 localFloor=0.02 localCap=0.01', 'localFloor is 0.02'],
  ['cliquet', 'spot=100 t=1 fixings=4 globalFloor=0.02 globalCap=0.01', 'globalFloor is 0.02'],
  ['cliquet', 'spot=100 t=1 fixings=4 localCap=3', 'localCap is 3, which looks like a percentage'],
  ['hybrid', 'spot=100 t=1 type=C strike=100 vixAbove=0.25', 'VIX points'],
  ['autocall', 'spot=100 t=1 fixings=4 trigger=100 barrier=70 coupon=8', 'coupon is 8'],
  ['volatility', 'spot=100 t=1 type=C strike=20', 'looks like vol points'],
  ['hybrid', 'spot=100 t=1 type=C strike=100', 'vixAbove or vixBelow is missing'],
  ['hybrid', 'spot=100 t=1 type=C strike=100 vixAbove=20 vixBelow=30', 'both given'],
])('%s refuses %s', (product, terms, message) => {
  expect(callFunction('PRICE_EXOTIC', [HESTON, product, terms])).toEqual({
    error: '#VALUE!',
    message: expect.stringContaining(message),
  });
});

test('the library refuses what a cell does', () => {
  const model = parseModel(HESTON);
  expect(() => priceExotic(model, 'touch', { spot: 100, t: 1, barrier: 90, strike: 100 })).toThrow(
    'strike is no term of touch',
  );
  expect(() => priceExotic(model, 'touch', { spot: 100, t: 1, barrier: NaN })).toThrow('barrier is NaN');
  expect(() => priceExotic(model, 'touch', { spot: 100, t: 1, barrier: 90 }, { method: 'transform' })).toThrow(
    'has none',
  );
});

test('terms may be a range, and a price depends on its seed alone', () => {
  const range = [
    ['Spot', 5000],
    ['t', 0.1],
    ['type', 'put'],
    ['strike', '100%'],
    ['barrier', '94%'],
    ['knock', 'IN'],
    ['rebate', ''],
  ];
  const price = call('PRICE_EXOTIC', HESTON, 'Barrier', range, 'paths=1000');
  expect(call('PRICE_EXOTIC', HESTON, 'barrier', BARRIER, 'paths=1000 greeks=true')).toEqual([
    ['price', price],
    ['delta', expect.any(Number)],
    ['vega', expect.any(Number)],
  ]);
  expect(call('PRICE_EXOTIC', HESTON, 'barrier', BARRIER, 'paths=1000 seed=2')).not.toBe(price);
});

test('at t = 0 a product is worth what it pays, and a barrier at spot is touched', () => {
  expect(exotic(HESTON, 'barrier', 'spot=100 t=0 type=C strike=90 barrier=80 knock=out').value).toBeCloseTo(10, 12);
  expect(exotic(HESTON, 'hybrid', 'spot=100 t=0 type=C strike=90 vixAbove=30').value).toBe(0);
  expect(exotic(HESTON, 'touch', 'spot=100 t=0.1 barrier=100').value).toBeCloseTo(1, 12);
});

test('too few steps leave no bias', () => {
  const [[value, error]] = call('PRICE_CALL', HESTON, 100, 100, 2, 0, 0, 'method=simulation steps=1 se=true');
  expectNear({ value, error }, call('PRICE_CALL', HESTON, 100, 100, 2));
  const jumps = 'JH kappaU=8 thetaU=0.05 eta=1.5 C=1.5 G=4 M=20 Y=0.5 u0=0.1';
  const [[put, itsError]] = call(
    'PRICE_PUT',
    jumps,
    100,
    100,
    1,
    0,
    0,
    'method=simulation steps=1 paths=20000 se=true',
  );
  expectNear({ value: put, error: itsError }, call('PRICE_PUT', jumps, 100, 100, 1));
});
