import { InputError } from '../errors';
import { POINT } from '../greeks/black';
import type { QuoteSet } from '../market/types';
import { priceOfVol } from '../market/vols';
import { logMoneyness } from '../math/black';
import type { Model } from '../models/types';
import { checkNumber, type NumberRule } from '../numberRules';
import { modelOption, type ModelSmile, modelSmile } from '../surface/modelSmile';
import { vixSlice } from '../methods/slices';
import { BookMarket, inExpiryOrder, isFailed, orError, type Position, type Setting } from './positions';
import type { BookSettings, FailedTrade, Trade } from './types';
import { withVolMoved } from './varianceMove';
import { betaAt } from './vixBeta';

/** What a vol keeps as spot moves: its K/F, as in the model and in `delta`, or its strike, as in `blackDelta`. */
export const STICKY_RULES = ['moneyness', 'strike'] as const;
/** `parallel` adds a vol move to every SPX vol and VIX future. `model` scales the model's variance, as `modelVega` does. */
export const VOL_RULES = ['parallel', 'model'] as const;

export interface ScenarioSettings extends BookSettings {
  readonly sticky?: (typeof STICKY_RULES)[number];
  readonly vol?: (typeof VOL_RULES)[number];
}

export interface Scenario extends Required<Pick<ScenarioSettings, 'sticky' | 'vol' | 'vixBeta'>> {
  /** Dollars, a row for each spot move. A move that cannot be made is an error in its own place. */
  readonly profits: readonly (readonly (number | Error)[])[];
  /** Trades that are left out. */
  readonly failed: readonly FailedTrade[];
}

const relativeMove = (example: string): NumberRule => ({
  allowed: `a decimal between -1 and 1 (${example})`,
  accepts: (value) => Math.abs(value) < 1,
  mistakenFor: () => 'a percentage',
});
export const SPOT_MOVE = relativeMove('-0.05 is 5% down');
export const VOL_MOVE = relativeMove('0.01 is one vol point');

/** What one vol move does to one expiry. k is ln(K/F). */
interface VolShock {
  readonly forward: (forward: number) => number;
  readonly vol: (vol: number, k: number) => number;
}

function parallelShock({ market }: Setting, move: number): VolShock {
  if (market === 'SPX') return { forward: (forward) => forward, vol: (vol) => Math.max(vol + move, 0) };
  const forward = (future: number): number => {
    if (future + move / POINT > 0) return future + move / POINT;
    throw new InputError(`volMoves has ${move}, which takes a VIX future of ${future.toFixed(2)} below 0`);
  };
  return { forward, vol: (vol) => vol };
}

function modelShock({ market, t }: Setting, model: Model, moved: Model, before: ModelSmile | null): VolShock {
  const after = before && modelSmile(moved, market, t);
  const ratio = market === 'VIX' ? vixSlice(moved, t).forward / vixSlice(model, t).forward : 1;
  const vol = (level: number, k: number): number => {
    if (!before || !after) return level;
    const reliable = before.clamp(after.clamp(k));
    return level * (after.vol(reliable) / before.vol(reliable));
  };
  return { forward: (forward) => ratio * forward, vol };
}

function cached<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

/**
 * The book's instant profit and loss in dollars. Each option is repriced in full by Black's formula, at its marked vol
 * as the moves leave it, so no move gives exactly 0 and a small one agrees with the book's Greeks.
 * @param spotMoves relative moves of SPX, which VIX futures follow by `vixBeta`
 * @param volMoves moves of SPX vol, as decimals
 */
export function scenario(
  model: Model,
  trades: readonly Trade[],
  spotMoves: readonly number[],
  volMoves: readonly number[],
  quotes: QuoteSet | null = null,
  settings: ScenarioSettings = {},
): Scenario {
  spotMoves.forEach((move) => checkNumber('spotMoves', move, SPOT_MOVE));
  volMoves.forEach((move) => checkNumber('volMoves', move, VOL_MOVE));
  const { sticky = 'moneyness', vol = 'parallel' } = settings;
  const market = new BookMarket(model, trades, quotes, settings);
  const movedModel = cached((move: number) => withVolMoved(model, move));
  const shapeOf = cached(({ market: name, t }: Setting) => (t > 0 ? modelSmile(model, name, t) : null));
  const shocksOf = cached((setting: Setting) =>
    volMoves.map((move) =>
      orError(() =>
        vol === 'parallel' || move === 0
          ? parallelShock(setting, move)
          : modelShock(setting, model, movedModel(move), shapeOf(setting)),
      ),
    ),
  );

  const profitsOf = ({ option, size, setting }: Position): { grid: (number | Error)[][] } => {
    const { t, forward } = setting;
    const volAt = cached((k: number): number => {
      if (!option || t === 0) return 0;
      const marks = setting.marks();
      if (marks) return marks.smile.totalVol(k) / Math.sqrt(t);
      const { iv } = modelOption(model, setting, forward, k < 0 ? 'P' : 'C', forward * Math.exp(k));
      return iv ?? (setting.market === 'SPX' ? (shapeOf(setting)?.vol(k) ?? 0) : 0);
    });
    const priceAt = (moved: number, shock: VolShock): number => {
      const level = shock.forward(moved);
      if (!option) return level;
      const k = logMoneyness(sticky === 'strike' ? forward : level, option.strike);
      return priceOfVol({ ...setting, forward: level }, option.type, option.strike, shock.vol(volAt(k), k));
    };
    const base = priceAt(forward, parallelShock(setting, 0));
    const power = setting.market === 'VIX' ? betaAt(market.vixBeta, t) : 1;
    const profit = (move: number, shock: VolShock | Error): number | Error =>
      shock instanceof Error ? shock : orError(() => size * (priceAt(forward * (1 + move) ** power, shock) - base));
    return { grid: spotMoves.map((move) => shocksOf(setting).map((shock) => profit(move, shock))) };
  };

  const rows = inExpiryOrder(market.positions(), profitsOf);
  const failed = rows.filter(isFailed);
  if (failed.length > 0 && failed.length === rows.length) throw failed[0].error;
  const grids = rows.flatMap((row) => (isFailed(row) ? [] : [row.grid]));
  const add = (sum: number | Error, profit: number | Error): number | Error =>
    sum instanceof Error ? sum : profit instanceof Error ? profit : sum + profit;
  const profits = spotMoves.map((_, i) => volMoves.map((__, j) => grids.map((grid) => grid[i][j]).reduce(add, 0)));
  return { profits, failed, sticky, vol, vixBeta: market.vixBeta };
}
