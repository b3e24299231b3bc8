import { counted } from '../../engine/market/remarks';
import type { FunctionDeclaration } from '../../functions/declaration';
import { MODEL_NAME, readBlock } from '../block/read';
import { refreshQuotes } from '../quotes/actions';
import { insertSample } from '../sample';
import { layOutExample } from '../sheets/example';
import { addSheet } from '../sheets/plan';
import { perform } from '../state/activity';
import type { Pane } from '../state/types';
import { runSelfTest } from './selfTest';

export function addSample(pane: Pane): Promise<void> {
  const { workbook, runtime, store } = pane;
  return perform(pane, 'Inserting the sample', async (task) => {
    const hadBlock = (await workbook.namedArea(MODEL_NAME)) !== null;
    await insertSample(workbook, runtime);
    store.update({ block: await readBlock(workbook) });
    await refreshQuotes(pane, task);
    const text = hadBlock
      ? `Added synthetic quotes and a pricing sheet. Your ${MODEL_NAME} is unchanged.`
      : 'Added synthetic quotes, a parameter block and a pricing sheet. Try Calibrate.';
    return { intent: 'success', text };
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
    return { intent: 'success', text: `Added the sheet ${cell.sheet}.` };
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
