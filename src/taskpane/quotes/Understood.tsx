import type { ReactElement } from 'react';
import { formatMinute } from '../../engine/market/calendarDates';
import { counted } from '../../engine/market/remarks';
import type { Expiry, Market, QuoteSet } from '../../engine/market/types';
import type { Tally } from '../../runtime/paneJobs';
import { count, fixed, longDate, percent, sentence } from '../format';
import { daysOf, distinctName, MARKETS } from '../judge/analysis';
import type { Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { usePane, usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Choice } from '../ui/fields';
import { Bullets, Disclosure, Hint, Row, Section } from '../ui/Section';
import { changeQuotes, say } from './actions';
import { valueSaid } from './statements';

function Counts({ tallies }: { tallies: readonly Tally[] }): ReactElement {
  const total = (market: Market): number => tallies.reduce((sum, tally) => sum + tally[market], 0);
  const rows = [{ reason: 'Read', SPX: total('SPX'), VIX: total('VIX') }, ...tallies];
  const shown = ({ reason }: Tally, text: string): ReactElement | string =>
    reason === '' ? <strong>{text}</strong> : text;
  const name = ({ reason }: Tally): string => reason[0]?.toUpperCase().concat(reason.slice(1)) ?? 'Kept';
  const columns: Column<Tally>[] = [
    { header: 'Quotes', cell: (tally) => shown(tally, name(tally)) },
    ...MARKETS.map((market) => ({
      header: market,
      cell: (tally: Tally) => shown(tally, tally[market] ? count(tally[market]) : '–'),
    })),
  ];
  return <DataTable label="Quotes kept and dropped" columns={columns} rows={rows} />;
}

function Expiries({ market, all }: { market: Market; all: readonly Expiry[] }): ReactElement | null {
  const expiries = all.filter((expiry) => expiry.market === market && expiry.used.length > 0);
  if (expiries.length === 0) return null;
  const columns: Column<Expiry>[] = [
    { header: 'Expiry', cell: (expiry) => distinctName(expiry, expiries) },
    { header: 'Days', cell: (expiry) => fixed(daysOf(expiry), 0) },
    {
      header: market === 'SPX' ? 'Forward' : 'Future',
      cell: ({ forward, forwardSource }) => <span title={`From: ${forwardSource}`}>{fixed(forward, 2)}</span>,
    },
    { header: 'Rate', cell: ({ rate }) => percent(rate, 2) },
    { header: 'Kept', cell: ({ used }) => count(used.length) },
  ];
  const span = [expiries[0], expiries[expiries.length - 1]].map((expiry) => fixed(daysOf(expiry), 0)).join(' to ');
  return (
    <Disclosure title={`${market} forwards`} aside={`${counted(expiries.length, 'expiry', 'expiries')}, ${span} days`}>
      <DataTable label={`${market} expiries`} columns={columns} rows={expiries} />
    </Disclosure>
  );
}

/** What the pane made of the quotes: their moment, how many it kept and why not the rest, and each forward. */
export function Understood({ reading, quotes }: { reading: Reading; quotes: QuoteSet }): ReactElement {
  const pane = usePane();
  const excluded = usePaneState(({ setup }) => setup.quotes.excluded);
  const day = usePaneState(({ setup }) => valueSaid(setup.quotes, 'day'));
  const { date, minute, spot, notes, warnings } = quotes;
  const { dates, tallies } = reading;
  const title = date === null ? 'Undated quotes' : `${longDate(date)}, ${formatMinute(minute)} New York`;
  return (
    <>
      <Section title={title} aside={spot !== null && <Hint>SPX {fixed(spot, 2)}</Hint>}>
        {dates.length > 1 && (
          <Choice
            label={`One of ${dates.length} dates`}
            value={dates.includes(day) ? day : ''}
            choices={[['', 'The latest'], ...dates.map((each) => [each, longDate(each)] as const)]}
            onChange={(picked) => void say(pane, 'day', picked)}
          />
        )}
        {warnings.length > 0 && (
          <Callout intent="warning">
            <Bullets items={warnings.map(sentence)} />
          </Callout>
        )}
        <Counts tallies={tallies} />
        {excluded.length > 0 && (
          <Row>
            <ActionButton action={() => changeQuotes(pane, (setup) => ({ ...setup, excluded: [] }))}>
              Put back {counted(excluded.length, 'excluded quote')}
            </ActionButton>
          </Row>
        )}
      </Section>
      {MARKETS.map((market) => (
        <Expiries key={market} market={market} all={quotes.expiries} />
      ))}
      {notes.length > 0 && (
        <Disclosure title="What was inferred" aside={counted(notes.length, 'note')}>
          <Bullets items={notes.map(sentence)} />
        </Disclosure>
      )}
    </>
  );
}
