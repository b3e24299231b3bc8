import { Button, makeStyles, tokens } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import { calibrate, recalibrate } from '../calibrate/actions';
import { lastModel } from '../calibrate/request';
import { modelTitle, shortDate } from '../format';
import { isSample } from '../quotes/source';
import type { PaneState } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { useIsBusy, usePane, usePaneState } from '../ui/context';

const useStyles = makeStyles({
  bar: { display: 'flex', alignItems: 'center', columnGap: '6px', padding: '8px 12px' },
  button: { minWidth: 0, height: '30px', padding: '0 8px', fontSize: '12px', flexShrink: 0 },
  end: {
    marginLeft: 'auto',
    textAlign: 'right',
    fontSize: '11px',
    lineHeight: '15px',
    color: tokens.colorNeutralForeground3,
  },
});

function quotesLine({ reading, activity }: PaneState): string {
  if (activity?.label) return activity.label;
  if (!reading?.quotes) return reading?.problem ? 'Quotes need attention' : 'No quotes';
  if (isSample(reading)) return 'Synthetic sample';
  return reading.quotes.date ? `Quotes of ${shortDate(reading.quotes.date)}` : 'Undated quotes';
}

/** Calibrate and Recalibrate, in reach from every view, with what they would fit or else the way to cancel. */
export function ActionBar(): ReactElement {
  const styles = useStyles();
  const { store } = usePane();
  const isBusy = useIsBusy();
  const quotes = usePaneState(quotesLine);
  const { model, shift } = usePaneState(({ setup }) => setup.fit);
  const hasLastFit = usePaneState((state) => lastModel(state) !== null);
  const cancel = (): void => {
    const { question, activity } = store.get();
    if (question) question.answer(null);
    else activity?.cancel();
  };
  return (
    <div className={styles.bar}>
      <ActionButton appearance="primary" size="medium" className={styles.button} action={calibrate}>
        Calibrate
      </ActionButton>
      <ActionButton
        size="medium"
        className={styles.button}
        action={hasLastFit ? recalibrate : `There is no ${modelTitle(model)} fit to start from. Press Calibrate.`}
      >
        Recalibrate
      </ActionButton>
      <div className={styles.end}>
        {isBusy ? (
          <Button className={styles.button} onClick={cancel}>
            Cancel
          </Button>
        ) : (
          <>
            <div>{modelTitle(model, shift)}</div>
            <div>{quotes}</div>
          </>
        )}
      </div>
    </div>
  );
}
