/** Interpolation in time among stored smiles or futures, each list in rising order of t. */
import type { VarianceClock } from './clock';

interface Timed {
  readonly t: number;
}

/** The nearest on each side of t; or the one at t, or the nearest where all lie on one side. */
export function around<Item extends Timed>(items: readonly Item[], t: number): Item[] {
  const next = items.findIndex((item) => item.t >= t);
  if (next < 0) return items.slice(-1);
  return next === 0 || items[next].t === t ? [items[next]] : items.slice(next - 1, next + 1);
}

/**
 * The weights on the items' values that give the bend b of the parabola (1 − s)·left + s·right + s(1 − s)·b between item
 * `left` and the next, where s is the share of the way. It is the mean of those through each end's two neighbours. Only
 * an end that the model shaped has a say: at a quoted expiry, the term structure may have a corner.
 */
export function bendWeights<Item extends Timed>(
  items: readonly Item[],
  left: number,
  isShaped: (item: Item) => boolean,
  clock: VarianceClock,
): { index: number; weight: number }[] {
  const ends = [left, left + 1].filter((i) => i > 0 && i < items.length - 1 && isShaped(items[i]));
  return ends.flatMap((i) => {
    const share = clock(items[i - 1].t, items[i].t, items[i + 1].t);
    const scale = -((i === left ? 1 - share : share) ** 2) / ends.length;
    return [
      { index: i - 1, weight: scale / share },
      { index: i, weight: -scale / (share * (1 - share)) },
      { index: i + 1, weight: scale / (1 - share) },
    ];
  });
}
