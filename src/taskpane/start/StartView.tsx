import type { ReactElement } from 'react';
import { MODEL_NAME } from '../block/read';
import { MARKET_NAME } from '../market/cell';
import { ActionButton } from '../ui/ActionButton';
import { Bullets, Row, Section } from '../ui/Section';
import { addSample } from './actions';
import { FunctionBrowser } from './FunctionBrowser';
import { SelfTestSection } from './SelfTestSection';

const STEPS = [
  'Paste SPX and VIX chains on any sheet, as your vendor gives them.',
  `Press Calibrate. The parameters go to ${MODEL_NAME}, and their marks to ${MARKET_NAME}.`,
  'Add a pricing sheet, or write your own CTC formulas.',
];

export function StartView(): ReactElement {
  return (
    <>
      <Section title="From a chain to prices">
        <Bullets numbered items={STEPS} />
        <Row>
          <ActionButton action={addSample}>Insert the sample</ActionButton>
        </Row>
      </Section>
      <SelfTestSection />
      <FunctionBrowser />
    </>
  );
}
