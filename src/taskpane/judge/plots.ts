import { axisX, axisY, cell, dot, gridY, line, pointerX, ruleX, tip, type PlotOptions } from '@observablehq/plot';
import type { Market } from '../../engine/market/types';
import { fixed, signed, volPoints } from '../format';
import { AXIS, COLOURS } from '../ui/Chart';
import {
  daysOf,
  expiryTitle,
  heatCells,
  moneynessBands,
  type CurvePoint,
  type HeatCell,
  type Residual,
  type Smile,
} from './analysis';

type Drawing = PlotOptions & { readonly height: number };

/** The opacity of a cell with no gap, which must still differ from one with no quotes. */
const FAINTEST = 0.05;

function frame(xLabel: string, yLabel: string, height: number, marks: PlotOptions['marks'] = []): Drawing {
  return {
    height,
    x: { inset: 4 },
    y: { nice: true },
    marks: [
      gridY({ ticks: 4, strokeOpacity: 0.18 }),
      axisX({ ...AXIS, label: xLabel, ticks: 5, tickFormat: String, labelOffset: 27 }),
      axisY({ ...AXIS, label: yLabel, ticks: 4 }),
      ...marks,
    ],
  };
}

export function smilePlot({ expiry, residuals }: Smile): Drawing {
  const x = ({ quote }: Residual): number => quote.raw.strike;
  const market = ({ quote }: Residual): number => 100 * quote.iv;
  const model = ({ modelIv }: Residual): number => 100 * modelIv;
  const title = ({ quote, modelIv, markedIv }: Residual): string =>
    `${quote.raw.strike} ${quote.type === 'C' ? 'call' : 'put'}\n` +
    `Bid ${volPoints(quote.bidIv, 2)}, ask ${volPoints(quote.askIv, 2)}\n` +
    `Mid ${volPoints(quote.iv, 2)}, mark ${volPoints(markedIv, 2)}, model ${volPoints(modelIv, 2)}`;
  const mark = ({ markedIv }: Residual): number | null => markedIv && 100 * markedIv;
  const isDense = residuals.length > 60;
  return frame('Strike', 'Vol, %', 170, [
    ruleX([expiry.forward], { strokeOpacity: 0.45, strokeDasharray: '2 3' }),
    ruleX(residuals, {
      x,
      y1: ({ quote }: Residual) => 100 * (quote.bidIv ?? quote.iv),
      y2: ({ quote }: Residual) => 100 * (quote.askIv ?? quote.iv),
      stroke: COLOURS.market,
      strokeWidth: isDense ? 1 : 1.5,
    }),
    dot(residuals, { x, y: market, r: isDense ? 0.9 : 1.6, fill: COLOURS.market }),
    line(residuals, { x, y: mark, stroke: COLOURS.marks, strokeWidth: 1.2, className: 'marks' }),
    line(residuals, { x, y: model, stroke: COLOURS.model, strokeWidth: 1.5 }),
    tip(residuals, pointerX({ x, y: market, title })),
  ]);
}

/** The market's points and the model's line against days to expiry, both multiplied by `scale`. */
export function curvePlot(points: readonly CurvePoint[], yLabel: string, scale: number): Drawing {
  const market = (point: CurvePoint): number => scale * point.market;
  const model = (point: CurvePoint): number => scale * point.model;
  const title = (point: CurvePoint): string =>
    `${fixed(point.days, 0)} days\nMarket ${fixed(market(point), 2)}, model ${fixed(model(point), 2)}`;
  return frame('Days', yLabel, 140, [
    line(points, { x: 'days', y: model, stroke: COLOURS.model, marker: points.length === 1 ? 'dot' : null }),
    dot(points, { x: 'days', y: market, r: 2.2, fill: COLOURS.market }),
    tip(points, pointerX({ x: 'days', y: market, title })),
  ]);
}

/** The map, and the gap at which its colours are full: the size that nine cells in ten stay under, rounded. */
export function heatPlot(smiles: readonly Smile[], market: Market): { drawing: Drawing; fullGap: number } {
  const cells = heatCells(smiles);
  const sizes = cells.map(({ meanGap }) => Math.abs(meanGap)).sort((left, right) => left - right);
  const fullGap = Math.max(0.001, Number(sizes[Math.floor(0.9 * sizes.length)].toPrecision(1)));
  const bands = moneynessBands(market).filter((name) => cells.some(({ band }) => band === name));
  const expiries = smiles.map(({ expiry }) => expiry);
  const stride = Math.ceil(expiries.length / 7);
  const drawing: Drawing = {
    height: 50 + 13 * bands.length,
    marginLeft: 48,
    marginRight: 0,
    x: { domain: expiries.map((_, at) => at), padding: 0.06, round: false },
    y: { domain: bands, reverse: true, padding: 0.06 },
    color: { type: 'identity' },

    marks: [
      axisX({
        ...AXIS,
        label: 'Days',
        labelAnchor: 'right',
        labelOffset: 27,
        ticks: expiries.map((_, at) => at).filter((at) => at % stride === 0),
        tickFormat: (at: number) => fixed(daysOf(expiries[at]), 0),
      }),
      axisY({ ...AXIS, label: `${market} strike, % of forward`, labelAnchor: 'top' }),
      cell(cells, {
        x: ({ expiry }: HeatCell) => expiries.indexOf(expiry),
        y: 'band',
        fill: ({ meanGap }: HeatCell) => (meanGap > 0 ? COLOURS.high : COLOURS.low),
        fillOpacity: ({ meanGap }: HeatCell) => Math.min(1, FAINTEST + Math.abs(meanGap) / fullGap),
        title: ({ expiry, band, meanGap }: HeatCell) =>
          `${expiryTitle(expiry)}, ${band}%\n${signed(volPoints(meanGap, 2))} vol points`,
        tip: true,
      }),
    ],
  };
  return { drawing, fullGap };
}
