import { blackPrice } from '../math/black';
import type { DatedPath, DrawnReturns } from '../simulation/datedPath';

/** A bridge whose ends lie further from a barrier than the root of this many variances crosses with a chance under e⁻²⁴. */
const OUT_OF_REACH = 12;

/** The chance that a Brownian bridge stays above 0, from `from` > 0 to `to`. */
function bridgeSurvival(from: number, to: number, variance: number): number {
  if (to <= 0) return 0;
  return from * to > OUT_OF_REACH * variance ? 1 : -Math.expm1((-2 * from * to) / variance);
}

/**
 * A drawn path as a contract reads it: in index points, with its returns scaled by a factor for vega. Several of these
 * can share one draw. Dates are given by their index, from 0 for today.
 */
export class IndexPath {
  readonly last: number;
  /** S/F at each date: a martingale that starts at 1. */
  readonly growth: Float64Array;
  readonly logSpot: Float64Array;
  /** The periods that one bridge spans in `survival`. */
  stride = 1;
  readonly logForwards: readonly number[];
  /** The path on which listed options are read. It is this one, unless their prices are known only at rhoV = 0. */
  readonly listed: IndexPath;

  constructor(
    private readonly drawn: DatedPath,
    private readonly forwards: readonly number[],
    private readonly volScale: number,
    private readonly returns: DrawnReturns = drawn.returns,
  ) {
    const { uncorrelated } = drawn;
    this.listed =
      uncorrelated && uncorrelated !== returns ? new IndexPath(drawn, forwards, volScale, uncorrelated) : this;
    this.last = forwards.length - 1;
    this.logForwards = forwards.map(Math.log);
    this.growth = new Float64Array(forwards.length);
    this.logSpot = new Float64Array(forwards.length);
  }

  /** Takes in the latest draw. With a scale c, X becomes c·X + (c − c²)·[X]/2, which keeps e^X a martingale. */
  read(): void {
    if (this.listed !== this) this.listed.read();
    const { brownianVariance, jumps, jumpEnds } = this.drawn;
    const { logReturn, undrawnVariance } = this.returns;
    const { volScale, last } = this;
    const convexity = (volScale - volScale * volScale) / 2;
    let jumpSquares = 0;
    for (let j = 0, i = 0; j <= last; j++) {
      for (; convexity !== 0 && i < jumpEnds[j]; i++) jumpSquares += jumps[i] * jumps[i];
      const variation = brownianVariance[j] + jumpSquares - (j === last ? undrawnVariance : 0);
      const x = volScale * logReturn[j] + convexity * variation;
      this.growth[j] = Math.exp(x);
      this.logSpot[j] = this.logForwards[j] + x;
    }
  }

  spot(date: number): number {
    return this.forwards[date] * this.growth[date];
  }

  /** In points. */
  vix(date: number): number {
    return this.drawn.vix(date);
  }

  /** What a call (side 1) or a put (−1) pays at a date; or its mean, by Black's formula, over what is left undrawn. */
  option(date: number, side: 1 | -1, strike: number): number {
    const variance = date === this.last ? this.returns.undrawnVariance : 0;
    const spot = this.spot(date);
    if (variance === 0 || spot === 0 || strike === 0) return Math.max(0, side * (spot - strike));
    return blackPrice(side > 0 ? 'C' : 'P', spot, strike, this.volScale * Math.sqrt(variance));
  }

  /** The Brownian variance of the whole path, plus `square` of each jump in ln S. */
  variation(square: (jump: number) => number): number {
    const { volScale, drawn } = this;
    let sum = volScale * volScale * drawn.brownianVariance[this.last];
    for (const jump of drawn.jumps) sum += square(volScale * jump);
    return sum;
  }

  /**
   * The first date at or beyond a barrier; `last` + 1 if there is none.
   * @param side 1 for a barrier under the index, and −1 for one over it
   */
  firstTouch(logBarrier: number, side: 1 | -1): number {
    let date = 0;
    while (date <= this.last && side * (this.logSpot[date] - logBarrier) > 0) date++;
    return date;
  }

  /**
   * The chance, given what was drawn, that the index never touches a barrier. Between its dates and jumps ln S is taken
   * for a Brownian bridge. That ignores how variance moves with the index inside a step, an error in proportion to the
   * step. So the chance is also found with bridges of twice the length, and extrapolated to a step of 0 (Richardson).
   */
  survival(logBarrier: number, side: 1 | -1): number {
    if (side * (this.logSpot[0] - logBarrier) <= 0) return 0;
    return 2 * this.bridged(logBarrier, side, this.stride) - this.bridged(logBarrier, side, 2 * this.stride);
  }

  private bridged(logBarrier: number, side: 1 | -1, stride: number): number {
    const { brownianVariance, jumps, jumpEnds, jumpTimes, jumpNormals } = this.drawn;
    const { logSpot, volScale } = this;
    let chance = 1;
    for (let from = 0, to = stride; from < this.last && chance > 0; from = to, to += stride) {
      const variance = volScale * volScale * (brownianVariance[to] - brownianVariance[from]);
      let distance = side * (logSpot[from] - logBarrier);
      const end = side * (logSpot[to] - logBarrier);
      let brownianMove = end - distance;
      let clearance = Math.min(distance, end);
      for (let i = jumpEnds[from]; i < jumpEnds[to]; i++) {
        brownianMove -= side * volScale * jumps[i];
        clearance -= volScale * Math.abs(jumps[i]);
      }
      if (clearance > 0 && clearance * clearance > OUT_OF_REACH * variance) continue;

      let reached = 0;
      for (let period = from; period < to; period++) {
        for (let i = jumpEnds[period]; i < jumpEnds[period + 1]; i++) {
          const time = (period - from + jumpTimes[i]) / stride;
          const share = (time - reached) / (1 - reached);
          const partVariance = variance * (time - reached);
          const move = share * brownianMove + side * Math.sqrt(partVariance * (1 - share)) * jumpNormals[i];
          chance *= bridgeSurvival(distance, distance + move, partVariance);
          distance += move + side * volScale * jumps[i];
          if (distance <= 0 || chance === 0) return 0;
          brownianMove -= move;
          reached = time;
        }
      }
      chance *= bridgeSurvival(distance, end, variance * (1 - reached));
    }
    return chance;
  }
}
