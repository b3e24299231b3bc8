import type { FactorPath, InnerPath } from '../path';

/** Independent factors, whose log returns and variances add. */
export class SummedPath implements InnerPath {
  u = 0;
  logForward = 0;
  variance = 0;
  brownianVariance = 0;
  readonly factors: readonly FactorPath[];
  readonly extraWork: number;

  /**
   * @param weights of each factor's activity rate in u
   * @param steps those of one factor
   */
  constructor(
    parts: readonly InnerPath[],
    private readonly weights: readonly number[],
    steps: number,
  ) {
    this.factors = parts.flatMap((part) => part.factors);
    this.extraWork = parts.reduce((sum, part) => sum + part.extraWork + steps, -steps);
  }

  restart(): void {
    for (const factor of this.factors) factor.restart();
    this.sum();
  }

  advance(businessTime: number, steps: number): void {
    for (const factor of this.factors) factor.advance(businessTime, steps);
    this.sum();
  }

  advanceLevel(businessTime: number, steps: number): void {
    for (const factor of this.factors) factor.advanceLevel(businessTime, steps);
    this.sum();
  }

  private sum(): void {
    const { factors, weights } = this;
    this.u = this.logForward = this.variance = this.brownianVariance = 0;
    for (let i = 0; i < factors.length; i++) {
      this.u += weights[i] * factors[i].u;
      this.logForward += factors[i].logForward;
      this.variance += factors[i].variance;
      this.brownianVariance += factors[i].brownianVariance;
    }
  }
}
