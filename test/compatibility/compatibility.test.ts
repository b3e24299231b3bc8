import { publicInterface } from '../../scripts/publicInterface';
import { modelToFitArgument } from '../../src/functions/arguments/model';
import { call } from '../functions/support';
import markets from './market-1.json';
import released from './released.json';
import stored from './stored.json';

// The fixtures are what users have in their workbooks and scripts. Add to them; never edit them to make a test pass.

const current = publicInterface();

test.each(Object.entries(released))('%s keeps every name that was released', (owner, names) => {
  expect(current[owner]).toEqual(expect.arrayContaining(names));
});

test.each(stored.models.map((entry) => [entry.what, entry] as const))(
  '%s still reads, and means the same',
  (_, entry) => {
    expect(call('MODEL', entry.model)).toBe(entry.text);
    expect(modelToFitArgument(entry.model).constraints).toEqual(entry.constraints);
    expect(call('PRICE_PUT', entry.model, 5000, 4800, 0.25)).toBeCloseTo(entry.put, 4);
    expect(call('VIX_CALL', entry.model, 22, 0.1)).toBeCloseTo(entry.vixCall, 3);
  },
);

test.each(markets.map((entry) => [entry.what, entry] as const))('%s still reads, and gives its prices', (_, entry) => {
  expect(call('MODEL', entry.market)).toBe(entry.model);
  expect(call('MARKET_INFO', entry.market)).toEqual(expect.arrayContaining(entry.info));
  for (const [name, ...args] of entry.calls as [string, ...any[]][]) {
    const value = args.pop();
    expect([name, args, call(name, entry.market, ...args) / value]).toEqual([name, args, expect.closeTo(1, 8)]);
  }
});
