/** The prices that one expiry should have, before the expiries are made to agree. k is ln(K/F). */
import type { Market } from '../market/types';
import { outOfTheMoneyPrice } from '../math/black';
import { lastAtMost } from '../math/spline';
import { CENTRE, LAST_NODE, NODE_K, type NodePrices, nodePrices } from './grid';

/** A smile, which rests on quotes between `lowest` and `highest` and has the model's shape beyond. */
export interface Target {
  readonly market: Market;
  /** Vol·√t. */
  readonly totalVol: (k: number) => number;
  /** The same at the money. */
  readonly width: number;
  readonly lowest: number;
  readonly highest: number;
}

/**
 * A wing's decay length L is the distance in k over which the call, or the put over its strike, falls by a factor of e.
 * The wing is convex while L shrinks by less than that distance. It may grow only slowly, since a model that fits the
 * quotes can put almost any weight beyond them.
 */
const LENGTH_CHANGE = { shrinking: 0.5, growing: 0.25 };
/**
 * With prices at the least tick, the last quotes seem not to fall at all, and the wing must not follow them. So L is at
 * most so many widths, or the length in k that jumps give a wing however near its expiry. VIX does not jump down.
 */
const LONGEST = {
  SPX: { put: { widths: 10, jumps: 0.1 }, call: { widths: 3, jumps: 0.03 } },
  VIX: { put: { widths: 0.75, jumps: 0 }, call: { widths: 3, jumps: 0.3 } },
};
/** In widths. */
const SHORTEST = 0.1;
/** The smile is taken as it stands this many widths to each side of the money, whatever is quoted. */
const CORE = 0.5;

/** Fills one wing outwards from its edge, following the smile's own decay as far as the limits above allow. */
function growWing(prices: NodePrices, edge: number, step: 1 | -1, { market, totalVol, width }: Target): void {
  const { widths, jumps } = LONGEST[market][step > 0 ? 'call' : 'put'];
  const longest = Math.min(Math.max(widths * width, jumps), 1);
  const level = (node: number): number =>
    Math.log(outOfTheMoneyPrice(NODE_K[node], totalVol(NODE_K[node]))) - Math.min(NODE_K[node], 0);
  let [before, length] = [level(edge - step), NaN];
  for (let node = edge; node > 0 && node < LAST_NODE && prices[node - step] > 1e-30; node += step) {
    const [own, distance] = [level(node), Math.abs(NODE_K[node] - NODE_K[node - step])];
    const wanted = own < before ? distance / (before - own) : own > -Infinity ? longest : 0;
    before = own;
    const reachable =
      node === edge
        ? wanted
        : Math.min(
            Math.max(wanted, length - LENGTH_CHANGE.shrinking * distance),
            length + LENGTH_CHANGE.growing * distance,
          );
    length = Math.min(Math.max(reachable, SHORTEST * width), longest);
    if (node !== edge) prices[node] = prices[node - step] * Math.exp(-distance / length + Math.min(0, step * distance));
  }
}

export function pricesOfTarget(target: Target): NodePrices {
  const { totalVol, width, lowest, highest } = target;
  const first = Math.min(Math.max(lastAtMost(NODE_K, Math.min(lowest, -CORE * width)), 1), CENTRE - 2);
  const last = Math.max(Math.min(lastAtMost(NODE_K, Math.max(highest, CORE * width)) + 1, LAST_NODE - 1), CENTRE + 1);
  const prices = nodePrices((node) =>
    node < first || node > last ? 0 : outOfTheMoneyPrice(NODE_K[node], totalVol(NODE_K[node])),
  );
  growWing(prices, first, -1, target);
  growWing(prices, last, 1, target);
  return prices;
}
