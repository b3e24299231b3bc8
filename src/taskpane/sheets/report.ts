import type { MarketFit } from '../../engine/calibration/types';
import type { Market } from '../../engine/market/types';
import { formatModel } from '../../engine/models/text';
import { describeArea, within } from '../areas';
import {
  atTheMoneyVols,
  daysOf,
  expiryTitle,
  inMarket,
  nearestSmile,
  smilesOf,
  vixFutures,
  type CurvePoint,
  type Residual,
  type Smile,
} from '../judge/analysis';
import { parameterRows, verdictHeadline, verdictSentence } from '../judge/verdict';
import type { Fit } from '../state/types';
import type { Area, ChartRequest } from '../workbook';
import { dateCell } from './dates';
import { DATE_FORMAT, PARAMETER_FORMAT, type SheetPlan, type TableColumn } from './plan';

/** The smiles that get a chart are those nearest these days. */
const CHARTED_DAYS: Readonly<Record<Market, readonly number[]>> = { SPX: [14, 30, 91, 365], VIX: [30, 90] };
const CHART = { column: 14, rows: 16, columns: 8 };
const VOL = '0.00%';

const MARKET_COLUMNS: readonly TableColumn<readonly [Market, MarketFit]>[] = [
  { header: 'market', value: ([market]) => market },
  { header: 'quotes', value: ([, fit]) => fit.count },
  { header: 'RMSRE', value: ([, fit]) => fit.rmsre, format: VOL },
  { header: 'vol RMSE', value: ([, fit]) => fit.rmse, format: VOL },
  { header: 'vol MAE', value: ([, fit]) => fit.mae, format: VOL },
  { header: 'in spread', value: ([, fit]) => fit.insideSpread, format: '0%' },
];

const quoteColumns = (uses1904: boolean): TableColumn<Residual>[] => [
  { header: 'series', value: ({ quote }) => quote.raw.root ?? quote.raw.underlying },
  { header: 'expiry', value: ({ expiry }) => dateCell(expiry.expiry, uses1904), format: DATE_FORMAT },
  { header: 'days', value: ({ expiry }) => daysOf(expiry), format: '0.0' },
  { header: 'type', value: ({ quote }) => quote.type, isCentred: true },
  { header: 'strike', value: ({ quote }) => quote.raw.strike },
  { header: 'bid vol', value: ({ quote }) => quote.bidIv, format: VOL },
  { header: 'ask vol', value: ({ quote }) => quote.askIv, format: VOL },
  { header: 'mid vol', value: ({ quote }) => quote.iv, format: VOL },
  { header: 'mark vol', value: ({ markedIv }) => markedIv, format: VOL },
  { header: 'model vol', value: ({ modelIv }) => modelIv, format: VOL },
  { header: 'gap', value: ({ gap }) => gap, format: VOL },
  { header: 'mid price', value: ({ quote }) => quote.mid, format: '0.00' },
  { header: 'model price', value: ({ modelPrice }) => modelPrice, format: '0.00' },
];

function chart(plan: SheetPlan, request: Omit<ChartRequest, 'position'>): void {
  const [down, across] = [Math.floor(plan.charts.length / 2), plan.charts.length % 2];
  const position = plan.area(3 + down * CHART.rows, CHART.column + across * CHART.columns, CHART.rows, CHART.columns);
  plan.charts.push({ ...request, position });
}

function putCurve(plan: SheetPlan, title: string, points: readonly CurvePoint[], format: string): void {
  if (points.length === 0) return;
  plan.put(plan.bottom + 1, 0, [[title]], { bold: true });
  const columns: TableColumn<CurvePoint>[] = [
    { header: 'days', value: ({ days }) => days, format: '0.0' },
    { header: 'market', value: ({ market }) => market, format },
    { header: 'model', value: ({ model }) => model, format },
  ];
  const body = plan.table(plan.bottom, 0, columns, points);
  const [x, market, model] = [0, 1, 2].map((column) => within(body, 0, column, body.rows));
  const series = [
    { name: 'Market', x, y: market, line: false },
    { name: 'Model', x, y: model, line: true },
  ];
  chart(plan, { title, xTitle: 'Days', yTitle: title, series });
}

function chartSmile(plan: SheetPlan, { expiry }: Smile, rows: Area, columns: readonly TableColumn<Residual>[]): void {
  const column = (name: string): Area =>
    within(
      rows,
      0,
      columns.findIndex(({ header }) => header === name),
      rows.rows,
    );
  const x = column('strike');
  const hasSpread = expiry.used.some(({ bidIv }) => bidIv !== null);
  const market = (hasSpread ? ['bid vol', 'ask vol'] : ['mid vol']).map((name) => ({
    name,
    x,
    y: column(name),
    line: false,
  }));
  const series = [...market, { name: 'model vol', x, y: column('model vol'), line: true }];
  chart(plan, { title: `${expiry.market} ${expiryTitle(expiry)}`, xTitle: 'Strike', yTitle: 'Implied vol', series });
}

function putQuotes(plan: SheetPlan, smiles: readonly Smile[], columns: readonly TableColumn<Residual>[]): void {
  plan.put(plan.bottom + 1, 0, [['Quotes']], { bold: true });
  const body = plan.table(
    plan.bottom,
    0,
    columns,
    smiles.flatMap(({ residuals }) => residuals),
  );
  let row = 0;
  for (const smile of smiles) {
    const { market } = smile.expiry;
    const isCharted = CHARTED_DAYS[market].some((days) => nearestSmile(inMarket(smiles, market), days) === smile);
    if (isCharted) chartSmile(plan, smile, within(body, row, 0, smile.residuals.length), columns);
    row += smile.residuals.length;
  }
}

/** A record of one fit, as values: it does not change when the block does. */
export function layOutReport(plan: SheetPlan, fit: Fit, uses1904: boolean): void {
  const columns = quoteColumns(uses1904);
  const { quotes, used } = fit.reading;
  const sources = used.map(({ area }) => describeArea(area)).join(' and ');
  plan.title(
    'fit report',
    `${fit.model.name} against the quotes${quotes.date ? ` of ${quotes.date}` : ''} in ${sources}.`,
  );
  plan.widths(11, 12, 10, 13, 9, 10, 9, 9, 9, 10, 9, 10, 12, 2);
  plan.put(3, 0, [[verdictHeadline(fit)]], { bold: true });
  plan.put(
    4,
    0,
    [verdictSentence(fit), ...fit.warnings].map((line) => [line]),
  );
  plan.put(plan.bottom + 1, 0, [['model text', formatModel(fit.model)]]);

  const markets = [['SPX', fit.spx] as const, ['VIX', fit.vix] as const].filter(([, { count }]) => count > 0);
  plan.table(plan.bottom + 1, 0, MARKET_COLUMNS, markets);
  plan.table(
    plan.bottom + 1,
    0,
    [
      { header: 'parameter', value: ({ name }) => name },
      { header: 'value', value: ({ value }) => value, format: PARAMETER_FORMAT },
      { header: 'std error', value: ({ standardError }) => standardError, format: PARAMETER_FORMAT },
      { header: 'status', value: ({ status }) => status, isCentred: true },
    ],
    parameterRows(fit),
  );

  const smiles = smilesOf(fit, quotes, fit.marks);
  putCurve(plan, 'SPX at-the-money vol', atTheMoneyVols(inMarket(smiles, 'SPX')), VOL);
  putCurve(plan, 'VIX future', vixFutures(smiles), '0.00');
  putQuotes(plan, smiles, columns);
}
