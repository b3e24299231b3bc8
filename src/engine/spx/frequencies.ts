import { youngList } from '../math/v8Arrays';
import type { Exponent } from '../processes/exponent';
import type { InnerProcess } from '../processes/process';
import { type Accuracy, type Order, pointTolerance } from './precision';

/** The inner transform on the line Im m = −alpha. Its solutions are kept, since every expiry reads the same ones. */
export class FrequencyLine {
  /** At u = 0, where the transform is the real moment E e^(alpha·X). */
  readonly moment: Exponent;
  private readonly panels = new Map<number, Exponent[]>();
  private readonly isAbsolute: boolean;

  constructor(
    readonly process: InnerProcess,
    readonly alpha: number,
    readonly order: Order,
    readonly accuracy: Accuracy,
  ) {
    this.isAbsolute = alpha > 0 && alpha < 1;
    this.moment = process.transform(0, -alpha, { tolerance: Math.min(1e-9, accuracy.tolerance), isAbsolute: false });
  }

  /** At the nodes of a panel. Panels are dyadic, so a centre belongs to only one. */
  panel(centre: number, halfWidth: number): Exponent[] {
    let exponents = this.panels.get(centre);
    if (!exponents) {
      const { alpha, order, accuracy, isAbsolute } = this;
      exponents = youngList<Exponent>();
      for (const node of accuracy.rule.nodes) {
        const u = centre + halfWidth * node;
        const tolerance = Math.min(1e-4, pointTolerance(accuracy.tolerance, order, alpha, u));
        exponents.push(this.process.transform(u, -alpha, { tolerance, isAbsolute }));
      }
      this.panels.set(centre, exponents);
    }
    return exponents;
  }
}

/** Past this many lines, the oldest is forgotten. */
const MAX_LINES = 48;

/** The lines of one inner process. */
export class Frequencies {
  private readonly lines = youngList<FrequencyLine>();

  constructor(readonly process: InnerProcess) {}

  line(alpha: number, order: Order, accuracy: Accuracy): FrequencyLine {
    let line = this.lines.find(
      (known) => known.alpha === alpha && known.order === order && known.accuracy === accuracy,
    );
    if (!line) {
      line = new FrequencyLine(this.process, alpha, order, accuracy);
      if (this.lines.push(line) > MAX_LINES) this.lines.splice(1, 1);
    }
    return line;
  }

  /** ln E e^(alpha·X) over business time, to about 1e-6, for choosing a line. */
  roughMoment(alpha: number): Exponent {
    return this.process.transform(0, -alpha, { tolerance: 1e-8, isAbsolute: false });
  }
}
