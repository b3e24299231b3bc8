import { Link } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import type { MarketFit } from '../../engine/calibration/types';
import { findModel, MODELS } from '../../engine/models/registry';
import { fixed, longDate, modelTitle, percent } from '../format';
import { changeSetup } from '../setup/change';
import type { Contender } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { usePane, usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Tick } from '../ui/fields';
import { Bullets, Columns, Hint, Section } from '../ui/Section';
import { chooseFit, compare } from './actions';
import { amongOthers, constraintsOf } from './request';

function marketError(fit: MarketFit | undefined): string {
  return percent(fit?.count ? fit.rmsre : null);
}

function Results({ comparison }: { comparison: readonly Contender[] }): ReactElement {
  const pane = usePane();
  const errorOf = ({ fit }: Contender): number => fit?.rmsre ?? Number.MAX_VALUE;
  const columns: Column<Contender>[] = [
    {
      header: 'Model',
      cell: ({ model, fit }) =>
        fit ? (
          <Link onClick={() => chooseFit(pane, fit)}>{modelTitle(model, fit.model.shift.length > 0)}</Link>
        ) : (
          modelTitle(model)
        ),
    },
    { header: 'Error', cell: ({ fit }) => <strong>{percent(fit?.rmsre ?? null)}</strong> },
    { header: 'SPX', cell: ({ fit }) => marketError(fit?.spx) },
    { header: 'VIX', cell: ({ fit }) => marketError(fit?.vix) },
    { header: 'Time', cell: ({ fit }) => (fit ? `${fixed(fit.seconds, 1)} s` : '') },
  ];
  const ranked = [...comparison].sort((left, right) => errorOf(left) - errorOf(right));
  const date = comparison.find(({ fit }) => fit)?.fit?.reading.quotes.date;
  return (
    <>
      <DataTable label="Comparison" columns={columns} rows={ranked} />
      <Bullets items={ranked.flatMap(({ model, problem }) => (problem ? [`${modelTitle(model)}: ${problem}`] : []))} />
      <Hint>
        Relative errors of implied vol{date && ` on ${longDate(date)}`}, best first. Choose a model to judge it or write
        it.
      </Hint>
    </>
  );
}

export const NO_MODELS = 'Tick at least one model first.';

/** The models to compare, on one day or in a study. */
export function ModelTicks(): ReactElement {
  const pane = usePane();
  const [setup, block] = [usePaneState((state) => state.setup), usePaneState((state) => state.block)];
  const { compared } = setup.fit;
  const limited = compared.filter(findModel).flatMap((model) => {
    const names = Object.keys(constraintsOf(amongOthers({ setup, block }, model), model));
    return names.length > 0 ? [`${modelTitle(model)} in ${names.join(', ')}`] : [];
  });
  const toggle = (model: string, isIn: boolean): void =>
    void changeSetup(pane, 'fit', {
      compared: isIn ? [...compared, model] : compared.filter((name) => name !== model),
    });
  return (
    <>
      <Columns>
        {MODELS.map(({ name }) => (
          <Tick
            key={name}
            label={modelTitle(name)}
            value={compared.includes(name)}
            onChange={(isIn) => toggle(name, isIn)}
          />
        ))}
      </Columns>
      {limited.length > 0 && <Hint>Fixed or bounded: {limited.join('; ')}. The other models are free.</Hint>}
    </>
  );
}

export function Comparison(): ReactElement {
  const compared = usePaneState(({ setup }) => setup.fit.compared);
  const comparison = usePaneState((state) => state.comparison);
  return (
    <Section
      title="Compare models"
      aside={<ActionButton action={compared.length > 0 ? compare : NO_MODELS}>Compare</ActionButton>}
    >
      <ModelTicks />
      {comparison.length > 0 && <Results comparison={comparison} />}
    </Section>
  );
}
