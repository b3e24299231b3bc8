import type { CheckedQuote } from '../../engine/check/check';
import { REASON } from '../../engine/market/reasons';
import type { Grid } from '../../quotes/cells';
import { noteOf } from './layout';
import { type Fields, tableOf } from './records';

export const CHECK_COLUMNS = [
  'underlying',
  'root',
  'expiry',
  'strike',
  'type',
  'bid',
  'ask',
  'mid',
  'iv',
  'modelPrice',
  'modelIv',
  'gap',
  'volGap',
  'verdict',
  'localPrice',
  'localIv',
  'localGap',
  'localVolGap',
  'suspect',
  'reason',
  'vendorIv',
  'note',
] as const;

const SECOND_SOURCE = 'listed twice; to judge a second source against the first, use CTC.VERIFY';

/** Flat records: every column of the sheet, and each quote's date, t, forward and whether a fit uses it. */
export function checkRecords(rows: readonly CheckedQuote[]): Fields[] {
  return rows.map(({ quote, ...judgement }) => {
    const { raw, type, t, forward, bid, ask, mid, iv, used, reason } = quote;
    const { date, underlying, root, expiry, strike } = raw;
    const note = noteOf(judgement.note, reason === REASON.duplicate && SECOND_SOURCE) ?? '';
    return {
      date,
      underlying,
      root,
      expiry,
      strike,
      type,
      t,
      forward,
      bid,
      ask,
      mid,
      iv,
      ...judgement,
      note,
      used,
      reason,
    };
  });
}

export function checkTable(rows: readonly CheckedQuote[]): Grid {
  return tableOf(CHECK_COLUMNS, checkRecords(rows));
}
