import type { ReactElement } from 'react';
import type { QuoteOption } from '../../quotes/options';
import type { FoundTable } from '../state/types';
import { usePane, usePaneState } from '../ui/context';
import { Choice, TextField } from '../ui/fields';
import { say } from './actions';
import { OPTION_FIELDS } from './optionFields';
import { valueSaid } from './statements';

interface Props {
  readonly option: QuoteOption;
  /** The table that it is for; without one, it is for all. */
  readonly table?: FoundTable;
  /** What the empty choice is called. */
  readonly unset: string;
}

export function OptionField({ option, table, unset }: Props): ReactElement | null {
  const pane = usePane();
  const value = usePaneState(({ setup }) => valueSaid(setup.quotes, option, table));
  const field = OPTION_FIELDS[option];
  if (!field) return null;
  const { choices } = field;
  const shared = { label: field.label, value, onChange: (text: string) => void say(pane, option, text, table) };
  return choices ? (
    <Choice {...shared} choices={[['', unset], ...choices]} />
  ) : (
    <TextField {...shared} placeholder={field.placeholder} />
  );
}
