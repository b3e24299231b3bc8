import { InputError, unlessInaccurate } from '../errors';
import { dynamicsOf } from '../models/model';
import { type PriceSource, validSource } from '../pricing/source';
import { pathsOf, seedOf, type SimulationSettings } from '../simulation/settings';
import { productNamed } from './products';
import { returnTransform } from './returnTransform';
import type { Estimate, ExoticScenario } from './scenarios';
import { simulate, valueToday } from './simulate';
import { checkTerms, type ExoticTerms } from './terms';
import { Underlying } from './underlying';

export const EXOTIC_METHODS = ['transform', 'simulation'] as const;

export interface ExoticSettings extends SimulationSettings {
  /** With none, by the transform where there is one. `simulation` uses no transform of returns, and so checks it. */
  readonly method?: (typeof EXOTIC_METHODS)[number];
  readonly greeks?: boolean;
}

export interface ExoticResult {
  /** The present value. Its standard error is 0 where it was not simulated. */
  readonly price: Estimate;
  /** With `greeks`: per point of spot, with every other term held; and per point of a parallel rise in SPX's implied vols. */
  readonly delta?: Estimate;
  readonly vega?: Estimate;
  readonly method: (typeof EXOTIC_METHODS)[number];
  /** 0 where nothing was simulated. `effectivePaths` is the number of equal paths that the weighted ones are worth. */
  readonly paths: number;
  readonly effectivePaths: number;
  readonly steps: number;
}

/** The move of spot for delta, in standard deviations to t. Few paths cross a trigger in a short move, so theirs is longer. */
const SPOT_MOVES = { smooth: 0.02, triggered: 0.1 };
/** The move of vols for vega, as a share of the at-the-money vol. */
const VOL_MOVE = 0.04;
const VOL_POINT = 0.01;
const NOT_SIMULATED = { method: 'transform', paths: 0, effectivePaths: 0, steps: 0 } as const;

const exactly = (value: number): Estimate => ({ value, standardError: 0 });

/**
 * A central difference, whose error also takes in its truncation and what one more path would add.
 * @param step as a share of the distance over which the slope changes
 */
function asSlope({ value, standardError }: Estimate, onePath: number, step: number): Estimate {
  const isRounding = Math.abs(value) < 1e-6 * onePath;
  return {
    value: isRounding ? 0 : value,
    standardError: Math.hypot(standardError, onePath, (value * step * step) / 2),
  };
}

/** A product under a model, or on a market, where it agrees with the marks. See `ExoticTerms` for the units. */
export function priceExotic(
  source: PriceSource,
  name: string,
  terms: ExoticTerms,
  settings: ExoticSettings = {},
): ExoticResult {
  const product = productNamed(name);
  checkTerms(product, terms);
  const { method, greeks } = settings;
  if (method !== undefined && !EXOTIC_METHODS.includes(method)) {
    throw new InputError(`method is "${method}"; it must be one of ${EXOTIC_METHODS.join(', ')}`);
  }
  pathsOf(settings);
  seedOf(settings);
  const underlying = new Underlying(validSource(source, method), terms);
  const contract = product.contract(terms, underlying);
  const mayTransform = method !== 'simulation' && !underlying.marks;
  const transform = mayTransform ? returnTransform(dynamicsOf(underlying.model), contract.dates) : null;
  const base: ExoticScenario = { contract, underlying, transform };
  if (terms.t === 0) {
    if (greeks) throw new InputError('t is 0; greeks=true needs a t above 0');
    return { price: exactly(valueToday(base)), ...NOT_SIMULATED };
  }

  const byTransform = ({ contract }: ExoticScenario): number | null =>
    transform && unlessInaccurate(() => contract.byTransform?.(transform) ?? null);
  const known = byTransform(base);
  if (known === null && method === 'transform') {
    throw new InputError(
      `method is transform, but this ${product.name} has none here; leave method out to simulate it`,
    );
  }
  if (!greeks) {
    if (known !== null) return { price: exactly(known), ...NOT_SIMULATED };
    const { estimates, ...counts } = simulate([base], [[1]], settings);
    return { price: estimates[0], method: 'simulation', ...counts };
  }

  const share = SPOT_MOVES[contract.triggers ? 'triggered' : 'smooth'];
  const spotMove = Math.min(
    share * Math.min(1, underlying.deviation) * underlying.spot,
    (contract.spotRoom ?? Infinity) / 2,
  );
  if (spotMove === 0)
    throw new InputError(`barrier is ${terms.barrier}, the same as spot, where the product has no delta`);
  const volMove = VOL_MOVE * underlying.vol;
  const scenario = (spotBy: number, volBy: number): ExoticScenario => {
    const moved = underlying.moved(spotBy, volBy);
    return { contract: product.contract(terms, moved), underlying: moved, transform: volBy === 0 ? transform : null };
  };
  const [lower, higher] = [scenario(-spotMove, 0), scenario(spotMove, 0)];
  const [perSpot, perVol] = [1 / (2 * spotMove), VOL_POINT / (2 * volMove)];
  const { estimates, ...counts } = simulate(
    [base, lower, higher, scenario(0, -volMove), scenario(0, volMove)],
    [[1], [0, -perSpot, perSpot], [0, 0, 0, -perVol, perVol]],
    settings,
  );
  const [price] = estimates;
  const onePath = contract.notional / counts.paths;
  const delta = asSlope(estimates[1], onePath / underlying.spot, share);
  const vega = asSlope(estimates[2], onePath * Math.sqrt(terms.t) * VOL_POINT, VOL_MOVE);
  const [below, above] = known === null ? [null, null] : [byTransform(lower), byTransform(higher)];
  if (known === null || below === null || above === null)
    return { price, delta, vega, method: 'simulation', ...counts };
  return { price: exactly(known), delta: exactly((above - below) * perSpot), vega, method: 'transform', ...counts };
}
