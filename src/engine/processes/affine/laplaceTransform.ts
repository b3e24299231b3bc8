import { MutableComplex } from '../../math/mutableComplex';
import { relativeExp } from '../../math/special';
import type { Ray } from '../laplaceInversion/contour';
import type { LaplaceLaw } from '../laplaceInversion/plan';
import type { Flow } from '../riccati/contourSolution';
import type { FlowEquation } from '../riccati/contourStep';

const log = new MutableComplex();

/** The law at time s of a square-root process, which jumps if it is given a flow. */
export class AffineLaw implements LaplaceLaw {
  readonly mean: number;
  readonly variance: number;
  readonly tailScale: number;
  /** What is left of the start, what has flowed in, and the chi-square's scale. */
  private readonly kept: number;
  private readonly added: number;
  private readonly scale: number;

  constructor(
    { speed, variance }: Pick<FlowEquation, 'speed' | 'variance'>,
    private readonly flow: Flow | null,
    private readonly start: number,
    private readonly inflow: number,
    private readonly s: number,
  ) {
    const decay = Math.exp(-speed * s);
    const memory = s * relativeExp(-speed * s);
    const meanJump = flow ? flow.equation.eta / flow.equation.jumps.tempering : 0;
    const rate = variance + (flow ? flow.equation.jumps.linear * flow.equation.eta * meanJump : 0);
    this.kept = start * decay;
    this.added = inflow * memory;
    this.scale = (rate * memory) / 2;
    this.mean = this.kept + this.added;
    this.variance = this.scale * (2 * this.kept + this.added);
    this.tailScale = this.scale + meanJump * Math.max(1, decay);
  }

  /** With no jumps this is −z·(kept/(1 + y) + added·ln(1 + y)/y), where y = scale·z. */
  logTransform(ray: Ray, n: number, z: MutableComplex): void {
    if (this.flow) return this.flow.logTransform(ray, n, z, this.start, this.inflow, this.s);
    const { scale, kept } = this;
    const shape = this.added / scale;
    log.set(scale * z.re, scale * z.im).log1p();
    z.over(1 + scale * z.re, scale * z.im);
    z.set(-kept * z.re - shape * log.re, -kept * z.im - shape * log.im);
  }
}
