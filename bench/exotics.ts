/**
 * The figures of docs/exotics.md: each product's price on one day's market under several fits, and how far a finer step
 * moves it, in standard errors. `npx tsx bench/exotics.ts` takes three minutes, and fails if a move reaches four.
 */
import { prepareQuotes } from '../src/engine/market/prepare';
import { formatModel, parseModel } from '../src/engine/models/text';
import { markMarket } from '../src/engine/surface/build';
import { callFunction } from '../src/functions';
import { rawDay, referenceModel } from '../test/market/fixtures';
import { ORDINARY_MODELS } from '../test/paper/referenceModels';
import twoFactorFits from '../test/reference/two-factor-fits.json';
import { hasMarketData } from '../test/support/sharedData';

const DAY = '2023-02-15';
const FINER = 4;
const PATHS = 4000;
const CASES = [
  ['barrier', 'type=P strike=100% barrier=80% knock=in monitor=daily'],
  ['barrier', 'type=C strike=100% barrier=115% knock=out'],
  ['touch', 'barrier=90%'],
  ['asian', 'type=C strike=100% fixings=6'],
  ['forward_start', 'type=C start=0.25 moneyness=1'],
  ['cliquet', 'fixings=6 localFloor=-0.03 localCap=0.03 globalFloor=0'],
  ['autocall', 'fixings=2 trigger=100% coupon=0.02 barrier=80%'],
  ['variance', 'type=C strike=0.05'],
  ['volatility', 'type=P strike=0.18'],
  ['hybrid', 'type=P strike=95% vixAbove=30'],
];
const FITS = [
  referenceModel(DAY, 'HESTON'),
  referenceModel(DAY, 'COMPOSITE_JH', true),
  referenceModel(DAY, 'GENERAL', true),
  parseModel(twoFactorFits.find(({ day }) => day === DAY)!.model),
];

function price(source: string, product: string, terms: string, options: string) {
  const rows: any = callFunction('PRICE_EXOTIC', [
    source,
    product,
    `t=0.5 ${terms}`,
    `se=true details=true ${options}`,
  ]);
  if (rows.error) throw new Error(rows.message);
  const [[, value, error], , [, paths], [, effectivePaths], [, steps]] = rows;
  return { value, error, paths, effectivePaths, steps };
}

const printRow = (...cells: unknown[]) => console.log(`| ${cells.join(' | ')} |`);

if (hasMarketData) {
  const quotes = prepareQuotes(rawDay(DAY));
  const markets = FITS.map((fit) => markMarket(fit, quotes).text);
  printRow('product', ...FITS.map(({ name }) => name), 'largest error', 'least effective share');
  for (const [product, terms] of CASES) {
    const prices = markets.map((market) => price(market, product, terms, ''));
    const error = Math.max(...prices.map((each) => each.error)).toPrecision(1);
    const share = Math.min(...prices.map((each) => each.effectivePaths / each.paths)).toFixed(2);
    printRow(product, ...prices.map(({ value }) => value.toPrecision(4)), error, share);
  }
}

const models = [...FITS, ORDINARY_MODELS.find(({ name }) => name === 'COMPOSITE_THREE_HALVES')!];
let seed = 0;
printRow('product', ...models.map(({ name }) => name));
for (const [product, terms] of CASES) {
  const gaps = models.map((model) => {
    const at = (steps: string) =>
      price(
        formatModel(model),
        product,
        `spot=100 ${terms}`,
        `method=simulation paths=${PATHS} seed=${++seed} ${steps}`,
      );
    const usual = at('');
    const fine = at(`steps=${FINER * usual.steps}`);
    return (usual.value - fine.value) / Math.hypot(usual.error, fine.error);
  });
  if (gaps.some((gap) => !(Math.abs(gap) < 4))) process.exitCode = 1;
  printRow(product, ...gaps.map((gap) => gap.toFixed(1)));
}
