import { makeStyles, ToggleButton, tokens } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import { describeArea } from '../areas';
import type { Setup } from '../setup/format';
import { addSample } from '../start/actions';
import type { FoundTable, Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { CellLink } from '../ui/CellLink';
import { useIsBusy, usePane, usePaneState } from '../ui/context';
import { Tick } from '../ui/fields';
import { Hint, Paragraph, Row, Section } from '../ui/Section';
import { lookIn, tickTable } from './actions';
import { recordOf } from './records';

const SCOPES: readonly (readonly [Setup['quotes']['scope'], label: string, about: string])[] = [
  ['auto', 'Auto', 'The active sheet if it has quotes, and otherwise those last read'],
  ['sheet', 'Sheet', 'The sheet that is active now'],
  ['workbook', 'Workbook', 'Every sheet'],
  ['selection', 'Selection', 'The cells that are selected now'],
];

const useStyles = makeStyles({
  scopes: {
    display: 'flex',
    columnGap: '4px',
    '& button': { flexGrow: 1, minWidth: 0 },
    '& [aria-pressed="true"]': {
      fontWeight: tokens.fontWeightSemibold,
      boxShadow: `inset 0 -2px ${tokens.colorCompoundBrandStroke}`,
    },
  },
  table: { display: 'grid', gridTemplateColumns: 'auto minmax(0, 1fr) auto', alignItems: 'center' },
  markets: { paddingLeft: '8px', color: tokens.colorNeutralForeground3 },
});

/** What a table holds, or why a ticked one is not in the reading. */
function contentsOf(table: FoundTable, { ticked, used }: Reading): string {
  if (table.kind === 'sample') return 'Synthetic sample';
  if (table.kind === 'rates') return 'Rates';
  if (ticked.includes(table) && !used.includes(table)) return 'Another date';
  return table.markets.join(', ');
}

function TableLine({ table, reading }: { table: FoundTable; reading: Reading }): ReactElement {
  const styles = useStyles();
  const pane = usePane();
  const use = usePaneState(({ setup }) => recordOf(setup.quotes, table).use);
  return (
    <div className={styles.table}>
      <Tick
        bare
        label={`Use ${describeArea(table.area)}`}
        value={use ?? reading.ticked.includes(table)}
        onChange={(value) => void tickTable(pane, table, value)}
      />
      <CellLink area={table.area} />
      <span className={styles.markets}>{contentsOf(table, reading)}</span>
    </div>
  );
}

/** Where the pane looks for quotes, and the tables that it found there. */
export function Sources({ reading }: { reading: Reading | null }): ReactElement {
  const styles = useStyles();
  const pane = usePane();
  const scope = usePaneState(({ setup }) => setup.quotes.scope);
  const isBusy = useIsBusy();
  const addSelection = (
    <ActionButton appearance="subtle" action={() => lookIn(pane, 'selection', true)}>
      Add the selection
    </ActionButton>
  );
  return (
    <Section title="Find quotes in" aside={scope === 'selection' && addSelection}>
      <div className={styles.scopes}>
        {SCOPES.map(([value, label, about]) => (
          <ToggleButton
            key={value}
            size="small"
            title={about}
            checked={scope === value}
            disabledFocusable={isBusy}
            onClick={() => void lookIn(pane, value)}
          >
            {label}
          </ToggleButton>
        ))}
      </div>
      <div>
        {reading?.found.map((table) => (
          <TableLine key={describeArea(table.area)} table={table} reading={reading} />
        ))}
      </div>
      {reading?.found.length === 0 && (
        <>
          <Paragraph>No quotes here yet. Paste SPX and VIX chains on any sheet, as your vendor gives them.</Paragraph>
          <Hint>If a table is not found, select it and press Selection.</Hint>
          <Row>
            <ActionButton action={addSample}>Insert the sample</ActionButton>
          </Row>
        </>
      )}
    </Section>
  );
}
