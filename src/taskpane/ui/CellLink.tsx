import { Link } from '@fluentui/react-components';
import type { ReactElement, ReactNode } from 'react';
import { describeArea } from '../areas';
import type { Area } from '../workbook';
import { showCells } from '../write/show';
import { usePane } from './context';

/** Selects cells in the workbook. It reads as their address, unless given other words. */
export function CellLink({ area, children }: { area: Area; children?: ReactNode }): ReactElement {
  const pane = usePane();
  return (
    <Link title={`Go to ${describeArea(area)}`} onClick={() => void showCells(pane, area)}>
      {children ?? describeArea(area)}
    </Link>
  );
}
