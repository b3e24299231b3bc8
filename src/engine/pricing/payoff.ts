import { InputError } from '../errors';
import { ANY_NUMBER, checkNumber, NOT_NEGATIVE } from '../numberRules';

/** An index level, and what is paid there. */
export type PayoffPoint = readonly [level: number, payoff: number];

/** A level at which a payoff bends or jumps. */
interface Corner {
  readonly level: number;
  /** The payoff just above the level, and the slope from there on. */
  readonly value: number;
  readonly slope: number;
  readonly jump: number;
  readonly bend: number;
}

/** Points joined by lines. The first and last lines run on, and two points at one level make a jump. */
export interface Payoff {
  readonly corners: readonly Corner[];
  /** Whether it is 0 or more at every level from 0 up. */
  readonly isNeverNegative: boolean;
}

/** What is needed of the index's distribution at expiry. Values are undiscounted. */
export interface PayoffDistribution {
  readonly forward: number;
  /** A put at or below the forward, and a call above it. */
  outOfTheMoney(strike: number): number;
  /** The probability of ending beyond this level, on the side away from the forward. */
  beyond(level: number): number;
}

function sortedPoints(points: readonly PayoffPoint[]): PayoffPoint[] {
  for (const [level, value] of points) {
    checkNumber("a payoff's level", level, NOT_NEGATIVE);
    checkNumber(`the payoff at ${level}`, value, ANY_NUMBER);
  }
  if (points.length < 2) throw new InputError(`payoff has ${points.length} of the 2 or more points that it needs`);
  const isFalling = points[0][0] > points[points.length - 1][0];
  const sorted = (isFalling ? [...points].reverse() : [...points]).sort(([left], [right]) => left - right);
  const tripled = sorted.find(([level], index) => level === sorted[index + 2]?.[0]);
  if (tripled) throw new InputError(`payoff has three points at the level ${tripled[0]}; a jump takes two`);
  return sorted;
}

/** The payoff at a level; at a jump, the value above it. */
export function payoffAt({ corners }: Pick<Payoff, 'corners'>, level: number): number {
  const corner = corners.findLast((candidate) => candidate.level <= level);
  if (corner) return corner.value + corner.slope * (level - corner.level);
  const [first] = corners;
  return first.value - first.jump + (first.slope - first.bend) * (level - first.level);
}

/** Beyond a first or last pair of points that make a jump, the payoff is flat. So is one that is 0 at both ends. */
export function createPayoff(points: readonly PayoffPoint[]): Payoff {
  const sorted = sortedPoints(points);
  const isClosed = sorted[0][1] === 0 && sorted[sorted.length - 1][1] === 0;
  const slopeFrom = (index: number): number => {
    if (isClosed && (index < 0 || index >= sorted.length - 1)) return 0;
    const from = Math.max(0, Math.min(index, sorted.length - 2));
    const [[left, leftValue], [right, rightValue]] = [sorted[from], sorted[from + 1]];
    return left === right ? 0 : (rightValue - leftValue) / (right - left);
  };
  const corners: Corner[] = [];
  for (let first = 0; first < sorted.length; first++) {
    const last = sorted[first + 1]?.[0] === sorted[first][0] ? first + 1 : first;
    const [level, value] = sorted[last];
    const slope = slopeFrom(last);
    corners.push({ level, value, slope, jump: value - sorted[first][1], bend: slope - slopeFrom(first - 1) });
    first = last;
  }
  const isNeverNegative =
    sorted.every(([, value]) => value >= 0) && payoffAt({ corners }, 0) >= 0 && slopeFrom(sorted.length) >= 0;
  return { corners, isNeverNegative };
}

/**
 * E f(S) by static replication about the forward (Carr and Madan, 1998): f(F), an out-of-the-money option for each bend,
 * and a digital for each jump. The linear part has mean zero, so nothing large cancels.
 */
export function expectedPayoff(payoff: Payoff, distribution: PayoffDistribution): number {
  let value = payoffAt(payoff, distribution.forward);
  for (const { level, bend, jump } of payoff.corners) {
    if (level === 0) continue;
    if (bend !== 0) value += bend * distribution.outOfTheMoney(level);
    if (jump !== 0) value += (level > distribution.forward ? jump : -jump) * distribution.beyond(level);
  }
  return payoff.isNeverNegative ? Math.max(0, value) : value;
}
