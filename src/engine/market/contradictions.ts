/** Warnings where one part of a table says what another rules out. What was given is still used. */
import { DAYS_PER_YEAR } from '../curves';
import type { Chain } from './chains';
import { REASON } from './reasons';
import { counted, expiryName, listed, type Remarks } from './remarks';
import type { Expiry, Market, Quote, QuoteSet } from './types';

/** Day counts differ by no more than this: trading days over 250 against calendar days over 365, around a holiday. */
const DAY_COUNT_SLACK = { days: 3, share: 0.03 };
/** A forward beyond every strike of its expiry by more than this factor is of another scale, or another market. */
const FAR_FROM_STRIKES: Readonly<Record<Market, number>> = { SPX: 1.25, VIX: 2 };
/** So many strikes on one side of the forward should leave a quote to use. */
const STRIKES_OF_A_SIDE = 4;
/** A tenth of the market offering arbitrage is more than a few stale quotes. */
const ALARMING_ARBITRAGE = 0.1;
/** Spot may differ from the nearest discounted forward by the move from 16:00 to 16:15, and by a year's unknown carry. */
const SPOT_SLACK = { now: 0.005, perYear: 0.05 };

/** Whether no usual day count makes t years of so many calendar days. */
export function contradictsDays(t: number, days: number): boolean {
  return Math.abs(t * DAYS_PER_YEAR - days) > DAY_COUNT_SLACK.days + DAY_COUNT_SLACK.share * Math.abs(days);
}

/** A fit uses forwards alone. A market's theta and delta run from its spot, so a stale one matters there. */
export function staleSpotWarnings({ spot, expiries }: QuoteSet): string[] {
  const nearest = expiries.find(({ market, t }) => market === 'SPX' && t > 0);
  if (spot === null || !nearest) return [];
  const implied = nearest.forward * nearest.discount;
  if (Math.abs(spot / implied - 1) <= SPOT_SLACK.now + SPOT_SLACK.perYear * nearest.t) return [];
  return [
    `Spot is ${spot.toFixed(2)}, but the forwards imply about ${implied.toFixed(0)}. Prices are right, but theta, delta and strikes such as 95% are off; set spot to its level at the time of the quotes.`,
  ];
}

export function warnOfGivenTimes(chains: readonly Chain[], { warnings }: Remarks): void {
  const far = chains.filter(({ t, days }) => contradictsDays(t, days));
  if (far.length === 0) return;
  const names = far.map((chain) => {
    const given = Number((chain.t * DAYS_PER_YEAR).toFixed(1));
    return `${expiryName(chain)} (${given} days against ${chain.days})`;
  });
  warnings.push(
    `The given t is used, but it is far from what the dates give. It must be in years from the quote date; correct it or remove its column. See ${listed(names)}.`,
  );
}

const strikesOf = (quotes: readonly Quote[]): number[] => quotes.flatMap(({ raw }) => raw.strike ?? []);

function warnOfFarForwards(expiries: readonly Expiry[], { warnings }: Remarks): void {
  const far = expiries.filter(({ market, forward, quotes }) => {
    const [strikes, factor] = [strikesOf(quotes), FAR_FROM_STRIKES[market]];
    const allAbove = strikes.every((strike) => strike > factor * forward);
    return strikes.length > 0 && (allAbove || strikes.every((strike) => factor * strike < forward));
  });
  if (far.length === 0) return;
  const names = far.map((expiry) => `${expiryName(expiry)} (${expiry.forward.toFixed(2)})`);
  warnings.push(
    `The forward is far from every strike for ${listed(names)}. Check that the forward, spot and strikes are of one index and in one unit.`,
  );
}

function warnOfLostSides(expiries: readonly Expiry[], { warnings }: Remarks): void {
  const byChoice: readonly string[] = [REASON.excluded, REASON.strikeRange, REASON.noVolume];
  for (const [type, side] of [
    ['P', 'put'],
    ['C', 'call'],
  ] as const) {
    const lost = expiries.filter(({ forward, used, quotes }) => {
      if (used.length === 0 || used.some((quote) => quote.type === type)) return false;
      const onSide = quotes.filter(({ raw: { strike } }) => strike !== null && strike < forward === (type === 'P'));
      const chosen = new Set(strikesOf(onSide.filter(({ reason }) => byChoice.includes(reason))));
      return new Set(strikesOf(onSide)).size - chosen.size >= STRIKES_OF_A_SIDE;
    });
    if (lost.length === 0) continue;
    warnings.push(
      `No ${side} is used for ${listed(lost.map(expiryName))}, though there are strikes ${type === 'P' ? 'below' : 'above'} the forward. Check that the ${side}s and their prices were read.`,
    );
  }
}

function warnOfArbitrage(expiries: readonly Expiry[], { warnings }: Remarks): void {
  const fitted = expiries.filter(({ used }) => used.length > 0);
  const offenders = fitted.flatMap(({ quotes }) => quotes.filter(({ reason }) => reason === REASON.arbitrage)).length;
  if (offenders > 2 && offenders > ALARMING_ARBITRAGE * fitted.reduce((sum, { used }) => sum + used.length, 0)) {
    warnings.push(`${counted(offenders, 'quote')} offer arbitrage. The quotes may be stale, or of different moments.`);
  }
}

export function warnOfExpiries(expiries: readonly Expiry[], remarks: Remarks): void {
  for (const warn of [warnOfFarForwards, warnOfLostSides, warnOfArbitrage]) warn(expiries, remarks);
}
