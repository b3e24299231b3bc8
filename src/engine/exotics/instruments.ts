/** The options, futures and hedges that every contract is priced against. */
import { unlessInaccurate } from '../errors';
import type { Slice } from '../slice';
import type { IndexPath } from './indexPath';
import type { ExoticContract, ControlInstrument } from './product';
import type { Underlying } from './underlying';

/** The most dates of a contract on which options are matched. */
const MOST_MATCHED_DATES = 5;
/** The chances of ending under the strikes of SPX options, at t and before it; and under those of VIX options. */
const LAST_QUANTILES = [0.01, 0.04, 0.12, 0.25, 0.45, 0.65, 0.82, 0.94, 0.99];
const EARLIER_QUANTILES = [0.03, 0.18, 0.5, 0.82, 0.97];
const VIX_QUANTILES = [0.5, 0.85];
/** A hedge holds the index only while ln(S/F) is between two of these, in standard deviations. */
const HEDGE_BANDS = [-Infinity, -0.6, 0.3, Infinity];
/** Half the width of the spread of options that stands for a digital, in standard deviations. */
const DIGITAL_WIDTH = 0.01;

/** The slack of an instrument that only shapes the paths. VIX's is larger, since a model may be unable to reach its marks. */
export const SLACK = 1e-4;
const VIX_SLACK = 0.01;

/** The k = ln(K/F) with P(X < k) = chance, by bisection. */
export function quantileOf(slice: Slice, chance: number, halvings = 10): number {
  const spread = 2.5 * slice.outOfTheMoney(0) + 1e-12;
  let [low, high] = [-spread, spread];
  while (low > -40 && slice.below(low) > chance) low *= 2;
  while (high < 40 && slice.below(high) < chance) high *= 2;
  for (let i = 0; i < halvings; i++) {
    const middle = (low + high) / 2;
    if (slice.below(middle) < chance) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The gain from holding the index while S/F lies in a band. Matching its mean of 0 keeps weighted paths a martingale. */
function bandHedge(low: number, high: number, from: number, to: number): ControlInstrument {
  const payoff = ({ growth }: IndexPath): number => {
    let gain = 0;
    for (let date = from; date < to; date++) {
      if (growth[date] >= low && growth[date] < high) gain += growth[date + 1] - growth[date];
    }
    return gain;
  };
  return { payoff, mean: 0, slack: SLACK };
}

function vixInstruments(slice: Slice, date: number): ControlInstrument[] {
  const { forward } = slice;
  const calls = VIX_QUANTILES.map((chance): ControlInstrument => {
    const k = quantileOf(slice, chance);
    const strike = forward * Math.exp(k);
    const mean = forward * slice.outOfTheMoney(k) + Math.max(0, forward - strike);
    return { payoff: (path) => Math.max(0, path.vix(date) - strike), mean, slack: VIX_SLACK, yields: true };
  });
  return [{ payoff: (path) => path.vix(date), mean: forward, slack: VIX_SLACK, yields: true }, ...calls];
}

/** A date on which options are matched, with the k = ln(K/F) of their strikes. */
export interface MatchedDate {
  readonly date: number;
  readonly strip: readonly number[];
}

/** These are chosen once, so that the scenarios behind a Greek differ only in what they move. */
export function matchedDates(underlying: Underlying, dates: readonly number[]): MatchedDate[] {
  const last = dates.length - 1;
  const count = Math.min(last, MOST_MATCHED_DATES);
  return Array.from({ length: count }, (_, i) => {
    const date = Math.ceil((last * (i + 1)) / count);
    const chances = date === last ? LAST_QUANTILES : EARLIER_QUANTILES;
    return {
      date,
      strip:
        unlessInaccurate(() => chances.map((chance) => quantileOf(underlying.spxSlice(dates[date]), chance))) ?? [],
    };
  });
}

/** Out-of-the-money options at one date. One that cannot be priced, as at a very far strike, is left out. */
function spxInstruments(
  contract: ExoticContract,
  underlying: Underlying,
  t: number,
  { date, strip }: MatchedDate,
  isLast: boolean,
): ControlInstrument[] {
  const { strikes = [], triggers = [], relatedStrikes = [] } = contract;
  const { forward, discount } = underlying.carry(t);
  const sideAt = (strike: number): 1 | -1 => (strike < forward ? -1 : 1);
  const option = (strike: number, slack: number, side = sideAt(strike)): ControlInstrument => ({
    payoff: (path) => path.listed.option(date, side, strike),
    mean:
      forward * underlying.spxSlice(t).outOfTheMoney(Math.log(strike / forward)) +
      Math.max(0, side * (forward - strike)),
    slack,
  });
  const ownSlack = isLast ? 0 : SLACK;
  const digital = (level: number): ControlInstrument => {
    const width = DIGITAL_WIDTH * underlying.vol * Math.sqrt(t);
    const [low, high] = [-width, width].map((by) => option(level * Math.exp(by), 0, sideAt(level)));
    return { payoff: (path) => high.payoff(path) - low.payoff(path), mean: high.mean - low.mean, slack: ownSlack };
  };
  const exposure = isLast ? (discount * contract.notional) / underlying.spot : 0;
  const priced = (levels: readonly number[], build: (level: number) => ControlInstrument): ControlInstrument[] =>
    levels.flatMap((level) => unlessInaccurate(() => build(level)) ?? []);
  return [
    ...priced(strikes, (strike) => ({ ...option(strike, 0), exposure })),
    ...priced(triggers, (level) => option(level, ownSlack)),
    ...priced(triggers, digital),
    ...priced([...relatedStrikes, ...strip.map((k) => forward * Math.exp(k))], (strike) => option(strike, SLACK)),
  ];
}

/** The instruments for a contract, the most important first. */
export function instrumentsFor(
  contract: ExoticContract,
  underlying: Underlying,
  dates: readonly number[],
  matched: readonly MatchedDate[],
  own: readonly ControlInstrument[],
): ControlInstrument[] {
  const last = dates.length - 1;
  const byDate = matched.map((each, i): ControlInstrument[] => {
    const { date } = each;
    const t = dates[date];
    const bands = HEDGE_BANDS.map((band) => Math.exp(band * underlying.vol * Math.sqrt(t)));
    return [
      ...spxInstruments(contract, underlying, t, each, date === last),
      ...bands.slice(1).map((high, band) => bandHedge(bands[band], high, matched[i - 1]?.date ?? 0, date)),
      // VIX at the last date is about what comes after it.
      ...(date < last && underlying.hasVixMarks(t) ? vixInstruments(underlying.vixSlice(t), date) : []),
    ];
  });
  const forward: ControlInstrument = { payoff: (path) => path.growth[last] - 1, mean: 0, slack: 0 };
  const all = [forward, ...own, ...byDate.reverse().flat()];
  return [...all.filter(({ slack }) => slack === 0), ...all.filter(({ slack }) => slack > 0)];
}
