import type { ReactElement } from 'react';
import type { ReadingProblem } from '../../runtime/paneJobs';
import { describeArea } from '../areas';
import { sentence } from '../format';
import type { Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { CellLink } from '../ui/CellLink';
import { Hint, Row, Section } from '../ui/Section';
import { say } from './actions';
import { OptionField } from './OptionField';
import { OPTION_FIELDS } from './optionFields';
import { tableAt } from './ranges';

/** The end of a message that spells out a formula's options, for which the pane has fields. */
const REMEDY = /(; (set|add it)|\. (Rename the columns|Name (it|them) with))\b.*$/;

/** Why the quotes cannot be read, with a field for the one thing that is missing. The answer is for that table alone. */
export function Problem({ problem, reading }: { problem: ReadingProblem; reading: Reading }): ReactElement {
  const { fault, place, need } = problem;
  const table = place ? tableAt(reading, place) : undefined;
  const subject = table ? `the table in ${describeArea(table.area)}` : place?.name;
  const target = need?.option === 'spot' ? undefined : table;
  const suggestions = need && !OPTION_FIELDS[need.option]?.choices && need.option !== 'columns' ? need.choices : [];
  return (
    <Section title={need ? 'One thing is missing' : 'The quotes cannot be read'}>
      <Callout intent={need ? 'warning' : 'error'}>
        <span role="status">{sentence([subject, need ? fault.replace(REMEDY, '') : fault].join(' ').trim())}</span>
        {table && reading.used.length > 1 && <CellLink area={table.area}>Show the table</CellLink>}
      </Callout>
      {need?.option === 'columns' && (
        <Hint>Add or rename the column in the sheet, or say what each holds under Columns below.</Hint>
      )}
      {need && <OptionField option={need.option} table={target} unset="Choose" />}
      {need && suggestions && suggestions.length > 0 && (
        <Row>
          {suggestions.map((value) => (
            <ActionButton key={value} action={(pane) => say(pane, need.option, value, target)}>
              Use {value}
            </ActionButton>
          ))}
        </Row>
      )}
    </Section>
  );
}
