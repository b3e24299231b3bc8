import type { Carry, Knot } from '../curves';
import type { Inner } from '../processes/types';

export type Parameters = Readonly<Record<string, number>>;

/** A model as the user writes it: plain data, so that it can cross to a worker. Build one with `createModel`. */
export interface Model {
  readonly name: string;
  readonly parameters: Parameters;
  /** Extra variance rate from the previous knot to each knot; the last runs on. */
  readonly shift: readonly Knot[];
  readonly carry: Carry;
}

/** Everything that distinguishes one named model. */
export interface ModelDefinition {
  readonly name: string;
  /** One line, for menus and help. */
  readonly summary: string;
  /** Every required parameter, in the order that it is written, with a plausible value to start from. */
  readonly typical: Parameters;
  /** Parameters that are 0 when left out. */
  readonly optional: readonly string[];
  /** Throws an InputError where the parameters break a rule of this model alone. */
  validate?(parameters: Parameters): void;
  inner(parameters: Parameters): Inner;
}
