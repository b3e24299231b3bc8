/** The library: the engine that the add-in runs, for Node or a browser. Every name here is kept for good. */
export { calibrate } from './engine/calibration/calibrate';
export { fitFigures } from './engine/calibration/figures';
export type {
  CalibrationProgress,
  CalibrationRequest,
  CalibrationResult,
  Constraint,
  FitFigures,
} from './engine/calibration/types';
export { AccuracyError, InputError } from './engine/errors';
export { SpxRisk } from './engine/greeks/spx';
export { strikeOfDelta } from './engine/greeks/strike';
export { VixRisk } from './engine/greeks/vix';
export type { OptionType, Quote, QuoteSet } from './engine/market/types';
export { createModel } from './engine/models/model';
export { formatModel, parseModel } from './engine/models/text';
export type { Carry, Knot } from './engine/curves';
export type { Model } from './engine/models/types';
export { black, blackImpliedVol, type BlackOption } from './engine/pricing/black76';
export { describeModel, type ModelDescription } from './engine/pricing/describe';
export type { PayoffPoint } from './engine/pricing/payoff';
export { SpxPricer, type SpxMarket, type SpxMethod } from './engine/pricing/spx';
export { VixPricer, type VixMarket, type VixMethod } from './engine/pricing/vix';
export { vixLevel } from './engine/vix/level';
export { callFunction } from './functions';
export type { Argument, Result } from './functions/declaration';
export { readQuoteSet, type QuoteOptions } from './functions/library';
export { isCellError, type Cell, type CellError, type Grid } from './quotes/cells';
export { readFile as readTables } from './quotes/files';
