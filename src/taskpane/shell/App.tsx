import { makeStyles, tokens } from '@fluentui/react-components';
import { useEffect, useRef, type MouseEvent, type ReactElement } from 'react';
import { usePaneState } from '../ui/context';
import { ActionBar } from './ActionBar';
import { useKeptFocus } from './keepFocus';
import { NoticeBar } from './NoticeBar';
import { Progress } from './Progress';
import { QuestionPanel } from './QuestionPanel';
import { ViewBoundary } from './ViewBoundary';
import { VIEWS } from './views';
import { ViewTabs } from './ViewTabs';

const useStyles = makeStyles({
  app: {
    position: 'relative',
    display: 'flex',
    flexDirection: 'column',
    height: '100%',
    fontSize: '12px',
    lineHeight: '16px',
    overflowWrap: 'break-word',
    '& .fui-Link': { fontSize: 'inherit', overflowWrap: 'anywhere' },
  },
  view: {
    position: 'relative',
    flex: '1 1 0',
    overflowY: 'auto',
    scrollbarWidth: 'thin',
    ':focus-visible': { outline: `2px solid ${tokens.colorStrokeFocus2}`, outlineOffset: '-2px' },
  },
  footer: { borderTop: `1px solid ${tokens.colorNeutralStroke2}`, backgroundColor: tokens.colorNeutralBackground2 },
});

/** A double click's second half would act again, or on the button that the first has brought under the pointer. */
function ignoreSecondClick(event: MouseEvent): void {
  const button = (event.target as Element).closest('button');
  if (event.detail > 1 && button && !('repeats' in button.dataset)) event.stopPropagation();
}

export function App(): ReactElement {
  const styles = useStyles();
  const view = usePaneState((state) => state.view);
  const View = VIEWS[view];
  const root = useRef<HTMLDivElement>(null);
  useKeptFocus(root);
  const panel = useRef<HTMLDivElement>(null);
  const verdict = usePaneState((state) => (state.view === 'Judge' ? state.fit : null));
  useEffect(() => void panel.current?.scrollTo(0, 0), [verdict]);
  return (
    <div ref={root} className={styles.app} role="region" aria-label="CTC" onClickCapture={ignoreSecondClick}>
      <ViewTabs />
      <div key={view} ref={panel} role="tabpanel" aria-label={view} tabIndex={0} className={styles.view}>
        <ViewBoundary>
          <View />
        </ViewBoundary>
      </div>
      <div className={styles.footer}>
        <NoticeBar />
        <QuestionPanel />
        <Progress />
        <ActionBar />
      </div>
    </div>
  );
}
