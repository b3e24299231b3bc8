import type { Trade } from '../../engine/book/types';
import { contractOf } from '../../engine/market/contracts';
import { isBlankOrZero, isCellError, type Grid } from '../cells';
import type { Field } from '../fields';
import { hasPercentSign, positive } from '../numbers';
import type { TradeSchema } from '../schema';
import { dateOf } from '../values/dates';
import { parseSide } from '../values/sides';
import { parseStamp } from '../values/stamps';
import { foldText, isMissingOrZero } from '../values/text';
import { readContract, type Contract } from './contract';
import { cellsOf, hasField, readersOf, type EntryReader } from './entries';
import { asDecimal } from './quotes';
import { timeReader } from './times';

/** The number of contracts as printed: 1 where no column gives it. */
function readSize(reader: EntryReader): number {
  const { group } = reader.entry;
  if (hasField(group, 'quantity')) {
    const size = reader.number('quantity');
    if (size === null || hasPercentSign(reader.cell('quantity'))) reader.refuseCell('quantity', 'a number');
    return size ?? 0;
  }
  if (!hasField(group, 'long', 'short')) return 1;
  const [long, short] = [reader.number('long'), reader.number('short')];
  if (long === null && short === null) reader.refuse(`${reader.name} has neither a long nor a short quantity`);
  if (long !== null && long < 0) reader.refuseCell('long', 'a number of 0 or more');
  return (long ?? 0) - Math.abs(short ?? 0);
}

function readQuantity(reader: EntryReader, { isQuantitySigned }: TradeSchema): number {
  const size = readSize(reader);
  if (size === 0 || !hasField(reader.entry.group, 'direction')) return size;
  const cell = reader.cell('direction');
  if (isMissingOrZero(cell) && (isQuantitySigned || size < 0)) return size;
  const side = parseSide(cell);
  if (side === null) reader.refuseCell('direction', 'buy or sell');
  else if (side > 0 && size < 0) reader.refuse(`${reader.name} is a purchase of ${size} contracts`);
  return side === -1 ? -Math.abs(size) : size;
}

function readMultiplier(reader: EntryReader): number | null {
  const multiplier = reader.number('multiplier') || null;
  if (multiplier !== null && multiplier < 0) reader.refuseCell('multiplier', 'a number above 0');
  return multiplier ?? reader.entry.symbol?.multiplier ?? null;
}

/** Our own `multiplier` is there to size a contract that is named by its index alone. Any other should be the exchange's. */
function doubtsOf({ entry }: EntryReader, contract: Contract, multiplier: number | null): string[] {
  const { underlying, root, type } = contract;
  const listed = contractOf(contract)?.multiplier[type === 'F' ? 'future' : 'option'];
  if (multiplier === null || type === 'V' || !listed || multiplier === listed) return [];
  const column = entry.group.columns.multiplier;
  const isOurs = column && (column.by === 'option' || foldText(column.header) === 'multiplier');
  if (isOurs && root === null && !entry.symbol) return [];
  return [`The multiplier is read as ${multiplier}, where ${root ?? underlying} has ${listed}.`];
}

function readMark(reader: EntryReader, { arePricesSigned }: TradeSchema): number | null {
  const mark = reader.number('price');
  if (mark !== null && mark < 0 && !arePricesSigned) reader.refuseCell('price', 'a price of 0 or more');
  return positive(arePricesSigned && mark ? Math.abs(mark) : mark);
}

/** A variance swap's strike in vol points, its first day, and the vol that it has realised. */
function swapTerms(reader: EntryReader, { strike }: Contract, schema: TradeSchema): Partial<Trade> {
  const stamp = parseStamp(reader.cell('start'));
  const start = stamp && dateOf(stamp, schema.dating.reading);
  if (start === null && !isMissingOrZero(reader.cell('start'))) reader.refuseCell('start', 'a date');
  const realised = positive(reader.number('realised'));
  return {
    strike: strike !== null && hasPercentSign(reader.cell('strike')) ? Number((100 * strike).toPrecision(12)) : strike,
    start,
    realised: asDecimal(reader, 'realised', realised, schema.inPercent.includes('realised')),
  };
}

function labelsOf({ entry: { cells } }: EntryReader, { labels }: TradeSchema): Trade['labels'] {
  return Object.fromEntries(
    labels.map(({ index, header }) => {
      const cell = cells[index] ?? '';
      const value = isBlankOrZero(cell) ? '' : isCellError(cell) ? cell.error : cell;
      return [header, typeof value === 'number' ? value : String(value).trim()];
    }),
  );
}

/** The headers of the columns that gave the trade's size, sign, type and multiplier. */
function evidenceOf(reader: EntryReader): Trade['evidence'] {
  const { group, symbol } = reader.entry;
  const first = (...fields: readonly Field[]): string | undefined => {
    const column = group.columns[fields.find((field) => !isMissingOrZero(reader.cell(field))) ?? 'ignore'];
    return column && (column.header || `column ${column.index + 1}`);
  };
  const size = first('quantity', 'long', 'short');
  const found = {
    size,
    sign: first('direction') ?? size,
    type: first('type') ?? (symbol ? first('symbol') : first('strike', 'assetClass')),
    multiplier: first('multiplier') ?? (symbol?.multiplier ? first('symbol') : undefined),
  };
  return Object.fromEntries(Object.entries(found).filter(([, header]) => header !== undefined));
}

/** A trade for each row that counts, in order. One that cannot be read whole comes back with its `problem`. */
export function applyTrades(grid: Grid, schema: TradeSchema): Trade[] {
  const readTimes = timeReader(schema);
  return Array.from(readersOf(cellsOf(grid, schema), schema), (reader): Trade => {
    const { row, group } = reader.entry;
    const contract = readContract(reader, schema);
    const { market, underlying, root, strike, type } = contract;
    const { date, expiry, t } = readTimes(reader, contract);
    if (type === null) reader.refuse(`${reader.name} has no type; it must be C, P or F`);
    if (type !== 'V' && hasPercentSign(reader.cell('strike'))) reader.refuseCell('strike', 'a level in points');
    const quantity = readQuantity(reader, schema);
    const multiplier = readMultiplier(reader);
    return {
      source: { table: schema.place.grid, row, column: schema.pastedColumn ?? group.start },
      ...{ market, underlying, root, date, expiry, t, strike, type, quantity, multiplier },
      price: readMark(reader, schema),
      iv: asDecimal(reader, 'iv', positive(reader.optional('iv')), schema.inPercent.includes('iv')),
      cost: Math.abs(reader.optional('cost') ?? 0) || null,
      ...(type === 'V' && swapTerms(reader, contract, schema)),
      labels: labelsOf(reader, schema),
      evidence: evidenceOf(reader),
      doubts: doubtsOf(reader, contract, multiplier),
      problem: reader.problem,
    };
  });
}
