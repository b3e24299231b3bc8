import { DAYS_PER_YEAR } from '../../engine/curves';
import { createModel, dynamicsOf } from '../../engine/models/model';
import { hasOuterClock, modelDefinition, MODELS } from '../../engine/models/registry';
import { formatModel } from '../../engine/models/text';
import type { Model } from '../../engine/models/types';
import { describeFactors, describeModel, type FactorDescription } from '../../engine/pricing/describe';
import { innerProcess } from '../../engine/processes/process';
import type { Cell, Grid } from '../../quotes/cells';
import { MODEL, modelArgument } from '../arguments/model';
import { flagOption, optionsArgument, optionsParameter, readChoice } from '../arguments/options';
import { isGrid, refusal } from '../arguments/ranges';
import { parameterBlock } from '../blocks/write';
import type { FunctionDeclaration } from '../declaration';
import { SAMPLE_MODEL } from '../samples';

const MODEL_NAMES = MODELS.map(({ name }) => name);

function halfLifeRow(name: string, years: number | null, process: string): Cell[] {
  if (years === null) return [name, '', `${process} does not revert`];
  return [name, years, `years for a shock to ${process} to halve (${(years * DAYS_PER_YEAR).toFixed(1)} days)`];
}

function fellerRow(name: string, ratio: number | null, process: string): Cell[] {
  if (ratio === null) return [name, '', `${process} has no diffusion`];
  return [name, ratio, `Feller ratio; under 1, ${process} can touch 0, which real fits often do`];
}

function factorRows({ suffix, speed, halfLife, feller, level, variance, share }: FactorDescription): Cell[][] {
  const factor = suffix ? `factor ${suffix.slice(1)}` : 'factor 1';
  const row = (name: string, value: number | null, note: string): Cell[] => [
    name + suffix,
    value ?? '',
    value === null ? `${factor} has none` : note,
  ];
  const asVol = (value: number | null): string => `(a vol of ${(100 * Math.sqrt(value ?? 0)).toFixed(1)}%)`;
  return [
    row('speedU', speed, `true speed at which ${factor} reverts, a year`),
    row('levelU', level, `variance of ${factor} in the long run ${asVol(level)}`),
    row('varianceU', variance, `variance of ${factor} now ${asVol(variance)}`),
    row('shareU', share, `share of ${factor} in the variance of the next 30 days`),
    ...(suffix
      ? [halfLifeRow(`halfLifeU${suffix}`, halfLife, factor), fellerRow(`fellerU${suffix}`, feller, factor)]
      : []),
  ];
}

function descriptionTable(model: Model, showsFactors?: boolean): Grid {
  const { spotVol, longRunVol, halfLifeU, fellerU, halfLifeV, fellerV } = describeModel(model);
  const definition = modelDefinition(model.name);
  const [{ linearState }] = innerProcess(dynamicsOf(model).inner).factors;
  const hasSeveral = definition.suffixes.length > 1;
  const first = hasSeveral ? 'factor 1' : 'variance';
  const clock = "the clock's activity rate";
  return [
    ['model', model.name, definition.summary],
    ['spotVol', spotVol, 'volatility now'],
    [
      'longRunVol',
      longRunVol ?? '',
      longRunVol === null ? 'variance grows without bound' : 'volatility in the long run',
    ],
    halfLifeRow('halfLifeU', halfLifeU, first),
    fellerRow('fellerU', fellerU, linearState.isReciprocal ? '1/variance' : first),
    ...(hasOuterClock(definition)
      ? [halfLifeRow('halfLifeV', halfLifeV, clock), fellerRow('fellerV', fellerV, clock)]
      : []),
    ...((showsFactors ?? hasSeveral) ? describeFactors(model).flatMap(factorRows) : []),
  ];
}

export const MODEL_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'PARAMS',
    category: 'Models',
    summary: 'A parameter block to start from, with plausible values.',
    remarks:
      'Paste it as values to edit it. A calibration from the block holds a parameter whose `fix` is TRUE, and keeps ' +
      'the others between their `min` and `max`.',
    parameters: [{ name: 'name', help: `One of ${MODEL_NAMES.join(', ')}.`, choices: MODEL_NAMES }],
    example: () => ['HESTON'],
    evaluate([name]) {
      if (isGrid(name)) throw refusal('name', name, "one model's name");
      const definition = modelDefinition(readChoice('name', name, MODEL_NAMES));
      // An empty constraint gives an optional parameter its row, where the user can find it.
      const constraints = Object.fromEntries(definition.optional.map((parameter) => [parameter, {}]));
      return parameterBlock(createModel(definition.name, definition.typical), { constraints });
    },
  },
  {
    name: 'MODEL',
    category: 'Models',
    summary: 'The one-line text form of a parameter block, at full precision.',
    remarks: 'The text holds the whole model, with its shift and carry, and stands wherever a block can.',
    parameters: [{ name: 'block', help: 'A parameter block, or model text to be spelled in the standard way.' }],
    example: () => [
      [
        ['model', 'Heston'],
        ['kappa', 2],
        ['theta', 0.04],
        ['sigma', 0.6],
        ['rho', -0.7],
        ['v0', 0.03],
      ],
    ],
    evaluate: ([block]) => formatModel(modelArgument(block)),
  },
  {
    name: 'DESCRIBE',
    category: 'Models',
    summary: "A model in a desk's terms: spot and long-run vol, half-lives and Feller ratios.",
    remarks:
      'Vols are of the variance that VIX reads, shift included. Half-lives are in calendar years, from the true speed of ' +
      'reversion, which in a JH model is not `kappaU`. A figure that the model lacks is blank, and its note says why. ' +
      "`factors=true` adds each factor's true speed, long-run and present variance, and share of VIX². " +
      'They are steadier than the parameters. A model with two factors has those rows by default.',
    parameters: [MODEL, optionsParameter('factors=true')],
    example: () => [SAMPLE_MODEL, 'factors=true'],
    evaluate: ([model, options]) =>
      descriptionTable(modelArgument(model), flagOption(optionsArgument(options, ['factors']), 'factors')),
  },
];
