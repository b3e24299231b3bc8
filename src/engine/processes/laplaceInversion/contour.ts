import { Resident } from '../../math/workspace';
import type { VixResolution } from '../resolution';

/** Radii from e^−60 to e^60 are kept. */
const LARGEST_LOG_RADIUS = 60;

/** The points z = e^(n·step + i·angle), for whole n: a half-line from the origin, at even steps of ln|z|. */
export class Contour {
  /** The kernels' record of it. */
  readonly record: Resident;
  private readonly radii: Float64Array;
  private readonly middle: number;

  /** Bromwich's integrand w·e^w counts from the point `lowest` to the point `highest`. */
  constructor(
    readonly step: number,
    angle: number,
    lowest: number,
    readonly highest: number,
  ) {
    this.record = new Resident(({ kernels }) => kernels.newContour(step, angle, lowest, highest));
    this.middle = Math.ceil(LARGEST_LOG_RADIUS / step);
    this.radii = new Float64Array(2 * this.middle);
  }

  radius(n: number): number {
    if (Math.abs(n) >= this.middle) return Math.exp(n * this.step);
    return (this.radii[n + this.middle] ||= Math.exp(n * this.step));
  }
}

export const REAL_AXIS = new Contour(0.8, 0, 0, 0);

/** The ratio of the steps of one contour and the next finer. */
export const STEP_RATIO = Math.SQRT2;
/** Past this lean a near-Gaussian transform grows too fast beside the contour. */
const LARGEST_LEAN = 0.7;

const contours = new Map<VixResolution, Contour[]>();

/**
 * A contour that leans past the imaginary axis. The trapezoid rule's error is e^(−2π·lean/step), so a shorter step
 * allows less of a lean.
 */
function leaningContour(step: number, depth: number): Contour {
  const lean = Math.min(LARGEST_LEAN, ((depth + 3) * step) / (2 * Math.PI));
  const highest = Math.ceil(Math.log((1.5 * depth + 4) / Math.sin(lean)) / step);
  return new Contour(step, Math.PI / 2 + lean, -Math.ceil((depth + 4) / step), highest);
}

/**
 * One of a sequence of ever finer contours, from level 0. Transforms that share a contour share their Riccati solves.
 */
export function contourOf(resolution: VixResolution, level: number): Contour {
  let levels = contours.get(resolution);
  if (!levels) contours.set(resolution, (levels = []));
  return (levels[level] ??= leaningContour(resolution.step / STEP_RATIO ** level, resolution.depth));
}
