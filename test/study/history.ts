import { addDays } from '../../src/engine/market/calendarDates';
import { blackTotalVol } from '../../src/engine/math/black';
import { createRandom } from '../../src/engine/math/random';
import type { Model } from '../../src/engine/models/types';
import { spxSlice } from '../../src/engine/methods/slices';
import { vixDistribution } from '../../src/engine/methods/vix';
import type { Cell, Grid } from '../../src/quotes/cells';

export const HEADER = ['date', 'underlying', 'expiry', 't', 'strike', 'iv', 'forward'];
export const [DATE, UNDERLYING, IV] = ['date', 'underlying', 'iv'].map((name) => HEADER.indexOf(name));

/** The options that a generated day has: days to each expiry, and the count of strikes at each. */
export interface Listing {
  readonly spxDays: readonly number[];
  readonly spxStrikes: number;
  readonly vixDays: readonly number[];
  readonly vixStrikes: number;
}

export const SMALL_LISTING: Listing = { spxDays: [16, 60, 300], spxStrikes: 9, vixDays: [21, 98], vixStrikes: 6 };

export interface Recipe {
  readonly model: Model;
  readonly days: number;
  readonly listing?: Listing;
  /** The standard deviation of each vol's relative error. */
  readonly noise?: number;
  /** The standard deviation of the logarithms of the vols of vol and the speeds, which wander from week to week. */
  readonly wander?: number;
}

export interface GeneratedDay {
  readonly date: string;
  readonly model: Model;
  readonly rows: readonly (readonly Cell[])[];
}

const FIRST_WEDNESDAY = '2007-04-04';
const FORWARD = 2000;
const PERSISTENCE = 0.8;

const between = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

function rowsOf(date: string, model: Model, listing: Listing, ageing: number, error: () => number): Cell[][] {
  const row = (underlying: string, days: number, strike: number, totalVol: number, forward: number): Cell[] => {
    const t = days / 365;
    return [date, underlying, addDays(date, days), t, strike, (totalVol / Math.sqrt(t)) * (1 + error()), forward];
  };
  const spx = listing.spxDays.flatMap((listed) => {
    const slice = spxSlice(model, (listed - ageing) / 365);
    const width = slice.totalVol(0);
    return between(Math.max(-3.5 * width, -0.68), Math.min(1.5 * width, 0.33), listing.spxStrikes).map((k) =>
      row('SPX', listed - ageing, FORWARD * Math.exp(k), slice.totalVol(k), FORWARD),
    );
  });
  const vix = listing.vixDays.flatMap((listed) => {
    const distribution = vixDistribution(model, (listed - ageing) / 365);
    const { future } = distribution;
    return between(0.9, 1.9, listing.vixStrikes).map((moneyness) => {
      const strike = moneyness * future;
      return row('VIX', listed - ageing, strike, blackTotalVol('C', future, strike, distribution.call(strike)), future);
    });
  });
  return [...spx, ...vix];
}

/** Wednesdays of a model's own vols, in a state that moves at random. A longer history begins as a shorter one does. */
export function generateHistory(recipe: Recipe): GeneratedDay[] {
  const { model: centre, listing = SMALL_LISTING, noise = 0, wander = 0 } = recipe;
  const random = createRandom(7);
  const sizes = { u0: 0.4, v0: 0.25, kappaU: wander, sigmaU: wander, eta: wander, kappaV: wander, sigmaV: wander };
  const moving = Object.entries(sizes).filter(([name]) => name in centre.parameters);
  let moves = moving.map(() => random.normal());
  return Array.from({ length: recipe.days }, (_, week) => {
    moves = moves.map((move) => PERSISTENCE * move + Math.sqrt(1 - PERSISTENCE ** 2) * random.normal());
    const moved = moving.map(([name, size], i) => [name, centre.parameters[name] * Math.exp(size * moves[i])]);
    const model = { ...centre, parameters: { ...centre.parameters, ...Object.fromEntries(moved) } };
    const date = addDays(FIRST_WEDNESDAY, 7 * week);
    return { date, model, rows: rowsOf(date, model, listing, 7 * (week % 2), () => noise * random.normal()) };
  });
}

export const gridOf = (days: readonly GeneratedDay[]): Grid => [HEADER, ...days.flatMap(({ rows }) => rows)];

/** The same day with each vol multiplied by a factor that may depend on its row. */
export function withVols(day: GeneratedDay, factorOf: (row: readonly Cell[], index: number) => number): GeneratedDay {
  const rows = day.rows.map((row, index) => row.with(IV, (row[IV] as number) * factorOf(row, index)));
  return { ...day, rows };
}
