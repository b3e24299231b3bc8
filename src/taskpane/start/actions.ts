import { counted } from '../../engine/market/remarks';
import type { FunctionDeclaration } from '../../functions/declaration';
import { MODEL_NAME } from '../block/read';
import { refreshQuotes } from '../quotes/actions';
import { isSample } from '../quotes/source';
import { insertSample } from '../sample';
import { layOutExample } from '../sheets/example';
import { addSheet } from '../sheets/plan';
import { perform } from '../state/activity';
import type { Pane } from '../state/types';
import { afterWrite } from '../write/show';
import { runSelfTest } from './selfTest';

export function addSample(pane: Pane): Promise<void> {
  return perform(pane, 'Inserting the sample', async (task) => {
    const isWhole = await insertSample(pane.workbook, pane.runtime);
    const reading = await refreshQuotes(pane, task);
    const added = isWhole
      ? 'Added synthetic quotes, a model, its market and a pricing sheet.'
      : `Added synthetic quotes. Your ${MODEL_NAME} is unchanged.`;
    const next = isSample(reading) ? 'Try Calibrate.' : 'They are not fitted unless you tick them under Quotes.';
    return afterWrite(pane, { intent: 'success', text: `${added} ${next}` });
  });
}

export function addExample(pane: Pane, declaration: FunctionDeclaration): Promise<void> {
  const { workbook, runtime } = pane;
  return perform(pane, `Inserting ${declaration.name}`, async ({ signal }) => {
    const args = declaration.example();
    const result = await runtime.run('callFunction', { name: declaration.name, args }, { signal });
    const { layout: cell } = await addSheet(workbook, `CTC ${declaration.name}`, (plan) =>
      layOutExample(plan, declaration, args, result),
    );
    await workbook.select(cell);
    return afterWrite(pane, { intent: 'success', text: `Added the sheet ${cell.sheet}.` });
  });
}

export function testThisHost(pane: Pane): Promise<void> {
  const { workbook, store } = pane;
  return perform(pane, 'Running the self-test', async ({ signal }) => {
    store.update({ selfTest: null });
    const selfTest = await runSelfTest(workbook, signal);
    store.update({ selfTest });
    const failures = selfTest.checks.filter(({ passed }) => !passed).length;
    return failures === 0
      ? { intent: 'success', text: `All ${selfTest.checks.length} checks passed.` }
      : { intent: 'error', text: `${counted(failures, 'check')} failed. The sheet ${selfTest.keptSheet} shows them.` };
  });
}

export function refreshFunctions(pane: Pane): Promise<void> {
  return perform(pane, 'Asking Excel to refresh', async () => {
    await pane.workbook.refreshFunctions?.();
    return {
      intent: 'success',
      text: 'Save this workbook, close it and open it again. Excel then fetches the functions anew.',
    };
  });
}
