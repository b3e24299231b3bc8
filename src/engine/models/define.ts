import { FAMILY_RANGES, FAMILY_RULES, FAMILY_SYMMETRIES } from './parameters';
import type { Draws } from './starts';
import type { ModelDefinition, Parameters, SearchPolicy } from './types';

type With<Whole, Needed extends keyof Whole> = Pick<Whole, Needed> & Partial<Whole>;

type Specification = With<Omit<ModelDefinition, 'search'>, 'name' | 'title' | 'summary' | 'typical' | 'factor'> & {
  readonly search: With<SearchPolicy, 'starts' | 'draw'>;
};

/**
 * A model that is the family's usual one-factor kind in all that it does not specify. Its `rules` and `ranges` add to
 * the family's.
 */
export function defineModel(model: Specification): ModelDefinition {
  const { typical, optional = [], factor } = model;
  const rules = { ...FAMILY_RULES, ...model.rules };
  return {
    suffixes: [''],
    dynamics: (parameters) => ({ inner: factor(parameters), outer: null }),
    drift: { names: () => ['kappaU', 'thetaU'] },
    symmetries: FAMILY_SYMMETRIES,
    nested: [],
    embed: (_, parameters) => parameters,
    ...model,
    optional,
    rules: Object.fromEntries([...Object.keys(typical), ...optional].map((name) => [name, rules[name]])),
    ranges: { ...FAMILY_RANGES, ...model.ranges },
    search: { stateAt: (u0) => ({ u0 }), ...model.search },
  };
}

/** V(t) = t. */
const STILL_CLOCK: Parameters = { kappaV: 3, thetaV: 1, sigmaV: 0, v0: 1 };

/** From a slow and quiet clock to a fast and wild one. sigmaV²/(2·kappaV) is the long-run variance of v. */
function clockDraw(draws: Draws): Parameters {
  const kappaV = draws.logBetween('kappaV', 0.5, 55);
  const sigmaV = Math.sqrt(2 * kappaV * draws.logBetween('variance of v', 0.03, 2));
  return { kappaV, thetaV: 1, sigmaV, v0: draws.logBetween('v0', 0.35, 2.2) };
}

/** A model whose factor runs on a square-root outer clock. What it specifies for a search is of the factor alone. */
export function defineComposite(model: Specification): ModelDefinition {
  const ordinary = defineModel(model);
  const { factor, embed, search } = ordinary;
  return {
    ...ordinary,
    dynamics(parameters) {
      const { kappaV, thetaV, sigmaV, v0, lambdaV = 0, jumpV = 0, rhoV = 0 } = parameters;
      return { inner: factor(parameters), outer: { kappaV, thetaV, sigmaV, v0, lambdaV, jumpV, rhoV } };
    },
    embed: (nested, parameters) => ({ ...STILL_CLOCK, ...embed(nested, parameters) }),
    search: {
      ...search,
      draw: (draws, variance) => ({ ...search.draw(draws, variance), ...clockDraw(draws) }),
      stateAt: (u0) => ({ u0, v0: 1 }),
    },
  };
}
