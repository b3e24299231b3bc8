import { scenario } from '../../src/engine/book/scenario';
import { referenceModel } from '../market/fixtures';
import { describeWithData } from '../support/sharedData';
import { trade } from './fixtures';
import { heldOptions, type PanelDay, panelDates, panelDay, rms } from './panel';

describeWithData("the panel's wildest week", () => {
  let days: PanelDay[];
  beforeAll(() => {
    const model = referenceModel('2023-02-15', 'HESTON');
    days = panelDates()
      .slice(3, 8)
      .map((date) => panelDay(date, () => model));
  }, 120_000);

  test('is explained to within 5%', () => {
    const parts = heldOptions(days, 'SPX', 9).map((row) => row.parts);
    expect(rms(parts.map(({ other }) => other))).toBeLessThan(0.05 * rms(parts.map(({ pnl }) => pnl)));
  }, 60_000);

  test.each(['SPX', 'VIX'] as const)(
    "is hedged by delta no worse than by Black's, for %s",
    (market) => {
      const rows = heldOptions(days, market, 9);
      const [own, black] = [rms(rows.map(({ hedged }) => hedged)), rms(rows.map(({ blackHedged }) => blackHedged))];
      expect(own / black).toBeLessThan(1 + 1e-9);
    },
    60_000,
  );

  test('costs a short straddle money when spot falls 1.7%', () => {
    const legs = (['C', 'P'] as const).map((type) =>
      trade({ expiry: '2026-08-21', strike: 7450, type, quantity: -100 }),
    );
    expect(days[0].market.date).toBe('2026-07-28');
    expect(scenario(days[0].market, legs, [-0.017], [0]).profits[0][0]).toBeLessThan(-100_000);
  });
});
