import { InputError } from '../errors';
import { CLOSE_MINUTE, settlementDate, settlesInMorning } from '../market/calendar';
import { yearsUnder } from '../market/chains';
import type { Expiry, IsoDate, QuoteSet } from '../market/types';
import { chord } from '../math/convexHull';
import { checkNumber, YEARS_TO_EXPIRY } from '../numberRules';
import type { Maturity } from '../surface/markedMarket';
import type { BookSettings, Trade } from './types';

/** A given t within half a minute of a quoted one is that expiry. */
const SAME_TIME = 1e-6;

/** A future settles as the standard option of its day does, whatever its symbol. */
const rootOf = ({ type, root }: Trade): string | null => (type === 'F' ? null : root);

/** The quoted expiry of that day. Morning and afternoon are told apart only where both sides name a root, or both are quoted. */
function listedOn(expiry: IsoDate, trade: Trade, expiries: readonly Expiry[]): Expiry | null {
  const day = settlementDate(expiry);
  const sameDay = expiries.filter((one) => one.expiry !== null && settlementDate(one.expiry) === day);
  const root = rootOf(trade);
  const morning = settlesInMorning(expiry, { underlying: trade.underlying, root });
  return (
    sameDay.find((one) => settlesInMorning(expiry, { underlying: trade.underlying, root: one.root }) === morning) ??
    sameDay.find((one) => root === null || one.root === null) ??
    null
  );
}

/** Quotes may bring a day count of their own. A date between theirs is put on the same count. */
function onQuotesClock(years: number, pairs: readonly (readonly [years: number, t: number])[]): number {
  const next = pairs.findIndex(([own]) => own >= years);
  if (next >= 0) return chord(...(pairs[next - 1] ?? [0, 0]), ...pairs[next], years);
  const [lastYears, lastT] = pairs[pairs.length - 1] ?? [0, 0];
  return lastT + years - lastYears;
}

/** A trade's time to expiry: its own t, else that of the same expiry among the quotes, else from the calendar. */
export function maturityOf(trade: Trade, quotes: QuoteSet | null, settings: BookSettings): Maturity {
  const { market, underlying, expiry } = trade;
  const root = rootOf(trade);
  const expiries = quotes?.expiries.filter((one) => one.market === market) ?? [];
  if (trade.t !== null) {
    const t = checkNumber('t', trade.t, YEARS_TO_EXPIRY);
    const listed = expiries.find((one) => Math.abs(one.t - t) < SAME_TIME) ?? null;
    return { t: listed?.t ?? t, expiry, listed };
  }
  if (expiry === null) throw new InputError('the trade has no expiry; it needs a date, or t in years');
  const listed = listedOn(expiry, trade, expiries);
  if (listed) return { t: listed.t, expiry, listed };

  const { date } = settings;
  if (date === undefined) {
    throw new InputError(
      `expiry is ${expiry}, but no date says when the book is valued; give quotes, or date in options`,
    );
  }
  const minute = (quotes?.date ? quotes.minute : settings.minute) ?? CLOSE_MINUTE;
  const yearsTo = (day: IsoDate, itsRoot: string | null): number =>
    yearsUnder(quotes?.conventions ?? 'desk', date, minute, day, { market, underlying, root: itsRoot });
  const years = yearsTo(expiry, root);
  if (years < 0) throw new InputError(`expiry is ${expiry}, which has already settled on ${date}`);
  const pairs = expiries.flatMap((one) =>
    one.expiry === null ? [] : [[yearsTo(one.expiry, one.root), one.t] as const],
  );
  const t = onQuotesClock(
    years,
    pairs.filter(([own]) => own > 0),
  );
  return { t: checkNumber('t', t, YEARS_TO_EXPIRY), expiry, listed: null };
}
