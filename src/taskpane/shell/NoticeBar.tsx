import { Button, makeStyles } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { usePane, usePaneState } from '../ui/context';
import { Row } from '../ui/Section';

const useStyles = makeStyles({
  line: { display: 'grid', gridTemplateColumns: 'minmax(0, 1fr) auto', alignItems: 'start', columnGap: '4px' },
  close: { minWidth: '24px', padding: 0, margin: '-4px -5px -4px 0', fontSize: '16px' },
});

/** How the last action ended. Both live regions are always there, so that a screen reader hears them change. */
export function NoticeBar(): ReactElement {
  const styles = useStyles();
  const { store } = usePane();
  const notice = usePaneState((state) => state.notice);
  const content = notice && (
    <Callout intent={notice.intent}>
      <div className={styles.line}>
        <span>{notice.text}</span>
        <Button
          appearance="subtle"
          size="small"
          aria-label="Dismiss"
          className={styles.close}
          onClick={() => store.update({ notice: null })}
        >
          ×
        </Button>
      </div>
      {!!notice.actions?.length && (
        <Row>
          {notice.actions.map(({ label, run }) => (
            <ActionButton key={label} action={run}>
              {label}
            </ActionButton>
          ))}
        </Row>
      )}
    </Callout>
  );
  const isError = notice?.intent === 'error';
  return (
    <>
      <div role="status">{!isError && content}</div>
      <div role="alert">{isError && content}</div>
    </>
  );
}
