import { arbitrageOffenders } from './arbitrage';
import type { Chain, Row } from './chains';
import type { Terms } from './forwards';
import { REASON } from './reasons';
import { keptRange } from './settings';
import { hasVol, type VolQuote } from './smile';
import type { KeptRange, Market, MarketSettings, Quote } from './types';
import { outOfTheMoneyType, priceOfVol, volOfPrice } from './vols';

/** A mid under this share of the forward is too small to carry a vol. */
const SMALLEST_MID: Readonly<Record<Market, number>> = { SPX: 1e-6, VIX: 1e-4 };
/** So that a strike exactly on the edge of the kept range is inside it, whatever the rounding of K/F. */
const EDGE = 1e-12;

/** A row as it was given, for want of a forward to convert it with. */
export function bareQuote({ raw, reading }: Row, t: number | null, reason: string): Quote {
  const [prices, vols] = reading.unit === 'price' ? [reading, null] : [null, reading];
  return {
    raw,
    type: raw.type,
    t,
    forward: null,
    discount: null,
    bid: prices?.bid ?? null,
    ask: prices?.ask ?? null,
    mid: prices?.mid ?? null,
    bidIv: vols?.bid ?? null,
    askIv: vols?.ask ?? null,
    iv: null,
    used: false,
    reason,
  };
}

function futureQuote(row: Row, { t, forward, discount, forwardSource }: Terms): Quote {
  const reason = row.setAside || row.reading.fault || (forwardSource === 'future' ? '' : REASON.forwardGiven);
  return { ...bareQuote(row, t, reason), forward, discount, used: reason === '' };
}

function reasonToDrop(
  quote: Quote,
  strike: number,
  chain: Chain,
  terms: Terms,
  range: KeptRange,
  paper: boolean,
): string {
  const moneyness = strike / terms.forward;
  if (quote.type !== outOfTheMoneyType(strike, terms.forward)) return REASON.inTheMoney;
  if (chain.days < range.minDays || chain.days > range.maxDays) return REASON.expiryRange;
  if (moneyness < range.minMoneyness - EDGE || moneyness > range.maxMoneyness + EDGE) return REASON.strikeRange;
  if (paper && quote.raw.volume === 0) return REASON.noVolume;
  if ((quote.mid ?? 0) < SMALLEST_MID[chain.market] * terms.forward) return REASON.tooSmall;
  return quote.iv === null ? REASON.noVol : '';
}

type Draft = { -readonly [Field in keyof Quote]: Quote[Field] };

/** An option in both prices and vols. */
function optionQuote(row: Row, strike: number, terms: Terms): Draft {
  const { bid, ask, mid, unit, fault } = row.reading;
  const type = row.raw.type === 'C' || row.raw.type === 'P' ? row.raw.type : outOfTheMoneyType(strike, terms.forward);
  const quote: Draft = bareQuote(row, terms.t, row.setAside || fault);
  quote.type = type;
  quote.forward = terms.forward;
  quote.discount = terms.discount;
  if (unit === 'price') {
    const volOf = (price: number | null): number | null => (price ? volOfPrice(terms, type, strike, price) : null);
    [quote.bidIv, quote.askIv, quote.iv] = [volOf(bid), volOf(ask), volOf(mid)];
  } else {
    const priceOf = (vol: number | null): number | null =>
      vol !== null && vol > 0 ? priceOfVol(terms, type, strike, vol) : null;
    [quote.bid, quote.ask, quote.iv] = [priceOf(bid), priceOf(ask), mid];
    quote.mid = mid !== null && quote.bid !== null && quote.ask !== null ? (quote.bid + quote.ask) / 2 : priceOf(mid);
  }
  return quote;
}

/** A chain's quotes, one for each of its rows, used or dropped. */
export function filterChain(chain: Chain, terms: Terms, settings: MarketSettings): Quote[] {
  const range = keptRange(chain.market, settings);
  const candidates = new Map<number, VolQuote>();
  const quotes = chain.rows.map((row) => {
    const { strike, type } = row.raw;
    if (type === 'F') return futureQuote(row, terms);
    if (strike === null) return bareQuote(row, terms.t, row.setAside || row.reading.fault || REASON.noStrike);
    const quote = optionQuote(row, strike, terms);
    if (quote.reason !== '') return quote;
    const reason = reasonToDrop(quote, strike, chain, terms, range, settings.conventions === 'paper');
    const outOfTheMoney = reason !== REASON.inTheMoney;
    // One strike may come both as a price with a type and as a vol with none.
    quote.reason = outOfTheMoney && candidates.has(strike) ? REASON.duplicate : reason;
    quote.used = quote.reason === '';
    if (outOfTheMoney && hasVol(quote) && !candidates.has(strike)) candidates.set(strike, quote);
    return quote;
  });

  const legs = [...candidates.values()].sort((left, right) => left.raw.strike - right.raw.strike);
  const offenders = arbitrageOffenders(legs);
  for (const quote of legs) {
    if (offenders.has(quote) && quote.reason !== REASON.tooSmall)
      Object.assign(quote, { used: false, reason: REASON.arbitrage });
  }
  return quotes;
}
