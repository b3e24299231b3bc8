import { Button, type ButtonProps } from '@fluentui/react-components';
import type { ReactElement, ReactNode } from 'react';
import type { Pane } from '../state/types';
import { usePane, usePaneState } from './context';

/** What a button does, or in words why it cannot be pressed. */
export type Action = ((pane: Pane) => unknown) | string;

interface Props extends Pick<ButtonProps, 'appearance' | 'size' | 'className' | 'aria-label'> {
  readonly action: Action;
  readonly children: ReactNode;
}

/** Starts an action. While it cannot, it is dimmed but keeps the keyboard's place, and says why when pointed at or pressed. */
export function ActionButton({ action, size = 'small', ...rest }: Props): ReactElement {
  const pane = usePane();
  const wait = usePaneState(({ activity, question }) => {
    if (question) return 'Answer the question first, or press Cancel.';
    return activity && !activity.isBackground ? `Wait for this to end, or press Cancel: ${activity.label}.` : null;
  });
  const reason = wait ?? (typeof action === 'string' ? action : undefined);
  const explain = (): void => {
    if (wait === null && reason) pane.store.update({ notice: { intent: 'info', text: reason } });
  };
  return (
    <Button
      {...rest}
      size={size}
      title={reason}
      disabledFocusable={reason !== undefined}
      onPointerUp={explain}
      onKeyDownCapture={({ key }) => key === 'Enter' && explain()}
      onClick={() => typeof action !== 'string' && action(pane)}
    />
  );
}
