import { readFileSync } from 'node:fs';
import { source as axeSource, type AxeResults } from 'axe-core';
import { callFunction } from '../../src/functions';
import { modelOfBlock } from '../../src/functions/blocks/read';
import type { Argument } from '../../src/functions/declaration';
import type { Cell } from '../../src/quotes/cells';
import type { HostDriver } from '../support/driver';
import { dataPath } from '../support/sharedData';

/** A file of real quotes as the clipboard holds it. These files have no quoted commas. */
export const copied = (file: string) => readFileSync(dataPath(file), 'utf8').trimEnd().replaceAll(',', '\t');

/** Matches what a function gives here, to the digits that survive a cell. */
export const near = (name: string, args: Argument[]) => expect.closeTo(callFunction(name, args) as number, 8);

/** The rows under the header that holds this name, as records. */
export function recordsUnder(cells: Cell[][], name: string): Record<string, Cell>[] {
  const top = cells.findIndex((row) => row.includes(name));
  return cells.slice(top + 1).map((row) => Object.fromEntries(row.map((cell, at) => [cells[top][at], cell])));
}

export const WRITTEN = /^ctc_model now holds this fit to .*, and ctc_market its marks\.$/;

/** Works the pane as a user does, by the names that a screen reader would read out. */
export class User {
  constructor(readonly host: HostDriver) {}

  get pane() {
    return this.host.pane;
  }

  button = (name: string) => this.pane.getByRole('button', { name, exact: true });
  field = (name: string) => this.pane.getByRole('textbox', { name, exact: true }).last();
  question = () => this.pane.getByRole('alertdialog').innerText();
  box = (name: string | RegExp) => this.pane.getByRole('checkbox', { name });
  view = (name: string) => this.pane.getByRole('tab', { name }).click();
  unfold = (title: string) => this.pane.locator('summary', { hasText: title }).first().click();
  sees = (text: string | RegExp) => this.pane.getByText(text).first().waitFor();
  choose = (name: string, label: string) =>
    this.pane.getByRole('combobox', { name, exact: true }).selectOption({ label });
  idle = () => this.button('Cancel').waitFor({ state: 'detached' });

  async type(name: string, text: string) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  /** Presses a button, and gives the notice that its action ends in. The press itself clears the one before. */
  async press(name: string): Promise<string> {
    await this.button(name).click();
    return this.notice();
  }

  async notice(): Promise<string> {
    await this.button('Dismiss').waitFor();
    await this.idle();
    return this.button('Dismiss').locator('xpath=preceding-sibling::span').innerText();
  }

  /** The text of a table's cells, without its header. */
  async table(name: string): Promise<string[][]> {
    const table = this.pane.getByRole('table', { name, exact: true });
    await table.waitFor();
    return table.evaluate((element: HTMLTableElement) =>
      [...element.tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.innerText)),
    );
  }

  async model() {
    return modelOfBlock((await this.host.readName('ctc_model'))!);
  }

  async market() {
    return (await this.host.readName('ctc_market'))![0][0] as string;
  }

  /** What axe finds serious or critical in the pane, and any text that runs out of its box. */
  async faults(): Promise<string[]> {
    const { page } = this.host;
    if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axeSource);
    await page.evaluate(() => {
      const ending = document.getAnimations().filter(({ effect }) => effect?.getTiming().iterations !== Infinity);
      return Promise.allSettled(ending.map(({ finished }) => finished)).then(() => null);
    });
    const violations: AxeResults['violations'] = await page.evaluate(
      `axe.run('#pane', { resultTypes: ['violations'] }).then(({ violations }) => violations)`,
    );
    const clipped = await this.pane.evaluate((pane) =>
      [...pane.querySelectorAll<HTMLElement>('[role=tabpanel], [role=tablist], section, button, td, th, p')]
        .filter(({ scrollWidth, clientWidth }) => clientWidth > 0 && scrollWidth > clientWidth + 1)
        .map(({ tagName, innerText }) => `clipped ${tagName}: ${innerText.slice(0, 40)}`),
    );
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    return [...serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), ...clipped];
  }
}
