/** The one rule by which a model is judged against quotes, whether or not a fit gave it. */
import { counted } from '../market/remarks';
import type { Market, QuoteSet } from '../market/types';
import { modelDefinition, MODELS } from '../models/registry';
import type { Model, ModelDefinition } from '../models/types';
import { hasRelativeSpread, PRICE_FLOORS } from './objective';
import { type FitSetup, valuesOf } from './setup';
import type { FitFigures, Judgement, MarketFit, ParameterEstimate, Weighting } from './types';

type Verdict = Judgement['verdict'];

/** The largest RMSRE of a market's vols in a good fit, and of its vols or futures in a poor one. */
export const GOOD_RMSRE = 0.1;
const POOR_RMSRE = 0.35;
/** The largest RMSRE of the VIX futures in a good fit, and that above which a user should price off the market's. */
const GOOD_FUTURES = 0.05;
const LOOSE_FUTURES = 0.03;
/** With fewer quotes than this to a parameter, a fit follows their noise. */
const QUOTES_A_PARAMETER = 3;
/** The fewest options that tell how well a market is fitted. */
const QUOTES_A_MARKET = 5;

/** How a search ended. */
export interface Ending {
  readonly setup: FitSetup;
  readonly estimates: readonly ParameterEstimate[];
  readonly converged: boolean;
  /** Whether the model is not simply the one that the fit was given. */
  readonly hasMoved: boolean;
}

/** A warning, with the best verdict that it allows. */
type Finding = readonly [ceiling: Verdict, warning: string];

const VERDICTS = ['failed', 'poor', 'good'] as const;
const FAILED_ADVICE = 'Check the quotes and any limits, and do not price from it.';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function adviceFor({ name, shift }: Model): string {
  const size = ({ rules }: ModelDefinition): number => Object.keys(rules).length;
  const richest = MODELS.reduce((best, other) => (size(other) > size(best) ? other : best));
  if (size(richest) > size(modelDefinition(name)))
    return `A richer model, such as ${richest.name}, may fit them better.`;
  return shift.length > 0 ? 'Check the worst quotes.' : 'The shift may help.';
}

function volFinding(market: Market, { rmsre }: MarketFit, model: Model): Finding | null {
  if (rmsre <= GOOD_RMSRE) return null;
  const miss = `The model misses the ${market} quotes by ${percent(rmsre)} of their vols.`;
  return rmsre <= POOR_RMSRE ? ['poor', `${miss} ${adviceFor(model)}`] : ['failed', `${miss} ${FAILED_ADVICE}`];
}

/** Of a market that the verdict leaves out. */
function untestedFinding(market: Market, { count, rmsre }: MarketFit, isWeighted: boolean): Finding {
  if (count === 0) return ['good', `No ${market} options were fitted, so the model's ${market} prices are untested.`];
  const cause = isWeighted ? `With only ${counted(count, `${market} option`)}` : `With no weight on ${market} options`;
  const miss = `the model misses those quoted by ${percent(rmsre)} of their vols`;
  return ['good', `${cause}, the verdict does not cover ${market} prices: ${miss}.`];
}

function futuresFinding({ futuresRmsre }: FitFigures, model: Model, weighting: Weighting): Finding | null {
  if (futuresRmsre <= LOOSE_FUTURES) return null;
  const miss = `The model's VIX futures are ${percent(futuresRmsre)} from the market's.`;
  const isExcused = futuresRmsre <= GOOD_FUTURES || (weighting.vixWeight === 0 && !weighting.futuresWeight);
  if (!isExcused && futuresRmsre > POOR_RMSRE) return ['failed', `${miss} ${FAILED_ADVICE}`];
  const remedy = model.shift.length > 0 ? 'a futuresWeight' : 'the shift or a futuresWeight';
  const advice = `Give the market's future when pricing VIX options, or fit with ${remedy}.`;
  return [isExcused ? 'good' : 'poor', `${miss} ${advice}`];
}

/** Where no search says how many parameters were free, those that a fit frees by default are counted. */
function countFinding(count: number, hasMarket: boolean, model: Model, ending?: Ending): Finding | null {
  const free = ending
    ? ending.estimates.filter(({ status }) => status !== 'fixed').length
    : Object.values(modelDefinition(model.name).rules).filter(({ held }) => held === undefined).length +
      model.shift.length;
  if (hasMarket && count >= QUOTES_A_PARAMETER * free) return null;
  const needed = `${QUOTES_A_PARAMETER} for each, and ${QUOTES_A_MARKET} in one market`;
  return [
    'poor',
    `There are too few quotes: ${count} for ${counted(free, 'free parameter')}. A good fit needs ${needed}.`,
  ];
}

function spreadFinding(market: Market, { expiries }: QuoteSet, { weights }: Weighting): Finding | null {
  if (
    weights !== 'spread' ||
    expiries.some((expiry) => expiry.market === market && expiry.used.some(hasRelativeSpread))
  )
    return null;
  return ['good', `The ${market} quotes have no spreads to weigh by, so they count equally.`];
}

function worthlessFinding(figures: FitFigures, { expiries }: QuoteSet): Finding | null {
  const worthless = figures.expiries.flatMap(({ expiry, modelPrices }) => {
    const { market, forward } = expiries[expiry];
    return modelPrices.filter((price) => price < PRICE_FLOORS[market] * forward);
  });
  if (worthless.length === 0) return null;
  const options = counted(worthless.length, 'quoted option');
  return ['good', `The model gives next to no value to ${options}, so a cell may find no implied vol there.`];
}

function searchFinding({ estimates, converged, hasMoved }: Ending): Finding | null {
  if (estimates.every(({ status }) => status === 'fixed')) {
    return ['failed', 'Every parameter is fixed, so nothing was fitted: the figures are of the parameters as given.'];
  }
  if (converged) return hasMoved ? null : ['good', 'The start is already at a minimum for these quotes, so it stands.'];
  if (!hasMoved) return ['failed', 'The fit could not move from its start, so this is no fit. Try search=global.'];
  return ['good', 'The fit did not converge, so its error might still fall. Calibrate again from this result.'];
}

function parameterFindings({ setup, estimates }: Ending, model: Model): Finding[] {
  const values = valuesOf(model);
  const named = (status: ParameterEstimate['status']): string[] =>
    estimates.filter((estimate) => estimate.status === status).map(({ name }) => name);
  // A knot at 0 only says that no shift is needed there.
  const bounded = named('on bound').filter((name) => !name.startsWith('shift') || values[name] > 0);
  const findings = bounded.map((name): Finding => {
    const { min, max } = setup.limits[name] ?? {};
    const side = values[name] === min ? 'its min' : values[name] === max ? 'its max' : 'the edge of the range searched';
    return ['good', `${name} is on its bound: ${Number(values[name].toPrecision(4))} is ${side}.`];
  });
  const loose = named('undetermined').join(', ');
  return loose ? [...findings, ['good', `The quotes do not determine ${loose}: other values fit as well.`]] : findings;
}

/**
 * The verdict on a model, and everything that a user should know of it, gravest first. It is the worst of those on each
 * market's vols, on the VIX futures, on the number of quotes and on any search. A market with no weight is left out, and
 * so is one with too few quotes, unless no market has enough.
 */
export function judge(
  model: Model,
  figures: FitFigures,
  quotes: QuoteSet,
  weighting: Weighting,
  ending?: Ending,
): Judgement {
  const fits = { SPX: figures.spx, VIX: figures.vix };
  const markets = ['SPX', 'VIX'] as const;
  const weighted = markets.filter(
    (market) => fits[market].count > 0 && (market === 'SPX' || weighting.vixWeight !== 0),
  );
  const ample = weighted.filter((market) => fits[market].count >= QUOTES_A_MARKET);
  const judged = ample.length > 0 ? ample : weighted;
  const count = weighted.reduce((sum, market) => sum + fits[market].count, 0);
  const findings = [
    ending && searchFinding(ending),
    ...judged.map((market) => volFinding(market, fits[market], model)),
    countFinding(count, ample.length > 0, model, ending),
    ...markets.map(
      (market) => !judged.includes(market) && untestedFinding(market, fits[market], weighted.includes(market)),
    ),
    ...weighted.map((market) => spreadFinding(market, quotes, weighting)),
    futuresFinding(figures, model, weighting),
    worthlessFinding(figures, quotes),
    ...(ending ? parameterFindings(ending, model) : []),
  ].filter((finding) => !!finding);
  findings.sort(([left], [right]) => VERDICTS.indexOf(left) - VERDICTS.indexOf(right));
  return {
    verdict: findings[0]?.[0] ?? 'good',
    judgedRmsre: judged.reduce((sum, market) => sum + fits[market].rmsre / judged.length, 0),
    warnings: [...findings.map(([, warning]) => warning), ...quotes.warnings],
  };
}
