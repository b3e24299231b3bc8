import { conditionalVix, SPOT_RETURN } from '../../engine/exotics/conditional';
import { EXOTIC_METHODS, priceExotic } from '../../engine/exotics/price';
import { productNamed, PRODUCTS } from '../../engine/exotics/products';
import type { Estimate } from '../../engine/exotics/scenarios';
import { modelOf } from '../../engine/pricing/source';
import { SIMULATION_OPTIONS, type SimulationSettings } from '../../engine/simulation/settings';
import { type Cell, type Grid, isBlank, type Options } from '../../quotes/cells';
import { MODEL, sourceArgument, SOURCE } from '../arguments/model';
import { readNumber } from '../arguments/operands';
import { choiceOption, flagOption, numberOption, optionsArgument, optionsParameter } from '../arguments/options';
import { gridOf, isGrid, refusal, widthOf } from '../arguments/ranges';
import { readYears, termsArgument } from '../arguments/terms';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { toCellError } from '../errors';
import { SAMPLE_HESTON, SAMPLE_MODEL } from '../samples';

function simulationSettings(options: Options): SimulationSettings {
  return Object.fromEntries(SIMULATION_OPTIONS.map((key) => [key, numberOption(options, key)]));
}

function exotic([model, name, terms, given]: readonly Argument[]): Result {
  const source = sourceArgument(model);
  if (typeof name !== 'string')
    throw refusal('product', name, `one of ${PRODUCTS.map((each) => each.name).join(', ')}`);
  const product = productNamed(name);
  const options = optionsArgument(given, [...SIMULATION_OPTIONS, 'se', 'greeks', 'details', 'method']);
  const [wantsError, greeks, details] = ['se', 'greeks', 'details'].map((key) => flagOption(options, key));
  const result = priceExotic(source, product.name, termsArgument(terms, product, source), {
    ...simulationSettings(options),
    method: choiceOption(options, 'method', EXOTIC_METHODS),
    greeks,
  });

  const cellsOf = ({ value, standardError }: Estimate): Cell[] => (wantsError ? [value, standardError] : [value]);
  if (!greeks && !details) return wantsError ? [cellsOf(result.price)] : result.price.value;
  const figures = (['price', 'delta', 'vega'] as const).flatMap((label) =>
    result[label] ? [[label, ...cellsOf(result[label])]] : [],
  );
  const counts = [
    ['method', result.method],
    ...(['paths', 'effectivePaths', 'steps'] as const).map((label) => [label, Math.round(result[label])]),
  ];
  return details ? [...figures, ...counts] : figures;
}

function conditional([model, spotMoves, t, given]: readonly Argument[]): Grid {
  const moves = gridOf(spotMoves);
  if (moves.length > 1 && widthOf(moves) > 1) throw refusal('spotMoves', spotMoves, 'one row or one column of returns');
  if (isGrid(t)) throw refusal('t', t, 'one expiry');
  const options = optionsArgument(given, [...SIMULATION_OPTIONS, 'se', 'rate', 'dividend']);
  const header = ['spotMove', 'mean', 'p10', 'p50', 'p90', ...(flagOption(options, 'se') ? ['se'] : [])];
  const source = sourceArgument(model);
  const vixGiven = conditionalVix(modelOf(source), readYears(source, 't', t), {
    ...simulationSettings(options),
    rate: numberOption(options, 'rate'),
    dividend: numberOption(options, 'dividend'),
  });
  const rowOf = (cell: Cell): Cell[] => {
    if (isBlank(cell)) return header.map(() => '');
    try {
      const move = readNumber('spotMoves', cell, SPOT_RETURN);
      const { mean, quantiles, standardError } = vixGiven(move);
      return [move, mean, ...quantiles, standardError].slice(0, header.length);
    } catch (error) {
      return header.map((_, column) => (column === 0 ? cell : toCellError(error)));
    }
  };
  return [header, ...moves.flat().map(rowOf)];
}

const PRODUCT_ROWS = PRODUCTS.map(({ name, required, optional, summary }) => {
  const terms = [...required, ...optional.map((term) => `[${term}]`)].join(' ');
  return `| \`${name}\` | \`${terms}\` | ${summary} |`;
});

export const EXOTIC_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'PRICE_EXOTIC',
    category: 'SPX',
    summary:
      'The present value of a barrier, Asian, forward start, cliquet, autocall, variance option or SPX-VIX hybrid.',
    remarks: `Every product takes \`t\`, \`spot\`, \`rate\` and \`dividend\`. With a market, the price agrees with its marks. \
[Exotics](exotics.md) defines each term, and gives the methods and their accuracy.

| product | terms | pays |
|---|---|---|
${PRODUCT_ROWS.join('\n')}

| option | meaning |
|---|---|
| \`se=true\` | the standard error beside each figure |
| \`greeks=true\` | a labelled table of \`price\`, \`delta\` per point of spot, and \`vega\` per vol point |
| \`details=true\` | that table also gives the \`method\`, \`paths\`, \`effectivePaths\` and \`steps\` |
| \`paths\`, \`seed\` | from 6,000 to 50,000 paths by their cost, and seed 1, unless given |
| \`steps\` | the fewest steps to take. More are taken where accuracy needs them |
| \`method=simulation\` | simulates a product that has a transform, as a check |`,
    parameters: [
      SOURCE,
      { name: 'product', help: 'Such as barrier, asian or autocall.', choices: PRODUCTS.map(({ name }) => name) },
      { name: 'terms', help: 'Text such as "t=1 type=P strike=100% barrier=80% knock=in", or a range of two columns.' },
      optionsParameter('paths=200000 seed=7 se=true greeks=true'),
    ],
    example: () => [
      SAMPLE_MODEL,
      'barrier',
      't=0.25 type=P strike=100% barrier=90% knock=in monitor=daily',
      'se=true paths=10000',
    ],
    isLong: () => true,
    evaluate: exotic,
  },
  {
    name: 'CONDITIONAL',
    category: 'VIX',
    summary: "Where the model puts VIX at a future time, given SPX's return until then.",
    remarks: `It spills a header and a row for each return: \`spotMove\`, the \`mean\` of VIX, and the levels \`p10\`, \`p50\` and \
\`p90\` under which VIX ends with a chance of 10%, 50% and 90%. These are risk-neutral, simulated, and with a market those of its model. A return that too few paths \
come near gives \`#N/A\`. \`options\` takes \`paths\` (100,000 unless given), \`steps\`, \`seed\`, \`rate\`, \`dividend\`, and \
\`se=true\` for the mean's standard error.`,
    parameters: [
      MODEL,
      {
        name: 'spotMoves',
        help: 'Returns of SPX from spot, as decimals (-0.1 is a fall of 10%), in a row or a column.',
      },
      { name: 't', help: 'Years until then. With a market, also a date or a tenor such as 3M.' },
      optionsParameter('paths=200000 seed=7 se=true'),
    ],
    example: () => [SAMPLE_HESTON, [[-0.1, -0.05, 0, 0.05]], 0.25, 'paths=20000'],
    isLong: () => true,
    evaluate: conditional,
  },
];
