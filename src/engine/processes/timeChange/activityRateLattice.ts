import { AccuracyError } from '../../errors';
import { type ChiSquare, chiSquareAt, type ChiSquarePoint } from '../../math/chiSquare';
import { logGamma } from '../../math/special';
import { scaleTo, sumOf } from '../samples';

/** Rising values of v, with the trapezoid rule's weights. A first node at 0 stands for all under the second. */
export interface PaceLattice {
  readonly nodes: number[];
  readonly widths: number[];
}

interface PaceSpacing {
  /** The deviation of √v that is to be resolved, and the step in units of it. */
  readonly deviation: number;
  readonly step: number;
  /** Under `hurry` the nodes fall to 0 doubly exponentially, and they end at `least`. */
  readonly hurry: number;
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

/** The lattice on which √v = knee·ln(1 + e^ξ), ξ = η − e^(η₀ − η), at even steps of η, as far as v has mass. */
export function paceLattice(law: ChiSquare, { deviation, step, hurry, least, tail }: PaceSpacing): PaceLattice {
  const knee = KNEE * deviation;
  const stride = step / KNEE;
  const onset = Math.log(Math.sqrt(hurry) / knee);
  const body = Math.max(1, law.shape + law.intensity);
  const centre = Math.round(Math.sqrt(law.scale * body) / knee / stride);
  const nodes: number[] = [];
  const widths: number[] = [];
  const addNode = (index: number): number => {
    const rush = Math.exp(onset - index * stride);
    const xi = index * stride - rush;
    const root = knee * (xi > 30 ? xi : Math.log1p(Math.exp(xi)));
    nodes.push(root * root);
    widths.push((2 * root * knee * stride * (1 + rush)) / (1 + Math.exp(-xi)));
    if (nodes.length > MAX_NODES) throw new AccuracyError("the law of the clock's pace is too wide to be resolved");
    const x = (root * root) / law.scale;
    return (Math.exp(chiSquareAt(law, x).logDensity) * widths[widths.length - 1]) / law.scale;
  };
  const isPiled = (): boolean =>
    law.intensity < 40 && law.shape < 10 && massUnder(law, nodes[nodes.length - 1] / law.scale) > tail;
  for (let index = centre; addNode(index) > tail || index > centre - 3 || isPiled(); index--) {
    if (nodes[nodes.length - 1] < least) break;
  }
  if (isPiled()) {
    nodes.push(0);
    widths.push(0);
  }
  nodes.reverse();
  widths.reverse();
  for (let index = centre + 1; addNode(index) * Math.sqrt(nodes[nodes.length - 1] / law.scale / body) > tail;) index++;
  return { nodes, widths };
}

const NO_COUNT: ChiSquarePoint = { logDensity: NaN, mean: 0, variance: 0, third: 0 };

/** The mass of v at each node, and the Bessel law there. */
export function paceMasses(
  law: ChiSquare,
  { nodes, widths }: PaceLattice,
): { masses: number[]; points: ChiSquarePoint[] } {
  const points = nodes.map((v) => (v === 0 ? NO_COUNT : chiSquareAt(law, v / law.scale)));
  const masses: number[] = [];
  points.forEach(({ logDensity }, j) =>
    masses.push(nodes[j] === 0 ? 0 : (Math.exp(logDensity) * widths[j]) / law.scale),
  );
  if (nodes[0] === 0) masses[0] = Math.max(0, Math.min(1 - sumOf(masses), massUnder(law, nodes[1] / law.scale)));
  return { masses: scaleTo(masses, 1), points };
}
