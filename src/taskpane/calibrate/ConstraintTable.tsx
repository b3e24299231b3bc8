import type { ReactElement } from 'react';
import type { Constraint } from '../../engine/calibration/types';
import { PARAMETER_RULES } from '../../engine/models/registry';
import { MODEL_NAME } from '../block/read';
import { changeSetup } from '../setup/change';
import { usePane, usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { NumberField } from '../ui/fields';
import { Disclosure, Hint } from '../ui/Section';
import { blockConstraints, constraintsOf, parameterNames } from './request';

const LIMITS = [
  ['fix', 'Fix at'],
  ['min', 'Min'],
  ['max', 'Max'],
] as const;

const numberOf = (limit: Constraint['fix']): number | undefined => (limit === false ? undefined : limit);

/** A value to fix each parameter at, or bounds for it. What the block or the fit already holds shows in grey. */
export function ConstraintTable({ model }: { model: string }): ReactElement {
  const pane = usePane();
  const setup = usePaneState((state) => state.setup);
  const block = usePaneState((state) => state.block);
  const own = setup.fit.constraints[model] ?? {};
  const inherited = blockConstraints({ block, setup }, model);
  const inForce = constraintsOf({ block, setup }, model);

  const change = (name: string, limit: keyof Constraint, value: number | undefined): void => {
    const limits = Object.entries({ ...own[name], [limit]: value }).filter(([, each]) => each !== undefined);
    const entries = Object.entries({ ...own, [name]: Object.fromEntries(limits) });
    const kept = Object.fromEntries(entries.filter(([, constraint]) => Object.keys(constraint).length > 0));
    void changeSetup(pane, 'fit', { constraints: { ...setup.fit.constraints, [model]: kept } });
  };
  const placeholder = (name: string, limit: keyof Constraint): string => {
    const held = limit === 'fix' && !(name in inForce) ? PARAMETER_RULES[name].held : undefined;
    const value = inherited[name]?.[limit] ?? held;
    return typeof value === 'number' ? String(Number(value.toPrecision(4))) : '';
  };

  const columns: Column<string>[] = [
    { header: 'Parameter', width: 64, cell: (name) => <span title={PARAMETER_RULES[name].meaning}>{name}</span> },
    ...LIMITS.map(([limit, header]) => ({
      header,
      cell: (name: string) => (
        <NumberField
          key={model}
          bare
          label={`${header} ${name}`}
          value={numberOf(own[name]?.[limit])}
          placeholder={placeholder(name, limit)}
          onChange={(value) => change(name, limit, value)}
        />
      ),
    })),
  ];
  const count = Object.keys(inForce).length;
  return (
    <Disclosure title="Fixed and bounded" aside={count === 0 ? 'None' : `${count} set`}>
      <DataTable label="Fixed and bounded parameters" columns={columns} rows={parameterNames(model)} />
      <Hint>
        Grey values come from the fix, min and max columns of {MODEL_NAME}, or are held by default. A bound frees a held
        parameter.
      </Hint>
    </Disclosure>
  );
}
