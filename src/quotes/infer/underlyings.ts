import { groupBy } from '../../engine/groupBy';
import { contractOf, contractOfRoot } from '../../engine/market/contracts';
import { listed } from '../../engine/market/remarks';
import { medianOfGiven } from '../../engine/math/median';
import { levelOf } from '../apply/contract';
import { cellAt, numberAt, rowName } from '../apply/entries';
import { fromPercent, within } from '../numbers';
import type { UnderlyingRule } from '../schema';
import { isEuropean, VIX_LEVELS, type Listing } from '../values/underlyings';
import type { FoundSection } from './sections';
import { needs, note, readerOf, warn, type Decimals, type Observation, type TableContext } from './tableContext';

/** The levels that only an equity index is typically found at. */
const INDEX_LEVELS = [90, 15_000] as const;
/** A single contract is told by its own level: VIX strikes are listed up to 200, and SPX ones from there. */
const LOWEST_SPX_STRIKE = 200;
/** SPX has had a few strikes as low as VIX's. More than this many, beside SPX's own, are a second market. */
const FEW_LOW_STRIKES = 3;
/** Lower levels are likelier a stock's or a fund's, and higher ones VIX's in thousandths. */
const USUAL_SPX_LEVELS = [1000, 10_000] as const;
/** The typical vol of a whole surface is under this for SPX but in a crash, and above it for VIX. */
const HIGHEST_SPX_VOL = 0.5;

/** A rule for some sections, and what it rests on. */
export interface Choice {
  readonly rule: UnderlyingRule;
  readonly by: 'certainty' | 'title' | 'level';
}

type LevelOf = (seen: Observation) => number | null;

function holdsBothMarkets({ purpose }: TableContext, levels: readonly number[]): boolean {
  const low = new Set(levels.filter((level) => level <= VIX_LEVELS[1]));
  return (
    low.size > (purpose === 'trades' ? 0 : FEW_LOW_STRIKES) && levels.some((level) => level > 5 * LOWEST_SPX_STRIKE)
  );
}

const forAll = (listing: Listing, by: Choice['by']): Choice => ({ rule: { by: 'table', listing }, by });

/** With neither strikes nor levels, as in a grid by delta, the vols are all that tell. */
function chooseByVols(context: TableContext, seen: readonly Observation[], decimals: Decimals): Choice | null {
  const hasNoStrikes = seen.some(({ contract }) => contract.delta ?? contract.moneyness);
  const typical = hasNoStrikes ? medianOfGiven(seen.map((each) => numberAt(each, 'iv', decimals))) : null;
  if (typical === null) return null;
  const underlying = (typical > 4 ? fromPercent(typical) : typical) < HIGHEST_SPX_VOL ? 'SPX' : 'VIX';
  const remark = underlying === 'SPX' ? note : warn;
  remark(
    context,
    `The underlying is taken to be ${underlying}, by the size of its vols. Set underlying if it is not.`,
    'underlying',
  );
  return forAll({ underlying, root: null }, 'certainty');
}

/** The option or the title, unless the strikes are plainly those of the other market; failing both, the strikes. */
function chooseForTable(
  context: TableContext,
  seen: readonly Observation[],
  level: number,
  decimals: Decimals,
): Choice {
  const { underlying } = context.options;
  const byLevel = within(level, VIX_LEVELS) ? 'VIX' : within(level, INDEX_LEVELS) ? 'SPX' : null;
  const said = underlying ?? seen[0].section.said.listing;
  // Until 2007, VIX futures were quoted at ten times the index.
  const mayBeTenfold = said?.underlying === 'VIX' && seen[0].contract.type === 'F' && level < 10 * VIX_LEVELS[1];
  const isContradicted =
    said &&
    !mayBeTenfold &&
    ['SPX', 'VIX'].includes(said.underlying) &&
    byLevel !== null &&
    byLevel !== said.underlying;
  if (said && !isContradicted) {
    if (!underlying) note(context, `The underlying is ${said.underlying}, by the title.`, 'underlying');
    return forAll(said, underlying ? 'certainty' : 'title');
  }
  if (byLevel === null) {
    const byVols = Number.isNaN(level) ? chooseByVols(context, seen, decimals) : null;
    if (byVols) return byVols;
    throw needs(context, 'does not name its underlying; set underlying=SPX or underlying=VIX', 'underlying', [
      'SPX',
      'VIX',
    ]);
  }
  const remark = byLevel === 'SPX' && !within(level, USUAL_SPX_LEVELS) ? warn : note;
  remark(
    context,
    `The underlying is taken to be ${byLevel}, by the level of its strikes. Set underlying if it is not.`,
    'underlying',
  );
  return forAll({ underlying: byLevel, root: null }, 'level');
}

function chooseEachByLevel(context: TableContext, seen: readonly Observation[], levels: readonly number[]): Choice {
  if (context.purpose !== 'trades' && seen.some(({ contract }) => (contract.forward ?? contract.spot) === null)) {
    const fault = 'seems to hold both SPX and VIX options, but no column says which is which; add an underlying column';
    throw needs(context, fault, 'columns');
  }
  const remark = levels.some((level) => within(level, [VIX_LEVELS[1], USUAL_SPX_LEVELS[0]])) ? warn : note;
  remark(context, 'SPX and VIX are told apart by the level of their strikes.', 'underlying');
  return { rule: { by: 'level', lowestSpx: LOWEST_SPX_STRIKE }, by: 'level' };
}

function chooseForUnnamed(
  context: TableContext,
  seen: readonly Observation[],
  levelAt: LevelOf,
  decimals: Decimals,
): Choice {
  const { options, purpose, table } = context;
  const known = table.region.profile?.underlying;
  if (options.underlying && context.isOwn('underlying')) return forAll(options.underlying, 'certainty');
  if (known) return forAll({ underlying: known, root: null }, 'certainty');
  const levels = seen.flatMap((each) => levelAt(each) ?? []);
  const lacksLevels = purpose === 'trades' && levels.length < seen.length && !seen[0].section.said.listing;
  if (holdsBothMarkets(context, levels) || lacksLevels) return chooseEachByLevel(context, seen, levels);
  return chooseForTable(context, seen, medianOfGiven(levels) ?? NaN, decimals);
}

/** A trade's strike is seldom further than this factor from the others', and a smaller contract's always is. */
const SAME_CONTRACT = 3;

/** Where other rows name theirs, one that does not is theirs if they agree and its level fits, and is otherwise in error. */
function chooseForStragglers(
  context: TableContext,
  stragglers: readonly Observation[],
  named: ReadonlyMap<string, Observation[]>,
  levelAt: LevelOf,
): Choice {
  const [[underlying, others]] = named;
  const level = medianOfGiven(others.map(levelAt));
  if (named.size > 1 || level === null) return { rule: { by: 'nothing' }, by: 'certainty' };
  const isBook = context.purpose === 'trades';
  const high = isBook
    ? ([level / SAME_CONTRACT, level * SAME_CONTRACT] as const)
    : ([LOWEST_SPX_STRIKE, Number.MAX_VALUE] as const);
  const levels = level < LOWEST_SPX_STRIKE ? ([0, LOWEST_SPX_STRIKE] as const) : high;
  const taken = stragglers.filter(
    (each) => isBook && each.contract.type !== null && within(levelAt(each) ?? NaN, levels),
  );
  if (taken.length > 0)
    warn(
      context,
      `The underlying is blank in ${listed(taken.map(({ row }) => rowName(row)))}, and is taken to be ${underlying}, as the others' is.`,
    );
  return { rule: { by: 'other rows', listing: { underlying, root: null }, levels }, by: 'certainty' };
}

/** The underlying of the rows that name none, for each section that has any. */
export function inferUnderlyings(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
): Map<FoundSection, Choice> {
  const levelAt: LevelOf = (each) => levelOf(readerOf(each, decimals), each.contract);
  const named = groupBy(
    all.filter(({ contract }) => contract.type !== 'V'),
    ({ contract }) => contract.underlying,
  );
  const unnamed = named.get('') ?? [];
  named.delete('');
  const choices = new Map<FoundSection, Choice>();
  const parts = groupBy(unnamed, ({ section: { said } }) =>
    said.isTickerLine || named.size === 0
      ? `${said.isTickerLine} ${said.listing?.underlying} ${said.listing?.root}`
      : '',
  );
  for (const seen of parts.values()) {
    const { listing, isTickerLine } = seen[0].section.said;
    const choice =
      isTickerLine && listing
        ? forAll(listing, 'certainty')
        : named.size > 0
          ? chooseForStragglers(context, seen, named, levelAt)
          : chooseForUnnamed(context, seen, levelAt, decimals);
    for (const { section } of seen) choices.set(section, choice);
  }
  return choices;
}

const MOST_REMARKED = 5;

export function remarkOnUnderlyings(context: TableContext, all: readonly Observation[]): void {
  const options = all.filter(
    ({ contract: { type, underlying }, problem }) => type !== 'F' && underlying !== '' && problem === null,
  );
  // A book has one index, and says itself that any other trade is not priced.
  const isBookOfSpx = context.purpose === 'trades' && all.some(({ contract }) => contract.underlying === 'SPX');
  for (const [underlying, [first]] of [...groupBy(options, ({ contract }) => contract.underlying)].slice(
    0,
    MOST_REMARKED,
  )) {
    const contract = contractOfRoot(underlying);
    const isScaled = context.purpose === 'trades' && contract?.underlying === 'SPX';
    if (isBookOfSpx && !isScaled) continue;
    if (underlying !== 'SPX' && underlying !== 'VIX' && !isScaled)
      note(context, `${underlying} options are read as SPX options are.`);
    // Of the options on futures, only the quarterly ones, which have the future's own root, are American.
    const own = contractOf(first.contract);
    const isAmerican = own ? own.onFuture && own.mornings === 'quarterly' : !isEuropean(underlying);
    if (!isAmerican || /^e/i.test(String(cellAt(first, 'style')))) continue;
    warn(context, `${underlying} options are American, but are priced as European, which ignores early exercise.`);
  }
}
