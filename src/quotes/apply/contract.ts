import type { RawQuote } from '../../engine/market/types';
import type { Cell } from '../cells';
import type { Field } from '../fields';
import { positive, within } from '../numbers';
import type { ColumnGroup, StrikeUnit, TableSchema } from '../schema';
import { isAtTheMoney, parseDelta } from '../values/deltas';
import { flagOf } from '../values/sides';
import { isVarianceSwap, parseType, parseTypedStrike, type ContractType } from '../values/symbols';
import { foldText, isMissingOrZero, memoize } from '../values/text';
import {
  isEuropean,
  isSmallContract,
  listingOfFuture,
  listingOfRoot,
  marketOf,
  parseListing,
  type Listing,
} from '../values/underlyings';
import { hasField, type EntryReader } from './entries';

/** Which contract an entry is, but for its expiry, and the levels of its underlying. */
export interface Contract extends Pick<
  RawQuote,
  'market' | 'underlying' | 'root' | 'strike' | 'delta' | 'moneyness' | 'forward' | 'spot'
> {
  readonly type: ContractType | 'V' | null;
}

export type ContractRules = Pick<TableSchema, 'strikes' | 'root'> & { readonly kind: 'quotes' | 'trades' };
type Strike = Pick<Contract, 'strike' | 'delta' | 'moneyness'>;

const SPX: Listing = { underlying: 'SPX', root: null };
const POINTS: StrikeUnit = { unit: 'points', divisor: 1 };
const NO_STRIKE: Strike = { strike: null };

/** The field that says where in its smile an option lies. */
export function strikeField(group: ColumnGroup): Field {
  if (hasField(group, 'strike')) return 'strike';
  return (['symbol', 'moneyness', 'delta'] as const).find((field) => hasField(group, field)) ?? 'strike';
}

/** What the row itself says. A root beside an underlying is only a root, since old and adjusted ones are arbitrary. */
function statedListing(reader: EntryReader): Listing | null {
  const named = parseListing(reader.cell('underlying'));
  const rootCell = parseListing(reader.cell('root'));
  const rooted = rootCell ? listingOfRoot(rootCell.root ?? rootCell.underlying) : reader.entry.symbol?.listing;
  if (!named || !rooted) return named ?? rooted ?? null;
  if (marketOf(named.underlying) !== marketOf(rooted.underlying) && isEuropean(rooted.underlying))
    reader.refuse(
      `underlying in ${reader.name} is ${named.underlying}, but its root is ${rooted.root ?? rooted.underlying}`,
    );
  // A symbol of another product, such as XSP under SPX, must not pass for the underlying's own.
  const isSmall = rooted.underlying !== named.underlying && isSmallContract(rooted.underlying);
  return { underlying: named.underlying, root: rooted.root ?? named.root ?? (isSmall ? rooted.underlying : null) };
}

function readType(
  reader: EntryReader,
  { kind }: ContractRules,
  besideStrike: ContractType | undefined,
): Contract['type'] {
  const { symbol, group, section } = reader.entry;
  const cell = reader.cell('type');
  const own = parseType(cell) ?? (kind === 'trades' && isVarianceSwap(cell) ? 'V' : null);
  if (own === null && !isMissingOrZero(cell) && !symbol) reader.refuseCell('type', 'C, P or F');
  if (own && symbol && own !== symbol.type)
    reader.refuse(`type in ${reader.name} is ${own}, but its symbol says ${symbol.type}`);
  const stated = own ?? symbol?.type ?? besideStrike;
  return stated ?? (parseType(reader.cell('assetClass')) === 'F' ? 'F' : (group.type ?? section.type));
}

export const isRatio = (value: number, other: number, ratio: number): boolean =>
  Math.abs(value / other / ratio - 1) < 1e-6;

/** A strike that its symbol shows to be in thousandths is the symbol's, whatever the table's unit. */
function checkedStrike(reader: EntryReader, strike: number, divisor: number): number {
  const bySymbol = reader.entry.symbol?.strike;
  if (bySymbol && isRatio(strike, bySymbol, 1000)) return bySymbol;
  if (bySymbol && !isRatio(strike, bySymbol, 1) && !isRatio(strike, bySymbol, 1e-3))
    reader.refuse(`strike in ${reader.name} is ${strike}, but its symbol says ${bySymbol}`);
  return strike / divisor;
}

function byDelta(reader: EntryReader, unit: StrikeUnit & { unit: 'delta' }, type: Contract['type']): Strike {
  const field = strikeField(reader.entry.group);
  if (isAtTheMoney(reader.cell(field))) return { strike: null, moneyness: { ratio: 1, of: 'forward' } };
  const label = parseDelta(reader.cell(field));
  const value = label?.delta ?? (reader.optional(field) ?? 0) / unit.divisor;
  if (!(value !== 0 && Math.abs(value) < 1)) {
    reader.refuseCell(field, 'a delta');
    return NO_STRIKE;
  }
  const isPut = label?.isSided || value < 0 ? value < 0 : (type ?? unit.side) === 'P';
  return { strike: null, delta: isPut ? -Math.abs(value) : value };
}

function byMoneyness(reader: EntryReader, ratio: number, unit: StrikeUnit & { unit: 'moneyness' }): Strike {
  const forward = positive(reader.optional('forward'));
  const spot = positive(reader.optional('spot')) ?? unit.spot ?? reader.entry.section.spot;
  const level = (unit.of === 'spot' ? (spot ?? forward) : forward) ?? unit.level;
  if (level === null) return { strike: null, moneyness: { ratio, of: unit.of } };
  return { strike: Number((ratio * level).toPrecision(12)) };
}

function readStrike(reader: EntryReader, unit: StrikeUnit, typed: number | undefined, type: Contract['type']): Strike {
  if (type === 'F') return NO_STRIKE;
  if (unit.unit === 'delta') return byDelta(reader, unit, type);
  const field = strikeField(reader.entry.group);
  const given = positive(reader.optional(field)) ?? typed ?? reader.entry.symbol?.strike ?? null;
  if (given === null) {
    reader.refuseCell(field, field === 'symbol' ? 'an option symbol' : 'a number above 0');
    return NO_STRIKE;
  }
  const strike = checkedStrike(reader, given, unit.divisor);
  return unit.unit === 'moneyness' ? byMoneyness(reader, strike, unit) : { strike };
}

/** A level of the entry's underlying: its forward or spot, or else a future's price or an option's strike. */
export function levelOf(reader: EntryReader, { type, strike }: Pick<Contract, 'type' | 'strike'>): number | null {
  const first = (...fields: readonly Field[]): number | null =>
    fields.reduce<number | null>((level, field) => level ?? positive(reader.optional(field)), null);
  return first('forward', 'spot') ?? (type === 'F' ? first('price', 'last', 'ask') : strike);
}

function listingByRule(reader: EntryReader, contract: Pick<Contract, 'type' | 'strike'>): Listing {
  const rule = reader.entry.section.underlying;
  if (rule.by === 'table') return rule.listing;
  const level = levelOf(reader, contract);
  if (level === null || rule.by === 'nothing' || (rule.by === 'other rows' && !within(level, rule.levels)))
    reader.refuse(`${reader.name} does not name its underlying`);
  if (rule.by === 'level') return { underlying: (level ?? Infinity) < rule.lowestSpx ? 'VIX' : 'SPX', root: null };
  return rule.by === 'other rows' ? rule.listing : { underlying: '', root: null };
}

/** `17 Mar 2023 (PM)`, but not `17 Mar 2023 4:00 PM`. */
const settlesBeside = memoize((cell: Cell | undefined): string | undefined =>
  typeof cell === 'string' && !cell.includes(':')
    ? /\b[ap]m\W*$/i.exec(cell)?.[0].slice(0, 2).toLowerCase()
    : undefined,
);

/** Under such a header, 1 is a morning settlement and 0 an afternoon one. */
export const isMorningFlag = (header: string): boolean => /^am.?settle/i.test(header);

/** `am` or `pm`, where the row has a column for it. */
function settlesByColumn(reader: EntryReader): string | undefined {
  const column = reader.entry.group.columns.settles;
  if (!column) return undefined;
  const cell = reader.cell('settles');
  const isMorning = isMorningFlag(column.header) ? flagOf(cell) : null;
  if (isMorning !== null) return isMorning ? 'am' : 'pm';
  return /^[ap](?=m?$)/.exec(foldText(String(cell)))?.[0].concat('m');
}

function rootOfOption(reader: EntryReader, underlying: string, given: Listing | null): string | null {
  if (given?.underlying === underlying) return given.root;
  if (underlying !== 'SPX') return null;
  const { symbol, section } = reader.entry;
  const settles = symbol?.settles ?? settlesByColumn(reader) ?? settlesBeside(reader.cell('expiry')) ?? section.settles;
  return settles ? (settles === 'am' ? 'SPX' : 'SPXW') : null;
}

export function readContract(reader: EntryReader, rules: ContractRules): Contract {
  const { section } = reader.entry;
  const stated = statedListing(reader);
  const unit = rules.strikes[stated?.underlying ?? ''] ?? POINTS;
  const cell = reader.cell('strike');
  const mayBeTyped = unit.unit !== 'delta' && typeof cell === 'string' && /[cp]/i.test(cell);
  const typed = mayBeTyped ? parseTypedStrike(cell) : null;
  const type = readType(reader, rules, typed?.type);
  const { strike, delta, moneyness } = readStrike(reader, unit, typed?.strike, type);
  const listed = stated ?? (type === 'V' ? SPX : listingByRule(reader, { type, strike }));
  const { underlying, root } = type === 'F' ? listingOfFuture(listed) : listed;
  const market = marketOf(underlying);
  const isTitled = section.levelsOf.includes(underlying);
  const spot =
    positive(reader.optional('spot')) ?? (underlying === 'SPX' ? positive(reader.optional('spxSpot')) : null);
  return {
    market,
    underlying,
    root: root ?? (type === 'C' || type === 'P' || type === null ? rootOfOption(reader, underlying, rules.root) : null),
    type,
    strike,
    delta,
    moneyness,
    forward: positive(reader.number('forward')) ?? (isTitled ? section.forward : null),
    spot: spot ?? (isTitled ? section.spot : null),
  };
}
