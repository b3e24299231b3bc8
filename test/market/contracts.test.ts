import { isVixExpiry, settlementOf, yearsToSettlement } from '../../src/engine/market/calendar';
import { contractOf } from '../../src/engine/market/contracts';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { blackGreeks } from '../../src/engine/greeks/black';
import { blackChain, rawQuote, steps } from './fixtures';

const SPX = { t: 0.25, forward: 5031.25, rate: 0.04, strikes: steps(4000, 5800, 25) };
const XSP = { ...SPX, forward: 503.125, strikes: steps(400, 580, 2), halfSpread: 0.01 };
const VIX = { t: 0.1, forward: 18.3, rate: 0.04, strikes: steps(10, 40, 1), halfSpread: 0.02, vol: () => 0.9 };

describe('contracts', () => {
  test.each([
    ['SPX', 'SPXW', 1, 100, 50],
    ['SPX', 'XSP', 0.1, 100, null],
    ['XSP', null, 0.1, 100, null],
    ['SPX', 'NANOS', 0.1, 1, null],
    ['SPX', 'MES', 1, 5, 5],
    ['ES', 'E3B', 1, 50, null],
    ['VIX', 'VXM', 1, null, 100],
    ['VIX', null, 1, 100, 1000],
  ])('%s under the root %s', (underlying, root, scale, option, future) => {
    expect(contractOf({ underlying, root })).toMatchObject({ scale, multiplier: { option, future } });
  });

  test.each([
    ['SPX', 'SPXZ'],
    ['SPX', 'VXM'],
    ['XSP', 'SPXW'],
    ['SPY', null],
  ])('%s under the root %s is no contract', (underlying, root) => expect(contractOf({ underlying, root })).toBeNull());

  test.each([
    ['2026-09-18', 'ES', '09:30'],
    ['2026-08-21', 'ES', '16:00'],
    ['2026-09-18', 'EW3', '16:00'],
    ['2026-09-18', 'XSP', '16:00'],
    ['2026-11-27', 'SPXW', '13:00'],
    ['2026-12-24', 'XSP', '13:00'],
    ['2023-07-03', 'SPXW', '13:00'],
    ['2026-07-02', 'SPXW', '16:00'],
    ['2021-12-23', 'SPXW', '16:00'],
  ])('%s under %s settles at %s', (expiry, root, time) => {
    const [hours, minutes] = time.split(':').map(Number);
    expect(settlementOf(expiry, { underlying: 'SPX', root }).minute).toBe(60 * hours + minutes);
  });

  test.each([
    ['2026-08-19', true],
    ['2026-08-18', false],
    ['2026-08-21', false],
    ['2026-05-19', true],
    ['2026-05-20', false],
    ['2024-06-18', true],
  ])('that VIX settles on %s is %s', (date, settles) => expect(isVixExpiry(date)).toBe(settles));

  test('a bare date on a half day is its close', () => {
    const from = { date: '2026-11-27', minute: 960 };
    expect(yearsToSettlement(from, from.date, { underlying: 'SPX', root: 'SPXW' })).toBe(0);
  });
});

describe('one product a market', () => {
  const own = blackChain(SPX, { t: SPX.t, root: 'SPXW' });

  test.each(['XSP', 'MES', 'SPXZ'])("quotes under the root %s are never mixed in as SPX's", (root) => {
    const set = prepareQuotes([...blackChain(XSP, { t: SPX.t, root }), ...own]);
    expect(set.expiries).toEqual(prepareQuotes(own).expiries);
    expect(set.warnings).toEqual([expect.stringMatching(new RegExp(`SPX is kept and .*${root}`))]);
  });

  test('alone, they are a market of their own', () => {
    expect(prepareQuotes(blackChain(XSP, { t: SPX.t, root: 'XSP' })).expiries[0].forward).toBeCloseTo(XSP.forward, 6);
  });

  test('the many roots of years ago are one market', () => {
    const old = (root: string) => ({ root, date: '2008-10-10', expiry: '2008-12-20' });
    const raws = blackChain(SPX, old('SPX')).map((raw) => (raw.strike! < 4500 ? { ...raw, ...old('SXB') } : raw));
    expect(prepareQuotes(raws).quotes.filter(({ reason }) => reason === 'another underlying')).toEqual([]);
  });

  test("a weekly VIX future that repeats the monthly's price loses to parity", () => {
    const dated = (expiry: string) => ({ underlying: 'VIX', date: '2025-03-03', expiry });
    const futures = ['2025-03-12', '2025-03-18'].map((day) => rawQuote({ ...dated(day), type: 'F', price: 18.6 }));
    const { expiries } = prepareQuotes([...blackChain({ ...VIX, rate: 0 }, dated('2025-03-12')), ...futures]);
    expect(expiries.map(({ forward }) => forward)).toEqual([expect.closeTo(18.3, 3), 18.6]);
  });
});

test('a vol by delta or moneyness gets the strike that has it', () => {
  const point = (fields: object) => rawQuote({ t: 0.5, iv: 0.2, ...fields });
  const raws = [{ delta: -0.25 }, { delta: 0.1 }, { moneyness: { ratio: 0.9, of: 'spot' } }, { delta: 0.9999 }];
  const { quotes } = prepareQuotes(raws.map(point), { spot: 5000, rate: 0.04, dividend: 0.02 });
  const deltas = quotes.slice(0, 2).map(({ raw, type, forward, discount }) => {
    const terms = { spot: 5000, forward: forward!, discount: discount!, t: 0.5, vol: 0.2 };
    return blackGreeks({ ...terms, type: type as 'C', strike: raw.strike! }).blackDelta;
  });
  expect(deltas).toEqual([expect.closeTo(-0.25, 12), expect.closeTo(0.1, 12)]);
  expect(quotes[2].raw.strike).toBe(4500);
  expect(quotes.map(({ reason }) => reason)).toEqual(['', '', '', 'no strike']);
});

describe('contradictions are warnings', () => {
  const DATED = { date: '2024-03-06', root: 'SPXW', expiry: '2024-06-05' };
  const warningsOf = (...args: Parameters<typeof prepareQuotes>) => prepareQuotes(...args).warnings.join(' ');

  test.each([3, 111 / 365, 91 / 252])('a t of %f for 91 days', (t) => {
    expect(warningsOf(blackChain({ ...SPX, t }, { ...DATED, t }))).toMatch(/far from what the dates give.*against 91/);
  });

  test.each([91 / 365.25, 91 / 360, 63 / 252])('but not another day count, %f', (t) => {
    expect(warningsOf(blackChain({ ...SPX, t }, { ...DATED, t }))).toBe('');
  });

  test("a rate far from parity's, in the options or in a column", () => {
    expect(warningsOf(blackChain(SPX), { rate: 0.43 })).toMatch(/43\.00% is used, but put-call parity implies 4\.00%/);
    expect(warningsOf(blackChain(SPX, { t: SPX.t, rate: 0 }))).toMatch(/parity implies 4\.00%/);
    expect(warningsOf(blackChain(SPX), { rate: 0.035 })).toBe('');
  });

  test('a rate that is too high to be one, with no parity to go by', () => {
    expect(warningsOf([rawQuote({ t: 0.5, forward: 100, strike: 90, iv: 0.2 })], { rate: 0.43 })).toMatch(/43\.00%/);
  });

  test('a forward far from the strikes', () => {
    const vols = SPX.strikes.map((strike) => rawQuote({ t: 0.5, forward: 503, strike, iv: 0.2 }));
    expect(warningsOf(vols)).toMatch(/far from every strike/);
  });

  test('a side that vanished', () => {
    const raws = blackChain(SPX, { t: SPX.t, forward: SPX.forward });
    expect(warningsOf(raws.filter(({ type }) => type === 'P'))).toMatch(/No call is used/);
    expect(warningsOf(raws.map((raw) => (raw.type === 'P' ? { ...raw, bid: null } : raw)))).toMatch(/No put is used/);
    expect(warningsOf(raws.filter(({ strike }) => strike! < 5000))).toBe('');
  });
});
