import type { OptionType } from '../../engine/market/types';
import { SPX_METHODS, type SpxMethod } from '../../engine/methods/slices';
import { COS_OPTIONS } from '../../engine/paper/cos';
import { type PriceSource, validSource } from '../../engine/pricing/source';
import { SpxPricer } from '../../engine/pricing/spx';
import type { DeskStrike } from '../../engine/pricing/strike';
import { SIMULATION_OPTIONS } from '../../engine/simulation/settings';
import { MarkedMarket } from '../../engine/surface/market';
import { broadcast } from '../arguments/broadcast';
import { DESK_SPOT, DESK_STRIKE, DESK_TIME, deskOperands, readStrike } from '../arguments/desk';
import { besideErrors, methodArgument } from '../arguments/method';
import { isSimulated, SOURCE, sourceArgument } from '../arguments/model';
import { DIVIDEND, numberOperand, POSITIVE, RATE, TYPE, type Operand } from '../arguments/operands';
import { optionsParameter } from '../arguments/options';
import { payoffArgument } from '../arguments/payoff';
import { hasManyExpiries } from '../arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { SAMPLE_HESTON, SAMPLE_MODEL, SAMPLE_SPOT } from '../samples';

const LEVEL = { ...numberOperand('level', 'The index level at expiry, in points.', POSITIVE), zeroIsBlank: true };
const DESK_LEVEL: Operand<DeskStrike> = { ...LEVEL, read: (cell) => readStrike(cell, 'level') };
const CARRY = [DESK_TIME, RATE, DIVIDEND];
const OPTION_PARAMETERS = [DESK_SPOT, DESK_STRIKE, ...CARRY];
const METHOD_KEYS = [...SIMULATION_OPTIONS, ...COS_OPTIONS];

type PricerAt = (spot: number | undefined, t: number, rate?: number, dividend?: number) => SpxPricer;

/** Keeps the last pricer, which the next element of a range nearly always shares. */
function pricersOf(source: PriceSource, method?: SpxMethod): PricerAt {
  let last: { spot?: number; t: number; rate?: number; dividend?: number } | undefined;
  let pricer: SpxPricer;
  return (spot, t, rate, dividend) => {
    if (last?.t === t && last.spot === spot && last.rate === rate && last.dividend === dividend) return pricer;
    const market = { spot, t, rate, dividend };
    pricer = new SpxPricer(source, market, method);
    last = market;
    return pricer;
  };
}

function isSlow(model: Argument, t: Argument): boolean {
  return isSimulated(model) || hasManyExpiries(t);
}

/** @param args spot, strike, t, rate and dividend */
function eachOption(
  source: PriceSource,
  args: readonly Argument[],
  value: (pricer: SpxPricer, strike: number) => number,
  method?: SpxMethod,
): Result {
  const [desk, pricerAt] = [deskOperands(source, args[0]), pricersOf(source, method)];
  return broadcast([desk.spot, desk.strike, desk.time.SPX, RATE, DIVIDEND], args, (spot, strike, t, rate, dividend) => {
    const pricer = pricerAt(spot, t, rate, dividend);
    return value(pricer, pricer.strikeOf(strike));
  });
}

function priceOptions(type: OptionType, args: readonly Argument[]): Result {
  const given = sourceArgument(args[0]);
  const { settings, wantsError } = methodArgument(args[6], SPX_METHODS, METHOD_KEYS);
  const [source, operands] = [validSource(given, settings?.method), args.slice(1, 6)];
  const prices = eachOption(source, operands, (pricer, strike) => pricer.price(type, strike), settings);
  if (!wantsError || !(settings?.method === 'simulation' || isSimulated(args[0]))) return prices;
  return besideErrors(prices, () =>
    eachOption(source, operands, (pricer, strike) => pricer.standardError(strike), settings),
  );
}

const OPTION_REMARKS = `On a [market](market.md) it is the mark: \`=CTC.PRICE_CALL(ctc_market, , "25DC", "3M")\`. To price off a forward,
pass it as \`spot\` with \`dividend\` equal to \`rate\`.

| option of a bare model | meaning |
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
    parameters: [SOURCE, ...OPTION_PARAMETERS, optionsParameter('method=simulation paths=200000 seed=7 se=true')],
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
    summary: "Black's volatility at a strike and expiry.",
    remarks: 'Where the price is too small to determine a vol, the result is an error and never a guess.',
    parameters: [SOURCE, ...OPTION_PARAMETERS],
    example: () => [SAMPLE_MODEL, SAMPLE_SPOT, [[4500], [5000], [5250]], [[0.1, 0.25, 1]]],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate: ([model, ...args]) =>
      eachOption(sourceArgument(model), args, (pricer, strike) => pricer.impliedVol(strike)),
  },
  {
    name: 'PRICE_DIGITAL',
    category: 'SPX',
    summary: 'The present value of a cash-or-nothing option that pays 1.',
    parameters: [SOURCE, TYPE, ...OPTION_PARAMETERS],
    example: () => [SAMPLE_MODEL, 'P', SAMPLE_SPOT, 4500, 0.5],
    isLong: (args) => isSlow(args[0], args[4]),
    evaluate(args) {
      const source = sourceArgument(args[0]);
      const [desk, pricerAt] = [deskOperands(source, args[2]), pricersOf(source)];
      const operands = [TYPE, desk.spot, desk.strike, desk.time.SPX, RATE, DIVIDEND] as const;
      return broadcast(operands, args.slice(1), (type, spot, strike, t, rate, dividend) => {
        const pricer = pricerAt(spot, t, rate, dividend);
        return pricer.digital(type, pricer.strikeOf(strike));
      });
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
      SOURCE,
      { name: 'payoff', help: 'A range of two columns: index levels, and the payoff at each.' },
      DESK_SPOT,
      ...CARRY,
    ],
    example: () => [
      SAMPLE_MODEL,
      [4800, 5000, 5200, 5400].map((level, i) => [level, i < 2 ? 0 : 200]),
      SAMPLE_SPOT,
      0.25,
    ],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate(args) {
      const source = sourceArgument(args[0]);
      const [desk, pricerAt, points] = [deskOperands(source, args[2]), pricersOf(source), payoffArgument(args[1])];
      const operands = [desk.spot, desk.time.SPX, RATE, DIVIDEND] as const;
      return broadcast(operands, args.slice(2), (...market) => pricerAt(...market).payoff(points));
    },
  },
  {
    name: 'DENSITY',
    category: 'SPX',
    summary: 'The risk-neutral density of the index at expiry, per index point, undiscounted.',
    parameters: [SOURCE, DESK_SPOT, LEVEL, ...CARRY],
    example: () => [SAMPLE_MODEL, SAMPLE_SPOT, [[4500], [5000], [5500]], 0.25],
    isLong: (args) => isSlow(args[0], args[3]),
    evaluate(args) {
      const source = sourceArgument(args[0]);
      const [desk, pricerAt] = [deskOperands(source, args[1]), pricersOf(source)];
      const operands = [
        desk.spot,
        source instanceof MarkedMarket ? DESK_LEVEL : LEVEL,
        desk.time.SPX,
        RATE,
        DIVIDEND,
      ] as const;
      return broadcast(operands, args.slice(1), (spot, level: DeskStrike, t, rate, dividend) => {
        const pricer = pricerAt(spot, t, rate, dividend);
        return pricer.density(typeof level === 'number' ? level : pricer.strikeOf(level));
      });
    },
  },
];
