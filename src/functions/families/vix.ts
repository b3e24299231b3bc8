import type { OptionType } from '../../engine/market/types';
import { VIX_METHODS } from '../../engine/methods/slices';
import { VixPricer } from '../../engine/pricing/vix';
import { vvix } from '../../engine/pricing/vvix';
import { SIMULATION_OPTIONS } from '../../engine/simulation/settings';
import { varianceSwap, vixLevel } from '../../engine/vix/level';
import { vvixSplit } from '../../engine/vix/vvix';
import { broadcast } from '../arguments/broadcast';
import { besideErrors, methodArgument } from '../arguments/method';
import { MODEL, modelArgument } from '../arguments/model';
import { FUTURE, RATE, STRIKE, TIME } from '../arguments/operands';
import { choiceOption, optionsArgument, optionsParameter } from '../arguments/options';
import { hasManyExpiries } from '../arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { SAMPLE_MODEL } from '../samples';

const OPTION_OPERANDS = [STRIKE, TIME, RATE, FUTURE] as const;
const VOL_OPERANDS = [STRIKE, TIME, FUTURE] as const;

function priceOptions(type: OptionType, args: readonly Argument[]): Result {
  const model = modelArgument(args[0]);
  const { settings, wantsError } = methodArgument(args[5], VIX_METHODS, SIMULATION_OPTIONS);
  const each = (value: (pricer: VixPricer, strike: number) => number): Result =>
    broadcast(OPTION_OPERANDS, args.slice(1, 5), (strike, t, rate, future) =>
      value(new VixPricer(model, { t, rate, future }, settings), strike),
    );
  const prices = each((pricer, strike) => pricer.price(type, strike));
  if (!wantsError || !(settings?.method === 'exact' || settings?.method === 'simulation')) return prices;
  return besideErrors(prices, () => each((pricer, strike) => pricer.standardError(type, strike)));
}

const OPTION_REMARKS = `With \`future\`, the model's distribution of VIX is scaled to that mean.

| option | meaning |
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
    parameters: [MODEL, ...OPTION_OPERANDS, optionsParameter('method=exact paths=200000 seed=7 se=true')],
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
    summary: 'The fair annualised variance of a swap on the quadratic variation of SPX.',
    remarks:
      'Its square root is the strike in vol. With jumps it differs from the square of VIX, which is a log contract.',
    parameters: [MODEL, TIME],
    example: () => [SAMPLE_MODEL, [[0.25, 0.5, 1]]],
    evaluate(args) {
      const model = modelArgument(args[0]);
      return broadcast([TIME], args.slice(1), (t) => varianceSwap(model, t));
    },
  },
  {
    name: 'VIX',
    category: 'VIX',
    summary: "The model's VIX now, in points.",
    parameters: [MODEL],
    example: () => [SAMPLE_MODEL],
    evaluate: ([model]) => vixLevel(modelArgument(model)),
  },
  {
    name: 'VIX_FUTURE',
    category: 'VIX',
    summary: "The model's VIX future, in points.",
    parameters: [MODEL, TIME],
    example: () => [SAMPLE_MODEL, [[0.1, 0.2, 0.4]]],
    isLong: ([, t]) => hasManyExpiries(t),
    evaluate(args) {
      const model = modelArgument(args[0]);
      return broadcast([TIME], args.slice(1), (t) => new VixPricer(model, { t }).future);
    },
  },
  optionFunction('VIX_CALL', 'C', [[[20], [25], [35]], 0.1]),
  optionFunction('VIX_PUT', 'P', [18, 0.1, 0.04, 19.5]),
  {
    name: 'VIX_IV',
    category: 'VIX',
    summary: "A VIX option's Black volatility on the future, never on spot VIX.",
    parameters: [MODEL, ...VOL_OPERANDS],
    example: () => [SAMPLE_MODEL, [[20], [25], [35]], 0.1],
    isLong: ([, , t]) => hasManyExpiries(t),
    evaluate(args) {
      const model = modelArgument(args[0]);
      return broadcast(VOL_OPERANDS, args.slice(1), (strike, t, future) =>
        new VixPricer(model, { t, future }).impliedVol(strike),
      );
    },
  },
  {
    name: 'VVIX',
    category: 'VIX',
    summary: "The model's VVIX, in points.",
    remarks:
      "The default, `definition=cboe`, is the 30-day log contract on the VIX future. `definition=paper` puts spot VIX in the future's " +
      'place; its square can be negative, which is an error.',
    parameters: [MODEL, optionsParameter('definition=paper')],
    example: () => [SAMPLE_MODEL],
    evaluate([model, options]) {
      const definition = choiceOption(optionsArgument(options, ['definition']), 'definition', ['cboe', 'paper']);
      return vvix(modelArgument(model), definition);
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
