import { gaussLegendre } from '../math/quadrature';
import { type Exponent, exponentOf, type Exponents, type Transform } from '../processes/exponent';
import type { InnerProcess } from '../processes/process';
import type { Inner } from '../processes/types';
import { type Accuracy, type Order, pointTolerance } from './precision';

/** The inner transform on the line Im m = −alpha. Its solutions are kept, since every expiry reads the same ones. */
export class FrequencyLine {
  /** At u = 0, where the transform is the real moment E e^(alpha·X). */
  readonly moment: Exponent;
  /** The nodes of a panel, on [−1, 1]. */
  readonly nodes: Float64Array;
  private readonly panels = new Map<number, Exponents>();

  /** @param transform the process's, with any changes towards nearby processes */
  constructor(
    readonly process: InnerProcess,
    private readonly transform: Transform,
    readonly alpha: number,
    readonly order: Order,
    readonly accuracy: Accuracy,
  ) {
    this.moment = exponentOf(transform, 0, alpha, Math.min(1e-9, accuracy.tolerance));
    this.nodes = gaussLegendre(accuracy.panelSize).nodes;
  }

  /** At the nodes of a panel. Panels are dyadic, so a centre belongs to only one. */
  panel(centre: number, halfWidth: number): Exponents {
    let exponents = this.panels.get(centre);
    if (!exponents) {
      const { alpha, order, accuracy, nodes } = this;
      const us: number[] = [];
      const tolerances: number[] = [];
      for (let j = 0; j < nodes.length; j++) {
        us.push(centre + halfWidth * nodes[j]);
        tolerances.push(Math.min(1e-4, pointTolerance(accuracy.tolerance, order, alpha, us[j])));
      }
      exponents = this.transform({ alpha, us, tolerances, isAbsolute: alpha > 0 && alpha < 1 });
      this.panels.set(centre, exponents);
    }
    return exponents;
  }
}

/** Past this many lines, the oldest but the first is forgotten. */
const MAX_LINES = 48;

/** The lines of one inner process. */
export class FrequencyLines {
  private readonly transform: Transform;
  private readonly lines: FrequencyLine[] = [];

  /** @param nearby processes towards which the lines carry their changes */
  constructor(
    readonly process: InnerProcess,
    nearby?: readonly Inner[],
  ) {
    this.transform = process.transform(nearby);
  }

  line(alpha: number, order: Order, accuracy: Accuracy): FrequencyLine {
    let line = this.lines.find(
      (known) => known.alpha === alpha && known.order === order && known.accuracy === accuracy,
    );
    if (!line) {
      line = new FrequencyLine(this.process, this.transform, alpha, order, accuracy);
      if (this.lines.push(line) > MAX_LINES) this.lines.splice(1, 1);
    }
    return line;
  }

  /** ln E e^(alpha·X) over business time, to about 1e-6, for choosing a line. */
  roughMoment(alpha: number): Exponent {
    return exponentOf(this.transform, 0, alpha, 1e-8);
  }
}
