import type { OptionType } from '../../engine/market/types';
import { VIX_METHODS, type VixMethod } from '../../engine/methods/slices';
import { type PriceSource, validSource } from '../../engine/pricing/source';
import { VixPricer } from '../../engine/pricing/vix';
import { varianceSwap, vixLevel, vvix } from '../../engine/pricing/variance';
import { SIMULATION_OPTIONS } from '../../engine/simulation/settings';
import { vvixSplit } from '../../engine/vix/vvix';
import { broadcast } from '../arguments/broadcast';
import { DESK_STRIKE, DESK_TIME, deskOperands } from '../arguments/desk';
import { besideErrors, methodArgument } from '../arguments/method';
import { MODEL, modelArgument, SOURCE, sourceArgument } from '../arguments/model';
import { FUTURE, RATE } from '../arguments/operands';
import { choiceOption, optionsArgument, optionsParameter } from '../arguments/options';
import { hasManyExpiries } from '../arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { SAMPLE_MODEL } from '../samples';

const START = {
  name: 'start',
  help: 'When the variance starts to count, written as t is. If omitted, now.',
  optional: true,
};

/** @param args strike, t, rate and future */
function eachOption(
  source: PriceSource,
  args: readonly Argument[],
  value: (pricer: VixPricer, strike: number) => number,
  method?: VixMethod,
): Result {
  const desk = deskOperands(source);
  return broadcast([desk.strike, desk.time.VIX, RATE, FUTURE], args, (strike, t, rate, future) => {
    const pricer = new VixPricer(source, { t, rate, future }, method);
    return value(pricer, pricer.strikeOf(strike));
  });
}

function priceOptions(type: OptionType, args: readonly Argument[]): Result {
  const given = sourceArgument(args[0]);
  const { settings, wantsError } = methodArgument(args[5], VIX_METHODS, SIMULATION_OPTIONS);
  const each = (value: (pricer: VixPricer, strike: number) => number): Result =>
    eachOption(validSource(given, settings?.method), args.slice(1, 5), value, settings);
  const prices = each((pricer, strike) => pricer.price(type, strike));
  if (!wantsError || !(settings?.method === 'exact' || settings?.method === 'simulation')) return prices;
  return besideErrors(prices, () => each((pricer, strike) => pricer.standardError(type, strike)));
}

const OPTION_REMARKS = `With \`future\`, a bare model's distribution of VIX is scaled to that mean, and a
[market](market.md)'s smile moves to it by its \`ssr\`.

| option of a bare model | meaning |
|---|---|
| \`method\` | \`quadrature\` (the default), \`erf\`, \`exact\` or \`simulation\` |
| \`paths\`, \`seed\` | for \`exact\` and \`simulation\` |
| \`steps\` | for \`simulation\` |
| \`se\` | \`true\` spills a simulated price's standard error beside it |`;

function optionFunction(name: string, type: OptionType, example: readonly Argument[]): FunctionDeclaration {
  return {
    name,
    category: 'VIX',
    summary: `The present value of a VIX ${type === 'C' ? 'call' : 'put'}, in VIX points.`,
    remarks: type === 'C' ? OPTION_REMARKS : 'It takes the options of `VIX_CALL`.',
    parameters: [
      SOURCE,
      DESK_STRIKE,
      DESK_TIME,
      RATE,
      FUTURE,
      optionsParameter('method=exact paths=200000 seed=7 se=true'),
    ],
    example: () => [SAMPLE_MODEL, ...example],
    isLong: (args) =>
      hasManyExpiries(args[2]) ||
      (methodArgument(args[5], VIX_METHODS, SIMULATION_OPTIONS).settings?.method ?? 'quadrature') !== 'quadrature',
    evaluate: (args) => priceOptions(type, args),
  };
}

export const VIX_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'VARIANCE_SWAP',
    category: 'SPX',
    summary: 'The fair annualised variance of a variance swap on SPX, from now or from a later start.',
    remarks:
      "Its square root is the strike in vol. A market's is the log contract, replicated on its marks. A bare model's is its " +
      'expected quadratic variation, which with jumps differs from the log contract, and so from the square of VIX.',
    parameters: [SOURCE, DESK_TIME, START],
    example: () => [SAMPLE_MODEL, [[0.25, 0.5, 1]]],
    evaluate(args) {
      const source = sourceArgument(args[0]);
      const { time, start } = deskOperands(source);
      return broadcast([time.SPX, start], args.slice(1), (t, from) => varianceSwap(source, t, from));
    },
  },
  {
    name: 'VIX',
    category: 'VIX',
    summary: "VIX now, in points: a market's by the log contract on its SPX marks, or a bare model's.",
    parameters: [SOURCE],
    example: () => [SAMPLE_MODEL],
    evaluate: ([model]) => vixLevel(sourceArgument(model)),
  },
  {
    name: 'VIX_FUTURE',
    category: 'VIX',
    summary: "The market's or the model's VIX future, in points.",
    parameters: [SOURCE, DESK_TIME],
    example: () => [SAMPLE_MODEL, [[0.1, 0.2, 0.4]]],
    isLong: ([, t]) => hasManyExpiries(t),
    evaluate(args) {
      const source = sourceArgument(args[0]);
      return broadcast([deskOperands(source).time.VIX], args.slice(1), (t) => new VixPricer(source, { t }).future);
    },
  },
  optionFunction('VIX_CALL', 'C', [[[20], [25], [35]], 0.1]),
  optionFunction('VIX_PUT', 'P', [18, 0.1, 0.04, 19.5]),
  {
    name: 'VIX_IV',
    category: 'VIX',
    summary: "A VIX option's Black volatility on the future, never on spot VIX.",
    parameters: [SOURCE, DESK_STRIKE, DESK_TIME, FUTURE],
    example: () => [SAMPLE_MODEL, [[20], [25], [35]], 0.1],
    isLong: ([, , t]) => hasManyExpiries(t),
    evaluate: ([model, strikes, t, future]) =>
      eachOption(sourceArgument(model), [strikes, t, null, future], (pricer, strike) => pricer.impliedVol(strike)),
  },
  {
    name: 'VVIX',
    category: 'VIX',
    summary: "The market's or the model's VVIX, in points.",
    remarks:
      "The default, `definition=cboe`, is the 30-day log contract on the VIX future. `definition=paper` puts spot VIX in the future's " +
      'place; its square can be negative, which is an error.',
    parameters: [SOURCE, optionsParameter('definition=paper')],
    example: () => [SAMPLE_MODEL],
    evaluate([model, options]) {
      const definition = choiceOption(optionsArgument(options, ['definition']), 'definition', ['cboe', 'paper']);
      return vvix(sourceArgument(model), definition);
    },
  },
  {
    name: 'VVIX_SPLIT',
    category: 'VIX',
    summary: "The parts of VVIX's square that are due to the inner clock U and to the outer clock V, and V's share.",
    remarks:
      "They are the two terms of the paper's limit for a short window, as yearly variances (0.81 is a VVIX of 90), and " +
      'either may be negative. The share is of the sum of their sizes.',
    parameters: [MODEL],
    example: () => [SAMPLE_MODEL],
    evaluate([model]) {
      const { inner, outer, outerShare } = vvixSplit(modelArgument(model));
      return [
        ['U', inner],
        ['V', outer],
        ['shareV', outerShare],
      ];
    },
  },
];
