import { groupBy } from '../../engine/groupBy';
import { median } from '../../engine/math/median';
import { cellAt, hasField, numberAt, type Entry } from '../apply/entries';
import { HIGHEST_DECIMAL_RATE, LOWEST_TENFOLD, sourceOfVol, VOL_FIELDS } from '../apply/quotes';
import type { Field } from '../fields';
import { hasPercentSign, positive } from '../numbers';
import type { QuoteSchema, Quoting } from '../schema';
import { arePricesVols } from './quotedVols';
import { note, warn, type Decimals, type Observation, type TableContext } from './tableContext';
import type { Preview } from './types';

const TITLE_ROWS = 30;

/** Whether blanks arrive as zeros: no cell is blank, and a zero stands where only text could. */
function hasZerosForBlanks({ table: { grid, region, groups, rows } }: TableContext): boolean {
  const start = Math.max(0, region.row - TITLE_ROWS);
  if (grid.slice(start, region.end).some((cells) => cells.includes(null) || cells.includes(''))) return false;
  const texts = (['type', 'root', 'underlying', 'symbol', 'expiry', 'strike'] as const).flatMap(
    (field) => groups[0].columns[field]?.index ?? [],
  );
  const hasZeroText = rows.counted.some((row) => texts.some((column) => grid[row][column] === 0));
  const isUnused = (name: string, index: number): boolean =>
    /^(forward|ask_?iv|ask|t)$/i.test(name) && rows.counted.every((row) => grid[row][region.from + index] === 0);
  return (
    hasZeroText || region.names.some(isUnused) || grid.slice(start, region.row + 1).some((cells) => cells.includes(0))
  );
}

/** The sizes of a field's numbers that are written with no `%`. */
export function bareSizes(entries: readonly Entry[], field: Field, decimals: Decimals): number[] {
  const sizes: number[] = [];
  for (const entry of entries) {
    const value = hasField(entry.group, field) ? numberAt(entry, field, decimals) : null;
    if (value && !hasPercentSign(cellAt(entry, field))) sizes.push(value);
  }
  return sizes;
}

/** A median vol above these is in percent: the highest decimal ones are of VIX options days from expiry. */
export const HIGHEST_DECIMAL_VOL = { SPX: 4, VIX: 12 } as const;

function inferQuoting(
  context: TableContext,
  seen: readonly Observation[],
  decimals: Decimals,
  pricesAreVols: boolean,
  zerosAreBlank: boolean,
): Quoting {
  const { market } = seen[0].contract;
  const has = (field: Field, test: (value: number | null) => unknown = positive): boolean =>
    seen.some((each) => hasField(each.group, field) && test(numberAt(each, field, decimals)));
  const hasPrice = (field: Field, test?: (value: number | null) => unknown): boolean =>
    !pricesAreVols && has(field, test);
  const hasVol = (field: (typeof VOL_FIELDS)[number]): boolean => has(sourceOfVol(field, pricesAreVols));
  const isGiven = (value: number | null): boolean => value !== null;
  const hasOthers = (): boolean => hasPrice('price') || hasVol('askIv') || (zerosAreBlank && hasVol('iv'));
  const tests: readonly (readonly [Quoting['by'], () => boolean])[] = [
    ['bid and ask', () => hasPrice('ask') || (!hasOthers() && (hasPrice('bid', isGiven) || hasPrice('ask', isGiven)))],
    ['price', () => hasPrice('price')],
    ['bid and ask vols', () => hasVol('askIv')],
    ['vol', () => hasVol('iv')],
    ['last', () => has('last')],
  ];
  const by = tests.find(([, test]) => test())?.[0] ?? 'nothing';
  if (by === 'last')
    warn(context, 'There are no bids and asks, so last prices are used, which may be stale.', 'columns');

  const { volUnit } = context.options;
  const inPercent = VOL_FIELDS.filter((field) => {
    const vols = bareSizes(seen, sourceOfVol(field, pricesAreVols), decimals).filter((vol) => vol > 0);
    return vols.length > 0 && (volUnit ? volUnit === 'percent' : median(vols) > HIGHEST_DECIMAL_VOL[market]);
  });
  if (inPercent.length > 0 && !volUnit) note(context, `${market} vols are read as percentages.`, 'volUnit');
  return { by, pricesAreVols, inPercent };
}

function isRateInPercent(
  context: TableContext,
  all: readonly Observation[],
  field: 'rate' | 'dividend',
  decimals: Decimals,
): boolean {
  const titled = (): number[] => (field === 'rate' ? all.flatMap(({ section }) => section.rate || []) : []);
  const sizes = (hasField(all[0].group, field) ? bareSizes(all, field, decimals) : titled()).map(Math.abs);
  const isInPercent = sizes.some((size) => size > HIGHEST_DECIMAL_RATE) && median(sizes) > HIGHEST_DECIMAL_RATE / 2;
  if (isInPercent) note(context, `${field === 'rate' ? 'Rates' : 'Dividend yields'} are read as percentages.`);
  return isInPercent;
}

/** Until this day, Cboe quoted VIX futures at ten times the index. */
const RESCALING = '2007-03-26';

function inferTenfold(context: TableContext, all: readonly Observation[], preview: Preview): string | null {
  const futures = preview(all.filter(({ contract }) => contract.type === 'F' && contract.market === 'VIX'));
  if (
    !futures.some(({ date, price, ask }) => date !== null && date < RESCALING && (price ?? ask ?? 0) >= LOWEST_TENFOLD)
  )
    return null;
  note(context, `VIX futures from before ${RESCALING} were quoted at ten times the index, and are divided by ten.`);
  return RESCALING;
}

export type Figures = Pick<QuoteSchema, 'quoting' | 'zerosAreBlank' | 'ratesInPercent' | 'tenfoldBefore'>;

/** Prices and vols as they are printed, which is how they are first looked at. */
export const AS_PRINTED: Figures = { quoting: {}, zerosAreBlank: false, ratesInPercent: [], tenfoldBefore: null };

/** What each market is quoted by, and in which units. */
export function inferFigures(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
  preview: Preview,
): Figures {
  const zerosAreBlank = hasZerosForBlanks(context);
  const markets = groupBy(
    all.filter(({ contract }) => contract.type !== 'F'),
    ({ contract }) => contract.market,
  );
  const quoting = [...markets].map(([market, seen]) => [
    market,
    inferQuoting(context, seen, decimals, arePricesVols(context, seen, preview), zerosAreBlank),
  ]);
  return {
    quoting: Object.fromEntries(quoting),
    zerosAreBlank,
    ratesInPercent: (['rate', 'dividend'] as const).filter((field) => isRateInPercent(context, all, field, decimals)),
    tenfoldBefore: inferTenfold(context, all, preview),
  };
}
