import type { Carry, Knot } from '../curves';
import type { NumberRule } from '../numberRules';
import type { Dynamics, Inner } from '../processes/types';
import type { Draws, VarianceGuess } from './starts';

export type Parameters = Readonly<Record<string, number>>;

/** A model as the user writes it: plain data, so that it can cross to a worker. Build one with `createModel`. */
export interface Model {
  readonly name: string;
  readonly parameters: Parameters;
  /** Extra variance rate from the previous knot to each knot; the last runs on. */
  readonly shift: readonly Knot[];
  readonly carry: Carry;
}

/** What a parameter means, and the values that it may take. */
export interface ParameterRule extends NumberRule {
  readonly meaning: string;
  /** Whether it is today's value of a process, which a fit of the state moves from day to day. */
  readonly isState?: boolean;
  /** Whether it is a variance, which `modelVega` scales. */
  readonly isVariance?: boolean;
  /** The value at which a fit holds it, unless the user frees it. */
  readonly held?: number;
  /** Why a fit must hold it, where the user cannot free it. */
  readonly whyHeld?: string;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Where a fit looks for one quantity. */
export interface SearchRange extends Range {
  /** Below this size the quantity moves by amounts, and above it by factors. */
  readonly scale: number;
  /** Whether it moves by amounts at every size. */
  readonly isLinear?: boolean;
  /** How far a user's own `min` and `max` can widen the range; from 0 up, unless given. */
  readonly widest?: Range;
}

/** A change of units that leaves every price as it is: the power of one common factor that each quantity takes. */
export type Powers = Readonly<Record<string, number>>;

/** How a fit searches the drift of u, kappaU·(thetaU − u), in quantities that the quotes determine well. */
export interface DriftCoordinates {
  /**
   * Two of kappaU, thetaU, their product `inflow`, the true `speed` and the true `level`.
   * @param isAtLimit whether a parameter lies on a limit of the user's, which must then be a side of the box
   */
  names(parameters: Parameters, isAtLimit: (name: string) => boolean): [string, string];
  /** kappaU less the true speed of reversion, where they differ. kappaU may then take either sign. */
  speedGap?(parameters: Parameters): number;
}

/** How a global search treats one model. */
export interface SearchPolicy {
  /** How many seeded starts go downhill. The more minima a model has, the more it needs. */
  readonly starts: number;
  /** Whether the objective has a step at each VIX put, and so false minima that a few strikes would not show. */
  readonly hasSteps?: boolean;
  /** Plausible parameters at the market's level of variance, with thetaV = 1 and M̄ = 1. */
  draw(draws: Draws, variance: VarianceGuess): Parameters;
  /** The state that makes today's variance about this. */
  stateAt(variance: number, parameters: Parameters): Parameters;
  /**
   * Parameters held at 0 that do nothing without each other, so that to free one frees all, as sets of values to start
   * from.
   */
  readonly extension?: readonly Parameters[];
  /** Throws an InputError where the user's limits leave no model worth fitting. */
  checkLimits?(limits: Readonly<Record<string, Range>>): void;
}

/**
 * Everything that distinguishes one named model. Make one with `defineModel`. Members that are "of a factor" take and
 * give names without the factor's suffix.
 */
export interface ModelDefinition {
  readonly name: string;
  /** For headings and menus. */
  readonly title: string;
  /** One line, for menus and help. */
  readonly summary: string;
  /** Every required parameter, in the order that it is written, with a plausible value to start from. */
  readonly typical: Parameters;
  /** Parameters that are 0 when left out. */
  readonly optional: readonly string[];
  /** The rule of each required and optional parameter, in that order. */
  readonly rules: Readonly<Record<string, ParameterRule>>;
  /**
   * Throws an InputError where the parameters break a rule that ties several together, or that is this model's alone.
   */
  validate?(parameters: Parameters): void;
  /** What ends the names of each independent factor's parameters. The first, which has any outer clock's too, is ''. */
  readonly suffixes: readonly string[];
  /** The process of a factor. */
  factor(parameters: Parameters): Inner;
  dynamics(parameters: Parameters): Omit<Dynamics, 'shift'>;

  /** Of a factor's parameters, its drift's coordinates and a knot of the shift, for thetaV = 1 and M̄ = 1. */
  readonly ranges: Readonly<Record<string, SearchRange>>;
  readonly drift: DriftCoordinates;
  /** Of a factor. `time` multiplies thetaV, where there is one, and `variance` multiplies M̄, where there is a C. */
  readonly symmetries: { readonly time: Powers; readonly variance: Powers };
  /** Of the ways to write one model by swapping its factors, the one that a fit gives. */
  inOrder?(parameters: Parameters): Parameters;
  /** The special cases of this model that are no special case of another among them. */
  readonly nested: readonly ModelDefinition[];
  /** The parameters that give the same prices as those of a model nested in this one, at any depth. */
  embed(nested: ModelDefinition, parameters: Parameters): Parameters;
  readonly search: SearchPolicy;
}
