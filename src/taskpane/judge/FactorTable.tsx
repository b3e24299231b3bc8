import { useMemo, type ReactElement } from 'react';
import { DAYS_PER_YEAR } from '../../engine/curves';
import type { Model } from '../../engine/models/types';
import { describeFactors, type FactorDescription } from '../../engine/pricing/describe';
import { percent, significant } from '../format';
import { DataTable, type Column } from '../ui/DataTable';
import { Hint, Section } from '../ui/Section';

const asVol = (variance: number | null): string => percent(variance === null ? null : Math.sqrt(variance));

const COLUMNS: readonly Column<FactorDescription>[] = [
  { header: 'Factor', cell: ({ suffix }) => `u${suffix}` },
  { header: 'Speed', cell: ({ speed }) => significant(speed, 3) },
  { header: 'Half-life', cell: ({ halfLife }) => (halfLife ? `${significant(halfLife * DAYS_PER_YEAR, 3)} d` : '–') },
  { header: 'Now', cell: ({ variance }) => asVol(variance) },
  { header: 'Level', cell: ({ level }) => asVol(level) },
  { header: 'Share', cell: ({ share }) => percent(share, 0) },
];

/** What the parameters amount to, which holds steadier from fit to fit than they do. */
export function FactorTable({ model }: { model: Model }): ReactElement {
  return (
    <Section title="Variance factors">
      <DataTable label="Variance factors" columns={COLUMNS} rows={useMemo(() => describeFactors(model), [model])} />
      <Hint>Speed is a year. Today's and the long-run level are vols. The share is of VIX squared.</Hint>
    </Section>
  );
}
