import { checkQuotes } from '../../src/engine/check/check';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { RawQuote, UsedQuote } from '../../src/engine/market/types';
import { priceOfVol } from '../../src/engine/market/vols';
import { createRandom } from '../../src/engine/math/random';
import type { Model } from '../../src/engine/models/types';

/** The quote moved by three spreads or two vol points, whichever is more; upwards if downwards would leave no bid. */
export function moved(quote: UsedQuote, direction: number): RawQuote {
  const { raw, type, iv, mid } = quote;
  if (raw.bidIv !== null && raw.askIv !== null) {
    const size = Math.max(3 * (raw.askIv - raw.bidIv), 0.02);
    const step = raw.bidIv > 2 * size ? direction * size : size;
    return { ...raw, bidIv: raw.bidIv + step, askIv: raw.askIv + step };
  }
  const [bid, ask] = [raw.bid!, raw.ask!];
  const sizeOf = (sign: number) =>
    Math.max(3 * (ask - bid), Math.abs(priceOfVol(quote, type, raw.strike, iv + 0.02 * sign) - mid));
  const step = direction < 0 && bid > sizeOf(-1) ? -sizeOf(-1) : sizeOf(1);
  return { ...raw, bid: bid + step, ask: ask + step };
}

/** Moves 20 SPX and 5 VIX quotes at random. For each market: how many CHECK finds, and the share of the rest it flags. */
export function plantAndCheck(raws: readonly RawQuote[], model: Model, seed: number) {
  const random = createRandom(seed);
  const used = prepareQuotes(raws).expiries.flatMap((expiry) => expiry.used);
  const replacements = new Map<RawQuote, RawQuote>();
  for (const [market, total] of [
    ['SPX', 20],
    ['VIX', 25],
  ] as const) {
    const pool = used.filter(({ raw }) => raw.market === market);
    while (replacements.size < total) {
      const quote = pool[Math.floor(random.uniform() * pool.length)];
      replacements.set(quote.raw, moved(quote, random.uniform() < 0.5 ? -1 : 1));
    }
  }
  const planted = new Set(replacements.values());
  const rows = checkQuotes(model, prepareQuotes(raws.map((raw) => replacements.get(raw) ?? raw)));
  const score = (market: string) => {
    const own = rows.filter(({ quote }) => quote.raw.market === market);
    const missed = own.filter(({ quote, suspect }) => planted.has(quote.raw) && !suspect);
    const rest = own.filter(({ quote }) => !planted.has(quote.raw));
    const shareOf = (some: typeof rest) => some.filter(({ suspect }) => suspect).length / some.length;
    const found = own.length - rest.length - missed.length;
    return {
      found,
      missed,
      rest,
      falseShare: Math.max(shareOf(rest), shareOf(rest.filter(({ quote }) => quote.used))),
    };
  };
  return { spx: score('SPX'), vix: score('VIX') };
}
