/** What a path is to cover. */
export interface PathPlan {
  /** The mean business time of a whole path. */
  readonly horizon: number;
  readonly steps: number;
  /** The steps that are taken unless the user sets them. */
  readonly usualSteps: number;
  readonly jumps?: ListedJumps;
}

/** For a payoff that depends on more than a path's end. */
export interface ListedJumps {
  /** About how many falls, and how many rises, a path draws. Smaller jumps are replaced by a Brownian motion. */
  readonly count: number;
  /** The list to which `advance` appends each jump of L. */
  readonly sizes: number[];
}

/**
 * A path of u and of L(U) in business time, to be drawn again and again. The part of L that is normal and independent of
 * u is left undrawn: given the path, L(U) is normal with variance `variance`, and E e^L(U) is e^`logForward`.
 */
export interface InnerPath {
  readonly u: number;
  readonly factors: readonly FactorPath[];
  readonly logForward: number;
  readonly variance: number;
  /** The quadratic variation of all of L's Brownian part, drawn or not. */
  readonly brownianVariance: number;
  /** What one path costs beyond its steps, in steps. */
  readonly extraWork: number;
  restart(): void;
  advance(businessTime: number, steps: number): void;
  /** As `advance`, for those who read only u. */
  advanceLevel(businessTime: number, steps: number): void;
}

/** The path of one factor, which is the whole of a process that has only one. */
export interface FactorPath extends InnerPath {
  /** U, the inner clock. */
  readonly clock: number;
  /** The weight of the Brownian motion W in L, on which rhoV acts. */
  readonly sigmaL: number;
}
