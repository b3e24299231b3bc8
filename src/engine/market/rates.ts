import { DAYS_PER_YEAR, zeroRate, type Knot } from '../curves';
import { medianOfGiven } from '../math/median';
import { robustCurve } from '../math/robustCurve';
import type { NoisyPoint } from '../math/smoothingSpline';
import { naturalSpline } from '../math/spline';
import { checkNumber, DECIMAL_RATE } from '../numberRules';
import type { Chain } from './chains';
import { contractOfRoot } from './contracts';
import { type CallPutPair, parityDiscount } from './parity';
import type { Remarks } from './remarks';
import type { MarketSettings } from './types';

/** A chain's continuous zero rate. */
export type RateOf = (chain: Chain) => number;

/** Before this many days, parity hardly sees the rate. */
const FIRST_RATE_DAYS = 30;
/** A rate from parity outside this range, or with a larger standard error, is noise or early exercise. */
const PLAUSIBLE_RATES = { least: -0.05, most: 0.3, error: 0.02 };
/** Funding through boxes lies within about a point of Treasury yields. A given rate further off than this is a mistake. */
const RATE_MISMATCH = 0.015;
const LEAST_RATE_ERROR = 1e-7;
/** Neighbouring strikes share their errors, so a regression's own standard error is too small by about this much. */
const ERROR_INFLATION = 3;
/** Of the zero rate against √t. */
const RATE_ROUGHNESS = [1e-6, 1e-3] as const;

const percent = (rate: number): string => `${(100 * rate).toFixed(2)}%`;

/** The rates that these chains' pairs imply, against √t. */
function impliedRates(chains: readonly Chain[], pairs: ReadonlyMap<Chain, readonly CallPutPair[]>): NoisyPoint[] {
  return chains.flatMap((chain) => {
    const fit = parityDiscount(pairs.get(chain) ?? []);
    if (!fit) return [];
    const rate = -Math.log(fit.discount) / chain.t;
    const noise = Math.max((ERROR_INFLATION * fit.error) / fit.discount / chain.t, LEAST_RATE_ERROR);
    const { least, most, error } = PLAUSIBLE_RATES;
    return rate >= least && rate <= most && noise <= error ? [{ x: Math.sqrt(chain.t), y: rate, noise }] : [];
  });
}

function rateFromParity(
  chains: readonly Chain[],
  pairs: ReadonlyMap<Chain, readonly CallPutPair[]>,
  remarks: Remarks,
): RateOf {
  const long = impliedRates(
    chains.filter(({ market, days }) => market === 'SPX' && days >= FIRST_RATE_DAYS),
    pairs,
  );
  if (long.length > 0) {
    const curve = robustCurve(long, RATE_ROUGHNESS);
    const kept = curve.points.filter(({ noise }) => noise < Infinity);
    const [first, last] = [kept[0].x, kept[kept.length - 1].x];
    const rateAt = (x: number): number => curve.at(Math.min(Math.max(x, first), last)).value;
    const point = (x: number): string => `${percent(rateAt(x))} at ${Math.round(x * x * DAYS_PER_YEAR)} days`;
    remarks.notes.push(`Rates are from SPX put-call parity: ${[...new Set([first, last].map(point))].join(' to ')}.`);
    return ({ t }) => rateAt(Math.sqrt(t));
  }

  const rest = impliedRates(chains, pairs);
  const precision = rest.reduce((sum, { noise }) => sum + noise ** -2, 0);
  if (precision >= (PLAUSIBLE_RATES.error / 2) ** -2) {
    const rate = rest.reduce((sum, { y, noise }) => sum + y * noise ** -2, 0) / precision;
    remarks.notes.push(
      `No SPX expiry of ${FIRST_RATE_DAYS} days or more gives a rate, so one rate of ${percent(rate)} is taken from the parity of the others. Set rate to override it.`,
    );
    return () => rate;
  }
  remarks.notes.push('No rate is given and none can be implied, so it is taken as 0. Set rate to discount prices.');
  return () => 0;
}

function rateFromCurve(curve: readonly Knot[], spline: boolean): (t: number) => number {
  const knots = [...curve].sort((left, right) => left.days - right.days);
  if (!spline) return (t) => zeroRate(knots, t);
  return naturalSpline(
    knots.map(({ days }) => days / DAYS_PER_YEAR),
    knots.map(({ value }) => value),
  );
}

/** The rates of the settings, or else of the table's own column. */
function givenRates(chains: readonly Chain[], { rate, conventions }: MarketSettings): RateOf | null {
  if (typeof rate === 'number') return () => rate;
  if (rate && rate.length > 0) {
    const rateAt = rateFromCurve(rate, conventions === 'paper');
    return ({ t }) => rateAt(t);
  }

  const own = new Map<Chain, number>();
  for (const chain of chains) {
    const value = medianOfGiven(chain.rows.map(({ raw }) => raw.rate));
    if (value !== null) own.set(chain, checkNumber("the table's rate", value, DECIMAL_RATE));
  }
  if (own.size === 0) return null;
  const byDays = new Map([...own].map(([{ t }, value]) => [t * DAYS_PER_YEAR, value]));
  const rateAt = rateFromCurve(
    [...byDays].map(([days, value]) => ({ days, value })),
    false,
  );
  return (chain) => own.get(chain) ?? rateAt(chain.t);
}

const mayBeAmerican = ({ rows: [{ raw }] }: Chain): boolean => contractOfRoot(raw.underlying) === null;

/** Warns if parity rules the given rate out at most of the expiries that imply one, or if no dollar rate has been so. */
function warnOfGivenRate(
  chains: readonly Chain[],
  pairs: ReadonlyMap<Chain, readonly CallPutPair[]>,
  rateOf: RateOf,
  { warnings }: Remarks,
): void {
  const implied = chains
    .filter((chain) => !mayBeAmerican(chain))
    .flatMap((chain) => impliedRates([chain], pairs).map((point) => ({ ...point, given: rateOf(chain) })));
  const far = implied.filter(({ y, noise, given }) => Math.abs(given - y) > RATE_MISMATCH + 2 * noise);
  const implausible = chains.map(rateOf).find((rate) => rate < PLAUSIBLE_RATES.least || rate > PLAUSIBLE_RATES.most);
  const cure = 'A rate is a decimal (0.043 is 4.3%); correct it, or leave it out.';
  if (2 * far.length > implied.length) {
    const { given, y } = far.reduce((best, point) => (point.noise < best.noise ? point : best));
    warnings.push(`The given rate of ${percent(given)} is used, but put-call parity implies ${percent(y)}. ${cure}`);
  } else if (implausible !== undefined) {
    warnings.push(`The given rate of ${percent(implausible)} is used, but is hardly a dollar rate. ${cure}`);
  }
}

/**
 * The day's rates: from the settings, else from the table's own column, else from put-call parity.
 * @param chains none of them settled
 */
export function ratesOf(
  chains: readonly Chain[],
  pairs: ReadonlyMap<Chain, readonly CallPutPair[]>,
  settings: MarketSettings,
  remarks: Remarks,
): RateOf {
  const given = givenRates(chains, settings);
  if (given) warnOfGivenRate(chains, pairs, given, remarks);
  else if (chains.some((chain) => pairs.get(chain)?.length && mayBeAmerican(chain))) {
    remarks.notes.push('Early exercise spoils the rate that parity implies, so set rate if the options are American.');
  }
  return given ?? rateFromParity(chains, pairs, remarks);
}
