import { makeStyles, tokens } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import type { MarketFit } from '../../engine/calibration/types';
import { MODEL_NAME } from '../block/read';
import { refitAs } from '../calibrate/actions';
import { count, fixed, longDate, modelTitle, percent, sentence, volPoints } from '../format';
import { isSample } from '../quotes/source';
import { isSameModel } from '../state/named';
import type { Fit } from '../state/types';
import { ActionButton } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { usePaneState } from '../ui/context';
import { DataTable, type Column } from '../ui/DataTable';
import { Bullets, Hint, Paragraph, Row, Section } from '../ui/Section';
import { writeParameters } from '../write/actions';
import { isLoose, TIGHTER, verdictHeadline, verdictSentence } from './verdict';

const useStyles = makeStyles({
  error: { fontVariantNumeric: 'tabular-nums', color: tokens.colorNeutralForeground3 },
  figure: { fontSize: '16px', fontWeight: tokens.fontWeightSemibold },
  good: { color: tokens.colorStatusSuccessForeground1 },
  poor: { color: tokens.colorStatusWarningForeground1 },
  failed: { color: tokens.colorStatusDangerForeground1 },
});

const COLUMNS: readonly Column<readonly [string, MarketFit]>[] = [
  { header: 'Market', unlabelled: true, cell: ([market]) => market },
  { header: 'Quotes', cell: ([, fit]) => count(fit.count) },
  { header: 'RMSRE', cell: ([, fit]) => percent(fit.rmsre) },
  { header: 'RMS vol', cell: ([, fit]) => volPoints(fit.rmse, 2) },
  { header: 'In spread', cell: ([, fit]) => percent(fit.insideSpread, 0) },
];

function provenance({ model, reading, origin, seconds }: Fit): string {
  const how = {
    calibration: `fitted in ${fixed(seconds, 1)} s`,
    cancelled: 'stopped early',
    block: `from ${MODEL_NAME}`,
  };
  const { date } = reading.quotes;
  const day = isSample(reading) ? 'synthetic sample' : date && longDate(date);
  return [modelTitle(model.name, model.shift.length > 0), day, how[origin]].filter(Boolean).join(' · ');
}

export function VerdictSummary({ fit }: { fit: Fit }): ReactElement {
  const styles = useStyles();
  const isLive = usePaneState(({ block }) => isSameModel(fit.model, block?.model));
  const markets = [['SPX', fit.spx] as const, ['VIX', fit.vix] as const].filter(([, market]) => market.count > 0);
  const warnings = fit.warnings.map(sentence);
  const shiftMayHelp = fit.model.shift.length === 0 && warnings.some((warning) => /\bshift\b/.test(warning));
  const error = (
    <span className={styles.error}>
      error <span className={`${styles.figure} ${styles[fit.verdict]}`}>{percent(fit.judgedRmsre)}</span>
    </span>
  );
  return (
    <Section title={verdictHeadline(fit)} aside={error}>
      <Hint>{provenance(fit)}</Hint>
      <Paragraph>{verdictSentence(fit)}</Paragraph>
      <DataTable label="Fit by market" columns={COLUMNS} rows={markets} />
      {warnings.length > 0 && (
        <Callout intent="warning">
          <Bullets items={warnings} />
          {shiftMayHelp && (
            <Row>
              <ActionButton action={(pane) => refitAs(pane, fit.model.name, true)}>Refit with the shift</ActionButton>
            </Row>
          )}
        </Callout>
      )}
      {isLoose(fit) && (
        <Row>
          <ActionButton action={(pane) => refitAs(pane, TIGHTER.model, fit.model.shift.length > 0)}>
            Refit with {TIGHTER.model}
          </ActionButton>
          <Hint>It fits most days more closely.</Hint>
        </Row>
      )}
      {!isLive && (
        <Row>
          <ActionButton action={(pane) => writeParameters(pane, fit)}>Write parameters</ActionButton>
          <Hint>This fit is not in {MODEL_NAME}.</Hint>
        </Row>
      )}
    </Section>
  );
}
