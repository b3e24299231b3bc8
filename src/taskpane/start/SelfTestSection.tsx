import { Button, Textarea } from '@fluentui/react-components';
import { type ReactElement, useRef, useState } from 'react';
import { ActionButton } from '../ui/ActionButton';
import { usePane, usePaneState } from '../ui/context';
import { Bullets, Hint, Section } from '../ui/Section';
import { refreshFunctions, testThisHost } from './actions';
import { reportText } from './selfTest';

/** Excel on the web may forbid the pane the clipboard, so the text is left selected for the keyboard. */
function CopyableReport({ text }: { text: string }): ReactElement {
  const box = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState('');
  const copy = async (): Promise<void> => {
    box.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied.');
    } catch {
      setOutcome('The report is selected. Press Ctrl+C or ⌘C.');
    }
  };
  return (
    <>
      <Textarea ref={box} aria-label="Self-test report" value={text} readOnly rows={10} size="small" />
      <div>
        <Button size="small" onClick={copy}>
          Copy report
        </Button>{' '}
        <span role="status">{outcome}</span>
      </div>
    </>
  );
}

export function SelfTestSection(): ReactElement {
  const { workbook } = usePane();
  const report = usePaneState((state) => state.selfTest);
  const failures = report?.checks.filter(({ passed }) => !passed) ?? [];
  return (
    <Section title="Self-test" aside={<ActionButton action={testThisHost}>Run self-test</ActionButton>}>
      <Hint>Enters formulas on a scratch sheet, and compares them with known values. Host: {workbook.host}.</Hint>
      {report && (
        <>
          <Bullets items={failures.map(({ title, found, expected }) => `${title} gave ${found}, not ${expected}.`)} />
          <CopyableReport text={reportText(report, workbook.host, navigator.userAgent)} />
        </>
      )}
      {workbook.refreshFunctions && (
        <>
          <Hint>After an upgrade, Excel can show #NAME? for a new function for up to a day.</Hint>
          <div>
            <ActionButton action={refreshFunctions}>Refresh functions</ActionButton>
          </div>
        </>
      )}
    </Section>
  );
}
