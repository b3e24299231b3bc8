import type { ReactElement } from 'react';
import { describeSchema, type SchemaLine } from '../../quotes/describe';
import type { TableSummary } from '../../quotes/summary';
import { DataTable, type Column } from '../ui/DataTable';
import { LABEL_WIDTH } from '../ui/fields';
import { Disclosure, Hint } from '../ui/Section';

const COLUMNS: readonly Column<SchemaLine>[] = [
  { header: 'Subject', width: LABEL_WIDTH - 24, cell: ({ subject }) => subject },
  {
    header: 'Taken as',
    words: true,
    cell: ({ value, evidence }) => (
      <>
        {value}
        {evidence && <Hint>{evidence}</Hint>}
      </>
    ),
  },
];

/** Every decision that the reader took about one table, with what it rests on. */
export function Schema({
  title,
  summary,
  range,
}: {
  title: string;
  summary: TableSummary;
  range: string;
}): ReactElement {
  return (
    <Disclosure title={title} aside={summary.schema.profile ?? undefined}>
      <DataTable label={title} columns={COLUMNS} rows={describeSchema(summary.schema)} />
      <Hint>Rows and columns count from the first cell of {range}.</Hint>
    </Disclosure>
  );
}
