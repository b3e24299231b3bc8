/** Price verification: another source's prices or vols against a market. */
import { InputError } from '../errors';
import { readingOf } from '../market/reading';
import { counted } from '../market/remarks';
import type { RawQuote } from '../market/types';
import { outOfTheMoneyType } from '../market/vols';
import { SpxPricer } from '../pricing/spx';
import { VixPricer } from '../pricing/vix';
import type { MarkedMarket } from '../surface/market';
import { positionsOn } from './book';
import { markOf } from './marks';
import { isFailed, orFailure, type Positions } from './positions';
import { warningsOn } from './remarks';
import type { ExpiryBias, FailedTrade, Mark, Trade, Verification } from './types';
import { biasesOf, meanGap, type VerifiedOption, verifiedOption, verify } from './verification';

/**
 * A trade or a quote with a figure to judge. A vol may have no type, and a delta or a moneyness for its strike.
 * `spread` is that of the vendor's own bid and ask prices.
 */
export type VendorPoint = Trade & Pick<RawQuote, 'delta' | 'moneyness'> & { readonly spread?: number };

export interface VerifiedPoint extends Mark {
  /** With its strike and type filled in. */
  readonly trade: VendorPoint;
  /** Null where the vendor gives no price and no vol. */
  readonly verification: Verification | null;
  readonly warnings: readonly string[];
}

export interface VendorReport {
  /** One for each point, in order. */
  readonly rows: readonly (VerifiedPoint | FailedTrade)[];
  readonly biases: readonly ExpiryBias[];
  /** The gaps are means over all options, as an expiry's bias is. */
  readonly total: Pick<ExpiryBias, 'volGap' | 'spreadGap'> & Readonly<Record<'inside' | 'high' | 'low', number>>;
  readonly notes: readonly string[];
}

/** Where the market's quotes had no spread to judge by: half a vol point. */
const USUAL_TOLERANCE = 0.005;
/** A whole chain lists a few very far strikes. Doubts of more than this share of the points are of the table itself. */
const USUAL_DOUBTS = 0.1;

/** A quote as a point of one contract: the mid of its prices, or else of its vols. */
export function pointOfQuote(raw: RawQuote): VendorPoint {
  const { unit, bid, ask, mid, fault } = readingOf(raw);
  const [price, iv] = unit === 'price' ? [mid, null] : [null, mid];
  const spread = price !== null && bid !== null && ask !== null ? ask - bid : undefined;
  return { ...raw, quantity: 1, multiplier: null, price, iv, spread, doubts: fault === '' ? [] : [fault] };
}

/**
 * A delta is taken on the market's smile, so that the vendor's 25-delta vol meets the market's. A date wins over the
 * vendor's own t, since its day count is not the market's.
 */
function placed(given: VendorPoint, market: MarkedMarket, positions: Positions): VendorPoint {
  const point = given.expiry !== null && market.date !== null ? { ...given, t: null } : given;
  const { type, strike, delta, moneyness } = point;
  if (point.problem !== null || (type !== null && strike !== null) || type === 'F') return point;
  const { t } = positions.expiryOf(point);
  const pricer = point.market === 'SPX' ? new SpxPricer(market, { t }) : new VixPricer(market, { t });
  const [{ forward }, scale] = [pricer.terms(), positions.scaleOf(point)];
  const relative = moneyness ?? (delta === undefined ? null : { delta });
  const inPoints = strike ?? (relative && scale * pricer.strikeOf(relative));
  if (inPoints === null) throw new InputError('the option has no strike');
  const side = delta === undefined ? outOfTheMoneyType(inPoints, scale * forward) : delta < 0 ? 'P' : 'C';
  return { ...point, strike: inPoints, type: type ?? side };
}

/** @param tolerance how far in vol a point may lie from the market, in place of half the spread */
export function verifyVendor(
  market: MarkedMarket,
  points: readonly VendorPoint[],
  { tolerance }: { readonly tolerance?: number } = {},
): VendorReport {
  const positions = positionsOn(market, points, null, { tolerance });
  const options: VerifiedOption[] = [];
  const rows = points.map((point) =>
    orFailure(point, (): VerifiedPoint => {
      const position = positions.of(placed(point, market, positions));
      const own = markOf(position, positions.market);
      const mark = { ...own, spread: Math.max(own.spread ?? 0, point.spread ?? 0) || null };
      const allowed = tolerance ?? (mark.spread === null ? USUAL_TOLERANCE : undefined);
      const verification = verify(position, positions.market, mark, allowed);
      options.push(...verifiedOption(position, mark, verification));
      return { trade: position.trade, ...mark, verification, warnings: position.warnings };
    }),
  );
  const judged = rows.flatMap((row) => (!isFailed(row) && row.verification?.verdict ? [row] : []));
  const [inside, high, low] = ['inside', 'high', 'low'].map(
    (verdict) => judged.filter(({ verification }) => verification?.verdict === verdict).length,
  );
  const count = (what: (row: VerifiedPoint) => boolean): number => judged.filter(what).length;
  const [unjudged, spreadless] = [rows.length - judged.length, count(({ spread }) => spread === null)];
  const unquoted = count(({ basis }) => basis === 'extrapolated' || basis === 'model');
  const doubtful = count(({ warnings }) => warnings.length > 0);
  const otherDay = points.find(({ date }) => date !== null && market.date !== null && date !== market.date)?.date;
  const notes = [
    `Of ${counted(judged.length, 'point')}: ${inside} inside, ${high} high, ${low} low.`,
    ...(doubtful > USUAL_DOUBTS * judged.length ? warningsOn(judged, 'point') : []),
    otherDay && `The vendor's figures are of ${otherDay}, and the market of ${market.date}.`,
    unjudged > 0 && `${counted(unjudged, 'point')} could not be judged.`,
    unquoted > 0 && `At ${counted(unquoted, 'point')} beyond the quotes, the market is itself an estimate.`,
    spreadless > 0 && tolerance === undefined && `With no spread to go by, the tolerance is ${USUAL_TOLERANCE} in vol.`,
  ];
  const total = { volGap: meanGap(options, 'volGap'), spreadGap: meanGap(options, 'spreadGap'), inside, high, low };
  return { rows, biases: biasesOf(options), total, notes: notes.filter((note) => typeof note === 'string') };
}
