import { groupBy } from '../../engine/groupBy';
import { quoteKey } from '../../engine/market/key';
import type { RawQuote } from '../../engine/market/types';
import type { Log } from '../remarks';
import type { QuoteSchema } from '../schema';

export interface TableQuotes {
  readonly schema: QuoteSchema;
  readonly quotes: readonly RawQuote[];
}

const keyOf = (quote: RawQuote): string =>
  [quoteKey(quote), quote.underlying, quote.t, quote.delta, quote.moneyness?.ratio].join();

function joined(kept: RawQuote, [bid, ask, mid]: readonly (RawQuote | undefined)[]): RawQuote {
  return {
    ...kept,
    bid: bid?.price ?? null,
    ask: ask?.price ?? null,
    bidIv: bid?.iv ?? null,
    askIv: ask?.iv ?? null,
    price: null,
    iv: null,
    twoSided: true,
    forward: kept.forward ?? ask?.forward ?? mid?.forward ?? null,
    problem: kept.problem ?? ask?.problem ?? null,
  };
}

/** All the tables' quotes, with a grid of bids and a grid of asks made one market. Beside them, a grid of mids adds nothing. */
export function joinGridPairs(tables: readonly TableQuotes[], log: Log): RawQuote[] {
  const all = tables.flatMap(({ quotes }) => quotes);
  const grids = tables.filter(({ schema }) => schema.layout === 'a grid of strikes by expiries');
  if (grids.every(({ schema }) => schema.sections.every(({ half }) => half === null))) return all;
  const values = grids.flatMap(({ schema: { place, sections }, quotes }) =>
    quotes.map((quote) => {
      const section = sections.findLast(({ rows }) => rows[0][0] <= quote.source.row);
      return { place, quote, half: section?.half ?? null };
    }),
  );
  const replaced = new Map<RawQuote, RawQuote[]>();
  for (const market of groupBy(values, ({ quote }) => quote.underlying).values()) {
    const [bids, asks] = (['bid', 'ask'] as const).map((half) => market.find((value) => value.half === half));
    const lone = bids && asks ? undefined : (bids ?? asks);
    if (lone)
      log.warn(
        `The grid is titled as ${lone.half}s, and has no other side, so its values are taken as mids.`,
        lone.place,
      );
    if (!bids || !asks) continue;
    log.note('The grids of bids and of asks are read together.', asks.place);
    for (const same of groupBy(market, ({ quote }) => keyOf(quote)).values()) {
      const parts = ['bid', 'ask', null].map((half) => same.find((value) => value.half === half)?.quote);
      const kept = parts[0] ?? parts[1];
      if (!kept) continue;
      for (const part of parts) if (part) replaced.set(part, part === kept ? [joined(kept, parts)] : []);
    }
  }
  return all.flatMap((quote) => replaced.get(quote) ?? [quote]);
}
