/** The nodes at which the outer activity rate v(t) is sampled where it has no jumps, and so is a chi-square. */
import { AccuracyError } from '../../errors';
import { type ChiSquare, chiSquareAt, type ChiSquarePoint } from '../../math/chiSquare';
import { logGamma } from '../../math/special';
import { scaleTo, sumOf } from '../../math/vectors';

/** Rising values of v, with the trapezoid rule's weights. A first node at 0 stands for all under the second. */
export interface ActivityLattice {
  readonly nodes: number[];
  readonly widths: number[];
}

interface Spacing {
  /** The deviation of √v that is to be resolved, and the step in units of it. */
  readonly deviation: number;
  readonly step: number;
  /** Under `compressed` the nodes fall to 0 doubly exponentially, and they end at `least`. */
  readonly compressed: number;
  readonly least: number;
  readonly tail: number;
}

/** The steps are even in √v above this many deviations, and even in ln v below. */
const KNEE = 2.4;
const MAX_NODES = 3000;

/** The most that can lie under x, in the chi-square's own scale, for x under about 1/intensity. */
function massUnder({ shape, intensity }: ChiSquare, x: number): number {
  return Math.exp(shape * Math.log(x) - intensity - logGamma(shape + 1)) * (1 + intensity * x);
}

/**
 * Nodes at which √v = knee·ln(1 + e^ξ), ξ = η − e^(η₀ − η), at even steps of η, as far as v has mass. The map is
 * smooth, so the trapezoid rule keeps its high order, and it reaches a density that is infinite at 0 (the Feller
 * condition broken) in few steps.
 */
export function activityLattice(
  chiSquare: ChiSquare,
  { deviation, step, compressed, least, tail }: Spacing,
): ActivityLattice {
  const knee = KNEE * deviation;
  const stride = step / KNEE;
  const onset = Math.log(Math.sqrt(compressed) / knee);
  const body = Math.max(1, chiSquare.shape + chiSquare.intensity);
  const centre = Math.round(Math.sqrt(chiSquare.scale * body) / knee / stride);
  const nodes: number[] = [];
  const widths: number[] = [];
  const addNode = (index: number): number => {
    const compression = Math.exp(onset - index * stride);
    const xi = index * stride - compression;
    const root = knee * (xi > 30 ? xi : Math.log1p(Math.exp(xi)));
    nodes.push(root * root);
    widths.push((2 * root * knee * stride * (1 + compression)) / (1 + Math.exp(-xi)));
    if (nodes.length > MAX_NODES)
      throw new AccuracyError('the distribution of the outer activity rate is too wide to be resolved');
    const x = (root * root) / chiSquare.scale;
    return (Math.exp(chiSquareAt(chiSquare, x).logDensity) * widths[widths.length - 1]) / chiSquare.scale;
  };
  const hasMassNearZero = (): boolean =>
    chiSquare.intensity < 40 &&
    chiSquare.shape < 10 &&
    massUnder(chiSquare, nodes[nodes.length - 1] / chiSquare.scale) > tail;
  for (let index = centre; addNode(index) > tail || index > centre - 3 || hasMassNearZero(); index--) {
    if (nodes[nodes.length - 1] < least) break;
  }
  if (hasMassNearZero()) {
    nodes.push(0);
    widths.push(0);
  }
  nodes.reverse();
  widths.reverse();
  for (let index = centre + 1; addNode(index) * Math.sqrt(nodes[nodes.length - 1] / chiSquare.scale / body) > tail;)
    index++;
  return { nodes, widths };
}

const NO_COUNT: ChiSquarePoint = { logDensity: NaN, mean: 0, variance: 0, third: 0 };

/** The mass of v at each node, and the Bessel distribution there. */
export function activityMasses(
  chiSquare: ChiSquare,
  { nodes, widths }: ActivityLattice,
): { masses: number[]; points: ChiSquarePoint[] } {
  const points = nodes.map((v) => (v === 0 ? NO_COUNT : chiSquareAt(chiSquare, v / chiSquare.scale)));
  const masses: number[] = [];
  points.forEach(({ logDensity }, j) =>
    masses.push(nodes[j] === 0 ? 0 : (Math.exp(logDensity) * widths[j]) / chiSquare.scale),
  );
  if (nodes[0] === 0)
    masses[0] = Math.max(0, Math.min(1 - sumOf(masses), massUnder(chiSquare, nodes[1] / chiSquare.scale)));
  return { masses: scaleTo(masses, 1), points };
}
