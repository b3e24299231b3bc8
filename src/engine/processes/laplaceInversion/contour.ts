import type { Grain } from '../resolution';

/** Radii from e^−60 to e^60 are kept. */
const LARGEST_LOG_RADIUS = 60;

/** The points z = e^(n·step + i·angle), for whole n. */
export class Ray {
  readonly cos: number;
  readonly sin: number;
  private readonly radii: Float64Array;
  private readonly middle: number;

  constructor(
    readonly step: number,
    angle: number,
  ) {
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
    this.middle = Math.ceil(LARGEST_LOG_RADIUS / step);
    this.radii = new Float64Array(2 * this.middle).map((_, i) => Math.exp((i - this.middle) * step));
  }

  radius(n: number): number {
    return Math.abs(n) < this.middle ? this.radii[n + this.middle] : Math.exp(n * this.step);
  }
}

export const REAL_RAY = new Ray(0.8, 0);

/** A ray that leans past the imaginary axis, and the kernel that inverts a Laplace transform along it. */
export interface Contour {
  readonly ray: Ray;
  /** (step²/π)·w·e^w at the ray's points w from `lowest` to `highest`: real and imaginary parts in turn. */
  readonly kernel: Float64Array;
  /** For terms that go on as z² and as z³ below a point: Σ e^(−power·k·step)·kernel(q − k) over k ≥ 1. */
  readonly squareTail: Float64Array;
  readonly cubeTail: Float64Array;
  readonly lowest: number;
  readonly highest: number;
}

/** The ratio of the steps of one ray and the next finer. */
export const RAY_RATIO = Math.SQRT2;
/** Past this lean a near-Gaussian transform grows too fast beside the ray. */
const LARGEST_LEAN = 0.7;

const ladders = new Map<Grain, Contour[]>();

/** The trapezoid rule's error is e^(−2π·lean/step), so a shorter step allows a ray nearer the imaginary axis. */
function buildContour(step: number, depth: number): Contour {
  const lean = Math.min(LARGEST_LEAN, ((depth + 3) * step) / (2 * Math.PI));
  const ray = new Ray(step, Math.PI / 2 + lean);
  const { cos, sin } = ray;
  const lowest = -Math.ceil((depth + 4) / step);
  const highest = Math.ceil(Math.log((1.5 * depth + 4) / -cos) / step);
  const kernel = new Float64Array(2 * (highest - lowest + 1));
  for (let q = lowest; q <= highest; q++) {
    const radius = ray.radius(q);
    const size = ((step * step) / Math.PI) * radius * Math.exp(radius * cos);
    const phase = Math.PI / 2 + lean + radius * sin;
    kernel[2 * (q - lowest)] = size * Math.cos(phase);
    kernel[2 * (q - lowest) + 1] = size * Math.sin(phase);
  }
  const [squareTail, cubeTail] = [2, 3].map((power) => {
    const tail = new Float64Array(kernel.length);
    for (let i = 2; i < tail.length; i++) tail[i] = Math.exp(-power * step) * (tail[i - 2] + kernel[i - 2]);
    return tail;
  });
  return { ray, kernel, squareTail, cubeTail, lowest, highest };
}

/** One of a ladder of ever finer rays, from level 0. Laws that share a ray share their solves of Riccati's equation. */
export function contourOf(grain: Grain, level: number): Contour {
  let ladder = ladders.get(grain);
  if (!ladder) ladders.set(grain, (ladder = []));
  return (ladder[level] ??= buildContour(grain.step / RAY_RATIO ** level, grain.depth));
}
