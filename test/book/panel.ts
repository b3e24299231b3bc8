/** Risk measured on the panel's days, for the tests and the benchmark. */
import { readdirSync } from 'node:fs';
import { explain } from '../../src/engine/book/explain';
import { isFailed } from '../../src/engine/book/positions';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { Market, QuoteSet } from '../../src/engine/market/types';
import type { Model } from '../../src/engine/models/types';
import { markMarket } from '../../src/engine/surface/build';
import type { MarkedMarket } from '../../src/engine/surface/market';
import { rawFile } from '../market/fixtures';
import { dataPath } from '../support/sharedData';
import { pricedRows, tradeIn } from './fixtures';

export interface PanelDay {
  readonly quotes: QuoteSet;
  readonly market: MarkedMarket;
}

/** The panel's quotes are of 16:15. */
const CLOSE = 975;

export const panelDates = () =>
  readdirSync(dataPath('panel'))
    .map((name) => name.slice(0, 10))
    .sort();

export function panelDay(date: string, modelOf: (quotes: QuoteSet) => Model): PanelDay {
  const quotes = prepareQuotes(rawFile('panel', `${date}.csv`).map((raw) => ({ ...raw, minute: CLOSE })));
  return { quotes, market: markMarket(modelOf(quotes), quotes) };
}

export const rms = (values: readonly number[]) => Math.hypot(...values) / Math.sqrt(values.length);

/** One of each option that was used on a day, or of every `stride`th, held until the next. */
export function heldOptions(days: readonly PanelDay[], which: Market, stride = 1) {
  return days.slice(1).flatMap(({ market: after }, step) => {
    const { quotes, market: before } = days[step];
    const used = quotes.expiries.filter(({ market }) => market === which).flatMap((expiry) => expiry.used);
    const trades = used.filter((_, i) => i % stride === 0).map(tradeIn);
    const [book, { rows }] = [pricedRows(before, trades), explain(before, after, trades)];
    return rows.map((row, i) => {
      if (isFailed(row)) throw row.error;
      const later = row.settled ? null : after.at(which, after.yearsTo(which, row.trade.expiry!, row.trade.root));
      const move =
        which === 'SPX' ? after.spot! - before.spot! : (later?.forward ?? row.settled!.level) - book[i].forward;
      const missed = (delta: number) => row.parts.pnl - delta * move;
      return { ...row, hedged: missed(book[i].risk.delta), blackHedged: missed(book[i].risk.blackDelta) };
    });
  });
}

export const BETA_BUCKETS = [30, 60, 100, 200];

/** By days to expiry: the slope of the VIX futures' log returns on SPX's, and the mean of what `betaOf` foretold. */
export function betasOf(days: readonly PanelDay[], betaOf: (market: MarkedMarket, t: number) => number) {
  const moves = days.slice(1).flatMap(({ market: after }, step) => {
    const before = days[step].market;
    return before.listed('VIX').flatMap(({ expiry, t, forward }) => {
      const later = after.listed('VIX').find((one) => one.expiry === expiry);
      const x = Math.log(after.spot! / before.spot!);
      return later ? [{ t, x, y: Math.log(later.forward / forward), beta: betaOf(before, t) }] : [];
    });
  });
  return BETA_BUCKETS.map((most) => {
    const own = moves.filter(({ t }) => BETA_BUCKETS.find((days) => 365 * t <= days) === most);
    const sum = (term: (move: (typeof own)[number]) => number) => own.reduce((total, move) => total + term(move), 0);
    return {
      realised: sum(({ x, y }) => x * y) / sum(({ x }) => x * x),
      foretold: sum(({ beta }) => beta) / own.length,
    };
  });
}
