import type { ReactElement } from 'react';
import { PARAMETER_RULES } from '../../engine/models/registry';
import { significant } from '../format';
import type { Fit } from '../state/types';
import { DataTable, type Column } from '../ui/DataTable';
import { Hint, Section } from '../ui/Section';
import { parameterRows, type ParameterRow } from './verdict';

const COLUMNS: readonly Column<ParameterRow>[] = [
  { header: 'Name', cell: ({ name }) => <span title={PARAMETER_RULES[name]?.meaning}>{name}</span> },
  { header: 'Value', cell: ({ value }) => significant(value) },
  { header: 'Std error', cell: ({ standardError }) => significant(standardError, 2) },
  { header: 'Status', cell: ({ status }) => (status === 'fitted' ? '' : status) },
];

export function ParameterTable({ fit }: { fit: Fit }): ReactElement {
  const rows = parameterRows(fit);
  const undetermined = rows.filter(({ status }) => status === 'undetermined').map(({ name }) => name);
  const isEstimated = fit.estimates.length > 0;
  return (
    <Section title="Parameters">
      <DataTable label="Parameters" columns={isEstimated ? COLUMNS : COLUMNS.slice(0, 2)} rows={rows} />
      {undetermined.length > 0 && (
        <Hint>
          The quotes do not determine {undetermined.join(', ')}: other values fit about as well. Fix them, or
          recalibrate with a pull, to keep them from jumping.
        </Hint>
      )}
    </Section>
  );
}
