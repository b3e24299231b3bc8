import { AccuracyError, InputError } from '../../engine/errors';
import { withCommas } from '../../engine/market/remarks';
import { dynamicsOf } from '../../engine/models/model';
import { DECIMAL_RATE, wholeNumber } from '../../engine/numberRules';
import { forwardTerms } from '../../engine/pricing/forward';
import { modelOf } from '../../engine/pricing/source';
import { SpxPricer } from '../../engine/pricing/spx';
import { innerProcess } from '../../engine/processes/process';
import { DatedPath, evenDates, tradingDays } from '../../engine/simulation/datedPath';
import { checkWork, simulationSteps } from '../../engine/simulation/settings';
import type { Cell, Grid } from '../../quotes/cells';
import { DESK_SPOT, deskOperands } from '../arguments/desk';
import { MODEL, sourceArgument } from '../arguments/model';
import { choiceOption, numberOption, optionsArgument, optionsParameter } from '../arguments/options';
import { isGrid, refusal } from '../arguments/ranges';
import type { Argument, FunctionDeclaration } from '../declaration';
import { SAMPLE_MODEL, SAMPLE_SPOT } from '../samples';

const KEYS = ['paths', 'steps', 'seed', 'series', 'rate', 'dividend'];
const DEFAULT_PATHS = 5;
const MOST_STEPS = 10_000;
/** Dates over all paths, which keeps a result inside a sheet and a modest memory. */
const MOST_POINTS = 500_000;
/** A sheet's columns, less the one for t. */
const MOST_COLUMNS = 16_383;

function oneCell(name: string, argument: Argument): Cell {
  if (isGrid(argument)) throw refusal(name, argument, 'one number');
  return argument;
}

function simulate(args: readonly Argument[]): Grid {
  const source = sourceArgument(args[0]);
  const [model, desk] = [modelOf(source), deskOperands(source, args[1])];
  const t = desk.time.SPX.read(oneCell('t', args[2]));
  const { spot } = new SpxPricer(source, { spot: desk.spot.read(oneCell('spot', args[1])), t: 0 });
  const options = optionsArgument(args[3], KEYS);
  const dynamics = dynamicsOf(model);
  const [, ...laterFactors] = innerProcess(dynamics.inner).factors;
  const names = ['SPX', 'VIX', 'u', 'v', ...laterFactors.map((_, i) => `u_${i + 2}`)];
  const series = choiceOption(options, 'series', names);
  const rate = numberOption(options, 'rate', DECIMAL_RATE);
  const dividend = numberOption(options, 'dividend', DECIMAL_RATE);
  const paths =
    numberOption(options, 'paths', wholeNumber(1, series ? MOST_COLUMNS : MOST_POINTS / 2)) ?? DEFAULT_PATHS;
  const mostSteps = Math.min(MOST_STEPS, Math.floor(MOST_POINTS / paths) - 1);
  const daily = Math.min(mostSteps, tradingDays(t));
  const steps = numberOption(options, 'steps', wholeNumber(1, MOST_STEPS)) ?? daily;
  if (steps > mostSteps) {
    throw new InputError(`steps is ${steps}; with ${paths} paths it must be ${mostSteps} or fewer, to fit a sheet`);
  }

  const dates = t > 0 ? [0, ...evenDates(t, steps)] : [0];
  const forwards = dates.map((date) => forwardTerms(model, spot, date, rate, dividend).forward);
  const seed = numberOption(options, 'seed');
  const path = new DatedPath(dynamics, dates, {
    steps: t > 0 ? Math.max(steps, simulationSteps(dynamics, t)) : 1,
    seed,
  });
  checkWork(paths, path.work);
  const histories = Array.from({ length: paths }, (_, index) => {
    path.draw(index);
    return forwards.map((forward, date) => {
      const [u, ...laterRates] = path.rates.map((rates) => rates[date]);
      const states = [forward * Math.exp(path.returns.logReturn[date]), path.vix(date), u, path.v[date], ...laterRates];
      if (!states.every(Number.isFinite)) throw new AccuracyError('a simulated path overflows; try a shorter t');
      return states;
    });
  });

  if (series) {
    const column = names.indexOf(series);
    return [
      ['t', ...histories.map((_, index) => `${series} ${index + 1}`)],
      ...dates.map((time, date) => [time, ...histories.map((states) => states[date][column])]),
    ];
  }
  return [
    ['path', 't', ...names],
    ...histories.flatMap((states, index) => dates.map((time, date) => [index + 1, time, ...states[date]])),
  ];
}

export const SIMULATE_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'SIMULATE',
    category: 'Models',
    summary: 'Seeded risk-neutral paths of SPX, VIX and the two activity rates, u and v.',
    remarks: `It spills a header and one row for each path and date: \`path\`, \`t\`, \`SPX\`, \`VIX\`, \`u\` and \`v\`. \
\`v\` is 1 in a model with no outer clock. \`TWO_FACTOR\` adds its second factor, \`u_2\`.

| option | meaning |
|---|---|
| \`paths\` | how many; ${DEFAULT_PATHS} unless given |
| \`steps\` | the even steps shown from today to \`t\`: one a trading day, or as many as fit in ${withCommas(MOST_POINTS)} rows. Between them the scheme takes the steps that accuracy needs |
| \`seed\` | a whole number; 1 unless given. The same seed gives the same paths |
| \`series\` | \`SPX\`, \`VIX\`, \`u\`, \`v\` or \`u_2\`: that series alone, one column for each path, ready to chart |
| \`rate\`, \`dividend\` | the index's carry. If omitted, the model's own, or 0 |`,
    parameters: [
      MODEL,
      DESK_SPOT,
      { name: 't', help: 'Years to the last date.' },
      optionsParameter('paths=10 steps=63 seed=7 series=SPX'),
    ],
    example: () => [SAMPLE_MODEL, SAMPLE_SPOT, 0.25, 'paths=3 steps=12 series=SPX'],
    isLong: () => true,
    evaluate: simulate,
  },
];
