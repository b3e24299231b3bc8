import { counted } from '../../engine/market/remarks';
import { readContract, type ContractRules } from '../apply/contract';
import { entriesOf } from '../apply/entries';
import { quoteReader } from '../apply/quotes';
import {
  runsOf,
  type ColumnGroup,
  type QuoteSchema,
  type Section,
  type TableSchema,
  type TradeSchema,
} from '../schema';
import type { DateOrder } from '../values/dates';
import { listingOfRoot } from '../values/underlyings';
import { inferValueColumns, unreadColumns, withStatedType } from './columnRoles';
import { inferDecimals } from './decimals';
import { AS_PRINTED, inferFigures } from './figures';
import type { DatedTable } from './givenDate';
import type { FoundGroup } from './layout/columnGroups';
import { layoutOf } from './layout/tables';
import { inferTitleLevels, refuseOddStrikes, warnOfUnreadSpot } from './levels';
import { inferPositions, unheldRows } from './positions';
import { inferDateSource } from './quoteDates';
import { inferCarried, raggedRows } from './rowFaults';
import type { FoundSection } from './sections';
import { inferSide } from './signs';
import { inferStrikeUnits, refuseMissingStrikes } from './strikes';
import {
  needs,
  note,
  readerOf,
  warn,
  type Decimals,
  type FoundEntry,
  type Observation,
  type TableContext,
} from './tableContext';
import { inferTimes, type DateSetting } from './times';
import { inferTypes, type Preview } from './types';
import { inferUnderlyings, remarkOnUnderlyings } from './underlyings';
import { checkVixGuess } from './vixEvidence';

/** A table whose cells all have their roles. What they mean is inferred next, and depends on the other tables' dates. */
export interface LaidOut extends DatedTable {
  readonly sections: readonly FoundSection[];
  readonly carried: readonly number[];
}

export function layOut(found: TableContext, sections: readonly FoundSection[]): LaidOut {
  const { region, rows, pastedColumn } = found.table;
  if (region.profile) note(found, `The header is that of: ${region.profile.name}.`, 'profile');
  if (pastedColumn !== null) note(found, 'Lines of text in one column are split into their fields.');
  if (region.isShifted)
    warn(
      found,
      'The rows begin one cell later than their header, so each name is read over the next column.',
      'columns',
    );
  for (const [why, skipped] of rows.skipped)
    note(found, `Left out, as ${why}: ${counted(skipped.length, 'row')}, from row ${skipped[0] + 1}.`);

  const own =
    found.purpose === 'trades'
      ? found.table.groups.map((group) => inferSide(found, group))
      : inferValueColumns(found, sections);
  const groups = own.map((group) => withStatedType(found, group));
  const context = { ...found, table: { ...found.table, groups } };
  const carried = inferCarried(context);
  const entries = [...entriesOf(context.table.grid, { layout: layoutOf(context.table), groups, sections, carried })];
  if (entries.length === 0) throw needs(context, 'has no prices or vols: those columns are empty', 'columns');
  return { context, sections, carried, entries, from: inferDateSource(context, entries) };
}

function observe(entries: readonly FoundEntry[], decimals: Decimals, rules: ContractRules): Observation[] {
  return entries.map((entry) => {
    const reader = readerOf(entry, decimals);
    const { row, cells, group, section, symbol } = entry;
    return { row, cells, group, section, symbol, contract: readContract(reader, rules), problem: reader.problem };
  });
}

/** Strikes' units, then the underlyings, which their levels tell, then whose the titles' levels are. */
function inferContracts(
  { context, entries, sections }: LaidOut,
  decimals: Decimals,
): {
  rules: ContractRules;
  sections: FoundSection[];
  seen: Observation[];
  guessedVix: (by: 'title' | 'level') => Observation[];
} {
  const { root } = context.options;
  const kind = context.purpose === 'trades' ? 'trades' : 'quotes';
  const inPoints: ContractRules = {
    kind,
    strikes: {},
    root: root ? listingOfRoot(root.root ?? root.underlying) : null,
  };
  const stated = observe(entries, decimals, inPoints);
  if (kind === 'quotes') refuseMissingStrikes(context, stated);
  const rules = { ...inPoints, strikes: inferStrikeUnits(context, stated, decimals) };
  const scaled = Object.keys(rules.strikes).length > 0 ? observe(entries, decimals, rules) : stated;

  const revised = (seen: Observation[], from: readonly FoundSection[], to: readonly FoundSection[]): Observation[] => {
    if (from.every((section, at) => section === to[at])) return seen;
    const successor = new Map(from.map((section, at) => [section, to[at]]));
    return observe(
      seen.map((each) => ({ ...each, section: successor.get(each.section) ?? each.section })),
      decimals,
      rules,
    );
  };
  const choices = inferUnderlyings(context, scaled, decimals);
  const named = sections.map((section) => {
    const choice = choices.get(section);
    return choice ? { ...section, underlying: choice.rule } : section;
  });
  const listed = revised(scaled, sections, named);
  const levelled = kind === 'quotes' ? named.map(inferTitleLevels(listed)) : named;
  const seen = revised(listed, named, levelled);
  remarkOnUnderlyings(context, seen);
  if (kind === 'quotes') refuseOddStrikes(context, seen);
  warnOfUnreadSpot(context, seen);
  const guessedVix = (by: 'title' | 'level'): Observation[] =>
    seen.filter(
      ({ contract }, at) =>
        contract.underlying === 'VIX' && !scaled[at].contract.underlying && choices.get(scaled[at].section)?.by === by,
    );
  return { rules, sections: levelled, seen, guessedVix };
}

function plainGroup({ columns, fixed, type, start }: FoundGroup): ColumnGroup {
  const plain = Object.entries(columns).map(([field, { index, header, by, half, flagged, atTheMoney }]) => [
    field,
    {
      index,
      header,
      by,
      ...(half !== undefined && { half }),
      ...(flagged && { flagged }),
      ...(atTheMoney && { atTheMoney }),
    },
  ]);
  const given = Object.entries(fixed).map(([field, cell]) => [field, cell ?? null]);
  return { columns: Object.fromEntries(plain), fixed: Object.fromEntries(given), type, start };
}

/** A table's schema, and the order of day and month that it hands down to the tables under it. */
export function inferTable(
  laidOut: LaidOut,
  setting: DateSetting,
): { schema: QuoteSchema | TradeSchema; order?: DateOrder } {
  const { context, entries, carried } = laidOut;
  const { table, place, evidence } = context;
  const decimals = inferDecimals(context, entries);
  const { rules, sections, seen, guessedVix } = inferContracts(laidOut, decimals);
  const { order, ...times } = inferTimes(context, seen, decimals, setting);
  const doubtedVix = (['title', 'level'] as const).flatMap((by) =>
    checkVixGuess(context, guessedVix(by), by, { decimals, ...times }),
  );
  // When a file was saved is no time of its quotes, unless that is all that dates them.
  const plainSection = ({ said, ...section }: FoundSection): Section =>
    said.date?.role === 'saved' && times.dating.from !== 'title' ? { ...section, date: null } : section;
  const common: TableSchema = {
    place,
    profile: table.region.profile?.name ?? null,
    pastedColumn: table.pastedColumn,
    span: [table.region.from, table.region.to],
    layout: layoutOf(table),
    groups: table.groups.map(plainGroup),
    unread: unreadColumns(table),
    sections: sections.map(plainSection),
    skipped: [...table.rows.skipped].map(([why, rows]) => ({ why, rows: runsOf(rows) })),
    faults: [...raggedRows(context), ...doubtedVix, ...(rules.kind === 'trades' ? unheldRows(context) : [])],
    carried,
    decimals,
    strikes: rules.strikes,
    root: rules.root,
    ...times,
    evidence: evidence.remarks,
  };
  if (rules.kind === 'trades')
    return { schema: { kind: 'trades', ...common, ...inferPositions(context, seen, decimals) }, order };

  const previewBy = (schema: QuoteSchema): Preview => {
    const read = quoteReader(schema);
    return (some) => some.map((each) => read(readerOf(each, decimals)));
  };
  const figures = inferFigures(context, seen, decimals, previewBy({ kind: 'quotes', ...common, ...AS_PRINTED }));
  const untyped: QuoteSchema = { kind: 'quotes', ...common, ...figures };
  const types = inferTypes(context, seen, previewBy(untyped));
  const schema: QuoteSchema = {
    ...untyped,
    groups: table.groups.map((group, at) => ({ ...common.groups[at], type: types.get(group) ?? group.type })),
    sections: sections.map((section, at) => ({ ...common.sections[at], type: types.get(section) ?? null })),
  };
  return { schema, order };
}
