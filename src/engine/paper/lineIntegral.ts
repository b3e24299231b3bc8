import Complex from 'complex.js';
import { AccuracyError } from '../errors';
import { gaussLegendre } from '../math/quadrature';
import { filonIntegral, panelError, type SampledPanel } from '../spx/panels';

const NODES = gaussLegendre(12).nodes;
const MOST_SEGMENTS = 200;

/** A segment of the line z = abscissa + i·ω, on which a transform is e^(i·carrier·ω) times a smooth function. */
interface Segment extends SampledPanel {
  readonly points: readonly Complex[];
  readonly values: readonly Complex[];
}

/**
 * Integrals of a transform φ(z) = E e^(zY) up the line Re z = abscissa, by Filon's method, which integrates the
 * oscillation exactly. So segments may double in width however slowly φ dies, and one set serves every strike.
 */
export class LineIntegral {
  private readonly segments: Segment[] = [];

  /**
   * @param exponent ln φ, with no jumps of branch
   * @param remainder a bound on what the line beyond ω adds to the integrals wanted, per unit of |φ|, given φ's carrier
   * @param tolerance the error allowed to each segment, and to the remainder
   */
  constructor(
    exponent: (z: Complex) => Complex,
    private readonly abscissa: number,
    remainder: (omega: number, carrier: number) => number,
    tolerance: number,
  ) {
    const { segments } = this;
    const last = NODES.length - 1;
    const cover = (from: number, to: number): void => {
      const [centre, halfWidth] = [(from + to) / 2, (to - from) / 2];
      if (segments.length >= MOST_SEGMENTS || !(halfWidth > 1e-4 * centre)) {
        throw new AccuracyError("variance's transform cannot be inverted at these parameters; use method=quadrature");
      }
      const points = Array.from(NODES, (x) => new Complex(abscissa, centre + halfWidth * x));
      const logs = points.map(exponent);
      const carrier = (logs[last].im - logs[0].im) / (points[last].im - points[0].im);
      const segment = { halfWidth, carrier, points, values: logs.map((log) => log.exp()) };
      if ((panelError(segment) * remainder(to, carrier)) / to < tolerance) {
        segments.push(segment);
      } else {
        cover(from, centre);
        cover(centre, to);
      }
    };
    for (let from = 0, to = abscissa / 2; ; from = to, to *= 2) {
      cover(from, to);
      const { values, carrier } = segments[segments.length - 1];
      if (values[last].abs() * remainder(to, carrier) < tolerance) break;
    }
  }

  /** x ↦ ∫₀^∞ Re[φ(z)·kernel(z)·e^(−z·x)] dω, for a kernel that does not oscillate. */
  against(kernel: (z: Complex) => Complex): (x: number) => number {
    const integral = filonIntegral(
      this.segments.map((segment) => ({
        ...segment,
        values: segment.values.map((value, j) => value.mul(kernel(segment.points[j]))),
      })),
    );
    return (x) => Math.exp(-this.abscissa * x) * integral(x);
  }
}
