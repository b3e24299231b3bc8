import { useSyncExternalStore, type ReactElement } from 'react';
import { ModelTicks, NO_MODELS } from '../calibrate/Comparison';
import { longDate } from '../format';
import { changeSetup } from '../setup/change';
import type { Setup } from '../setup/format';
import { ActionButton } from '../ui/ActionButton';
import { usePane, usePaneState } from '../ui/context';
import { NumberField, Tick } from '../ui/fields';
import { Hint, Paragraph, Section } from '../ui/Section';
import { defaultTraining, OPTION_LABELS, startStudy } from './actions';
import { studyStore } from './state';
import { StudyResults } from './StudyResults';

export function StudyView(): ReactElement {
  const pane = usePane();
  const store = studyStore(pane);
  const study = useSyncExternalStore(store.subscribe, () => store.get().study);
  const dates = usePaneState(({ reading }) => reading?.dates) ?? [];
  const { compared, study: choices } = usePaneState(({ setup }) => setup.fit);
  const change = (changes: Setup['fit']['study']): void =>
    void changeSetup(pane, 'fit', { study: { ...choices, ...changes } });
  return (
    <>
      <Section
        title="Study"
        aside={
          <ActionButton appearance="primary" action={compared.length > 0 ? startStudy : NO_MODELS}>
            Run the study
          </ActionButton>
        }
      >
        <Paragraph>
          {dates.length > 1
            ? `${dates.length} dates, from ${longDate(dates[0])} to ${longDate(dates[dates.length - 1])}.`
            : 'Paste quotes of several dates, to see how each model holds up over time.'}
        </Paragraph>
        <ModelTicks />
        <NumberField
          label={OPTION_LABELS.train}
          placeholder={String(defaultTraining(dates.length > 1 && !choices.wednesdays ? dates.length : Infinity))}
          value={choices.train}
          onChange={(train) => change({ train })}
        />
        <NumberField
          label={OPTION_LABELS.period}
          placeholder="Never, or so many days"
          value={choices.period}
          onChange={(period) => change({ period })}
        />
        <Tick
          label={OPTION_LABELS.wednesdays}
          value={choices.wednesdays ?? false}
          onChange={(wednesdays) => change({ wednesdays })}
        />
        {!study && (
          <Hint>
            Each day is fitted in full. Then one structure is fitted to the training days, and only the state moves on
            the later ones. The shift, weights and limits are those under Calibrate. Every table goes to a new sheet.
          </Hint>
        )}
      </Section>
      {study && <StudyResults study={study} />}
    </>
  );
}
