/**
 * The density f of a variable x ≥ 0 from its Laplace transform φ. Bromwich's line is bent into two half-lines that lean
 * past the imaginary axis, where e^(zy) dies quickly. They are conjugate, so with w = z·y on the upper one,
 *
 *     y·f(origin + y) = (1/π)·Im ∫ w·e^w·e^(z·origin)·φ(z) d ln|z|.
 *
 * The trapezoid rule takes the same step in ln|z| as the nodes do in ln y, so the sum is a Toeplitz product. The
 * exponential distribution of the same mean is subtracted first, and added back in closed form. That leaves terms of
 * order z² at small z, which are summed by extrapolation.
 */
import { sumOf, zeros } from '../../math/vectors';
import { workspace } from '../../math/workspace';
import { REAL_AXIS } from './contour';
import type { InversionPlan, LowerTail } from './plan';
import type { LaplaceTransform } from './transform';

/** All that lies under a lattice's first node, and where it is taken to lie above the origin. */
interface Lump {
  readonly mass: number;
  readonly height: number;
}

export interface InvertedMasses {
  readonly plan: InversionPlan;
  /** At the plan's nodes. They carry the inversion's noise, so some may be a little negative. */
  readonly masses: number[];
  readonly lump: Lump;
}

/**
 * The probability step·y·f of each of the plan's nodes.
 * @param logTotal ln φ(0), by which a measure that is not a probability is scaled to one
 */
export function massesOn(transform: LaplaceTransform, plan: InversionPlan, depth: number, logTotal = 0): number[] {
  const { contour, origin, first, last, firstPoint } = plan;
  const mean = Math.max(transform.mean - origin, contour.radius(first));
  const space = workspace();
  space.makeRoom();
  const [terms, record] = [transform.chain.addressIn(space), contour.record.addressIn(space)];
  const at = space.kernels.invert(terms, logTotal, record, origin, first, last, firstPoint, mean, -depth - 4) >> 3;
  const masses: number[] = [];
  for (let i = 0; i <= last - first; i++) masses.push(space.doubles[at + i]);
  return masses;
}

/** The mass that the nodes lack, placed where it has the right transform at one real z. */
function lumpOf(transform: LaplaceTransform, plan: InversionPlan, masses: number[], depth: number): Lump {
  const { contour, origin, first } = plan;
  const mass = 1 - sumOf(masses);
  const highest = contour.radius(first - 1);
  if (mass < 30 * Math.exp(-depth)) return { mass, height: highest };
  const n = Math.floor((-0.9 - first * contour.step) / REAL_AXIS.step);
  const radius = REAL_AXIS.radius(n);
  let rest = Math.exp(transform.logAt(n) + radius * origin);
  for (let i = 0; i < masses.length && radius * contour.radius(first + i) < depth + 2; i++) {
    rest -= masses[i] * Math.exp(-radius * contour.radius(first + i));
  }
  const height = rest > 0 ? Math.log(mass / rest) / radius : highest;
  return { mass, height: Math.max(-origin, -highest, Math.min(highest, height)) };
}

export function invert(transform: LaplaceTransform, plan: InversionPlan, depth: number): InvertedMasses {
  const masses = massesOn(transform, plan, depth);
  return { plan, masses, lump: lumpOf(transform, plan, masses, depth) };
}

/** The inversion's error, as a share of VIX: the mean is known, and no mass may be negative. */
function defectOf({ plan, masses, lump }: InvertedMasses, transform: LaplaceTransform, typical: number): number {
  let negative = Math.max(0, -lump.mass) * Math.min(1, plan.contour.radius(plan.first) / typical);
  let mean = lump.mass * lump.height;
  let y = 0;
  for (let i = 0; i < masses.length; i++) {
    y = plan.contour.radius(plan.first + i);
    mean += masses[i] * y;
    if (masses[i] < 0) negative -= masses[i] * Math.min(1, y / typical);
  }
  return negative + Math.abs(plan.origin + mean - transform.mean) / Math.sqrt(typical * (typical + y));
}

/** Drops the nodes past which under `tail` is left, with each weighed as VIX weighs it. Returns the shorter plan. */
function trim({ plan, masses }: InvertedMasses, typical: number, tail: number): InversionPlan {
  const { contour, origin, first, firstPoint } = plan;
  let count = masses.length;
  for (let dropped = 0; count > 1; count--) {
    dropped += masses[count - 1] * Math.sqrt(1 + contour.radius(first + count - 1) / typical);
    if (Math.abs(dropped) > tail) break;
  }
  masses.length = count;
  return { contour, origin, first, last: first + count - 1, firstPoint };
}

/** Rounding and the Riccati solve can leave this much defect however fine the contour. */
const LEAST_DEFECT = 3e-8;

/**
 * The inversion on the contour of level + refinement, or `null` if it fails checks that ease with each refinement.
 * @param doubling the x that would double VIX² from its least value
 */
export function checkedInversion(
  tail: LowerTail,
  origin: number,
  level: number,
  refinement: number,
  doubling: number,
): InvertedMasses | null {
  const { resolution } = tail;
  const typical = doubling + tail.transform.mean;
  const inverted = invert(tail.transform, tail.plan(origin, level + refinement), resolution.depth);
  const allowed = Math.max(LEAST_DEFECT, 10 * Math.exp(-resolution.depth)) * 4 ** refinement;
  if (!(defectOf(inverted, tail.transform, typical) < allowed)) return null;
  // The result is to the bit what `invert` gives on its plan, or a bump would see the difference.
  const plan = trim(inverted, typical, resolution.tail);
  return { plan, masses: inverted.masses, lump: lumpOf(tail.transform, plan, inverted.masses, resolution.depth) };
}

/** Inversions of one origin and contour on the union of their nodes, after a first node at their lowest lump. */
export function onOneLattice(inversions: readonly InvertedMasses[]): { nodes: number[]; masses: number[][] } {
  const { origin, contour } = inversions[0].plan;
  let first = Infinity;
  let last = -Infinity;
  let lowest = Infinity;
  for (const { plan, lump } of inversions) {
    first = Math.min(first, plan.first);
    last = Math.max(last, plan.last);
    lowest = Math.min(lowest, lump.height);
  }
  const nodes = [origin + lowest];
  for (let i = first; i <= last; i++) nodes.push(origin + contour.radius(i));
  const masses = inversions.map(({ plan, masses: own, lump }) => {
    const result = zeros(nodes.length);
    const offset = plan.first - first + 1;
    for (let i = 0; i < own.length; i++) result[offset + i] = own[i];
    // A lump is shared between the nodes either side of it, which keeps its mean.
    let above = offset;
    while (above > 1 && nodes[above - 1] > origin + lump.height) above--;
    const share = (origin + lump.height - nodes[above - 1]) / (nodes[above] - nodes[above - 1]) || 0;
    result[above] += share * lump.mass;
    result[above - 1] += (1 - share) * lump.mass;
    return result;
  });
  return { nodes, masses };
}
