/** What an option is worth, as a price or a vol. */
export const VALUE_FIELDS: readonly Field[] = ['bid', 'ask', 'bidAsk', 'price', 'last', 'bidIv', 'askIv', 'iv'];
/** A time to expiry, in the order of trust. */
export const TERM_FIELDS: readonly Field[] = ['t', 'years', 'days', 'tenor'];
/** How many contracts are held: in one column, or the long ones apart from the short. */
export const SIZE_FIELDS: readonly Field[] = ['quantity', 'long', 'short'];

const CONTRACT = [
  'symbol',
  'type',
  'underlying',
  'root',
  'date',
  'time',
  'expiry',
  't',
  'years',
  'days',
  'tenor',
] as const;
const PRICES = ['strike', 'moneyness', 'delta', 'bid', 'ask', 'bidAsk', 'price', 'last', 'bidIv', 'askIv'] as const;
const MARKET = ['volume', 'iv', 'forward', 'rate', 'dividend', 'spot', 'spxSpot', 'style', 'settles'] as const;
const POSITION = [
  'quantity',
  'long',
  'short',
  'multiplier',
  'direction',
  'cost',
  'start',
  'realised',
  'assetClass',
  'status',
  'detail',
] as const;

/** What a column can hold. A name that several of them share is settled by the column's values, tried in this order. */
export const FIELDS = [...CONTRACT, ...PRICES, ...MARKET, ...POSITION, 'ignore'] as const;
export type Field = (typeof FIELDS)[number];

/** The fields that bear on a table of quotes. */
export const QUOTE_FIELDS: readonly Field[] = [...CONTRACT, ...PRICES, ...MARKET, 'ignore'];
