/** Reasons to think that the quotes read are not the ones meant. Each is put to the user before anything is written. */
import { counted, listed } from '../../engine/market/remarks';
import type { Market } from '../../engine/market/types';
import { bottomOf, describeArea, toSheetEnd } from '../areas';
import { count, longDate } from '../format';
import type { QuoteSetup } from '../setup/format';
import type { Reading } from '../state/types';
import { digestOf, rowCount } from './digests';
import { sheetsOf } from './find';
import { doubtfulRows, recordOf, withRecord } from './records';
import { describeQuotes, isSample } from './source';
import { ANY_PASTE, basisOf, describeStatements, statementsOn, withoutStatements, withStatement } from './statements';

export interface Doubt {
  readonly title: string;
  readonly text: string;
  /** The safest first. One that does not settle the doubt stops the action, for the user to look. */
  readonly choices: readonly { readonly label: string; readonly settle?: (setup: QuoteSetup) => QuoteSetup }[];
}

type Check = (setup: QuoteSetup, reading: Reading) => Doubt[];

const MOST_ACCEPTED = 50;
const LOOK = { label: 'Show the quotes' };

function accepting(...keys: string[]): (setup: QuoteSetup) => QuoteSetup {
  return (setup) => ({ ...setup, accepted: [...setup.accepted.slice(-MOST_ACCEPTED), ...keys] });
}

const leftovers: Check = (setup, { ticked }) =>
  ticked.flatMap((table) => {
    const rows = doubtfulRows(recordOf(setup, table), table);
    if (rows === '') return [];
    const { seen, area } = table;
    const span = `${count(seen.bottom - rowCount(rows) + 1)} to ${count(seen.bottom)}`;
    return {
      title: 'Rows left from an earlier paste?',
      text: `Rows ${span} of ${area.sheet} are as they were, though the rows above them have changed.`,
      choices: [
        { label: 'Leave them out', settle: (now) => withRecord(now, table, { seen, leftovers: rows }) },
        { label: 'They are current', settle: (now) => withRecord(now, table, { seen, leftovers: '' }) },
        { label: 'Never ask', settle: (now) => withRecord(now, table, { seen, leftovers: '', isFeed: true }) },
      ],
    };
  });

const cutSelections: Check = (setup, { cutShort, found }) =>
  cutShort.flatMap((area) => {
    const key = `cut ${digestOf([area, found.map(({ seen }) => seen.rows)])}`;
    if (setup.accepted.includes(key)) return [];
    const extend = (now: QuoteSetup): QuoteSetup => ({
      ...now,
      selections: now.selections.map((each) => (describeArea(each) === describeArea(area) ? toSheetEnd(each) : each)),
    });
    return {
      title: 'The table goes on under the selection',
      text: `The selection ends at row ${count(bottomOf(area))} of ${area.sheet}, and the next row is not empty.`,
      choices: [
        { label: 'Read to the end', settle: extend },
        { label: 'Keep the selection', settle: accepting(key) },
      ],
    };
  });

const strayTables: Check = (setup, reading) => {
  // Unknown cells may be the user's own working sheet, which changes all day.
  const keyOf = ({ kind, seen }: Reading['strays'][number]): string =>
    `stray ${kind === 'unknown' ? seen.headers : digestOf(seen.rows)}`;
  const strays = reading.strays.filter((table) => !setup.accepted.includes(keyOf(table)));
  if (strays.length === 0) return [];
  const [first] = strays;
  const { sheet } = first.area;
  const read = (now: QuoteSetup): QuoteSetup => ({
    ...(first.kind === 'unknown' ? withRecord(now, first, { use: true }) : now),
    scope: now.scope === 'selection' ? 'sheet' : now.scope,
    // Beside one market it may well be the other.
    sheets: marketsIn(reading).length === 1 ? [...sheetsOf(reading.used), sheet] : [sheet],
    selections: [],
  });
  const what = first.kind === 'unknown' ? 'has headers that CTC does not know' : 'holds quotes that are not being read';
  const instead = reading.used.length > 0 ? ` The pane has ${describeQuotes(reading)} instead.` : '';
  return [
    {
      title: 'Which table is meant?',
      text: `${describeArea(first.area)} ${what}.${instead}`,
      choices: [
        { label: `Read ${sheet}`, settle: read },
        { label: 'Pass it over', settle: accepting(...strays.map(keyOf)) },
      ],
    },
  ];
};

const staleStatements: Check = (setup, reading) => {
  const stale = statementsOn(setup, reading).filter(({ isStale }) => isStale);
  if (stale.length === 0) return [];
  const keeping = (always: boolean) => (now: QuoteSetup) =>
    stale.reduce(
      (rest, each) => withStatement(rest, each, always ? ANY_PASTE : basisOf(reading, each.subject, each.table)),
      now,
    );
  const question = stale.length === 1 ? 'Does it still hold?' : 'Do they still hold?';
  return [
    {
      title: 'The quotes have changed',
      text: `For an earlier paste you set ${describeStatements(stale)}. ${question}`,
      choices: [
        { label: 'Forget', settle: (now) => withoutStatements(now, stale) },
        { label: 'Keep', settle: keeping(false) },
        { label: 'Always keep', settle: keeping(true) },
      ],
    },
  ];
};

export function marketsIn({ quotes }: Reading): Market[] {
  return [...new Set(quotes?.expiries.filter(({ used }) => used.length > 0).map(({ market }) => market))];
}

const missingMarket: Check = (setup, reading) => {
  const [present, ...others] = marketsIn(reading);
  if (present === undefined || others.length > 0 || isSample(reading)) return [];
  const missing = present === 'SPX' ? 'VIX' : 'SPX';
  const key = `no ${missing} ${reading.quotes?.date}`;
  const ofOtherDays = reading.ticked.filter(
    (table) => !reading.used.includes(table) && table.markets.includes(missing),
  );
  if (setup.accepted.includes(key) || (ofOtherDays.length === 0 && !setup.last?.markets.includes(missing))) return [];
  const why =
    ofOtherDays.length > 0
      ? `The ${missing} quotes in ${listed(sheetsOf(ofOtherDays))} are of another of the ${counted(reading.dates.length, 'date')}.`
      : 'The quotes that you last used had some.';
  return [
    {
      title: `No ${missing} quotes`,
      text: `There is no usable ${missing} quote among ${describeQuotes(reading)}. ${why}`,
      choices: [LOOK, { label: `Use ${present} alone`, settle: accepting(key) }],
    },
  ];
};

const earlierDay: Check = ({ last, said, accepted }, reading) => {
  const date = reading.quotes?.date;
  if (!date || !last?.date || date >= last.date || said.day || isSample(reading)) return [];
  const key = `back to ${date} from ${last.date}`;
  if (accepted.includes(key)) return [];
  return [
    {
      title: 'These quotes are older',
      text: `You last used quotes of ${longDate(last.date)}, and the pane now has ${describeQuotes(reading)}.`,
      choices: [LOOK, { label: 'Use the older quotes', settle: accepting(key) }],
    },
  ];
};

/** About the tables themselves, whichever of their days are wanted. */
export const doubtsOfTables: Check = (setup, reading) =>
  [strayTables, cutSelections, leftovers, staleStatements].flatMap((check) => check(setup, reading));

/** Those, and how the day to be fitted differs from the last. */
export const doubtsOfDay: Check = (setup, reading) =>
  [doubtsOfTables, missingMarket, earlierDay].flatMap((check) => check(setup, reading));
