import { groupBy } from '../../engine/groupBy';
import { medianOfGiven } from '../../engine/math/median';
import { isRatio } from '../apply/contract';
import { cellAt, hasField, numberAt } from '../apply/entries';
import { hasPercentSign, within } from '../numbers';
import type { StrikeUnit, TableSchema } from '../schema';
import { VIX_LEVELS } from '../values/underlyings';
import { isGrid } from './layout/headers';
import { needs, note, type Decimals, type Observation, type TableContext } from './tableContext';
import { typicalLevel, typicalStrike, underlyingOf } from './levels';
import { inferDelta, isByDelta } from './deltas';

/** No listed strike reaches these, so a typical one that does is in thousandths. */
const HIGHEST_STRIKE = { VIX: 1000, other: 100_000 } as const;
const THOUSANDFOLD = [200, 5000] as const;

/** VIX strikes are in half points. An index chain at the level of their thousandths has strikes between those. */
const VIX_THOUSANDTHS = { step: 500, typical: [10_000, 70_000] } as const;

function looksLikeVixThousandths(seen: readonly Observation[]): boolean {
  const { step, typical } = VIX_THOUSANDTHS;
  return within(typicalStrike(seen), typical) && seen.every(({ contract }) => (contract.strike ?? 0) % step === 0);
}

function inferDivisor(context: TableContext, seen: readonly Observation[], decimals: Decimals): number {
  const { purpose, options } = context;
  const bySymbol = seen.find((each) => each.symbol?.strike && hasField(each.group, 'strike'));
  const areSymbolsExact =
    bySymbol && isRatio(numberAt(bySymbol, 'strike', decimals) ?? 0, bySymbol.symbol?.strike ?? 0, 1000);
  if (options.strikeScale !== undefined) return options.strikeScale;
  if (areSymbolsExact) note(context, 'Strikes are divided by 1,000, as their symbols show.');
  // A book may hold two trades, and one mistyped strike must not rescale the other.
  const lowest = seen.reduce((least, { contract }) => Math.min(least, contract.strike ?? Infinity), Infinity);
  const typical = purpose === 'trades' && lowest < Infinity ? lowest : typicalStrike(seen);
  const level = typicalLevel(seen);
  const underlying = underlyingOf(context, seen[0]);
  const isVix = underlying ? underlying === 'VIX' : purpose !== 'trades' && looksLikeVixThousandths(seen);
  // Under a title that is another table's, SPX's strikes would pass for thousandths of VIX's.
  const highest =
    isVix && !seen[0].contract.underlying ? 1000 * VIX_LEVELS[0] : HIGHEST_STRIKE[isVix ? 'VIX' : 'other'];
  if (!(level ? within(typical / level, THOUSANDFOLD) : typical >= highest)) return 1;
  note(context, 'Strikes are divided by 1,000.', 'strikeScale');
  return 1000;
}

const MONEYNESS = { ratio: [0.5, 1.6], percent: [50, 160] } as const;
/** Beside a level above this, a grid's "strikes" near 100 are percentages. */
const LOWEST_INDEX_LEVEL = 400;

function namesMoneyness({ table: { region }, purpose }: TableContext, first: Observation): boolean {
  if (isGrid(region)) return region.names.some((name) => /moneyness|k ?\/ ?[fs]/i.test(name));
  if (!hasField(first.group, 'strike', 'symbol')) return true;
  return (
    purpose !== 'trades' &&
    (hasPercentSign(first.group.columns.strike?.header) || hasPercentSign(cellAt(first, 'strike')))
  );
}

/** A column or a grid may be by K/S or K/F, as a ratio or in percent. */
function inferMoneyness(context: TableContext, seen: readonly Observation[], divisor: number): StrikeUnit | null {
  const { table, purpose, options } = context;
  const typical = typicalStrike(seen) / divisor;
  const isPercent = within(typical, MONEYNESS.percent);
  const isNamed = namesMoneyness(context, seen[0]);
  const underlying = underlyingOf(context, seen[0]);
  const isSpxList = purpose !== 'trades' && underlying === 'SPX' && !hasField(seen[0].group, 'symbol');
  if (!(isPercent || within(typical, MONEYNESS.ratio)) || !(isNamed || isGrid(table.region) || isSpxList)) return null;

  const isVix = underlying === 'VIX';
  const spot = (isVix ? null : options.spot) ?? null;
  const spots = medianOfGiven(seen.map(({ contract, section }) => contract.spot ?? spot ?? section.spot));
  const forwards = medianOfGiven(seen.map(({ contract }) => contract.forward));
  const isNamedForward = table.region.names.some((name) => /k ?\/ ?f|forward moneyness/i.test(name));
  const isOnForward =
    isNamedForward || (isVix ? forwards !== null || spots === null : spots === null && forwards !== null);
  const level = isOnForward ? forwards : spots;
  const isLeftOpen = purpose === 'vendor' && level === null;
  const areStrikes = isPercent ? (level ?? 0) < LOWEST_INDEX_LEVEL : within(level ?? Infinity, MONEYNESS.ratio);
  if (!isNamed && areStrikes && !isLeftOpen) return null;
  if (level === null && !isLeftOpen) {
    if (isOnForward) throw needs(context, 'gives strikes over the forward, but no forwards; add them', 'columns');
    throw needs(context, 'gives moneyness, but no spot to turn it into strikes; set spot', 'spot');
  }
  const of = isOnForward ? 'forward' : 'spot';
  note(context, `Strikes are read as moneyness, and multiplied by the ${of}.`);
  return { unit: 'moneyness', divisor: divisor * (isPercent ? 100 : 1), of, spot, level };
}

/** What stands in the place of strikes, for each underlying that the rows name where that is not points. */
export function inferStrikeUnits(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
): TableSchema['strikes'] {
  const options = all.filter(({ contract: { type } }) => type !== 'F' && type !== 'V');
  const units = [...groupBy(options, ({ contract }) => contract.underlying)].map(
    ([underlying, seen]): [string, StrikeUnit] => {
      if (isByDelta(context, seen)) return [underlying, inferDelta(context, seen, decimals)];
      const divisor = inferDivisor(context, seen, decimals);
      return [underlying, inferMoneyness(context, seen, divisor) ?? { unit: 'points', divisor }];
    },
  );
  return Object.fromEntries(units.filter(([, { unit, divisor }]) => unit !== 'points' || divisor !== 1));
}

/** Only futures do without strikes, so here their column has a name that is not known. */
export function refuseMissingStrikes(context: TableContext, seen: readonly Observation[]): void {
  if (
    hasField(seen[0].group, 'strike', 'moneyness', 'delta', 'symbol') ||
    seen.some(({ contract }) => contract.type === 'F')
  )
    return;
  const fault = 'has no column for a strike or an option symbol. Name it with columns, such as columns=strike:Level';
  throw needs(context, fault, 'columns');
}
