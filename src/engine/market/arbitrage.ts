import { intrinsicValue } from '../math/black';
import { chord, lowerHull } from '../math/convexHull';
import { atTheMoneyTotalVol, hasSpread, residualCurve, type VolQuote } from './smile';

/** A quote as the bid and ask of an undiscounted call, per unit of the forward. */
interface Band {
  readonly quote: VolQuote;
  readonly strike: number;
  readonly bid: number;
  readonly ask: number;
}

/** A profit under this share of the forward is rounding, in single-precision prices or in vols of a few digits. */
const LEAST_PROFIT = 1e-7;
/** Past this many rounds, or this many offenders, a chain is beyond repair and is finished in bulk, in linear time. */
const MOST_REPAIRS = 60;

function bandOf(quote: VolQuote & { bid: number; ask: number }, slack: number): Band {
  const { raw, forward, discount, type } = quote;
  const asCall = (price: number): number =>
    (price / discount + (type === 'P' ? intrinsicValue('C', forward, raw.strike) : 0)) / forward;
  return { quote, strike: raw.strike / forward, bid: asCall(quote.bid - slack), ask: asCall(quote.ask + slack) };
}

/**
 * Every trade that makes a sure profit: the band sold at its bid, then the one or two bought at their asks. The
 * cheapest cover for a call is the lower convex hull of the asks, made to fall no faster than the strike rises and never to
 * rise; so one pass finds butterflies and verticals on strikes at any distance.
 */
function arbitrages(bands: readonly Band[]): Band[][] {
  if (bands.length < 2) return [];
  const under = (left: Band, right: Band, strike: number): number =>
    chord(left.strike, left.ask, right.strike, right.ask, strike);
  const hull = lowerHull(bands.length, (i, j, k) => bands[j].ask < under(bands[i], bands[k], bands[j].strike));
  const cheapest = (cost: (band: Band) => number): number =>
    hull.reduce((best, i) => (cost(bands[i]) < cost(bands[best]) ? i : best));
  const [first, last] = [cheapest(({ ask, strike }) => ask + strike), cheapest(({ ask }) => ask)];

  const trades: Band[][] = [];
  let corner = 0;
  bands.forEach((band, i) => {
    if (hull[corner + 1] === i) corner++;
    let cover = [bands[hull[corner]], bands[hull[corner + 1]]];
    let cost = band.ask;
    if (i < first) [cover, cost] = [[bands[first]], bands[first].ask + bands[first].strike - band.strike];
    else if (i > last) [cover, cost] = [[bands[last]], bands[last].ask];
    else if (hull[corner] !== i) cost = under(cover[0], cover[1], band.strike);
    if (band.bid > cost + LEAST_PROFIT) trades.push([band, ...cover]);
  });
  return trades;
}

/**
 * The bands to drop so that no arbitrage is left. Of the legs of each trade the one furthest from the smile goes, unless dropping
 * just the bids that are too high takes fewer.
 */
function offendersAmong(bands: readonly Band[], outlierScore: (quote: VolQuote) => number): Band[] {
  const sellers = arbitrages(bands).map(([sold]) => sold);
  if (sellers.length === 0) return [];
  const dropped = new Set<Band>();
  const survivors = (): Band[] => bands.filter((band) => !dropped.has(band));
  for (let round = 0; ; round++) {
    const trades = arbitrages(survivors());
    if (trades.length === 0) break;
    for (const legs of trades) {
      if (round >= MOST_REPAIRS) dropped.add(legs[0]);
      else if (!legs.some((leg) => dropped.has(leg))) {
        dropped.add(legs.reduce((worst, leg) => (outlierScore(leg.quote) > outlierScore(worst.quote) ? leg : worst)));
      }
    }
  }
  const toRetry = dropped.size > MOST_REPAIRS ? [] : [...dropped];
  for (const band of toRetry.sort((left, right) => outlierScore(left.quote) - outlierScore(right.quote))) {
    dropped.delete(band);
    if (arbitrages(survivors()).length > 0) dropped.add(band);
  }
  return sellers.length < dropped.size ? sellers : [...dropped];
}

/**
 * The quotes that offer an arbitrage at their bids and asks, without their sound neighbours. Puts and calls are tested
 * apart, and then together, where crossing from one to the other costs the spread of a forward.
 * @param quotes out of the money, of one expiry, in strictly rising order of strike
 */
export function arbitrageOffenders(quotes: readonly VolQuote[]): Set<VolQuote> {
  const tradable = quotes.filter(hasSpread);
  let scores: Map<VolQuote, number> | undefined;
  const outlierScore = (quote: VolQuote): number => {
    scores ??= new Map(
      residualCurve(tradable, atTheMoneyTotalVol(tradable), () => 1).scores.map((score, i) => [tradable[i], score]),
    );
    return Math.abs(scores.get(quote) ?? 0);
  };

  const offenders = new Set<VolQuote>();
  const test = (bands: Band[]): void =>
    offendersAmong(bands, outlierScore).forEach(({ quote }) => offenders.add(quote));
  const side = (type: 'C' | 'P'): typeof tradable =>
    tradable.filter((quote) => quote.type === type && !offenders.has(quote));
  for (const type of ['P', 'C'] as const) test(side(type).map((quote) => bandOf(quote, 0)));

  const [puts, calls] = [side('P'), side('C')];
  if (puts.length > 0 && calls.length > 0) {
    const [put, call] = [puts[puts.length - 1], calls[0]];
    const forwardCost = (put.ask - put.bid + call.ask - call.bid) / 2;
    test([...puts.map((quote) => bandOf(quote, forwardCost)), ...calls.map((quote) => bandOf(quote, 0))]);
  }
  return offenders;
}
