import { InputError } from '../../errors';
import { gamma } from '../../math/special';
import { dynamicsOf } from '../../models/model';
import type { Model } from '../../models/types';
import type { NumberRule } from '../../numberRules';
import { innerProcess } from '../../processes/process';
import { evenDates, tradingDays } from '../../simulation/datedPath';
import type { IndexPath } from '../indexPath';
import { defineProduct, type Product } from '../product';
import { variancePut } from '../varianceTransform';

const square = (x: number): number => x * x;

/**
 * What a log contract and its hedge pay for a log return x (Neuberger, 1994). It is x² but for terms in x³. A market's
 * variance swap is the price of that contract, so there this takes the place of the square, and the two agree.
 */
const logContractSquare = (x: number): number => 2 * (Math.expm1(x) - x);

/** About the variance that falls give to realised variance: E U·∫x⁴ν(dx)/t², with 4x² for x⁴ where that is less in a log contract. */
function jumpNoise(model: Model, t: number, isLogContract: boolean): number {
  const { inner, outer } = dynamicsOf(model);
  return innerProcess(inner).factors.reduce((sum, factor) => {
    if (!factor.affine?.jumps) return sum;
    const { C, G, Y } = factor.affine.jumps;
    const moment = (power: number): number => C * gamma(power - Y) * G ** (Y - power);
    return sum + (Math.min(moment(4), isLogContract ? 4 * moment(2) : Infinity) * factor.meanActivity(outer, t)) / t;
  }, 0);
}

/** @param power of the realised variance, on which the option is written */
function realisedOption(name: string, summary: string, power: number, strikeRule: NumberRule): Product {
  return defineProduct({
    name,
    summary,
    required: ['type', 'strike'],
    optional: ['monitor'],
    rules: { strike: strikeRule },
    contract({ t, type, strike, monitor = 'daily' }, underlying) {
      if (t === 0) throw new InputError(`t is 0; ${name} is realised over a t above 0`);
      const { discount } = underlying.carry(t);
      const isMarked = underlying.marks?.isMarked('SPX') ?? false;
      const squared = isMarked ? logContractSquare : square;
      const continuous = (path: IndexPath): number => path.variation(squared) / t;
      const daily = ({ logSpot, logForwards, last }: IndexPath): number => {
        let sum = 0;
        for (let date = 1; date <= last; date++) {
          // The log contract is on the forward, so on a market the carry is no part of a return.
          const carry = isMarked ? logForwards[date] - logForwards[date - 1] : 0;
          sum += squared(logSpot[date] - logSpot[date - 1] - carry);
        }
        return sum / t;
      };
      const realised = monitor === 'daily' ? daily : continuous;
      const swap = underlying.varianceSwap(t);
      const swapped = isMarked ? realised : continuous;
      const put = (path: IndexPath): number => Math.max(0, strike - realised(path) ** power);
      // Rare crashes can carry much of a variance call. By parity they are in the swap, whose price is known.
      const call = (path: IndexPath): number =>
        power === 1
          ? put(path) + realised(path) - swapped(path) + swap - strike
          : Math.max(0, realised(path) ** power - strike);
      return {
        dates: [0, ...evenDates(t, monitor === 'daily' ? tradingDays(t) : 4)],
        notional: swap ** power / underlying.deviation,
        value: (path) => discount * (type === 'C' ? call(path) : put(path)),
        byTransform() {
          const known =
            power === 1 && monitor === 'continuous' ? variancePut(dynamicsOf(underlying.model), t, strike) : null;
          return known === null ? null : discount * Math.max(0, type === 'C' ? known + swap - strike : known);
        },
        instruments: () => [
          { payoff: swapped, mean: swap, slack: 0, leastVariance: jumpNoise(underlying.model, t, isMarked) },
        ],
      };
    },
  });
}

function decimalStrike(largest: number, example: string): NumberRule {
  return {
    allowed: `a decimal from 0 to ${largest} (${example})`,
    accepts: (value) => value >= 0 && value <= largest,
    mistakenFor: (value) => (value > 0 ? 'vol points' : undefined),
  };
}

export const VARIANCE = realisedOption(
  'variance',
  'the option on annualised realised variance',
  1,
  decimalStrike(4, '0.04 is a vol of 20%'),
);
export const VOLATILITY = realisedOption(
  'volatility',
  'the option on the root of that variance',
  0.5,
  decimalStrike(4, '0.2 is 20%'),
);
