import { groupBy } from '../../engine/groupBy';
import { medianOfGiven } from '../../engine/math/median';
import { parseNumber, within } from '../numbers';
import { marketOf, VIX_LEVELS } from '../values/underlyings';
import { unreadColumns } from './columnRoles';
import { isGrid } from './layout/headers';
import type { FoundSection } from './sections';
import { needs, warn, type Observation, type TableContext } from './tableContext';

export const typicalStrike = (seen: readonly Observation[]): number =>
  medianOfGiven(seen.map(({ contract }) => contract.strike)) ?? NaN;
export const typicalLevel = (seen: readonly Observation[]): number | null =>
  medianOfGiven(seen.map(({ contract }) => contract.forward ?? contract.spot));

export const underlyingOf = ({ options }: TableContext, { contract, section }: Observation): string | undefined =>
  contract.underlying || (options.underlying ?? section.said.listing)?.underlying;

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
