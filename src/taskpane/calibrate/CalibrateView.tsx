import type { ReactElement } from 'react';
import { findModel, MODELS } from '../../engine/models/registry';
import { modelTitle } from '../format';
import { changeSetup } from '../setup/change';
import type { Setup } from '../setup/format';
import { usePane, usePaneState } from '../ui/context';
import { Choice, NumberField, Tick, type Choices } from '../ui/fields';
import { Disclosure, Hint, Section } from '../ui/Section';
import { Comparison } from './Comparison';
import { ConstraintTable } from './ConstraintTable';

type FitSetup = Setup['fit'];

const MODEL_CHOICES: Choices<string> = MODELS.map(({ name }) => [name, modelTitle(name)]);
const WEIGHTS: Choices<FitSetup['weights']> = [
  ['relative', 'Relative vol error'],
  ['spread', 'Bid-ask spread'],
  ['vega', 'Vega'],
];
const MOVES: Choices<boolean> = [
  [false, 'Every parameter'],
  [true, "Today's state alone"],
];
const PULLS: Choices<number> = [
  [0, 'None'],
  [0.01, 'Light'],
  [0.1, 'Firm'],
];

export function CalibrateView(): ReactElement {
  const pane = usePane();
  const fit = usePaneState(({ setup }) => setup.fit);
  const bind = <Key extends keyof FitSetup>(
    key: Key,
  ): { value: FitSetup[Key]; onChange(value: FitSetup[Key]): void } => ({
    value: fit[key],
    onChange: (value) => void changeSetup(pane, 'fit', { [key]: value }),
  });
  const definition = findModel(fit.model);
  return (
    <>
      <Section title="Model">
        <Choice bare label="Model" choices={MODEL_CHOICES} {...bind('model')} />
        <Hint>{definition?.summary ?? 'This version of CTC has no such model. Choose another.'}</Hint>
        <Tick label="Add a variance shift, which lines up the VIX futures and the term structure" {...bind('shift')} />
      </Section>
      <Section title="Recalibrate">
        <Hint>Reads the quotes again, and starts from the last fit.</Hint>
        <Choice label="Moves" choices={MOVES} {...bind('stateOnly')} />
        {!fit.stateOnly && <Choice label="Pull to the last fit" choices={PULLS} {...bind('pull')} />}
      </Section>
      <Disclosure title="Weights" aside={WEIGHTS.find(([weights]) => weights === fit.weights)?.[1]}>
        <Choice label="Weigh quotes by" choices={WEIGHTS} {...bind('weights')} />
        <NumberField label="VIX options" placeholder="1, as much as SPX" {...bind('vixWeight')} />
        <NumberField label="VIX futures" placeholder="0" {...bind('futuresWeight')} />
        <NumberField label="Search seed" placeholder="1" {...bind('seed')} />
        <Tick
          label="Robust loss, so that outliers count for less"
          value={fit.loss === 'robust'}
          onChange={(isRobust) => bind('loss').onChange(isRobust ? 'robust' : 'squared')}
        />
      </Disclosure>
      {definition && <ConstraintTable model={definition.name} />}
      <Comparison />
    </>
  );
}
