import type { VixResolution } from '../resolution';

/** Radii from e^−60 to e^60 are kept. */
const LARGEST_LOG_RADIUS = 60;

/** The points z = e^(n·step + i·angle), for whole n: a half-line from the origin, at even steps of ln|z|. */
export class Contour {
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

export const REAL_AXIS = new Contour(0.8, 0);

/**
 * A contour that leans past the imaginary axis, and the weights of the trapezoid rule for Bromwich's integral on it.
 */
export interface InversionKernel {
  readonly contour: Contour;
  /** (step²/π)·w·e^w at the contour's points w from `lowest` to `highest`: real and imaginary parts in turn. */
  readonly values: Float64Array;
  /** For terms that go on as z² and as z³ below a point: Σ e^(−power·k·step)·values(q − k) over k ≥ 1. */
  readonly squareTail: Float64Array;
  readonly cubeTail: Float64Array;
  readonly lowest: number;
  readonly highest: number;
}

/** The ratio of the steps of one contour and the next finer. */
export const STEP_RATIO = Math.SQRT2;
/** Past this lean a near-Gaussian transform grows too fast beside the contour. */
const LARGEST_LEAN = 0.7;

const kernels = new Map<VixResolution, InversionKernel[]>();

/** The trapezoid rule's error is e^(−2π·lean/step), so a shorter step allows a contour nearer the imaginary axis. */
function buildKernel(step: number, depth: number): InversionKernel {
  const lean = Math.min(LARGEST_LEAN, ((depth + 3) * step) / (2 * Math.PI));
  const contour = new Contour(step, Math.PI / 2 + lean);
  const { cos, sin } = contour;
  const lowest = -Math.ceil((depth + 4) / step);
  const highest = Math.ceil(Math.log((1.5 * depth + 4) / -cos) / step);
  const values = new Float64Array(2 * (highest - lowest + 1));
  for (let q = lowest; q <= highest; q++) {
    const radius = contour.radius(q);
    const size = ((step * step) / Math.PI) * radius * Math.exp(radius * cos);
    const phase = Math.PI / 2 + lean + radius * sin;
    values[2 * (q - lowest)] = size * Math.cos(phase);
    values[2 * (q - lowest) + 1] = size * Math.sin(phase);
  }
  const [squareTail, cubeTail] = [2, 3].map((power) => {
    const tail = new Float64Array(values.length);
    for (let i = 2; i < tail.length; i++) tail[i] = Math.exp(-power * step) * (tail[i - 2] + values[i - 2]);
    return tail;
  });
  return { contour, values, squareTail, cubeTail, lowest, highest };
}

/**
 * One of a sequence of ever finer contours, from level 0. Transforms that share a contour share their Riccati solves.
 */
export function kernelOf(resolution: VixResolution, level: number): InversionKernel {
  let levels = kernels.get(resolution);
  if (!levels) kernels.set(resolution, (levels = []));
  return (levels[level] ??= buildKernel(resolution.step / STEP_RATIO ** level, resolution.depth));
}
