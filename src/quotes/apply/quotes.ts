import type { RawQuote } from '../../engine/market/types';
import type { Grid } from '../cells';
import type { Field } from '../fields';
import { fromPercent, hasPercentSign, positive } from '../numbers';
import type { QuoteSchema, Quoting } from '../schema';
import { readContract, type Contract } from './contract';
import { cellsOf, hasField, readersOf, type EntryReader } from './entries';
import { timeReader } from './times';

type Figures = Pick<RawQuote, 'twoSided' | 'bid' | 'ask' | 'price' | 'bidIv' | 'askIv' | 'iv'>;

export const VOL_FIELDS = ['bidIv', 'askIv', 'iv'] as const;
const PRICE_OF_VOL = { bidIv: 'bid', askIv: 'ask', iv: 'price' } as const;
const BY_PRICE: Quoting = { by: 'price', pricesAreVols: false, inPercent: [] };

/** The field whose column holds a vol. */
export const sourceOfVol = (field: (typeof VOL_FIELDS)[number], pricesAreVols: boolean): Field =>
  pricesAreVols ? PRICE_OF_VOL[field] : field;

/** No rate is higher as a decimal. */
export const HIGHEST_DECIMAL_RATE = 0.25;
/** Ten times VIX's lowest level, and above any that its futures reached in those years. */
export const LOWEST_TENFOLD = 80;

/** A number as a decimal. One written with `%` already is. */
export function asDecimal(
  reader: EntryReader,
  field: Field,
  value: number | null,
  isInPercent: boolean,
): number | null {
  return value !== null && isInPercent && !hasPercentSign(reader.cell(field)) ? fromPercent(value) : value;
}

/** A figure that only stands behind a better one may be any text. */
const figure = (reader: EntryReader, field: Field, isFallback: boolean): number | null =>
  positive(isFallback ? reader.optional(field) : reader.number(field));

/** Where a market has bids and asks, a row without them has none, whatever mid or last price stands beside it. */
function optionFigures(
  reader: EntryReader,
  { by, pricesAreVols, inPercent }: Quoting,
  zerosAreBlank: boolean,
): Figures {
  const [bid, ask] = pricesAreVols ? [null, null] : [reader.number('bid'), reader.number('ask')];
  const hasSpread = bid !== null || ask !== null;
  const price = pricesAreVols ? null : figure(reader, 'price', hasSpread);
  const vol = (field: (typeof VOL_FIELDS)[number], isFallback: boolean): number | null => {
    const source = sourceOfVol(field, pricesAreVols);
    return asDecimal(reader, source, figure(reader, source, isFallback), inPercent.includes(field));
  };
  const hasPrice = hasSpread || price !== null;
  const [bidIv, askIv] = [vol('bidIv', hasPrice), vol('askIv', hasPrice)];
  const isBlankBid = bid === 0 && !positive(ask) && (by !== 'bid and ask' || (zerosAreBlank && askIv !== null));
  const isEmptyMarket = by === 'nothing' && hasField(reader.entry.group, 'ask', 'askIv');
  return {
    twoSided: by === 'bid and ask' || by === 'bid and ask vols' || isEmptyMarket,
    bid: isBlankBid || (bid ?? 0) < 0 ? null : bid,
    ask: positive(ask),
    price: by === 'bid and ask' ? null : (price ?? (by === 'last' ? figure(reader, 'last', false) : null)),
    bidIv,
    askIv,
    iv: vol('iv', hasPrice || askIv !== null),
  };
}

function futureFigures(reader: EntryReader, mayBeTenfold: boolean): Figures {
  const level = (value: number | null): number | null =>
    value !== null && mayBeTenfold && value >= LOWEST_TENFOLD ? Number((value / 10).toPrecision(12)) : value;
  const [bid, ask] = [figure(reader, 'bid', false), figure(reader, 'ask', false)];
  const price = figure(reader, 'price', bid !== null || ask !== null) ?? figure(reader, 'last', false);
  return {
    twoSided: ask !== null,
    bid: level(bid),
    ask: level(ask),
    price: level(price),
    bidIv: null,
    askIv: null,
    iv: null,
  };
}

function readRate(reader: EntryReader, { zerosAreBlank, ratesInPercent }: QuoteSchema): number | null {
  const own = reader.number('rate');
  const rate = (own === 0 && zerosAreBlank ? null : own) ?? reader.entry.section.rate;
  const isInPercent = ratesInPercent.includes('rate');
  if (!isInPercent && Math.abs(rate ?? 0) > HIGHEST_DECIMAL_RATE && !hasPercentSign(reader.cell('rate')))
    reader.refuseCell('rate', 'a decimal as the others are');
  return asDecimal(reader, 'rate', rate, isInPercent);
}

/** Reads an entry as a quote. One that cannot be read whole comes back with its `problem`. */
export function quoteReader(schema: QuoteSchema): (reader: EntryReader) => RawQuote {
  const readTimes = timeReader(schema);
  const { place, pastedColumn, tenfoldBefore } = schema;
  const figuresOf = (reader: EntryReader, { type, market }: Contract, date: string | null): Figures =>
    type === 'F'
      ? futureFigures(reader, market === 'VIX' && date !== null && date < (tenfoldBefore ?? ''))
      : optionFigures(reader, schema.quoting[market] ?? BY_PRICE, schema.zerosAreBlank);
  return (reader) => {
    const { row, group } = reader.entry;
    const contract = readContract(reader, schema);
    const times = readTimes(reader, contract);
    const figures = figuresOf(reader, contract, times.date);
    const rate = readRate(reader, schema);
    const type = contract.type === 'V' ? null : contract.type;
    if (type === null && (figures.ask ?? figures.price ?? figures.bid) !== null) reader.refuseCell('type', 'C, P or F');
    // Spelled out, so that the quotes of a long table share one shape in memory.
    const quote: RawQuote = {
      source: { table: place.grid, row, column: pastedColumn ?? group.start },
      market: contract.market,
      underlying: contract.underlying,
      root: contract.root,
      date: times.date,
      minute: times.minute,
      expiry: times.expiry,
      t: times.t,
      strike: contract.strike,
      type,
      twoSided: figures.twoSided,
      bid: figures.bid,
      ask: figures.ask,
      price: figures.price,
      bidIv: figures.bidIv,
      askIv: figures.askIv,
      iv: figures.iv,
      volume: reader.optional('volume'),
      forward: contract.forward,
      rate,
      spot: contract.spot,
      problem: reader.problem,
    };
    const { delta, moneyness } = contract;
    const dividend = asDecimal(
      reader,
      'dividend',
      reader.optional('dividend'),
      schema.ratesInPercent.includes('dividend'),
    );
    if (delta === undefined && !moneyness && dividend === null) return quote;
    return {
      ...quote,
      ...(delta && { delta }),
      ...(moneyness && { moneyness }),
      ...(dividend !== null && { dividend }),
    };
  };
}

/** Every option and future of a table, in the order of its rows. */
export function applyQuotes(grid: Grid, schema: QuoteSchema): RawQuote[] {
  return Array.from(readersOf(cellsOf(grid, schema), schema), quoteReader(schema));
}
