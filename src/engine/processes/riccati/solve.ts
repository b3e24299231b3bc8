import type { Exponent, ExponentAccuracy } from '../exponent';
import { closedExponent } from './closedForm';
import type { AffineState, RiccatiEquation } from './equation';
import { SteppedExponent } from './taylor';

/** Solves a Riccati equation: in closed form where that is safe, and otherwise by Taylor steps. */
export function riccatiExponent(state: AffineState, equation: RiccatiEquation, accuracy: ExponentAccuracy): Exponent {
  return closedExponent(state, equation) ?? new SteppedExponent(state, equation, accuracy);
}
