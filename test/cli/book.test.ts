import { sampleNextMarket, sampleVendor } from '../../src/functions/book/samples';
import { sampleMarket } from '../../src/functions/samples';
import * as ctc from '../../src';
import { MIXED_BOOK, recordsOf } from '../book/fixtures';
import { call } from '../functions/support';
import { bundledCli } from '../support/bundledCli';

const { run, json, file } = bundledCli();
const [before, after] = [sampleMarket(), sampleNextMarket()];
const files = () => [file('before.txt', before), file('after.txt', `${after}\r\n`), file('trades.csv', MIXED_BOOK)];

test('ctc book and the library give the total of BOOK on a market', () => {
  const total = recordsOf(call('BOOK', before, MIXED_BOOK, null, null, 'days=2 ssr=0.5')).at(-1)!;
  const book = json(['book', files()[2], '--model', 'before.txt', '--days', '2', '--ssr', '0.5', '--by', 'type']);
  expect(book.totals.at(-1)).toMatchObject({ value: total.value, delta: total.delta });
  expect(book.subtotals.map(({ group }: any) => group)).toEqual(['C', 'F', 'P']);
  const { trades } = ctc.readTrades([MIXED_BOOK]);
  expect(ctc.priceBook(ctc.parseMarket(before), trades, null, { days: 2, ssr: 0.5 }).totals.at(-1)!.value).toBe(
    total.value,
  );
});

test('ctc explain and the library give the total of EXPLAIN', () => {
  const { pnl, vega } = recordsOf(call('EXPLAIN', before, after, MIXED_BOOK)).at(-1)!;
  expect(json(['explain', ...files()]).total).toMatchObject({ pnl, vega });
  expect(run(['explain', ...files()]).stdout).toMatch(/^underlying .* pnl [^]*^Total/m);
  const { trades } = ctc.readTrades([MIXED_BOOK]);
  expect(ctc.explain(ctc.parseMarket(before), ctc.parseMarket(after), trades).total).toMatchObject({ pnl, vega });
});

test('ctc verify and the library find the expiry that is a point high', () => {
  const report = json(['verify', files()[0], file('vendor.csv', sampleVendor()), '--tolerance', '0.005']);
  expect(report.biases.map(({ volGap }: any) => Math.round(100 * volGap) + 0)).toEqual([0, 0, 1]);
  expect(report.total).toMatchObject({ inside: 8, high: 4, low: 0 });
  const market = ctc.parseMarket(before);
  const { points } = ctc.readVendor(market, [sampleVendor()]);
  expect(ctc.verifyVendor(market, points, { tolerance: 0.005 }).total).toEqual(report.total);
});

test('a model that was changed by hand is refused by the library', () => {
  const { model } = ctc.parseMarket(before);
  const broken = { ...model, parameters: { ...model.parameters, u0: -1 } };
  expect(() => ctc.priceBook(broken, [])).toThrow(/u0/);
  expect(() => ctc.scenario(broken, [], [0], [0])).toThrow(/u0/);
});
