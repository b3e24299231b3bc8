import { useMemo, type ReactElement } from 'react';
import { MODEL_NAME } from '../block/read';
import { judgeBlock } from '../calibrate/actions';
import type { Fit } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { usePaneState } from '../ui/context';
import { Hint, Row, Section } from '../ui/Section';
import { inMarket, MARKETS, smilesOf } from './analysis';
import { HeatMap, SmileChart, TermStructures } from './Charts';
import { FactorTable } from './FactorTable';
import { ParameterTable } from './ParameterTable';
import { VerdictSummary } from './VerdictSummary';
import { WorstQuotes } from './WorstQuotes';

function JudgeBlock({ title }: { title: string }): ReactElement {
  const hasModel = usePaneState(({ block }) => Boolean(block?.model));
  return (
    <Section title={title}>
      <Hint>
        {hasModel
          ? `See how the parameters now in ${MODEL_NAME} stand against the quotes, without fitting.`
          : 'Press Calibrate, and the verdict, the smiles and the worst quotes appear here.'}
      </Hint>
      {hasModel && (
        <Row>
          <ActionButton action={judgeBlock}>Judge the block</ActionButton>
        </Row>
      )}
    </Section>
  );
}

function Judgement({ fit }: { fit: Fit }): ReactElement {
  const smiles = useMemo(() => smilesOf(fit, fit.reading.quotes, fit.marks), [fit]);
  const markets = useMemo(
    () => MARKETS.map((market) => inMarket(smiles, market)).filter(({ length }) => length > 0),
    [smiles],
  );
  return (
    <>
      <VerdictSummary fit={fit} />
      {markets.map((own) => (
        <SmileChart key={own[0].expiry.market} smiles={own} />
      ))}
      <Section title="Model less market, vol points">
        {markets.map((own) => (
          <HeatMap key={own[0].expiry.market} smiles={own} />
        ))}
      </Section>
      <TermStructures smiles={smiles} />
      <ParameterTable fit={fit} />
      <FactorTable model={fit.model} />
      <WorstQuotes fit={fit} smiles={smiles} />
    </>
  );
}

export function JudgeView(): ReactElement {
  const fit = usePaneState((state) => state.fit);
  return (
    <>
      {fit && <Judgement fit={fit} />}
      <JudgeBlock title={fit ? 'The block as it stands' : 'No fit to judge yet'} />
    </>
  );
}
