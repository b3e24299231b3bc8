import { InputError } from '../errors';
import { POINT } from '../greeks/black';
import type { QuoteSet } from '../market/types';
import { vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import { checkNumber, type NumberRule } from '../numberRules';
import type { PriceSource } from '../pricing/source';
import { modelSmile } from '../surface/modelSmile';
import { positionsOn } from './book';
import type { BookExpiry } from './expiry';
import type { VolShock } from './instruments';
import { isFailed, orError, termsOf } from './positions';
import { warningsOn } from './remarks';
import type { BookSettings, FailedTrade, Trade } from './types';
import { withVolMoved } from './varianceMove';

/** `parallel` adds a vol move to every SPX vol and VIX future. `model` scales the model's variance, as `modelVega` does. */
export const VOL_RULES = ['parallel', 'model'] as const;

export interface ScenarioSettings extends BookSettings {
  readonly vol?: (typeof VOL_RULES)[number];
}

export interface Scenario extends Required<Pick<ScenarioSettings, 'ssr' | 'vol' | 'days'>> {
  /** Dollars, a row for each spot move. A move that cannot be made is an error in its own place. */
  readonly profits: readonly (readonly (number | Error)[])[];
  /** Null where each VIX future's beta is the model's. */
  readonly vixBeta: number | null;
  /** Trades that are left out. */
  readonly failed: readonly FailedTrade[];
  /** Of trades that are counted, but may have been misread. */
  readonly warnings: readonly string[];
}

const relativeMove = (example: string): NumberRule => ({
  allowed: `a decimal between -1 and 1 (${example})`,
  accepts: (value) => Math.abs(value) < 1,
  mistakenFor: () => 'a percentage',
});
export const SPOT_MOVE = relativeMove('-0.05 is 5% down');
export const VOL_MOVE = relativeMove('0.01 is one vol point');

/** What one vol move does: to each vol, and to the factor by which spot has moved a VIX future. */
interface VolMove {
  readonly vol: VolShock;
  readonly future: (expiry: BookExpiry, move: number) => number;
}

function cached<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

function parallelMove(size: number): VolMove {
  return {
    vol: ({ market }, vol) => (market === 'SPX' ? Math.max(vol + size, 0) : vol),
    future({ carry: { forward } }, move) {
      const moved = move + size / (POINT * forward);
      if (moved > 0) return moved;
      throw new InputError(`volMoves has ${size}, which takes a VIX future of ${(move * forward).toFixed(2)} below 0`);
    },
  };
}

/** Each vol and VIX future keeps its ratio to the model's. */
function modelMove(model: Model, size: number): VolMove {
  const moved = withVolMoved(model, size);
  const shapeOf = cached(({ market, t }: BookExpiry) => modelSmile(moved, market, t));
  const ratioOf = cached(({ t, carry }: BookExpiry) => vixSlice(moved, t).forward / carry.modelForward);
  return {
    vol(expiry, vol, k) {
      const before = expiry.shape();
      const after = before && shapeOf(expiry);
      if (!before || !after) return vol;
      const reliable = before.clamp(after.clamp(k));
      return vol * (after.vol(reliable) / before.vol(reliable));
    },
    future: (expiry, move) => move * ratioOf(expiry),
  };
}

/**
 * The book's profit and loss in dollars, at once or after `days`. Each option is repriced in full by Black's formula, at
 * its marked vol as the moves leave it, so no move gives exactly 0 and a small one agrees with the book's Greeks.
 * @param spotMoves relative moves of SPX, which VIX futures follow by their betas
 * @param volMoves moves of SPX vol, as decimals
 */
export function scenario(
  source: PriceSource,
  trades: readonly Trade[],
  spotMoves: readonly number[],
  volMoves: readonly number[],
  quotes: QuoteSet | null = null,
  settings: ScenarioSettings = {},
): Scenario {
  spotMoves.forEach((move) => checkNumber('spotMoves', move, SPOT_MOVE));
  volMoves.forEach((move) => checkNumber('volMoves', move, VOL_MOVE));
  const { vol = 'parallel' } = settings;
  if (!VOL_RULES.includes(vol)) throw new InputError(`vol is "${vol}"; it must be one of ${VOL_RULES.join(', ')}`);
  const positions = positionsOn(source, trades, quotes, settings);
  const { market } = positions;
  const { model, ssr, days, vixBeta } = market;
  const shocks = volMoves.map((size) =>
    orError(() => (vol === 'parallel' || size === 0 ? parallelMove(size) : modelMove(model, size))),
  );

  const profits = spotMoves.map(() => shocks.map((shock): number | Error => (shock instanceof Error ? shock : 0)));
  const rows = positions.map((position) => {
    const { instrument, expiry, size } = position;
    const start = market.moveOf(expiry);
    const base = instrument.price(termsOf(position, start, 0), instrument.vol(start, ssr));
    const priceAfter = (spotMove: number, shock: VolMove): number => {
      const followed = start * (1 + spotMove) ** expiry.beta();
      const move = expiry.market === 'VIX' ? shock.future(expiry, followed) : followed;
      return instrument.price(termsOf(position, move, days), instrument.vol(move, ssr, shock.vol));
    };
    profits.forEach((sums, i) =>
      shocks.forEach((shock, j) => {
        const sum = sums[j];
        if (sum instanceof Error || shock instanceof Error) return;
        sums[j] = orError(() => sum + size * (priceAfter(spotMoves[i], shock) - base));
      }),
    );
    return position;
  });
  const failed = rows.filter(isFailed);
  if (failed.length > 0 && failed.length === rows.length) throw failed[0].error;
  return { profits, failed, warnings: warningsOn(rows.filter((row) => !isFailed(row))), ssr, vol, days, vixBeta };
}
