import type { OptionType } from '../../engine/market/types';
import { needsSimulation, SPX_METHODS, type SpxMethod } from '../../engine/methods/slices';
import type { Model } from '../../engine/models/types';
import { COS_OPTIONS } from '../../engine/paper/cos';
import { SpxPricer } from '../../engine/pricing/spx';
import { SIMULATION_OPTIONS } from '../../engine/simulation/settings';
import { broadcast } from '../arguments/broadcast';
import { besideErrors, methodArgument } from '../arguments/method';
import { MODEL, modelArgument } from '../arguments/model';
import { DIVIDEND, numberOperand, POSITIVE, RATE, SPOT, STRIKE, TIME, TYPE } from '../arguments/operands';
import { optionsParameter } from '../arguments/options';
import { payoffArgument } from '../arguments/payoff';
import { hasManyExpiries } from '../arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { SAMPLE_HESTON, SAMPLE_MODEL, SAMPLE_SPOT } from '../samples';

const LEVEL = { ...numberOperand('level', 'The index level at expiry, in points.', POSITIVE), zeroIsBlank: true };
const OPTION_OPERANDS = [SPOT, STRIKE, TIME, RATE, DIVIDEND] as const;
const DIGITAL_OPERANDS = [TYPE, ...OPTION_OPERANDS] as const;
const DENSITY_OPERANDS = [SPOT, LEVEL, TIME, RATE, DIVIDEND] as const;
const PAYOFF_OPERANDS = [SPOT, TIME, RATE, DIVIDEND] as const;
const METHOD_KEYS = [...SIMULATION_OPTIONS, ...COS_OPTIONS];

type PricerAt = (spot: number, t: number, rate?: number, dividend?: number) => SpxPricer;

/** Keeps the last pricer, which the next element of a range nearly always shares. */
function pricersOf(model: Model, method?: SpxMethod): PricerAt {
  let last: { spot: number; t: number; rate?: number; dividend?: number } | undefined;
  let pricer: SpxPricer;
  return (spot, t, rate, dividend) => {
    if (last?.t === t && last.spot === spot && last.rate === rate && last.dividend === dividend) return pricer;
    const market = { spot, t, rate, dividend };
    pricer = new SpxPricer(model, market, method);
    last = market;
    return pricer;
  };
}

function isSlow(model: Argument, t: Argument): boolean {
  return needsSimulation(modelArgument(model)) || hasManyExpiries(t);
}

function priceOptions(type: OptionType, args: readonly Argument[]): Result {
  const model = modelArgument(args[0]);
  const { settings, wantsError } = methodArgument(args[6], SPX_METHODS, METHOD_KEYS);
  const pricerAt = pricersOf(model, settings);
  const operands = args.slice(1, 6);
  const prices = broadcast(OPTION_OPERANDS, operands, (spot, strike, t, rate, dividend) =>
    pricerAt(spot, t, rate, dividend).price(type, strike),
  );
  if (!wantsError || !(settings?.method === 'simulation' || needsSimulation(model))) return prices;
  return besideErrors(prices, () =>
    broadcast(OPTION_OPERANDS, operands, (spot, strike, t, rate, dividend) =>
      pricerAt(spot, t, rate, dividend).standardError(strike),
    ),
  );
}

const OPTION_REMARKS = `To price off a forward, pass it as \`spot\` with \`dividend\` equal to \`rate\`.

| option | meaning |
|---|---|
| \`method\` | \`fourier\` (the default), \`cos\` or \`simulation\`. A model whose \`rhoV\` is not 0 is always simulated |
| \`paths\`, \`steps\`, \`seed\` | for a simulation |
| \`se\` | \`true\` spills a simulated price's standard error beside it |
| ${COS_OPTIONS.map((key) => `\`${key}\``).join(', ')} | for \`cos\`, in place of those that it chooses |`;

function optionFunction(name: string, type: OptionType, strikes: Argument): FunctionDeclaration {
  return {
    name,
    category: 'SPX',
    summary: `The present value of a European SPX ${type === 'C' ? 'call' : 'put'}, in index points.`,
    remarks: type === 'C' ? OPTION_REMARKS : 'It takes the options of `PRICE_CALL`.',
    parameters: [MODEL, ...OPTION_OPERANDS, optionsParameter('method=simulation paths=200000 seed=7 se=true')],
    example: () => [SAMPLE_HESTON, SAMPLE_SPOT, strikes, 0.25, 0.04, 0.015],
    isLong: (args) =>
      isSlow(args[0], args[3]) ||
      (methodArgument(args[6], SPX_METHODS, METHOD_KEYS).settings?.method ?? 'fourier') !== 'fourier',
    evaluate: (args) => priceOptions(type, args),
  };
}

export const SPX_FUNCTIONS: readonly FunctionDeclaration[] = [
  optionFunction('PRICE_CALL', 'C', 5100),
  optionFunction('PRICE_PUT', 'P', [[4500], [4750], [5000]]),
  {
    name: 'IMPLIED_VOL',
    category: 'SPX',
    summary: "The model's Black volatility at a strike and expiry.",
    remarks: 'Where the price is too small to determine a vol, the result is an error and never a guess.',
    parameters: [MODEL, ...OPTION_OPERANDS],
    example: () => [SAMPLE_MODEL, SAMPLE_SPOT, [[4500], [5000], [5250]], [[0.1, 0.25, 1]]],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate(args) {
      const pricerAt = pricersOf(modelArgument(args[0]));
      return broadcast(OPTION_OPERANDS, args.slice(1), (spot, strike, t, rate, dividend) =>
        pricerAt(spot, t, rate, dividend).impliedVol(strike),
      );
    },
  },
  {
    name: 'PRICE_DIGITAL',
    category: 'SPX',
    summary: 'The present value of a cash-or-nothing option that pays 1.',
    parameters: [MODEL, ...DIGITAL_OPERANDS],
    example: () => [SAMPLE_MODEL, 'P', SAMPLE_SPOT, 4500, 0.5],
    isLong: (args) => isSlow(args[0], args[4]),
    evaluate(args) {
      const pricerAt = pricersOf(modelArgument(args[0]));
      return broadcast(DIGITAL_OPERANDS, args.slice(1), (type, spot, strike, t, rate, dividend) =>
        pricerAt(spot, t, rate, dividend).digital(type, strike),
      );
    },
  },
  {
    name: 'PRICE_PAYOFF',
    category: 'SPX',
    summary: 'The present value of any European payoff, given as points joined by lines.',
    remarks:
      'The first and last lines run on beyond the points, so end with a level stretch for a payoff that is capped. ' +
      'A payoff that is 0 at both ends, such as a butterfly, stays 0 beyond them. ' +
      'Two points at one level make a jump. The example is a 5,000 / 5,200 call spread.',
    parameters: [
      MODEL,
      { name: 'payoff', help: 'A range of two columns: index levels, and the payoff at each.' },
      ...PAYOFF_OPERANDS,
    ],
    example: () => [
      SAMPLE_MODEL,
      [4800, 5000, 5200, 5400].map((level, i) => [level, i < 2 ? 0 : 200]),
      SAMPLE_SPOT,
      0.25,
    ],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate(args) {
      const [pricerAt, points] = [pricersOf(modelArgument(args[0])), payoffArgument(args[1])];
      return broadcast(PAYOFF_OPERANDS, args.slice(2), (...market) => pricerAt(...market).payoff(points));
    },
  },
  {
    name: 'DENSITY',
    category: 'SPX',
    summary: 'The risk-neutral density of the index at expiry, per index point, undiscounted.',
    parameters: [MODEL, ...DENSITY_OPERANDS],
    example: () => [SAMPLE_MODEL, SAMPLE_SPOT, [[4500], [5000], [5500]], 0.25],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate(args) {
      const pricerAt = pricersOf(modelArgument(args[0]));
      return broadcast(DENSITY_OPERANDS, args.slice(1), (spot, level, t, rate, dividend) =>
        pricerAt(spot, t, rate, dividend).density(level),
      );
    },
  },
];
