import type { ReactElement } from 'react';
import { QUOTE_FIELDS, VALUE_FIELDS } from '../../quotes/fields';
import type { ColumnSummary } from '../../quotes/summary';
import { columnLetters, describeArea } from '../areas';
import type { FoundTable, Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { usePane, usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Choice, LABEL_WIDTH } from '../ui/fields';
import { Disclosure, Hint, Section } from '../ui/Section';
import { changeQuotes, setColumn } from './actions';
import { OptionField } from './OptionField';
import { mappedField } from './options';
import { columnsOf, summaryOf } from './read';
import { Schema } from './Schema';
import { describeStatements, statementsOn, withoutStatements } from './statements';

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);
const MEANINGS = [
  ...QUOTE_FIELDS,
  ...['call', 'put'].flatMap((side) => [...VALUE_FIELDS, 'volume'].map((field) => side + capitalised(field))),
];

/** `call bid iv` for `callBidIv`. */
function inWords(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function fieldName({ field, side }: ColumnSummary): string {
  if (field === null) return 'not read';
  return side === null ? field : (side === 'C' ? 'call' : 'put') + capitalised(field);
}

function ColumnTable({ table, columns }: { table: FoundTable; columns: readonly ColumnSummary[] }): ReactElement {
  const pane = usePane();
  const setup = usePaneState((state) => state.setup.quotes);
  const letters = ({ index }: ColumnSummary): string =>
    table.area.columns === 1 ? String(index + 1) : columnLetters(table.area.column + index);
  const layout: Column<ColumnSummary>[] = [
    {
      header: 'Column',
      width: LABEL_WIDTH,
      cell: (column) => `${letters(column)} · ${column.header}`,
    },
    {
      header: 'Read as',
      words: true,
      cell: (column) => {
        const mapped = mappedField(setup, table, column.index);
        const automatic = mapped === '' ? `${inWords(fieldName(column))} (auto)` : 'Auto';
        return (
          <Choice
            bare
            label={`Column ${letters(column)} of ${describeArea(table.area)}`}
            value={mapped}
            choices={[['', automatic], ...MEANINGS.map((field) => [field, inWords(field)] as const)]}
            onChange={(field) => void setColumn(pane, table, column.index, field)}
          />
        );
      },
    },
  ];
  return <DataTable label={`Columns of ${describeArea(table.area)}`} columns={layout} rows={columns} />;
}

function OneTable({ reading, table, name }: { reading: Reading; table: FoundTable; name: string }): ReactElement {
  const summary = summaryOf(reading, table);
  return (
    <>
      <Disclosure title={`Columns and date${name}`} aside={table.markets.join(', ')}>
        <ColumnTable table={table} columns={columnsOf(reading, table)} />
        {(['date', 'time', 'underlying', 'volUnit', 'dateOrder', 'decimal'] as const).map((option) => (
          <OptionField key={option} option={option} table={table} unset="Auto" />
        ))}
      </Disclosure>
      {summary && (
        <Schema title={`Schema${name}`} summary={summary} range={describeArea(reading.ranges[summary.grid].area)} />
      )}
    </>
  );
}

/** Lets the user overrule the reader: on the day's facts, and on each table's columns. */
export function Corrections({ reading }: { reading: Reading }): ReactElement {
  const tables = reading.used.filter(({ kind }) => kind !== 'rates');
  const pane = usePane();
  const setup = usePaneState((state) => state.setup.quotes);
  const made = statementsOn(setup, reading);
  return (
    <>
      <Disclosure
        title="Date, spot and rate"
        aside={['date', 'time', 'spot', 'rate'].some((key) => key in setup.said) ? 'Set by you' : 'From the quotes'}
      >
        {(['date', 'time', 'spot', 'rate'] as const).map((option) => (
          <OptionField key={option} option={option} unset="Auto" />
        ))}
        <Hint>A date set here is for tables that have none. To overrule a table's own, open that table below.</Hint>
      </Disclosure>
      {tables.map((table, at) => (
        <OneTable
          key={describeArea(table.area)}
          {...{ reading, table }}
          name={tables.length > 1 ? ` of table ${at + 1}` : ''}
        />
      ))}
      {made.length > 0 && (
        <Section
          title="Your corrections"
          aside={
            <ActionButton action={() => changeQuotes(pane, (now) => withoutStatements(now, made))}>Forget</ActionButton>
          }
        >
          <Hint>{describeStatements(made)}</Hint>
        </Section>
      )}
    </>
  );
}
