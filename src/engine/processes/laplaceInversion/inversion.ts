/**
 * The law of a variable x ≥ 0 from its Laplace transform φ, by Bromwich's integral along a wedge:
 *
 *     y·density(origin + y) = (1/π)·Im ∫ w·e^w·e^(z·origin)·φ(z) d ln|z|,   w = z·y,
 *
 * along a ray that leans past the imaginary axis. With one step in ln|z| and ln y the trapezoid sum is a Toeplitz
 * product. The exponential law of the same mean is subtracted first, which leaves terms of order z² at
 * small z, and those are summed by extrapolation.
 */
import { MutableComplex } from '../../math/mutableComplex';
import type { Grain } from '../resolution';
import { sumOf, zeros } from '../samples';
import { REAL_RAY } from './contour';
import { type LaplaceLaw, type LowerTail, MAX_POINTS, type WedgePlan } from './plan';

/** All that lies under a lattice's first node, and where it is taken to lie above the origin. */
interface Lump {
  readonly mass: number;
  readonly height: number;
}

export interface WedgeSamples {
  readonly plan: WedgePlan;
  /** At the plan's nodes. They carry the inversion's noise, so some may be a little negative. */
  readonly masses: number[];
  readonly lump: Lump;
}

const termsRe = new Float64Array(MAX_POINTS);
const termsIm = new Float64Array(MAX_POINTS);
const z = new MutableComplex();

/** Fills the terms e^(z·origin)·φ(z) − 1/(1 + mean·z), and returns how many there are. */
function fillTerms(law: LaplaceLaw, plan: WedgePlan, mean: number, dead: number): number {
  const { contour, origin, first, firstPoint } = plan;
  const { ray } = contour;
  const count = contour.highest - first - firstPoint + 1;
  const lowest = ray.radius(first);
  let isAlive = true;
  for (let k = 0; k < count; k++) {
    const radius = ray.radius(firstPoint + k);
    const re = radius * ray.cos;
    const im = radius * ray.sin;
    const scale = 1 / ((1 + mean * re) ** 2 + (mean * im) ** 2);
    termsRe[k] = -(1 + mean * re) * scale;
    termsIm[k] = mean * im * scale;
    if (!isAlive) continue;
    law.logTransform(ray, firstPoint + k, z.set(re, im));
    z.set(z.re + origin * re, z.im + origin * im);
    isAlive = z.re + lowest * re > dead;
    z.exp();
    termsRe[k] += z.re;
    termsIm[k] += z.im;
  }
  return count;
}

/** The masses at the plan's nodes. */
export function invertWedge(law: LaplaceLaw, plan: WedgePlan, depth: number): number[] {
  const { contour, origin, first, last, firstPoint } = plan;
  const { kernel, squareTail, cubeTail, ray } = contour;
  const mean = Math.max(law.mean - origin, ray.radius(first));
  const count = fillTerms(law, plan, mean, -depth - 4);
  // Under the first point the terms go on as a square plus a cube, fitted there and `gap` points further.
  const gap = Math.ceil(0.25 / ray.step);
  const growth = ray.radius(gap);
  const cubeRe = (termsRe[gap] / (growth * growth) - termsRe[0]) / (growth - 1);
  const cubeIm = (termsIm[gap] / (growth * growth) - termsIm[0]) / (growth - 1);
  const masses: number[] = [];
  for (let i = first; i <= last; i++) {
    const offset = i + firstPoint - contour.lowest;
    const end = Math.min(count, contour.highest - contour.lowest - offset + 1);
    let sum = 0;
    let other = 0;
    if (offset > 0 && end > 0) {
      sum = squareTail[2 * offset] * (termsIm[0] - cubeIm) + cubeTail[2 * offset] * cubeIm;
      other = squareTail[2 * offset + 1] * (termsRe[0] - cubeRe) + cubeTail[2 * offset + 1] * cubeRe;
    }
    for (let k = Math.max(0, -offset), q = 2 * (k + offset); k < end; k++, q += 2) {
      sum += kernel[q] * termsIm[k];
      other += kernel[q + 1] * termsRe[k];
    }
    const y = ray.radius(i);
    masses.push(sum + other + (y < 40 * mean ? ((ray.step * y) / mean) * Math.exp(-y / mean) : 0));
  }
  return masses;
}

/** The mass that the nodes lack, placed where it has the right transform at one real z. */
function lumpOf(law: LaplaceLaw, { contour, origin, first }: WedgePlan, masses: number[], depth: number): Lump {
  const { ray } = contour;
  const mass = 1 - sumOf(masses);
  const highest = ray.radius(first - 1);
  if (mass < 30 * Math.exp(-depth)) return { mass, height: highest };
  const n = Math.floor((-0.9 - first * ray.step) / REAL_RAY.step);
  const radius = REAL_RAY.radius(n);
  law.logTransform(REAL_RAY, n, z.set(radius, 0));
  let rest = Math.exp(z.re + radius * origin);
  for (let i = 0; i < masses.length && radius * ray.radius(first + i) < depth + 2; i++) {
    rest -= masses[i] * Math.exp(-radius * ray.radius(first + i));
  }
  const height = rest > 0 ? Math.log(mass / rest) / radius : highest;
  return { mass, height: Math.max(-origin, -highest, Math.min(highest, height)) };
}

export function sampleWedge(law: LaplaceLaw, plan: WedgePlan, depth: number): WedgeSamples {
  const masses = invertWedge(law, plan, depth);
  return { plan, masses, lump: lumpOf(law, plan, masses, depth) };
}

/** How far the samples are from the law, as a share of VIX: their mean is known, and no mass may be negative. */
function defectOf({ plan, masses, lump }: WedgeSamples, law: LaplaceLaw, typical: number): number {
  let negative = 0;
  let mean = lump.mass * lump.height;
  let y = 0;
  for (let i = 0; i < masses.length; i++) {
    y = plan.contour.ray.radius(plan.first + i);
    mean += masses[i] * y;
    if (masses[i] < 0) negative -= masses[i] * Math.min(1, y / typical);
  }
  return negative + Math.abs(plan.origin + mean - law.mean) / Math.sqrt(typical * (typical + y));
}

/** Drops the nodes past which under `tail` is left, with each weighed as VIX weighs it. Returns the shorter plan. */
function trim({ plan, masses }: WedgeSamples, typical: number, tail: number): WedgePlan {
  const { contour, origin, first, firstPoint } = plan;
  let count = masses.length;
  for (let dropped = 0; count > 1; count--) {
    dropped += masses[count - 1] * Math.sqrt(1 + contour.ray.radius(first + count - 1) / typical);
    if (Math.abs(dropped) > tail) break;
  }
  masses.length = count;
  return { contour, origin, first, last: first + count - 1, firstPoint };
}

/** Rounding and the Riccati solve can leave this much defect however fine the ray. */
const LEAST_DEFECT = 3e-8;

/**
 * The law on the ray of level + refinement, or `null` if it fails its checks, which ease with each refinement.
 * @param floor the x that would double VIX², were VIX² linear in x
 */
export function checkedSamples(
  tail: LowerTail,
  origin: number,
  level: number,
  refinement: number,
  floor: number,
  grain: Grain,
): WedgeSamples | null {
  const typical = floor + tail.law.mean;
  const samples = sampleWedge(tail.law, tail.plan(origin, level + refinement), grain.depth);
  const allowed = Math.max(LEAST_DEFECT, 10 * Math.exp(-grain.depth)) * 4 ** refinement;
  if (!(defectOf(samples, tail.law, typical) < allowed)) return null;
  // The result is to the bit what `sampleWedge` gives on its plan, or a bump would see the difference.
  const plan = trim(samples, typical, grain.tail);
  return { plan, masses: samples.masses, lump: lumpOf(tail.law, plan, samples.masses, grain.depth) };
}

/** Laws of one origin and one ray on the union of their nodes, after a first node at the lowest of their lumps. */
export function onOneLattice(laws: readonly WedgeSamples[]): { nodes: number[]; masses: number[][] } {
  const { origin, contour } = laws[0].plan;
  let first = Infinity;
  let last = -Infinity;
  let lowest = Infinity;
  for (const { plan, lump } of laws) {
    first = Math.min(first, plan.first);
    last = Math.max(last, plan.last);
    lowest = Math.min(lowest, lump.height);
  }
  const nodes = [origin + lowest];
  for (let i = first; i <= last; i++) nodes.push(origin + contour.ray.radius(i));
  const masses = laws.map(({ plan, masses: own, lump }) => {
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
