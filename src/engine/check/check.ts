import { unlessInaccurate } from '../errors';
import { REASON } from '../market/reasons';
import { hasSpread } from '../market/smile';
import type { Conventions, Expiry, Quote, QuoteSet } from '../market/types';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { modelSlice } from '../methods/slices';
import { modelOf, type PriceSource } from '../pricing/source';
import { calendarConflicts, describeConflict } from '../surface/calendarSpreads';
import { type ModelOption, modelOption, modelSmile } from '../surface/modelSmile';
import { quotedSmile, soundQuotes, unbidQuotes } from '../surface/quotedSmile';
import { neighbourJudge, type NeighbourView } from './neighbours';
import { vendorVol, vendorVolNotes } from './vendorVols';

/** One quote beside the model and beside its neighbours. Gaps are the quote's mid less the other. `null` is "not known". */
export interface CheckedQuote {
  readonly quote: Quote;
  readonly modelPrice: number | null;
  readonly modelIv: number | null;
  /** Points. */
  readonly gap: number | null;
  readonly volGap: number | null;
  /** The quote against the model: `rich` if its bid is above the model's price, `cheap` if its ask is below. */
  readonly verdict: 'rich' | 'cheap' | 'inside' | null;
  /** The model plus the residuals of the other quotes of its expiry. */
  readonly localPrice: number | null;
  readonly localIv: number | null;
  readonly localGap: number | null;
  readonly localVolGap: number | null;
  /** Whether the quote itself looks wrong, whatever the model's error. */
  readonly suspect: boolean;
  /** The vol printed beside the row's prices. */
  readonly vendorIv: number | null;
  /** Why it is suspect, and whether `vendorIv` disagrees with the price; or `''`. */
  readonly note: string;
}

/** Faults that need no neighbour to be seen. */
const FAULTS: Readonly<Record<string, string>> = {
  [REASON.crossed]: 'its bid is above its ask',
  [REASON.arbitrage]: 'it offers an arbitrage against other strikes',
  [REASON.noVol]: 'no vol gives its price',
};

function verdictOf(quote: Quote, price: number): CheckedQuote['verdict'] {
  if (quote.reason === REASON.crossed || (quote.mid === null && !quote.ask && !quote.bid)) return null;
  const [bid, ask] = hasSpread(quote) || quote.mid === null ? [quote.bid, quote.ask] : [quote.mid, quote.mid];
  if (bid && bid > price) return 'rich';
  return ask && ask < price ? 'cheap' : 'inside';
}

const less = (value: number | null, other: number | null | undefined): number | null =>
  value === null || other === null || other === undefined ? null : value - other;

function checkedQuote(
  quote: Quote,
  model: ModelOption | null,
  local: NeighbourView | null,
  vendorNote = '',
): CheckedQuote {
  const side = (quote.mid ?? quote.bid ?? 0) > (local?.price ?? 0) ? 'above' : 'below';
  const fault = Object.hasOwn(FAULTS, quote.reason)
    ? FAULTS[quote.reason]
    : local?.suspect
      ? `it is far ${side} its neighbours`
      : '';
  return {
    quote,
    modelPrice: model?.price ?? null,
    modelIv: model?.iv ?? null,
    gap: less(quote.mid, model?.price),
    volGap: less(quote.iv, model?.iv),
    verdict: model && verdictOf(quote, model.price),
    localPrice: local?.price ?? null,
    localIv: local?.iv ?? null,
    localGap: less(quote.mid, local?.price),
    localVolGap: less(quote.iv, local?.iv),
    suspect: fault !== '',
    vendorIv: vendorVol(quote),
    note: [fault, vendorNote].filter((part) => part !== '').join('; '),
  };
}

function checkExpiry(model: Model, expiry: Expiry, conventions: Conventions): CheckedQuote[] {
  const { market, t, forward } = expiry;
  const sound = soundQuotes(expiry);
  const smile = sound.length > 0 ? quotedSmile(expiry, sound, modelSmile(model, market, t)?.vol ?? null) : null;
  const judge = smile && neighbourJudge(expiry, smile);
  const vendorNotes = vendorVolNotes(expiry);
  // An expiry beyond the engine would otherwise be tried again for each of its quotes.
  const slice = unlessInaccurate(() => modelSlice(model, market, t));
  const future = slice && (market === 'VIX' ? slice.forward : forward);
  return expiry.quotes.map((quote) => {
    const [type, strike] = [quote.type, quote.raw.strike];
    if (type === null || type === 'F' || strike === null) {
      return checkedQuote(quote, future === null ? null : { price: future, iv: null }, null);
    }
    const mean = conventions === 'paper' ? forward : future;
    const view =
      future === null || mean === null ? null : unlessInaccurate(() => modelOption(model, expiry, mean, type, strike));
    return checkedQuote(quote, view, judge && judge(quote, type, strike), vendorNotes.get(quote));
  });
}

/** Flags both sides of each contradiction across expiries, among the quotes that look sound within their own. */
function flagCalendarSpreads(expiries: readonly Expiry[], rows: Map<Quote, CheckedQuote>): void {
  const chains = expiries
    .filter(({ market }) => market === 'SPX')
    .map((expiry) => ({
      expiry,
      quotes: [...soundQuotes(expiry), ...unbidQuotes(expiry)].filter((quote) => !rows.get(quote)?.suspect),
    }));
  for (const conflict of calendarConflicts(chains).sort((left, right) => right.excess - left.excess)) {
    for (const { quote } of [conflict.earlier, conflict.later]) {
      const row = rows.get(quote);
      if (!row || row.suspect) continue;
      const fault = `it offers a calendar arbitrage against another expiry: ${describeConflict(conflict)}`;
      rows.set(quote, { ...row, suspect: true, note: row.note ? `${fault}; ${row.note}` : fault });
    }
  }
}

/**
 * Every quote, dropped ones too and in the order read, against the model and against its neighbours in strike and in
 * expiry. Only they make a quote suspect, so a model that is off over a whole smile flags none of it.
 */
export function checkQuotes(source: PriceSource, { quotes, expiries, conventions }: QuoteSet): CheckedQuote[] {
  const model = validModel(modelOf(source));
  const checked = expiries.flatMap((expiry) => checkExpiry(model, expiry, conventions));
  const rows = new Map(checked.map((row) => [row.quote, row]));
  flagCalendarSpreads(expiries, rows);
  return quotes.map((quote) => rows.get(quote) ?? checkedQuote(quote, null, null));
}
