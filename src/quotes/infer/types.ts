import { groupBy } from '../../engine/groupBy';
import type { OptionType, RawQuote } from '../../engine/market/types';
import { hasField, opposite } from '../apply/entries';
import { movesOf, priceOf, TYPE_NAMES } from '../smiles';
import type { FoundGroup } from './layout/columnGroups';
import type { FoundSection } from './sections';
import { needs, note, type Observation, type TableContext } from './tableContext';

const NEARLY_ALL = 0.9;
const FEWEST_STEPS = 2;

/** Reads entries as quotes by the schema so far. */
export type Preview = (seen: readonly Observation[]) => RawQuote[];

/** Calls if prices fall as the strike rises, puts if they rise, and `null` unless nearly every step agrees. */
function typeByPrices(quotes: readonly RawQuote[]): OptionType | null {
  const moves = movesOf(quotes);
  const share = (step: number): number => moves.filter((move) => move === step).length / moves.length;
  if (moves.length < FEWEST_STEPS) return null;
  return share(-1) >= NEARLY_ALL ? 'C' : share(1) >= NEARLY_ALL ? 'P' : null;
}

/** The type of the left half of a table that prints its names twice. */
function typeOfLeft(context: TableContext, halves: readonly Observation[][], preview: Preview): OptionType {
  const [left, right = null] = halves.map((half) => typeByPrices(preview(half)));
  if (left !== null && left === right) {
    const fault = `has two sets of prices, and both look like ${TYPE_NAMES[left]}; say which to read with columns, such as columns=bid:#3,ask:#4`;
    throw needs(context, fault, 'columns');
  }
  const type = left ?? (right ? opposite(right) : halves[0][0].group.likelyType) ?? 'C';
  note(
    context,
    `The left columns are read as ${TYPE_NAMES[type]}, and the right ones as ${TYPE_NAMES[opposite(type)]}.`,
    'columns',
  );
  return type;
}

function typeOfUntyped(context: TableContext, seen: readonly Observation[], preview: Preview): OptionType | null {
  const said = seen[0].section.said.type;
  const titled = said === 'F' ? undefined : said;
  const mayBePriced = seen.filter(({ group }) => hasField(group, 'bid', 'ask', 'price', 'last'));
  const priced = preview(mayBePriced).filter((quote) => priceOf(quote) !== null);
  const type = typeByPrices(priced) ?? titled;
  if (!type && priced.length > 0) {
    const fault =
      'has prices, but nothing says which are calls and which puts; add a type column, or set type=C or type=P';
    throw needs(context, fault, 'type', ['C', 'P']);
  }
  if (!type) return null;
  const why = type === titled ? 'by the title' : `since prices ${type === 'C' ? 'fall' : 'rise'} with the strike`;
  note(context, `Options with no type are read as ${TYPE_NAMES[type]}, ${why}.`, 'type');
  return type;
}

/** The type of the options that have none stated, by their group or by their section. A vol needs none. */
export function inferTypes(
  context: TableContext,
  all: readonly Observation[],
  preview: Preview,
): Map<FoundGroup | FoundSection, OptionType | null> {
  const untyped = all.filter(({ contract }) => contract.type === null && !contract.delta && !contract.moneyness);
  const types = new Map<FoundGroup | FoundSection, OptionType | null>();
  const { groups } = context.table;
  if (untyped.length === 0) return types;
  const [{ group: first }] = untyped;
  if (first.likelyType && untyped.length === all.length) {
    const left = typeOfLeft(context, [...groupBy(untyped, ({ group }) => group.likelyType).values()], preview);
    for (const group of groups) types.set(group, group.likelyType === first.likelyType ? left : opposite(left));
  } else if (first.likelyType) {
    for (const group of groups) types.set(group, group.likelyType);
    for (const {
      group,
      contract: { type },
    } of all.toReversed())
      if (type === 'C' || type === 'P') types.set(group, type);
  } else if (!hasField(first, 'type', 'symbol')) {
    for (const seen of groupBy(untyped, ({ section }) => section.said.type).values()) {
      const type = typeOfUntyped(context, seen, preview);
      for (const { section } of seen) types.set(section, type);
    }
  }
  return types;
}
