import { LRUCache } from 'lru-cache';
import type { Constraint } from '../../engine/calibration/types';
import { needsSimulation } from '../../engine/methods/slices';
import { findModel } from '../../engine/models/registry';
import { formatModel, parseModel } from '../../engine/models/text';
import type { Model } from '../../engine/models/types';
import { modelOf, type PriceSource } from '../../engine/pricing/source';
import { isMarketText } from '../../engine/surface/format';
import { MarkedMarket, parseMarket } from '../../engine/surface/market';
import { isBlank, type Grid } from '../../quotes/cells';
import { constraintsOfBlock, modelOfBlock } from '../blocks/read';
import type { Argument, ParameterDeclaration } from '../declaration';
import { isGrid, refusal, sameArgument, snapshot } from './ranges';

export const MODEL: ParameterDeclaration = {
  name: 'model',
  help: 'A parameter block, or text such as "HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03".',
};

export const SOURCE: ParameterDeclaration = {
  name: 'model',
  help: 'A market from CTC.MARKET, for prices to trade on; or a bare model, as a parameter block or its text.',
};

export const MARKET: ParameterDeclaration = { name: 'market', help: 'A market from CTC.MARKET.' };

const MODELS_KEPT = 16;

const byText = new LRUCache<string, PriceSource>({ max: MODELS_KEPT });
/** Latest first. Comparing a block with these is far cheaper than reading it. */
const recentBlocks: { readonly block: Argument; readonly model: Model }[] = [];

function remember(text: string, source: PriceSource): PriceSource {
  byText.set(text, source);
  return source;
}

function cachedBlockModel(block: Grid): Model {
  for (const recent of recentBlocks) if (sameArgument(recent.block, block)) return recent.model;
  const read = modelOfBlock(block);
  const text = formatModel(read);
  const model = modelOf(byText.get(text) ?? remember(text, read));
  recentBlocks.unshift({ block: snapshot(block), model });
  recentBlocks.splice(MODELS_KEPT);
  return model;
}

/** A block, a model's text or a market's: the same object for the same argument, so that its cells share their work. */
export function sourceArgument(argument: Argument): PriceSource {
  if (isGrid(argument)) return cachedBlockModel(argument);
  if (typeof argument === 'string' && !isBlank(argument)) {
    return (
      byText.get(argument) ?? remember(argument, isMarketText(argument) ? parseMarket(argument) : parseModel(argument))
    );
  }
  throw refusal('model', argument, 'a parameter block, the text form of a model, or a market');
}

/** The same, where a market stands for its bare model. */
export function modelArgument(argument: Argument): Model {
  return modelOf(sourceArgument(argument));
}

/** An argument that only a market will do for. */
export function marketArgument(argument: Argument, name = 'market'): MarkedMarket {
  const source = typeof argument === 'string' && isMarketText(argument) ? sourceArgument(argument) : null;
  if (source instanceof MarkedMarket) return source;
  throw refusal(name, argument, 'a market, which CTC.MARKET makes from a model and quotes');
}

/** Whether its SPX prices are simulated, and so slow. */
export function isSimulated(argument: Argument): boolean {
  const source = sourceArgument(argument);
  return needsSimulation(modelOf(source)) && !(source instanceof MarkedMarket && source.isMarked('SPX'));
}

/** What a fit is told of its model. */
export interface ModelToFit {
  readonly name: string;
  /** Absent where only a name was given. */
  readonly start?: Model;
  readonly constraints: Readonly<Record<string, Constraint>>;
}

/** A model's name alone, or a text form or block to start from. */
export function modelToFitArgument(argument: Argument): ModelToFit {
  const named = typeof argument === 'string' ? findModel(argument) : undefined;
  if (named) return { name: named.name, constraints: {} };
  const start = modelArgument(argument);
  return { name: start.name, start, constraints: isGrid(argument) ? constraintsOfBlock(argument) : {} };
}
