import type {
  CalibrationRequest,
  CalibrationResult,
  MarketFit,
  ParameterEstimate,
} from '../../engine/calibration/types';
import type { Grid } from '../../quotes/cells';
import type { FigureName } from '../blocks/figures';
import { parameterBlock } from '../blocks/write';

type FigureRow = [name: FigureName, value: string | number];

const FIGURE_NOTES: Partial<Record<FigureName, string>> = {
  objective: 'what the fit minimised',
  rmsre: 'root mean squared relative error of vol, averaged over the markets',
  spxRmse: 'root mean squared error of vol',
  vixRmse: 'root mean squared error of vol',
  spxInsideSpread: 'share of quotes priced between bid and ask',
  vixInsideSpread: 'share of quotes priced between bid and ask',
  futuresRmsre: "relative error of the model's VIX futures",
};

/** A market with no quotes has blanks, since an error of 0 would read as a perfect fit. */
function marketRows(market: 'spx' | 'vix', { count, rmsre, rmse, insideSpread }: MarketFit): FigureRow[] {
  return [
    [`${market}Count`, count],
    [`${market}Rmsre`, count > 0 ? rmsre : ''],
    [`${market}Rmse`, count > 0 ? rmse : ''],
    [`${market}InsideSpread`, insideSpread ?? ''],
  ];
}

/** The rows that stand under a fit's parameters. The warnings come last, so that the others keep their places. */
export function figureRows(result: Omit<CalibrationResult, 'model' | 'estimates' | 'judgedRmsre'>): FigureRow[] {
  return [
    ['verdict', result.verdict],
    ['objective', result.objective],
    ['rmsre', result.rmsre],
    ...marketRows('spx', result.spx),
    ...marketRows('vix', result.vix),
    ['futuresRmsre', result.vix.count > 0 || result.futuresRmsre > 0 ? result.futuresRmsre : ''],
    ...result.warnings.map((warning): FigureRow => ['warning', warning]),
  ];
}

function noteOf({ status, standardError }: ParameterEstimate): string {
  return standardError === null ? status : `standard error ${Number(standardError.toPrecision(2))}`;
}

/** A fit as a parameter block, with the request's constraints beside it and its figures under it. */
export function resultBlock(result: CalibrationResult, request?: CalibrationRequest): Grid {
  const date = request?.quotes.date;
  const dated: FigureRow[] = date ? [['quoteDate', date]] : [];
  return parameterBlock(result.model, {
    constraints: request?.constraints,
    notes: Object.fromEntries(result.estimates.map((estimate) => [estimate.name, noteOf(estimate)])),
    figures: [...dated, ...figureRows(result)].map(([name, value]) => [name, value, FIGURE_NOTES[name]]),
  });
}
