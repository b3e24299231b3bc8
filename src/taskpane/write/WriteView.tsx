import { makeStyles, tokens } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import { figureIn, MODEL_NAME, type NamedBlock } from '../block/read';
import { modelTitle, percent, sentence } from '../format';
import { MARKET_NAME } from '../market/cell';
import { changeSetup } from '../setup/change';
import { isSameModel } from '../state/named';
import { ActionButton, type Action } from '../ui/ActionButton';
import { Callout } from '../ui/Callout';
import { CellLink } from '../ui/CellLink';
import { usePane, usePaneState } from '../ui/context';
import { Tick } from '../ui/fields';
import { Code, Hint, Paragraph, Row, Section } from '../ui/Section';
import { markBlock, restorePrevious, writeParameters } from './actions';
import { addBookSheets, addExplainSheet, addVerifySheet } from './deskActions';
import { addHistoryRow, addReportSheet } from './records';
import { addCheckSheet, addExoticsSheet, addPricingSheet, addSurfaceSheet } from './sheetActions';

const NO_MODEL = `There is no model in ${MODEL_NAME} yet. Press Calibrate first.`;

const useStyles = makeStyles({
  item: { display: 'grid', gridTemplateColumns: '100px 1fr', alignItems: 'center', columnGap: '10px' },
  ticks: { display: 'grid', justifyItems: 'start' },
  about: { color: tokens.colorNeutralForeground3 },
});

function SheetItem({ title, about, action }: { title: string; about: string; action: Action }): ReactElement {
  const styles = useStyles();
  const hasModel = usePaneState(({ block, fit }) => Boolean(block?.model ?? fit));
  return (
    <div className={styles.item}>
      <ActionButton action={hasModel ? action : NO_MODEL}>{title}</ActionButton>
      <span className={styles.about}>{about}</span>
    </div>
  );
}

function BlockStatus({ block }: { block: NamedBlock | null }): ReactElement {
  if (block === null) return <Hint>The workbook has no {MODEL_NAME} yet. The first fit puts it on a new sheet.</Hint>;
  const [date, rmsre] = [figureIn(block, 'quoteDate'), figureIn(block, 'rmsre')];
  const facts = [
    block.model && modelTitle(block.model.name, block.model.shift.length > 0),
    typeof date === 'string' && `fitted to ${date}`,
    typeof rmsre === 'number' && `error ${percent(rmsre)}`,
  ];
  return (
    <>
      <Paragraph>
        <CellLink area={block.area}>{MODEL_NAME}</CellLink>: {facts.filter(Boolean).join(' · ')}
      </Paragraph>
      {block.problem && <Callout intent="error">{sentence(block.problem)}</Callout>}
    </>
  );
}

function MarketStatus(): ReactElement | null {
  const market = usePaneState((state) => state.market);
  const model = usePaneState(({ block }) => block?.model);
  if (market === null)
    return model ? <Hint>There is no {MARKET_NAME} yet. Calibrate, or mark to the quotes.</Hint> : null;
  return (
    <>
      <Paragraph>
        <CellLink area={market.area}>{MARKET_NAME}</CellLink>: {market.note}
      </Paragraph>
      {model && !isSameModel(model, market.model) && (
        <Callout intent="warning">
          {MODEL_NAME} has changed since {MARKET_NAME} was made. Mark to the quotes to bring it in.
        </Callout>
      )}
      <Code>=CTC.PRICE_PUT({MARKET_NAME}, , "25DP", "3M")</Code>
    </>
  );
}

export function WriteView(): ReactElement {
  const styles = useStyles();
  const pane = usePane();
  const fit = usePaneState((state) => state.fit);
  const block = usePaneState((state) => state.block);
  const { writesEachFit, logsEachFit, previous } = usePaneState(({ setup }) => setup.output);
  return (
    <>
      <Section title="Model and market">
        <BlockStatus block={block} />
        <MarketStatus />
        <Row>
          <ActionButton action={fit ? () => writeParameters(pane, fit) : 'There is no fit to write. Press Calibrate.'}>
            Write parameters
          </ActionButton>
          <ActionButton action={previous ? restorePrevious : 'No parameters have been replaced yet.'}>
            Restore previous
          </ActionButton>
          <ActionButton action={block?.model ? markBlock : NO_MODEL}>Mark to the quotes</ActionButton>
        </Row>
        <div className={styles.ticks}>
          <Tick
            label="Write each fit as soon as it ends"
            value={writesEachFit}
            onChange={(value) => void changeSetup(pane, 'output', { writesEachFit: value })}
          />
          <Tick
            label="Log each written fit in the history"
            value={logsEachFit}
            onChange={(value) => void changeSetup(pane, 'output', { logsEachFit: value })}
          />
        </div>
      </Section>
      <Section title="Add a sheet of live formulas">
        <SheetItem title="Pricing sheet" about="The market's prices beside the model's." action={addPricingSheet} />
        <SheetItem title="Vol surface" about="Vols by delta and strike, against tenor." action={addSurfaceSheet} />
        <SheetItem title="Book sheet" about="Your trades' value, risk and scenarios." action={addBookSheets} />
        <SheetItem title="P&L explain" about="The same, between two history rows." action={addExplainSheet} />
        <SheetItem title="Verify vendor" about="Another source's prices or vols." action={addVerifySheet} />
        <SheetItem title="Exotics" about="Barriers, Asians, cliquets and more." action={addExoticsSheet} />
      </Section>
      <Section title="Keep a record">
        <SheetItem title="Vendor check" about="Every quote, with the suspect ones first." action={addCheckSheet} />
        <SheetItem
          title="Fit report"
          about={`Verdict, parameters and residuals${pane.workbook.hasCharts ? ', charted' : ''}.`}
          action={addReportSheet}
        />
        <SheetItem title="History row" about="The fit and its market, under the last." action={addHistoryRow} />
      </Section>
    </>
  );
}
