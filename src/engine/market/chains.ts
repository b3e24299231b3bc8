import { compareCodes } from '../compareCodes';
import { DAYS_PER_YEAR } from '../curves';
import { groupBy } from '../groupBy';
import { median, medianOfGiven } from '../math/median';
import {
  CLOSE_MINUTE,
  isMonthlyExpiry,
  MINUTES_PER_YEAR,
  settlementDate,
  settlesInMorning,
  yearsToSettlement,
} from './calendar';
import { daysBetween, formatMinute } from './calendarDates';
import type { Reading } from './reading';
import { REASON } from './reasons';
import { counted, expiryName, listed, type Remarks } from './remarks';
import type { Conventions, IsoDate, Market, RawQuote } from './types';

/** A raw quote on its way into a quote set. */
export interface Row {
  raw: RawQuote;
  readonly reading: Reading;
  /** Why it takes no part in its market at all, or `''`. */
  setAside: string;
}

/** The rows of one market that settle at one moment. */
export interface Chain {
  readonly market: Market;
  readonly root: string | null;
  readonly expiry: IsoDate | null;
  /** 0 or less once it has settled. */
  readonly t: number;
  /** Whole calendar days to settlement. */
  readonly days: number;
  readonly rows: readonly Row[];
}

/** Given times of one expiry that lie closer than this, in years, are one time: rows stamped a moment apart. */
const SAME_TIME = 120 / MINUTES_PER_YEAR;
/** Markets stamped further apart than this, in minutes, are not one snapshot. */
const SAME_SNAPSHOT = 30;

/** Each market's time of day: the middle of its rows' stamps, and 16:00 with none. */
function quoteMinutes(rows: readonly Row[], { notes, warnings }: Remarks): Record<Market, number> {
  const stamp = (market: Market): number | null =>
    medianOfGiven(rows.map(({ raw, setAside }) => (raw.market === market && setAside === '' ? raw.minute : null)));
  const minutes = { SPX: stamp('SPX') ?? CLOSE_MINUTE, VIX: stamp('VIX') ?? CLOSE_MINUTE };
  const has = (market: Market): boolean => rows.some(({ raw }) => raw.market === market);
  if (!has('SPX')) minutes.SPX = minutes.VIX;
  if (!has('VIX')) minutes.VIX = minutes.SPX;
  if (Math.abs(minutes.SPX - minutes.VIX) > SAME_SNAPSHOT) {
    warnings.push(
      `The SPX quotes are of ${formatMinute(minutes.SPX)} and the VIX quotes of ${formatMinute(minutes.VIX)}, so the market may have moved between them.`,
    );
  } else if (rows.some(({ raw }) => raw.t === null)) {
    notes.push(`Quotes are taken as of ${formatMinute(minutes.SPX)} New York time.`);
  }
  return minutes;
}

function seriesKey({ market, underlying, root, expiry, t, type }: RawQuote): string {
  return `${market}|${underlying}|${root}|${expiry}|${t === null}|${type === 'F'}`;
}

/** Rows of one key settle together, whatever their roots: SPXW and SPXPM, or VIX and its future VX. */
function settlementKey(raw: RawQuote): string {
  const { market, expiry, t, type } = raw;
  if (expiry === null) return `${market}||${market === 'SPX' && type !== 'F' ? raw.root : ''}`;
  const series = type === 'F' ? { underlying: raw.underlying, root: null } : raw;
  return `${market}|${settlementDate(expiry)}|${settlesInMorning(expiry, series)}|${t === null}`;
}

function splitByGivenTime(rows: Row[]): Row[][] {
  const byTime = [...groupBy(rows, ({ raw }) => raw.t ?? 0)].sort(([left], [right]) => left - right);
  const tolerance = rows[0].raw.expiry === null ? 0 : SAME_TIME;
  const clusters: Row[][][] = [];
  byTime.forEach(([t, group], i) => {
    if (i > 0 && t - byTime[i - 1][0] <= tolerance) clusters[clusters.length - 1].push(group);
    else clusters.push([group]);
  });
  return clusters.map((cluster) => cluster.flat());
}

/** Years to settlement under either conventions. The paper counts whole days, one less for an SPX morning. */
export function yearsUnder(
  conventions: Conventions,
  date: IsoDate,
  minute: number,
  expiry: IsoDate,
  series: Pick<RawQuote, 'market' | 'underlying' | 'root'>,
): number {
  if (conventions === 'desk') return yearsToSettlement({ date, minute }, expiry, series);
  const morning = series.market === 'SPX' && settlesInMorning(expiry, series);
  return (daysBetween(date, settlementDate(expiry)) - (morning ? 1 : 0)) / DAYS_PER_YEAR;
}

function chainOf(rows: Row[], date: IsoDate | null, minutes: Record<Market, number>, conventions: Conventions): Chain {
  const { raw } = rows.find((row) => row.raw.type !== 'F') ?? rows[0];
  const { market, expiry } = raw;
  const root = raw.type === 'F' ? null : raw.root;
  const dated = date !== null && expiry !== null;
  const t =
    dated && raw.t === null
      ? yearsUnder(conventions, date, minutes[market], expiry, { ...raw, root })
      : median(rows.map((row) => row.raw.t ?? 0));
  const days = dated ? daysBetween(date, settlementDate(expiry)) : Math.round(t * DAYS_PER_YEAR);
  return { market, root, expiry, t, days, rows };
}

/** Of two rows for one option: the later, then the one that makes a market, then the first. */
function supersedes(row: Row, other: Row): boolean {
  const later = (row.raw.minute ?? 0) - (other.raw.minute ?? 0);
  return later !== 0 ? later > 0 : row.reading.fault === '' && other.reading.fault !== '';
}

/** Sets aside all but one row of each option, and counts those that differ from the one kept for no reason. */
function dropDuplicates(rows: readonly Row[]): number {
  const kept = { C: new Map<number, Row>(), P: new Map<number, Row>(), F: new Map<number, Row>() };
  const untyped = new Map<number, Row>();
  let conflicts = 0;
  for (const row of rows) {
    const { type, strike } = row.raw;
    if (row.setAside !== '' || (type !== 'F' && strike === null)) continue;
    const byStrike = type === null ? untyped : kept[type];
    const key = type === 'F' ? 0 : (strike ?? 0);
    const other = byStrike.get(key);
    if (other && row.reading.mid !== other.reading.mid && row.raw.minute === other.raw.minute) conflicts++;
    if (other && !supersedes(row, other)) row.setAside = REASON.duplicate;
    else {
      if (other) other.setAside = REASON.duplicate;
      byStrike.set(key, row);
    }
  }
  return conflicts;
}

/** Sorts rows that have a time to expiry into chains: SPX first, then VIX, each in rising order of t. */
export function chainsOf(
  rows: readonly Row[],
  date: IsoDate | null,
  conventions: Conventions,
  remarks: Remarks,
): { chains: Chain[]; minute: number } {
  const { notes, warnings } = remarks;
  const series = groupBy(rows, ({ raw }) => seriesKey(raw)).values();
  const groups = [...groupBy(series, ([{ raw }]) => settlementKey(raw)).values()].flatMap((group) =>
    splitByGivenTime(group.flat()),
  );
  const conflicted = new Set<readonly Row[]>(groups.filter((group) => dropDuplicates(group) > 0));
  const minutes = quoteMinutes(rows, remarks);
  const chains = groups
    .map((group) => chainOf(group, date, minutes, conventions))
    .sort((left, right) => compareCodes(left.market, right.market) || left.t - right.t);

  const conflicting = chains.filter((chain) => conflicted.has(chain.rows));
  if (conflicting.length > 0) {
    warnings.push(
      `Options of ${listed(conflicting.map(expiryName))} are listed more than once at different prices, and the first of each is kept. If they are SPX and SPXW, add a root column. To judge a second source, use CTC.VERIFY.`,
    );
  }
  const assumed = chains.filter(
    ({ root, expiry, rows: [{ raw }] }) =>
      raw.underlying === 'SPX' && raw.t === null && root === null && expiry !== null && isMonthlyExpiry(expiry),
  );
  if (assumed.length > 0) {
    notes.push(
      `With no root, ${counted(assumed.length, 'monthly expiry is', 'monthly expiries are')} taken as SPX, settled at 09:30.`,
    );
  }
  return { chains, minute: minutes.SPX };
}
