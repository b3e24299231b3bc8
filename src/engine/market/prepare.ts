import { InputError } from '../errors';
import { groupBy } from '../groupBy';
import { type Chain, chainsOf, type Row } from './chains';
import { productOf } from './contracts';
import { warnOfExpiries, warnOfGivenTimes } from './contradictions';
import { bareQuote, filterChain } from './filters';
import { forwardsOf, type Terms } from './forwards';
import { quoteKey } from './key';
import { pairsOf } from './parity';
import { ratesOf } from './rates';
import { readingOf } from './reading';
import { REASON } from './reasons';
import { absoluteStrike, hasRelativeStrike } from './relativeStrikes';
import { listed, type Remarks } from './remarks';
import { checkSettings } from './settings';
import { hasVol } from './smile';
import type { Expiry, IsoDate, MarketSettings, Quote, QuoteSet, RawQuote, UsedQuote } from './types';

function soleDate(raws: readonly RawQuote[]): IsoDate | null {
  const dates = [...new Set(raws.map(({ date }) => date))].filter((date) => date !== null).sort();
  if (dates.length > 1) throw new InputError(`the quotes are of several dates (${listed(dates)}); they must be of one`);
  return dates[0] ?? null;
}

/**
 * The quotes that are of another product than their market's. That is SPX or VIX itself if it has options, and else the
 * most quoted.
 */
function otherProducts(raws: readonly RawQuote[], { notes, warnings }: Remarks): Set<RawQuote> {
  const others = (['SPX', 'VIX'] as const).flatMap((market) => {
    const own = raws.filter((raw) => raw.market === market && raw.problem === null);
    const series = groupBy(own, ({ underlying, root }) => `${underlying} ${root}`).values();
    const products = [...groupBy(series, ([raw]) => productOf(raw, raw.date ?? raw.expiry))]
      .map(([name, groups]) => ({ name, quotes: groups.flat() }))
      .map((product) => ({ ...product, options: product.quotes.filter(({ type }) => type !== 'F').length }))
      .sort((left, right) => right.options - left.options);
    const quoted = products.filter(({ options }) => options > 0).map(({ name }) => name);
    const chosen = quoted.includes(market) ? market : (quoted[0] ?? market);
    const dropped = products.filter(({ name }) => name !== chosen);
    if (dropped.length > 0) {
      const names = listed(dropped.map(({ name }) => name));
      const remarks = quoted.length > 1 ? warnings : notes;
      remarks.push(`One set of quotes has one index, so ${chosen} is kept and ${names} dropped.`);
    }
    return dropped.flatMap(({ quotes }) => quotes);
  });
  return new Set(others);
}

/** Why a row belongs to no chain, or `''`. */
function whyUnplaced(raw: RawQuote, date: IsoDate | null, others: ReadonlySet<RawQuote>): string {
  if (raw.problem !== null) return raw.problem;
  if (others.has(raw)) return REASON.otherUnderlying;
  if (raw.t === null && (raw.expiry === null || date === null)) return REASON.noExpiry;
  return raw.type === 'F' || (raw.strike ?? 0) > 0 || hasRelativeStrike(raw) ? '' : REASON.noStrike;
}

/** Gives each row that is placed by delta or moneyness its strike. */
function placeStrikes({ market, rows }: Chain, terms: Terms, spot: number | null): void {
  for (const row of rows.filter(({ raw }) => hasRelativeStrike(raw))) {
    const { raw, reading } = row;
    const level = market === 'VIX' && !raw.moneyness ? terms.forward : (spot ?? terms.forward);
    row.raw = { ...raw, strike: absoluteStrike(raw, reading.unit === 'vol' ? reading.mid : null, terms, level) };
  }
}

function usedOptions(quotes: readonly Quote[]): UsedQuote[] {
  const used = quotes.filter(hasVol).filter((quote) => quote.used);
  return used.sort((left, right) => left.raw.strike - right.raw.strike);
}

/**
 * One day's market from its raw quotes: times, rates, forwards and vols by the conventions, and every row either used or
 * dropped with a reason. It takes time in proportion to the rows.
 */
export function prepareQuotes(raws: readonly RawQuote[], settings: MarketSettings = {}): QuoteSet {
  checkSettings(settings);
  const conventions = settings.conventions ?? 'desk';
  const remarks: Remarks = { notes: [], warnings: [] };
  const date = soleDate(raws);
  const others = otherProducts(raws, remarks);
  const rows = raws.map((raw): Row => ({ raw, reading: readingOf(raw), setAside: whyUnplaced(raw, date, others) }));
  const placed = rows.filter(({ setAside }) => setAside === '');
  if (settings.exclude?.length) {
    const excluded = new Set(settings.exclude);
    for (const row of placed) if (excluded.has(quoteKey(row.raw))) row.setAside = REASON.excluded;
  }

  const { chains, minute } = chainsOf(placed, date, conventions, remarks);
  warnOfGivenTimes(chains, remarks);
  const live = chains.filter(({ t }) => t > 0);
  const pairs = new Map(live.map((chain) => [chain, pairsOf(chain)]));
  const rateOf = ratesOf(live, pairs, settings, remarks);
  const [spx, vix] = (['SPX', 'VIX'] as const).map((market) => {
    const own = live.filter((chain) => chain.market === market);
    return forwardsOf(own, pairs, rateOf, settings, remarks);
  });

  const quoteOf = new Map<Row, Quote>();
  const expiries: Expiry[] = [];
  for (const chain of chains) {
    const { market, root, expiry, t } = chain;
    const terms = spx.terms.get(chain) ?? vix.terms.get(chain);
    if (terms) placeStrikes(chain, terms, (market === 'SPX' ? spx : vix).spot);
    const whyBare = (row: Row): string =>
      row.setAside || (t > 0 ? row.reading.fault || REASON.noForward : REASON.expired);
    const quotes = terms
      ? filterChain(chain, terms, settings)
      : chain.rows.map((row) => bareQuote(row, Math.max(t, 0), whyBare(row)));
    chain.rows.forEach((row, i) => quoteOf.set(row, quotes[i]));
    if (terms) expiries.push({ market, root, expiry, ...terms, used: usedOptions(quotes), quotes });
  }
  warnOfExpiries(expiries, remarks);

  const quotes = rows.map((row) => quoteOf.get(row) ?? bareQuote(row, row.raw.t, row.setAside));
  return { date, minute, conventions, spot: spx.spot, quotes, expiries, ...remarks };
}
