import { readdirSync } from 'node:fs';
import { calibrate } from '../../src/engine/calibration/calibrate';
import { marketVix } from '../../src/engine/market/marketVix';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { QuoteSet } from '../../src/engine/market/types';
import { markMarket } from '../../src/engine/surface/build';
import { call } from '../../test/functions/support';
import { FULL_DAYS, rawDay, rawFile, referenceModel, steps } from '../../test/market/fixtures';
import { plantAndCheck } from '../../test/market/movedQuotes';
import { dataPath, hasMarketData } from '../../test/support/sharedData';
import { arbitrageOf, interiorExpiries, MANY_DAYS, mean, missingExpiryErrors } from '../../test/surface/measures';
import { shareInside, twoSided, unbid, without, withoutFifths } from '../../test/surface/measures';
import type { Row, Suite } from '../harness';

type Figure = (what: string, value: number, unit: string, atMost?: number, note?: string) => void;

const SIDES = ['SPX', 'VIX'] as const;
const outside = (...args: Parameters<typeof shareInside>) => 100 * (1 - shareInside(...args));
const figuresOf =
  (report: (row: Row) => void, subject: string): Figure =>
  (what, value, unit, atMost, note) =>
    report({ work: `${subject}: ${what}`, value, unit, atMost, note });

function checks(day: string, figure: Figure): void {
  const [raws, model] = [rawDay(day), referenceModel(day, 'COMPOSITE_JH')];
  const runs = steps(1, 10, 1).map((seed) => plantAndCheck(raws, model, seed));
  for (const side of SIDES) {
    const scores = runs.map(({ spx, vix }) => (side === 'SPX' ? spx : vix));
    const misses = scores.map(({ missed }) => missed.length);
    const note = `${Math.round(mean(misses) * misses.length)} in all`;
    figure(`moved ${side} quotes missed, worst seed`, Math.max(...misses), 'quotes', side === 'SPX' ? 2 : 1, note);
    figure(`clean ${side} quotes flagged, worst seed`, 100 * Math.max(...scores.map((one) => one.falseShare)), '%', 2);
  }
}

function arbitrage(markets: readonly string[], figure: Figure): void {
  const breaches = markets.flatMap((text) =>
    SIDES.flatMap((side) => Object.values(arbitrageOf(text, side, MANY_DAYS))),
  );
  figure('worst arbitrage, in strike or in time', Math.max(...breaches), 'of the forward', 1e-7);
  const calls = markets.map((text) => call('PRICE_CALL', text, null, '200%', '1D'));
  figure('a next-day call at twice the spot', Math.max(...calls), 'points', 0.001);
}

function marks(day: string, name: string, figure: Figure): void {
  const [raws, model] = [rawDay(day), referenceModel(day, name)];
  const quotes = prepareQuotes(raws);
  const { text } = markMarket(model, quotes);
  const fifths = steps(0, 4, 1)
    .map((offset) => withoutFifths(raws, offset))
    .map(({ held, quotes: rest }) => ({ held, text: markMarket(model, rest).text }));
  for (const side of SIDES) {
    figure(`${side} marks outside the spread`, outside(text, twoSided(quotes), side), '%', 1);
    const heldOut = mean(fifths.map((fifth) => outside(fifth.text, fifth.held, side)));
    figure(`held-out ${side} strikes outside the spread`, heldOut, '%', side === 'SPX' ? 1 : 10);
    figure(`${side} options with no bid marked above the ask`, outside(text, unbid(quotes), side), '%', 0.5);
  }
  figure("VIX's gap from Cboe's", Math.abs(call('VIX', text) - marketVix(quotes).vix), 'points', 0.4);
  arbitrage([text], figure);
}

/** Every third interior expiry is taken out at once, in all three ways. */
function missingExpiries(day: string, figure: Figure): void {
  const [quotes, model] = [prepareQuotes(rawDay(day)), referenceModel(day, 'COMPOSITE_JH')];
  const errorsOf = (set: QuoteSet, side: 'SPX' | 'VIX') =>
    [0, 1, 2].flatMap((offset) =>
      missingExpiryErrors(
        model,
        set,
        interiorExpiries(set, side).filter((_, i) => i % 3 === offset),
      ),
    );
  for (const side of SIDES) {
    const errors = errorsOf(quotes, side);
    const ratio = mean(errors.map(({ marked }) => marked)) / mean(errors.map((one) => one.model));
    figure(`held-out ${side} expiries' vol error over the model's`, ratio, 'times', 1 / 3);
    if (side === 'SPX') continue;
    const alone = errorsOf(
      without(quotes, ({ market }) => market === 'SPX'),
      side,
    );
    const [error, errorAlone] = [errors, alone].map((all) => mean(all.map(({ forward }) => forward)));
    figure(
      "held-out VIX futures' mean error",
      error,
      'points',
      undefined,
      `${errorAlone.toFixed(2)} without SPX quotes`,
    );
  }
}

/** Each day is marked on its own fits. Its quotes are of 16:15. */
function panel(figure: Figure): void {
  const pairs = readdirSync(dataPath('panel')).map((file) => {
    const quotes = prepareQuotes(rawFile('panel', file).map((raw) => ({ ...raw, minute: 975 })));
    return ['COMPOSITE_JH', 'GENERAL'].map((model) => markMarket(calibrate({ model, quotes }).model, quotes).text);
  });
  const swaps = pairs.map((pair) => pair.map((text) => 100 * Math.sqrt(call('VARIANCE_SWAP', text, '2027-06-17'))));
  const gap = Math.max(...swaps.map(([jh, general]) => Math.abs(jh - general)));
  figure('June 2027 variance swap, Composite JH against GENERAL, worst day', gap, 'vol points', 0.75);
  arbitrage(pairs.flat(), figure);
}

/** The accuracy of CHECK and of the marks on real days, over more seeds, strikes and expiries than the tests take. */
export const suite: Suite = {
  isSlow: true,
  run(report) {
    if (!hasMarketData) return report({ work: 'accuracy of marks', skipped: 'no market data (set CTC_DATA)' });
    for (const day of FULL_DAYS) {
      checks(day, figuresOf(report, day));
      for (const name of ['COMPOSITE_JH', 'HESTON']) marks(day, name, figuresOf(report, `${day} ${name}`));
      missingExpiries(day, figuresOf(report, day));
    }
    panel(figuresOf(report, 'the panel'));
  },
};
