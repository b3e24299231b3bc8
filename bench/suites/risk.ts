import { scenario } from '../../src/engine/book/scenario';
import { impliedBeta, marketBeta, ruleBeta, USUAL_VIX_BETA } from '../../src/engine/book/vixBeta';
import { calibrate } from '../../src/engine/calibration/calibrate';
import type { MarkedMarket } from '../../src/engine/surface/market';
import { trade } from '../../test/book/fixtures';
import { betasOf, heldOptions, type PanelDay, panelDates, panelDay, rms } from '../../test/book/panel';
import { hasMarketData } from '../../test/support/sharedData';
import type { Row, Suite } from '../harness';

type Report = (row: Row) => void;

function reportHedges(days: readonly PanelDay[], report: Report): void {
  for (const market of ['SPX', 'VIX'] as const) {
    const rows = heldOptions(days, market);
    const rmsOf = (figure: (row: (typeof rows)[number]) => number): number => rms(rows.map(figure));
    report({
      work: `${market}: EXPLAIN's other over its pnl`,
      value: (100 * rmsOf(({ parts }) => parts.other)) / rmsOf(({ parts }) => parts.pnl),
      unit: '%',
      atMost: market === 'SPX' ? 5 : undefined,
      note: `${rows.length} options held a step, ${rows.filter(({ settled }) => settled).length} of them past expiry`,
    });
    const ratio = rmsOf(({ hedged }) => hedged) / rmsOf(({ blackHedged }) => blackHedged);
    report({ work: `${market}: delta's hedging error over Black's`, value: ratio, unit: 'times', atMost: 1 + 1e-9 });
  }
  const legs = (['C', 'P'] as const).map((type) => trade({ expiry: '2026-08-21', strike: 7450, type, quantity: -100 }));
  const { market } = days.find(({ quotes }) => quotes.date === '2026-07-28')!;
  const profitUnder = (ssr?: number) => scenario(market, legs, [-0.017], [0], null, { ssr }).profits[0][0] as number;
  report({
    work: '100 short August straddles of 2026-07-28, on a 1.7% fall',
    value: profitUnder(),
    unit: 'dollars',
    atMost: 0,
    note: `${profitUnder(0).toFixed(0)} with ssr=0`,
  });
}

function reportBetas(name: string, days: readonly PanelDay[], report: Report): void {
  const missOf = (betaOf: (market: MarkedMarket, t: number) => number) => {
    const betas = betasOf(days, betaOf);
    const list = (field: 'realised' | 'foretold'): string => betas.map((beta) => beta[field].toFixed(2)).join(', ');
    const value = betas.reduce((sum, { realised, foretold }) => sum + Math.abs(realised - foretold), 0) / betas.length;
    return { value, unit: 'beta', note: `${list('foretold')} against ${list('realised')}` };
  };
  const rule = missOf((_, t) => ruleBeta(USUAL_VIX_BETA, t));
  report({ work: `${name}: mean miss of the rule's VIX betas`, ...rule });
  report({ work: `${name}: of the model's`, ...missOf(({ model }, t) => impliedBeta(model, t) ?? NaN) });
  report({ work: `${name}: of the default`, ...missOf(({ model }, t) => marketBeta(model, t)), atMost: rule.value });
}

/** Hedging, P&L explain and VIX betas over the panel's steps, with a fit for each day. */
export const suite: Suite = {
  isSlow: true,
  run(report) {
    if (!hasMarketData) return report({ work: 'risk over the panel', skipped: 'no market data (set CTC_DATA)' });
    for (const model of ['COMPOSITE_JH', 'HESTON']) {
      const days = panelDates().map((date) => panelDay(date, (quotes) => calibrate({ model, quotes }).model));
      if (model === 'COMPOSITE_JH') reportHedges(days, report);
      reportBetas(model, days, report);
      reportBetas(`${model}, first half`, days.slice(0, 9), report);
      reportBetas(`${model}, second half`, days.slice(8), report);
    }
  },
};
