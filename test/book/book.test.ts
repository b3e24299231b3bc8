import { priceBook } from '../../src/engine/book/book';
import { scenario, type ScenarioSettings } from '../../src/engine/book/scenario';
import { RISK_NAMES } from '../../src/engine/book/types';
import { SpxRisk } from '../../src/engine/greeks/spx';
import { VixRisk } from '../../src/engine/greeks/vix';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { parseModel } from '../../src/engine/models/text';
import { SpxPricer } from '../../src/engine/pricing/spx';
import { VixPricer } from '../../src/engine/pricing/vix';
import { callFunction } from '../../src/functions';
import type { Cell, Grid } from '../../src/quotes/cells';
import { blackChain, rawQuote, steps } from '../market/fixtures';
import { expectNear, pricedRows, trade } from './fixtures';

const TEXT = 'HESTON kappaU=4 thetaU=0.05 sigmaU=0.5 rho=-0.7 u0=0.03 spot=5000 rate365d=0.04 dividend365d=0.015';
const MODEL = parseModel(TEXT);
const forwardTo = (t: number) => 5000 * Math.exp(0.025 * t);

/** A market unlike the model. */
const QUOTES = prepareQuotes([
  ...[0.1, 0.3, 0.6].flatMap((t) =>
    blackChain({ t, forward: forwardTo(t), rate: 0.04, strikes: steps(4300, 5600, 50) }),
  ),
  ...[0.1, 0.3].flatMap((t) =>
    blackChain(
      {
        t,
        forward: 19 + 5 * t,
        rate: 0.04,
        strikes: steps(14, 35, 1),
        halfSpread: 0.02,
        vol: (k) => 0.9 - t + 0.4 * k,
      },
      { underlying: 'VIX', t },
    ),
  ),
]);
const TRADES = [
  trade({ t: 0.1, strike: 4810, type: 'P', quantity: 10 }),
  trade({ t: 0.2, strike: 4900, quantity: -3 }),
  trade({ t: 0.6, strike: 6000, quantity: 7 }),
  trade({ underlying: 'VIX', t: 0.1, strike: 22.5, quantity: 100 }),
  trade({ underlying: 'VIX', t: 0.2, strike: 18, type: 'P', quantity: -40 }),
  trade({ t: 0.3, type: 'F', quantity: 2 }),
  trade({ underlying: 'VIX', t: 0.25, type: 'F', quantity: -3 }),
];
const OPTIONS = TRADES.filter(({ type }) => type !== 'F');

test("without quotes, prices and Greeks are the model's, in dollars", () => {
  for (const {
    trade: { market, type, strike, quantity },
    t,
    price,
    value,
    risk,
    basis,
  } of pricedRows(MODEL, OPTIONS)) {
    const [pricer, own] =
      market === 'SPX'
        ? [new SpxPricer(MODEL, { spot: 5000, t }), new SpxRisk(MODEL, { spot: 5000, t }, type as 'C', strike!)]
        : [new VixPricer(MODEL, { t }), new VixRisk(MODEL, { t }, type as 'C', strike!)];
    expect(basis).toBe('model');
    expectNear(price, pricer.price(type as 'C', strike!), 1e-9);
    expectNear(value, 100 * quantity * price, 1e-15);
    for (const name of RISK_NAMES) expectNear(risk[name], 100 * quantity * own.greek(name), 1e-6);
  }
});

test("quotes that equal the model give the model's prices and Greeks, between their expiries too", () => {
  const spx = [0.1, 0.3, 0.6].flatMap((t) => {
    const pricer = new SpxPricer(MODEL, { spot: 5000, t });
    return steps(4300, 5600, 100).map((strike) =>
      rawQuote({ t, strike, forward: pricer.forward, iv: pricer.impliedVol(strike) }),
    );
  });
  const vix = [0.1, 0.3].flatMap((t) => {
    const pricer = new VixPricer(MODEL, { t });
    const row = { underlying: 'VIX', t, forward: pricer.future };
    return steps(15, 30, 1).map((strike) => rawQuote({ ...row, strike, iv: pricer.impliedVol(strike) }));
  });
  const plain = pricedRows(MODEL, TRADES);
  pricedRows(MODEL, TRADES, prepareQuotes([...spx, ...vix], { rate: 0.04 })).forEach(({ price, risk }, i) => {
    expectNear(price, plain[i].price, 2e-4);
    for (const name of RISK_NAMES) expectNear(risk[name], plain[i].risk[name], name === 'gamma' ? 5e-3 : 2e-3);
  });
});

test('each row says what its mark rests on', () => {
  const beyond = trade({ t: 1, strike: 5000 });
  expect(pricedRows(MODEL, [...TRADES, beyond], QUOTES).map(({ basis }) => basis)).toEqual([
    'quoted',
    'interpolated',
    'extrapolated',
    'quoted',
    'interpolated',
    'quoted',
    'interpolated',
    'extrapolated',
  ]);
});

describe.each([
  ['marked', QUOTES],
  ['model', null],
])('a %s book', (_, quotes) => {
  const total = (spot?: number) => priceBook(MODEL, TRADES, quotes, { spot, vixBeta: -3 }).totals.at(-1)!;
  const profits = (spots: number[], vols: number[], settings: ScenarioSettings = {}, trades = TRADES) =>
    scenario(MODEL, trades, spots, vols, quotes, settings).profits.flat() as number[];
  const slope = ([down, up]: number[], step: number) => (up - down) / (2 * step);

  test('has the delta and gamma of its own repricing', () => {
    const [down, { value, risk }, up] = [4999.75, 5000, 5000.25].map(total);
    expectNear(slope([down.value, up.value], 0.25), risk.delta, 1e-5);
    expectNear((down.value + up.value - 2 * value) / 0.25 ** 2, risk.gamma, 1e-3);
  });

  test('makes nothing from no move, and from a large one what repricing gives', () => {
    for (const vol of ['parallel', 'model'] as const) expect(profits([0], [0], { vol })).toEqual([0]);
    expectNear(profits([-0.08], [0])[0], total(4600).value - total().value, 1e-7);
  });

  test('agrees with its Greeks over small moves', () => {
    const { risk } = total();
    expectNear(slope(profits([-1e-5, 1e-5], [0]), 0.05), risk.delta, 1e-5);
    expectNear(slope(profits([-1e-5, 1e-5], [0], { ssr: 1 }), 0.05), risk.blackDelta, 1e-5);
    expectNear(slope(profits([0], [-1e-5, 1e-5]), 1e-3), risk.vega, 1e-5);
    for (const [i, { risk: own }] of pricedRows(MODEL, TRADES, quotes).entries()) {
      expectNear(slope(profits([0], [-1e-4, 1e-4], { vol: 'model' }, [TRADES[i]]), 1e-2), own.modelVega, 1e-3);
    }
  });

  test('holds VIX still under vixBeta=0', () => {
    expect(profits([-0.1], [0], { vixBeta: 0 }, TRADES.slice(3, 5))).toEqual([0]);
  });
});

describe('in cells', () => {
  const HEADER = ['underlying', 'expiry', 'strike', 'type', 'quantity', 'price'];
  const GOOD = ['SPX', '2026-03-20', 5000, 'C', 2, 190];
  const table = (name: string, ...args: (Cell | Grid)[]) => callFunction(name, args) as Grid;
  const cell = (grid: Grid, row: number, column: string) => grid.at(row)![grid[0].indexOf(column)];

  test('a bad trade is an error in its own row, and the total says that it leaves it out', () => {
    const bad = [
      ['SPX', '2025-03-21', 5000, 'C', 1, ''],
      ['SPX', '2026-03-20', 'abc', 'P', 1, ''],
      ['SPY', '2026-03-20', 500, 'P', 1, ''],
    ];
    const book = table('BOOK', TEXT, [HEADER, GOOD, ...bad], null, null, 'date=2026-01-14');
    const t = (65 * 1440 - 60 - 390) / 525_600;
    expectNear(cell(book, 1, 'price') as number, new SpxPricer(MODEL, { spot: 5000, t }).price('C', 5000), 1e-12);
    expect(cell(book, 1, 'dollarGap')).toBeCloseTo(200 * (190 - (cell(book, 1, 'price') as number)), 8);
    [/already settled/, /abc/, /SPY/].forEach((cause, i) => {
      expect(cell(book, i + 2, 'price')).toEqual({ error: '#VALUE!', message: expect.stringMatching(cause) });
    });
    expect([cell(book, -1, 'underlying'), cell(book, -1, 'value')]).toEqual(['Total', cell(book, 1, 'value')]);
    expect(cell(book, -1, 'note')).toMatch(/leave out 3 trades/);
  });

  test('a date is never guessed, and a trade at expiry is worth its intrinsic value', () => {
    expect(cell(table('BOOK', TEXT, [HEADER, GOOD]), 1, 'note')).toMatch(/date/);
    const book = table(
      'BOOK',
      TEXT,
      [
        ['root', 'expiry', 'strike', 'type'],
        ['SPXW', '2026-01-14', 4900, 'C'],
      ],
      null,
      null,
      'spot=4950 date=2026-01-14',
    );
    expect(['price', 'delta', 'vega'].map((column) => cell(book, 1, column))).toEqual([50, 100, 0]);
  });

  test('a scenario states its rules, refuses percentages, and fails only where a move cannot be made', () => {
    const trades = [
      ['underlying', 't', 'type'],
      ['VIX', 0.05, 'F'],
    ];
    const grid = table('SCENARIO', TEXT, trades, [[0], [-0.01]], [[-0.5, 0.01]]);
    expect(grid[0][0]).toMatch(/sticky=moneyness vol=parallel vixBeta=-3/);
    expect(grid[1]).toEqual([
      0,
      { error: '#VALUE!', message: expect.stringMatching(/below 0/) },
      expect.closeTo(1000, 8),
    ]);
    expect(table('SCENARIO', TEXT, trades, -5, 0)).toMatchObject({
      message: expect.stringMatching(/looks like a percentage/),
    });
  });
});
