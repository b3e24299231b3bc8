/** A smile as it is stored: a natural cubic spline of ln(vol·√t) against `smilePosition`, through a few nodes of the grid. */
import { smilePosition } from '../market/smile';
import { outOfTheMoneyPrice, outOfTheMoneyTotalVol, totalVega } from '../math/black';
import { chord } from '../math/convexHull';
import { naturalSpline } from '../math/spline';
import { CENTRE, LAST_NODE, NODE_K, type NodePrices, nodePrices } from './grid';
import type { Coverage, StoredSmile } from './types';

type Knots = Pick<StoredSmile, 'knots' | 'logVols'>;

/** Vol·√t at the money. */
export function smileWidth({ knots, logVols }: Knots): number {
  return Math.exp(logVols[knots.indexOf(CENTRE)]);
}

/** ln(vol·√t) at k = ln(K/F). It is flat beyond the knots. */
export function logVolCurve(smile: Knots): (k: number) => number {
  const width = smileWidth(smile);
  const positions = smile.knots.map((node) => smilePosition(NODE_K[node], width));
  const spline = naturalSpline(positions, smile.logVols);
  return (k) => spline(smilePosition(k, width));
}

/** Beyond the knots a price goes on falling as the same power of the strike. */
export function pricesOfSmile(smile: StoredSmile): NodePrices {
  const logVol = logVolCurve(smile);
  const priceAt = (node: number): number => outOfTheMoneyPrice(NODE_K[node], Math.exp(logVol(NODE_K[node])));
  const tail = (end: number, inner: number): ((node: number) => number) => {
    const price = priceAt(end);
    const power = Math.min(0, Math.log(price / priceAt(inner)) || 0) / (NODE_K[end] - NODE_K[inner]);
    return (node) => price * Math.exp(power * (NODE_K[node] - NODE_K[end]));
  };
  const [first, last] = [smile.knots[0], smile.knots[smile.knots.length - 1]];
  const [low, high] = [tail(first, first + 1), tail(last, last - 1)];
  return nodePrices((node) => (node < first ? low(node) : node > last ? high(node) : priceAt(node)));
}

/** The typical bid-ask spread at k, or null where the quotes had none. It is flat beyond the quotes. */
export function spreadAt({ lowest, highest, spreads }: Coverage, width: number, k: number): number | null {
  if (spreads.length < 2 || !(highest > lowest)) return spreads[0] ?? null;
  const [from, to, at] = [lowest, highest, Math.min(Math.max(k, lowest), highest)].map((x) => smilePosition(x, width));
  const place = chord(from, 0, to, spreads.length - 1, at);
  const left = Math.min(Math.max(Math.floor(place), 0), spreads.length - 2);
  return chord(left, spreads[left], left + 1, spreads[left + 1], place);
}

/** The knots end where the price falls under this share of the forward. */
const SMALLEST_PRICE = 1e-10;
/** Along `smilePosition`. Rounding would show in the density between knots that were closer. */
const CLOSEST_KNOTS = 0.045;
/** How far the spline may stray in price: this share of the spread, and this share of the forward. */
const PRICE_TOLERANCE = { spreads: 0.04, least: 1.5e-7 };
/** The same in ln(vol). The least is that at the money, and grows in the wings. */
const VOL_TOLERANCE = { least: 5e-5, most: 0.03 };

/** The nodes of one wing that may be knots, from the centre outwards. */
function candidatesOf(prices: NodePrices, width: number, step: 1 | -1): number[] {
  const nodes: number[] = [];
  let reached = 0;
  for (let node = CENTRE + step; node > 0 && node < LAST_NODE; node += step) {
    const distance = Math.abs(smilePosition(NODE_K[node], width));
    if (distance < reached + CLOSEST_KNOTS) continue;
    if (nodes.length > 0 && prices[node] < SMALLEST_PRICE) break;
    nodes.push(node);
    reached = distance;
  }
  return nodes;
}

/**
 * The knots that give these prices to within the tolerance. Knots are added one at a time, where it errs the most.
 * @param spreadOf the bid-ask spread at k, of this expiry or of one near it
 * @param coarseness multiplies the tolerance
 */
export function knotsOfPrices(prices: NodePrices, spreadOf: (k: number) => number | null, coarseness: number): Knots {
  const volAt = (node: number): number => outOfTheMoneyTotalVol(NODE_K[node], prices[node]);
  const width = volAt(CENTRE);
  const nodes = [...candidatesOf(prices, width, -1).reverse(), CENTRE, ...candidatesOf(prices, width, 1)];
  const points = nodes.map((node) => {
    const [k, vol] = [NODE_K[node], volAt(node)];
    const position = smilePosition(k, width);
    const spread = Math.min(spreadOf(k) ?? 0, prices[node]);
    const allowed = (PRICE_TOLERANCE.spreads * spread + PRICE_TOLERANCE.least) / (totalVega(k, vol) * vol);
    const least = VOL_TOLERANCE.least * (1 + position * position);
    const tolerance = coarseness * Math.min(Math.max(allowed, least), VOL_TOLERANCE.most);
    return { node, position, logVol: Math.log(vol), tolerance };
  });
  const knots = points.filter(({ node }, i) => i === 0 || node === CENTRE || i === points.length - 1);
  for (;;) {
    const logVols = knots.map(({ logVol }) => logVol);
    const spline = naturalSpline(
      knots.map(({ position }) => position),
      logVols,
    );
    let worst = null;
    let largest = 1;
    for (const point of points) {
      const error = Math.abs(spline(point.position) - point.logVol) / point.tolerance;
      if (!(error > largest)) continue;
      worst = point;
      largest = error;
    }
    if (!worst) return { knots: knots.map(({ node }) => node), logVols };
    const { node: added } = worst;
    knots.splice(
      knots.findIndex(({ node }) => node > added),
      0,
      worst,
    );
  }
}
