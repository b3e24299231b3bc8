/** What the user has said of one paste, such as its date. Each statement knows what it was said of. */
import type { QuoteOption } from '../../quotes/options';
import { describeArea } from '../areas';
import type { QuoteSetup, Statements } from '../setup/format';
import type { FoundTable, Reading } from '../state/types';
import { digestOf } from './digests';
import { recordOf, withRecord } from './records';

/** An option of the reader's, or the `day` to fit, of several. */
export type Subject = QuoteOption | 'day';

export interface Statement {
  readonly subject: Subject;
  /** `null` for one about all the tables. */
  readonly table: FoundTable | null;
  readonly value: string;
  /** Whether what it was said of has changed since. */
  readonly isStale: boolean;
}

/** In place of a digest, for a statement that holds whatever is pasted. */
export const ANY_PASTE = 'any';

function statementsAbout(setup: QuoteSetup, table: FoundTable | null): Statements {
  return table ? recordOf(setup, table).said : setup.said;
}

/** A digest of what a statement rests on. What a column holds lasts as long as the headers do. */
export function basisOf({ ticked }: Reading, subject: Subject, table: FoundTable | null): string {
  if (table && subject === 'columns') return table.seen.headers;
  return digestOf((table ? [table] : ticked).map(({ seen }) => seen.rows));
}

/** Empty where the user has said nothing. */
export function valueSaid(setup: QuoteSetup, subject: Subject, table: FoundTable | null = null): string {
  return statementsAbout(setup, table)[subject]?.value ?? '';
}

/** Every value said of one table, or of all, by subject. */
export function valuesSaid(setup: QuoteSetup, table: FoundTable | null): Record<string, string> {
  return Object.fromEntries(Object.entries(statementsAbout(setup, table)).map(([key, { value }]) => [key, value]));
}

/** An empty value takes the statement back. */
export function withStatement(
  setup: QuoteSetup,
  { subject, table, value }: Omit<Statement, 'isStale'>,
  givenFor: string | null,
): QuoteSetup {
  const entries = Object.entries({ ...statementsAbout(setup, table), [subject]: { value, givenFor } });
  const said = Object.fromEntries(entries.filter(([, statement]) => statement.value !== ''));
  return table ? withRecord(setup, table, { said }) : { ...setup, said };
}

export function withoutStatements(setup: QuoteSetup, statements: readonly Statement[]): QuoteSetup {
  return statements.reduce((rest, statement) => withStatement(rest, { ...statement, value: '' }, null), setup);
}

/** All that bears on the ticked tables. */
export function statementsOn(setup: QuoteSetup, reading: Reading): Statement[] {
  return [null, ...reading.ticked].flatMap((table) =>
    Object.entries(statementsAbout(setup, table)).map(([key, { value, givenFor }]) => {
      const subject = key as Subject;
      const isStale = givenFor !== ANY_PASTE && givenFor !== basisOf(reading, subject, table);
      return { subject, table, value, isStale };
    }),
  );
}

/** `spot 5000, date 2023-02-15 for VIX!A1:G21`. */
export function describeStatements(statements: readonly Statement[]): string {
  return statements
    .map(({ subject, table, value }) => `${subject} ${value}${table ? ` for ${describeArea(table.area)}` : ''}`)
    .join(', ');
}
