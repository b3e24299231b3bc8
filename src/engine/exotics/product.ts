import type { IndexPath } from './indexPath';
import type { ReturnTransform } from './returnTransform';
import type { ExoticTerms, TermList, TermName } from './terms';
import type { Underlying } from './underlying';

/** A payoff whose mean is known. It is a control variate, and on a market a price that the paths are made to match. */
export interface ControlInstrument {
  payoff(path: IndexPath): number;
  readonly mean: number;
  /** Of its variance: how much the match may give, rather than put all weight on few paths. 0 matches it exactly. */
  readonly slack: number;
  /** Whether the match also gives by the square of its gap, so that a mark far out of the model's reach is let go. */
  readonly yields?: boolean;
  /** A bound under its variance, where a sample may miss the rare paths that carry it. It is then trusted that much less. */
  readonly leastVariance?: number;
  /** How many units of it the contract may be worth, for the error that is left where too few paths reach it. */
  readonly exposure?: number;
}

/** A product with its terms, on one underlying. */
export interface ExoticContract {
  /** The dates that it reads, in years, rising from 0 to t. */
  readonly dates: readonly number[];
  /** Whether it also reads the index between those dates, which are then replaced by as many even steps as that needs. */
  readonly isContinuous?: boolean;
  /** Whether it reads the index at t only through `IndexPath.option`, which can then be given by Black's formula. */
  readonly isConditional?: boolean;
  /** The index levels where its payoff bends, and those where it jumps. Options at these levels are matched exactly. */
  readonly strikes?: readonly number[];
  readonly triggers?: readonly number[];
  /** Other strikes whose options follow it closely. */
  readonly relatedStrikes?: readonly number[];
  /** How far spot may move before the contract becomes another. */
  readonly spotRoom?: number;
  /** What it pays, in its own units, for a move of the index by its whole level. */
  readonly notional: number;
  /** The least that it can be worth, where that is not 0. */
  readonly least?: number;
  /** The present value of what it pays on a path. */
  value(path: IndexPath): number;
  /** Its price without simulation, where the model's transform gives one. */
  byTransform?(transform: ReturnTransform): number | null;
  /** Instruments that follow it more closely than options and forwards do, on the dates that are drawn. */
  instruments?(transform: ReturnTransform | null, dates: readonly number[]): ControlInstrument[];
}

export interface Product extends TermList {
  /** Its payoff, in a line. */
  readonly summary: string;
  /** @param terms checked against the product's list */
  contract(terms: ExoticTerms, underlying: Underlying): ExoticContract;
}

/** A product whose `contract` sees its required terms as given. */
export function defineProduct<const Needed extends TermName>(
  product: Omit<Product, 'required' | 'contract'> & {
    readonly required: readonly Needed[];
    contract(terms: ExoticTerms & Required<Pick<ExoticTerms, Needed>>, underlying: Underlying): ExoticContract;
  },
): Product {
  return product;
}
