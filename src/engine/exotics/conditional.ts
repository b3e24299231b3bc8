import { AccuracyError } from '../errors';
import { dot } from '../math/vectors';
import { dynamicsOf, validModel } from '../models/model';
import type { Model } from '../models/types';
import { checkNumber, type NumberRule, YEARS_TO_EXPIRY } from '../numberRules';
import { checkUnexpired } from '../pricing/checks';
import { SpxPricer } from '../pricing/spx';
import { DatedPath } from '../simulation/datedPath';
import { checkWork, pathsOf, type SimulationSettings, stepsOf } from '../simulation/settings';

export interface ConditionalSettings extends SimulationSettings {
  /** The model's own where they are omitted. */
  readonly rate?: number;
  readonly dividend?: number;
}

/** VIX at t given the index's return, in points. */
export interface ConditionalVix {
  readonly mean: number;
  /** Of the mean. */
  readonly standardError: number;
  /** The levels under which VIX ends with a chance of 10%, 50% and 90%. */
  readonly quantiles: readonly [number, number, number];
}

export const SPOT_RETURN: NumberRule = {
  allowed: 'a return as a decimal, above -1 and up to 1 (-0.1 is a fall of 10%)',
  accepts: (value) => value > -1 && value <= 1,
  mistakenFor: () => 'a percentage',
};

const DEFAULT_PATHS = 100_000;
/** The kernel's width runs through these shares of the index's interquartile range, until it takes in enough paths. */
const WIDTHS = [0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32];
const ENOUGH_SHARE = 0.02;
const FEWEST_PATHS = 50;

/**
 * The distribution of VIX at t > 0 years, given the return of the index from spot.
 *
 * Given a path of the clocks and jumps, X = ln(S/F) is normal. So by Bayes's rule each path is weighted by its normal
 * density at the return. Where those densities are too narrow to take in many paths, as at |rho| near 1, they are widened
 * by a normal kernel, and ln VIX is corrected by its regression on how far each path's X then lies from the return.
 *
 * @returns the distribution for any return, from one set of paths
 */
export function conditionalVix(
  model: Model,
  t: number,
  settings: ConditionalSettings = {},
): (spotMove: number) => ConditionalVix {
  checkUnexpired(checkNumber('t', t, YEARS_TO_EXPIRY), 'a return');
  const dynamics = dynamicsOf(validModel(model));
  const { forward } = new SpxPricer(model, { spot: 1, t, rate: settings.rate, dividend: settings.dividend });
  const paths = pathsOf({ paths: settings.paths ?? DEFAULT_PATHS });
  const path = new DatedPath(dynamics, [0, t], {
    steps: stepsOf(dynamics, t, paths, settings.steps),
    seed: settings.seed,
    isConditional: true,
  });
  checkWork(paths, path.work);
  const [centres, variances, logLevels] = [new Float64Array(paths), new Float64Array(paths), new Float64Array(paths)];
  for (let i = 0; i < paths; i++) {
    path.draw(i);
    variances[i] = path.returns.undrawnVariance;
    centres[i] = path.returns.logReturn[1] - variances[i] / 2;
    logLevels[i] = Math.log(Math.max(path.vix(1), Number.MIN_VALUE));
  }
  const [sorted, sortedVariances] = [centres.toSorted(), variances.toSorted()];
  const spread = Math.hypot(sorted[(3 * paths) >> 2] - sorted[paths >> 2], Math.sqrt(sortedVariances[paths >> 1]));

  return (spotMove) => {
    const x = Math.log((1 + checkNumber('spotMoves', spotMove, SPOT_RETURN)) / forward);
    let [weights, kernel, effectivePaths] = [centres, 0, 0];
    for (const width of WIDTHS) {
      kernel = (width * spread) ** 2;
      weights = normalised(
        centres.map(
          (centre, i) =>
            Math.exp(-((x - centre) ** 2) / (2 * (variances[i] + kernel))) / Math.sqrt(variances[i] + kernel),
        ),
      );
      effectivePaths = 1 / dot(weights, weights);
      if (effectivePaths >= ENOUGH_SHARE * paths) break;
    }
    if (!(effectivePaths >= FEWEST_PATHS)) {
      throw new AccuracyError(
        `too few of the ${paths} paths come near a return of ${spotMove} by t = ${t}; try more paths`,
      );
    }
    const offsets = centres.map((centre, i) => ((centre - x) * kernel) / (variances[i] + kernel));
    // The variance of X given a path and the kernel is no part of the offsets, but is part of what VIX is regressed on.
    const hidden = dot(
      weights,
      variances.map((variance) => (variance * kernel) / (variance + kernel)),
    );
    const meanOffset = dot(weights, offsets);
    const centred = offsets.map((offset, i) => weights[i] * (offset - meanOffset));
    const slope = dot(centred, logLevels) / (dot(centred, offsets) + hidden);
    return summaryOf(
      logLevels.map((log, i) => Math.exp(log - slope * offsets[i])),
      weights,
    );
  };
}

function normalised(weights: Float64Array): Float64Array<ArrayBuffer> {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

function summaryOf(allLevels: Float64Array, weights: Float64Array): ConditionalVix {
  const levels = allLevels.map((level, i) => (weights[i] > 1e-12 ? level : 0));
  const mean = dot(weights, levels);
  const influences = levels.map((level, i) => weights[i] * (level - mean));
  const rising = [...levels.keys()]
    .filter((i) => weights[i] > 1e-12)
    .sort((left, right) => levels[left] - levels[right]);
  const quantile = (chance: number): number => {
    let sum = 0;
    return levels[rising.find((i) => (sum += weights[i]) >= chance)!];
  };
  return {
    mean,
    standardError: Math.sqrt(dot(influences, influences)),
    quantiles: [quantile(0.1), quantile(0.5), quantile(0.9)],
  };
}
