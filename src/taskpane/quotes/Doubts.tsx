import type { ReactElement } from 'react';
import type { Reading } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { usePaneState } from '../ui/context';
import { Row, Section } from '../ui/Section';
import { changeTables } from './actions';
import { doubtsOfDay } from './doubts';

/** What Calibrate would ask first, so that it can be settled before. */
export function Doubts({ reading }: { reading: Reading }): ReactElement | null {
  const setup = usePaneState((state) => state.setup.quotes);
  const isAsking = usePaneState(({ question }) => question !== null);
  const doubt = doubtsOfDay(setup, reading).at(0);
  if (!doubt || isAsking) return null;
  return (
    <Section title={doubt.title}>
      <Callout intent="warning">
        <span role="status">{doubt.text}</span>
        <Row>
          {doubt.choices.map(
            ({ label, settle }) =>
              settle && (
                <ActionButton key={label} action={(pane) => changeTables(pane, settle)}>
                  {label}
                </ActionButton>
              ),
          )}
        </Row>
      </Callout>
    </Section>
  );
}
