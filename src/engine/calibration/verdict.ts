import { counted } from '../market/remarks';
import type { Market, QuoteSet } from '../market/types';
import { modelDefinition, MODELS } from '../models/registry';
import type { Model, ModelDefinition } from '../models/types';
import { hasSpread, PRICE_FLOORS } from './objective';
import { type FitSetup, valuesOf } from './setup';
import type { CalibrationResult, FitFigures, ParameterEstimate, Weighting } from './types';

type Verdict = CalibrationResult['verdict'];

/** The largest RMSRE of a good fit, and of a poor one. */
const GOOD_RMSRE = 0.1;
const POOR_RMSRE = 0.35;
/** The futures' error above which a user should price VIX options off the market's future. */
const LOOSE_FUTURES = 0.03;
/** With fewer quotes than this to a parameter, a fit follows their noise. */
const QUOTES_A_PARAMETER = 3;

/** What the size of the errors alone says of a fit. */
export function verdictOf({ rmsre }: Pick<FitFigures, 'rmsre'>): Verdict {
  if (rmsre <= GOOD_RMSRE) return 'good';
  return rmsre <= POOR_RMSRE ? 'poor' : 'failed';
}

/** How a search ended. */
export interface Ending {
  readonly setup: FitSetup;
  readonly model: Model;
  readonly figures: FitFigures;
  readonly estimates: readonly ParameterEstimate[];
  readonly converged: boolean;
  /** Whether the model is not simply the one that the fit was given. */
  readonly hasMoved: boolean;
}

/** A warning, with the best verdict that it allows. */
type Finding = readonly [ceiling: Verdict, warning: string];

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function adviceFor({ name, shift }: Model): string {
  const size = ({ rules }: ModelDefinition): number => Object.keys(rules).length;
  const richest = MODELS.reduce((best, other) => (size(other) > size(best) ? other : best));
  if (size(richest) > size(modelDefinition(name)))
    return ` A richer model, such as ${richest.name}, may fit them better.`;
  return shift.length > 0 ? '' : ' The shift may help.';
}

/** Options that were given no weight are not held against the fit. */
function errorFindings({ model, figures }: Ending, { vixWeight }: Weighting): Finding[] {
  const { rmsre } = vixWeight === 0 ? figures.spx : figures;
  const verdict = verdictOf({ rmsre });
  if (verdict === 'good') return [];
  const advice = verdict === 'poor' ? adviceFor(model) : ' Check the quotes and any limits, and do not price from it.';
  return [[verdict, `The model misses the quotes by ${percent(rmsre)} of their vols.${advice}`]];
}

function searchFinding({ estimates, converged, hasMoved }: Ending): Finding | null {
  if (estimates.every(({ status }) => status === 'fixed')) {
    return ['failed', 'Every parameter is fixed, so nothing was fitted: the figures are of the parameters as given.'];
  }
  if (converged) return hasMoved ? null : ['good', 'The start is already at a minimum for these quotes, so it stands.'];
  if (!hasMoved) return ['failed', 'The fit could not move from its start, so this is no fit. Try search=global.'];
  return ['good', 'The fit did not converge, so its error might still fall. Calibrate again from this result.'];
}

function countFinding({ figures, estimates }: Ending): Finding | null {
  const count = figures.spx.count + figures.vix.count;
  const free = estimates.filter(({ status }) => status !== 'fixed').length;
  if (count >= QUOTES_A_PARAMETER * free) return null;
  const warning = `There are too few quotes: ${count} for ${counted(free, 'free parameter')}. Add quotes, or fix some.`;
  return [count <= free ? 'poor' : 'good', warning];
}

function marketFinding(market: Market, { expiries }: QuoteSet, { weights, vixWeight }: Weighting): Finding | null {
  const used = expiries.flatMap((expiry) => (expiry.market === market ? expiry.used : []));
  if (used.length === 0 || (market === 'VIX' && vixWeight === 0)) {
    return ['good', `No ${market} options were fitted, so the model's ${market} prices are untested.`];
  }
  if (weights !== 'spread' || used.some(hasSpread)) return null;
  return ['good', `The ${market} quotes have no spreads to weigh by, so they count equally.`];
}

function futuresFinding({ figures: { futuresRmsre }, model }: Ending): Finding | null {
  if (futuresRmsre <= LOOSE_FUTURES) return null;
  const remedy = model.shift.length > 0 ? 'a futuresWeight' : 'the shift';
  const advice = `Give the market's future when pricing VIX options, or fit with ${remedy}.`;
  return ['good', `The model's VIX futures are ${percent(futuresRmsre)} from the market's. ${advice}`];
}

function worthlessFinding({ figures }: Ending, { expiries }: QuoteSet): Finding | null {
  const worthless = figures.expiries.flatMap(({ expiry, modelPrices }) => {
    const { market, forward } = expiries[expiry];
    return modelPrices.filter((price) => price < PRICE_FLOORS[market] * forward);
  });
  if (worthless.length === 0) return null;
  const options = counted(worthless.length, 'quoted option');
  return ['good', `The model gives next to no value to ${options}, so a cell may find no implied vol there.`];
}

function parameterFindings({ setup, model, estimates }: Ending): Finding[] {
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

/** The verdict on a fit, and everything that a user should know of it, gravest first. */
export function judge(
  ending: Ending,
  quotes: QuoteSet,
  weighting: Weighting,
): Pick<CalibrationResult, 'verdict' | 'warnings'> {
  const findings = [
    searchFinding(ending),
    ...errorFindings(ending, weighting),
    countFinding(ending),
    marketFinding('SPX', quotes, weighting),
    marketFinding('VIX', quotes, weighting),
    futuresFinding(ending),
    worthlessFinding(ending, quotes),
    ...parameterFindings(ending),
  ].filter((finding) => finding !== null);
  const verdict = (['failed', 'poor'] as const).find((grade) => findings.some(([ceiling]) => ceiling === grade));
  return { verdict: verdict ?? 'good', warnings: [...findings.map(([, warning]) => warning), ...quotes.warnings] };
}
