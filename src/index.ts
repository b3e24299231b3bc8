/** The library: the engine that the add-in runs, for Node or a browser. Every name here is kept for good. */
export { priceBook } from './engine/book/book';
export {
  explain,
  type ExplainedTrade,
  type ExplainSettings,
  type Explanation,
  type PnlParts,
  type Settlement,
} from './engine/book/explain';
export { isFailed } from './engine/book/positions';
export { scenario, type Scenario, type ScenarioSettings } from './engine/book/scenario';
export type {
  Book,
  BookSettings,
  BookTotal,
  ExpiryBias,
  FailedTrade,
  PricedTrade,
  Risk,
  Trade,
  Verification,
} from './engine/book/types';
export { type VendorPoint, type VendorReport, type VerifiedPoint, verifyVendor } from './engine/book/vendor';
export { calibrate } from './engine/calibration/calibrate';
export { fitFigures } from './engine/calibration/figures';
export type {
  CalibrationProgress,
  CalibrationRequest,
  CalibrationResult,
  Constraint,
  FitFigures,
} from './engine/calibration/types';
export { type CheckedQuote, checkQuotes } from './engine/check/check';
export { AccuracyError, InputError } from './engine/errors';
export { type ConditionalSettings, conditionalVix, type ConditionalVix } from './engine/exotics/conditional';
export { type ExoticResult, type ExoticSettings, priceExotic } from './engine/exotics/price';
export type { Estimate } from './engine/exotics/scenarios';
export type { ExoticTerms } from './engine/exotics/terms';
export { spxRisk, vixRisk } from './engine/greeks/marked';
export type { GreekName, OptionRisk } from './engine/greeks/option';
export { SpxRisk } from './engine/greeks/spx';
export { VixRisk } from './engine/greeks/vix';
export type { OptionType, Quote, QuoteSet } from './engine/market/types';
export type { SpxMethod, VixMethod } from './engine/methods/slices';
export { createModel } from './engine/models/model';
export { formatModel, parseModel } from './engine/models/text';
export type { Carry, Knot } from './engine/curves';
export type { Model } from './engine/models/types';
export { black, blackImpliedVol, type BlackOption } from './engine/pricing/black76';
export {
  describeFactors,
  describeModel,
  type FactorDescription,
  type ModelDescription,
} from './engine/pricing/describe';
export type { PayoffPoint } from './engine/pricing/payoff';
export { SpxPricer, type SpxMarket, strikeOfDelta } from './engine/pricing/spx';
export { VixPricer, type VixMarket } from './engine/pricing/vix';
export type { PriceSource } from './engine/pricing/source';
export type { DeskStrike } from './engine/pricing/strike';
export { varianceSwap, vixLevel, vvix, type VvixDefinition } from './engine/pricing/variance';
export { markMarket, type MarkSettings } from './engine/surface/build';
export { type MarkedExpiry, type MarkedMarket, parseMarket } from './engine/surface/market';
export type { Basis, ListedExpiry } from './engine/surface/types';
export { vvixSplit, type VvixSplit } from './engine/vix/vvix';
export { callFunction } from './functions';
export type { Argument, Result } from './functions/declaration';
export {
  readQuoteSet,
  readSchemas,
  type QuoteOptions,
  readTrades,
  readVendor,
  type TradeOptions,
} from './functions/library';
export { isCellError, type Cell, type CellError, type Grid } from './quotes/cells';
export { describeSchema, type SchemaLine } from './quotes/describe';
export { readFile as readTables } from './quotes/files';
export type { CurveSchema, QuoteSchema, Schema, TradeSchema } from './quotes/schema';
