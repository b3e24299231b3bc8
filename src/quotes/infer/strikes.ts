import { groupBy } from '../../engine/groupBy';
import { contractOfRoot } from '../../engine/market/contracts';
import type { OptionType } from '../../engine/market/types';
import { medianOfGiven } from '../../engine/math/median';
import { isRatio, strikeField } from '../apply/contract';
import { cellAt, hasField, numberAt } from '../apply/entries';
import type { Cell } from '../cells';
import { TableError } from '../errors';
import { hasPercentSign, parseNumber, within } from '../numbers';
import type { StrikeUnit, TableSchema } from '../schema';
import { parseDelta } from '../values/deltas';
import { marketOf, VIX_LEVELS } from '../values/underlyings';
import { unreadColumns } from './columnRoles';
import { areDeltas, namesDelta } from './layout/gridHeaders';
import { isGrid } from './layout/headers';
import type { FoundSection } from './sections';
import { needs, note, warn, type Decimals, type Observation, type TableContext } from './tableContext';

const typicalStrike = (seen: readonly Observation[]): number =>
  medianOfGiven(seen.map(({ contract }) => contract.strike)) ?? NaN;
const typicalLevel = (seen: readonly Observation[]): number | null =>
  medianOfGiven(seen.map(({ contract }) => contract.forward ?? contract.spot));

const underlyingOf = ({ options }: TableContext, { contract, section }: Observation): string | undefined =>
  contract.underlying || (options.underlying ?? section.said.listing)?.underlying;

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

/** Labels such as 10, 25, 50, 75 and 90. As SPX's moneyness they would all lie far under the money. */
function mirrorAboutHalf(labels: readonly Cell[]): boolean {
  const values = labels.map((label) => parseNumber(label) ?? NaN).sort((left, right) => left - right);
  const isMirrored = (whole: number): boolean =>
    values.every((value, at) => Math.abs(value + values[values.length - 1 - at] - whole) < 1e-9);
  return values.length > 2 && (isMirrored(1) || isMirrored(100));
}

function isByDelta(context: TableContext, seen: readonly Observation[]): boolean {
  const { region } = context.table;
  if (!isGrid(region)) return strikeField(seen[0].group) === 'delta';
  const labels = [...new Set(seen.map((each) => cellAt(each, 'strike') ?? null))];
  const isOfIndex = (underlyingOf(context, seen[0]) ?? (context.options.spot ? 'SPX' : 'VIX')) === 'SPX';
  const isUnnamed = !region.names.some((name) => /strike|moneyness|^k\b/i.test(name));
  if (isOfIndex && isUnnamed && mirrorAboutHalf(labels)) return true;
  return areDeltas(labels, seen[0].section.said.values === 'deltas' || region.names.some(namesDelta));
}

/** SPX's vols fall as the strike rises and VIX's rise, and a call's delta falls as its strike rises. */
function sideBySkew(
  seen: readonly Observation[],
  deltas: readonly number[],
  decimals: Decimals,
  isVix: boolean,
): OptionType {
  const middle = medianOfGiven(deltas) ?? 0;
  const vol = (sign: number): number =>
    medianOfGiven(seen.map((each, at) => (sign * (deltas[at] - middle) > 0 ? numberAt(each, 'iv', decimals) : null))) ??
    0;
  return vol(1) > vol(-1) !== isVix ? 'C' : 'P';
}

function inferDelta(context: TableContext, seen: readonly Observation[], decimals: Decimals): StrikeUnit {
  const [{ group, section }] = seen;
  const underlying = underlyingOf(context, seen[0]);
  const isForeign = underlying ? !contractOfRoot(underlying) && !context.options.underlying : !context.isAlone;
  if (isForeign) {
    const fault = underlying
      ? `is a grid by delta of ${underlying}`
      : 'is a grid by delta that does not name its underlying';
    throw needs(context, `${fault}; set underlying if it is SPX's or VIX's`, 'underlying', ['SPX', 'VIX']);
  }
  if (!hasField(group, 'iv', 'bidIv'))
    throw new TableError('gives prices by delta, from which no strike follows; give vols', context.place);
  const field = strikeField(group);
  const labels = seen.map((each) => parseDelta(cellAt(each, field)));
  const numbers = seen.map((each) => numberAt(each, field, decimals) ?? 0);
  const divisor = numbers.some((value) => Math.abs(value) >= 1) ? 100 : 1;
  const deltas = labels.map((label, at) => label?.delta ?? numbers[at] / divisor);
  note(context, 'Strikes are given by delta.');
  const isSided =
    hasField(group, 'type') || labels.some((label) => label?.isSided) || deltas.some((delta) => delta < 0);
  if (isSided) return { unit: 'delta', divisor, side: 'C' };

  const firstExpiry = seen.filter((each) =>
    'strike' in group.fixed ? each.row === seen[0].row : isGrid(context.table.region) && each.group === group,
  );
  const steps = firstExpiry.map((each) => String(cellAt(each, field)));
  if (new Set(steps).size < steps.length)
    throw new TableError(
      'repeats its deltas, and does not say which are puts; write them as 25DP and 25DC',
      context.place,
    );
  const header = [
    group.columns.delta?.header,
    ...(isGrid(context.table.region) ? context.table.region.names : []),
  ].join(' ');
  const said =
    context.options.type ??
    group.columns.delta?.side ??
    (/put/i.test(header) ? 'P' : /call/i.test(header) ? 'C' : section.said.type);
  if (said === 'C' || said === 'P') return { unit: 'delta', divisor, side: said };
  const side = sideBySkew(seen, deltas, decimals, marketOf(underlying ?? '') === 'VIX');
  warn(
    context,
    `Deltas are taken as ${side === 'C' ? "calls'" : "puts'"}, by the slope of the vols. Set type if they are not.`,
    'type',
  );
  return { unit: 'delta', divisor, side };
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

const NEAR_THE_STRIKES = [0.2, 5] as const;
/** With no strike to judge it by, a title's level must be one that the market has. */
const USUAL_LEVEL = { SPX: 3000, VIX: 20 } as const;

/** A title's "Last" may be anything, so it counts as the spot only for an underlying whose strikes are of its size. */
export function inferTitleLevels(all: readonly Observation[]): (section: FoundSection) => FoundSection {
  if (all.every(({ section }) => section.spot === null && section.forward === null)) return (section) => section;
  const sizes = [...groupBy(all, ({ contract }) => contract.underlying)].map(([underlying, seen]) => ({
    underlying,
    typical: typicalStrike(seen) || (seen[0].contract.type === 'F' ? NaN : USUAL_LEVEL[marketOf(underlying)]),
  }));
  const near = (level: number | null): string[] =>
    sizes.flatMap(({ underlying, typical }) =>
      level !== null && within(level / typical, NEAR_THE_STRIKES) ? underlying : [],
    );
  return (section) => {
    const [ofSpot, ofForward] = [near(section.spot), section.expiry ? near(section.forward) : []];
    const levelsOf = ofSpot.length > 0 ? ofSpot : ofForward;
    const hasForward = levelsOf.some((underlying) => ofForward.includes(underlying));
    return {
      ...section,
      spot: ofSpot.length > 0 ? section.spot : null,
      forward: hasForward ? section.forward : null,
      levelsOf,
    };
  };
}

const PLAUSIBLE_MONEYNESS = [1 / 50, 50] as const;

/** Strikes in another unit, or whose thousands mark was taken for a decimal one. */
export function refuseOddStrikes(context: TableContext, all: readonly Observation[]): void {
  const { strikeScale, spot } = context.options;
  for (const [underlying, seen] of groupBy(
    strikeScale === undefined ? all : [],
    ({ contract }) => contract.underlying,
  )) {
    const [typical, level] = [typicalStrike(seen), typicalLevel(seen)];
    if (Number.isNaN(typical)) continue;
    const isUnscaledIndex = underlying === 'SPX' && level === null && spot === undefined;
    const isTooSmall = typical < VIX_LEVELS[0] && (underlying === 'VIX' || isUnscaledIndex);
    if (!isTooSmall && (level === null || within(typical / level, PLAUSIBLE_MONEYNESS))) continue;
    const why = isTooSmall ? `too small for ${underlying} points` : `far from the ${underlying} level of ${level}`;
    const remedy = 'set strikeScale to what they must be divided by, or decimal=comma if a point marks thousands';
    throw needs(context, `has strikes near ${typical}, ${why}; ${remedy}`, 'strikeScale');
  }
}

const NEAR_THE_MONEY = [0.7, 1.4] as const;

/** With no parity and no forward, the quotes need the spot, and an unread column that never changes may be it. */
export function warnOfUnreadSpot(context: TableContext, seen: readonly Observation[]): void {
  const { table, options, purpose } = context;
  const hasLevel = seen.some(({ contract }) => contract.forward ?? contract.spot);
  if (purpose !== 'quotes' || options.spot !== undefined || hasLevel || isGrid(table.region)) return;
  const isLevel = ({ index }: { index: number }): boolean => {
    const level = parseNumber(seen[0].cells[index]);
    return (
      level !== null &&
      seen.every(({ cells }) => cells[index] === seen[0].cells[index]) &&
      within(level / typicalStrike(seen), NEAR_THE_MONEY)
    );
  };
  const column = seen.length > 1 && seen[0].contract.market === 'SPX' ? unreadColumns(table).find(isLevel) : undefined;
  const types = (): number[] =>
    [...groupBy(seen, ({ contract }) => contract.strike).values()].map(
      (own) => new Set(own.map(({ contract, group }) => contract.type ?? group)).size,
    );
  if (column && !types().includes(2))
    warn(
      context,
      `The column ${column.header} is not read. If it is the spot, set columns=spot:#${column.index + 1}.`,
      'columns',
    );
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
