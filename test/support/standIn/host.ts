import type { Page } from 'playwright-core';
import { type Cell, isCellError } from '../../../src/quotes/cells';
import { address } from '../../../src/taskpane/areas';
import type { Area } from '../../../src/taskpane/workbook';
import { Book } from './book';
import { type HostDescription, installBridge } from './bridge';
import { errorCell } from './builtIns';
import { Calculation } from './calculation';
import { workbookObject } from './objectModel';
import { RequestProcessor } from './requests';

/** Excel on the web's limits. */
export const MAX_PAYLOAD_BYTES = 5 * 2 ** 20;
const MAX_ARGUMENT_CELLS = 10_000;
const STATUS = { done: 0, editing: 5004, requestTooLarge: 5103, responseTooLarge: 5104 };
const REQUEST_FLAG = { delayForCellEdit: 64 };
const CALL_FLAG = { cancelable: 1, takesErrors: 4 };
/** Each is a category and a type of message. */
const EVENT = { invoke: [1, 1000], cancel: [1, 1001], changed: [65536, 10], visibility: [65536, 65539] };
const WORKBOOK_TARGET = 'Workbook';

/** The ways in which one Excel is less kind than another. Manual calculation is the book's. */
export interface Habits {
  /** Refuses a request or a response over 5 MB. */
  limitsPayload: boolean;
  /** Gives `#CALC!` where an argument has more than 10,000 cells. */
  limitsArguments: boolean;
  sendsZeroForBlank: boolean;
}

/** As Excel writes it: the sheet's name is quoted only where it must be. */
const addressOf = (area: Area) =>
  `${/^[a-z\d]+$/i.test(area.sheet) ? area.sheet : `'${area.sheet.replaceAll("'", "''")}'`}!${address(area)}`;

/** A function's result as Excel would show it. */
function resultOf({ value, failed, errorCode }: any): Cell[][] {
  if (failed) return [[{ error: errorCode === 1 ? '#N/A' : '#VALUE!', message: value }]];
  const isRange = Array.isArray(value) && value.every((row) => Array.isArray(row) && row.length === value[0].length);
  if (!isRange) return [[errorCell('#VALUE!')]];
  return value.map((row: any[]) =>
    row.map((cell) => (cell?.code ? { error: cell.code, message: cell.message } : (cell?.basicValue ?? cell ?? 0))),
  );
}

/**
 * Excel, as far as the add-in can tell: a workbook that answers the real Office.js in a page, refuses what Excel
 * refuses, and calculates `CTC.` formulas by calling what the page associated with its functions.json.
 */
export class StandInHost {
  readonly book = new Book();
  readonly habits: Habits = { limitsPayload: true, limitsArguments: false, sendsZeroForBlank: false };
  /** The size of the latest call, as it was sent. */
  invocationBytes = 0;
  latestResult: any;
  /** The calls of CTC functions so far. */
  invocations = 0;
  private metadata: any;
  private isReadyForCalls = false;
  private isWatched = false;
  private readonly cancelable = new Set<number>();
  private readonly events: unknown[][] = [];
  private readonly afterEditing: (() => void)[] = [];
  private readonly calculation = new Calculation(this.book, {
    invoke: (name, args, areas) => this.invoke(name, args, areas),
    cancel: (id) => this.cancelable.delete(id) && this.queue(EVENT.cancel, '', { invocationId: id }),
  });
  private readonly processor = new RequestProcessor({
    workbook: workbookObject(this.book, this.calculation, () => void (this.isWatched = true)),
    services: {
      'Microsoft.ExcelServices.CustomFunctions': {
        _SetOsfControlContainerReadyForCustomFunctions: () => void (this.isReadyForCalls = true),
        SetInvocationResults: (results: any[]) =>
          results.forEach((result) => this.calculation.answer(result.id, resultOf((this.latestResult = result)))),
      },
      'Microsoft.AppRuntime.AppRuntimeService': {},
      'Microsoft.InternalService.AddinInternalService': { NotifyActionHandlerReady: () => undefined },
    },
  });

  constructor(
    private readonly page: Page,
    private readonly site: string,
  ) {}

  async install(description: HostDescription) {
    this.metadata = await (await fetch(`${this.site}functions.json`)).json();
    await this.page.exposeFunction('standInRequest', (body: string, flags: number) => this.respond(body, flags));
    await this.page.addInitScript(installBridge, description);
  }

  /** Starts the add-in's runtime, anew if it is running. */
  async load() {
    await this.page.goto('about:blank');
    this.isReadyForCalls = this.isWatched = false;
    this.events.length = 0;
    this.calculation.reset();
    this.calculation.update();
    await this.page.goto(`${this.site}taskpane.html`);
  }

  /** Does something as the user, and then what Excel would: recalculates, and tells the add-in. */
  async act<T>(action: (book: Book) => T): Promise<T> {
    const result = action(this.book);
    this.book.endStep();
    if (!this.book.isEditing) this.afterEditing.splice(0).forEach((resume) => resume());
    await this.settle();
    return result;
  }

  showPane() {
    return this.act(() => this.queue(EVENT.visibility, '', { visibility: 1 }));
  }

  private async respond(body: string, flags: number): Promise<[number, string?]> {
    if (this.book.isEditing) {
      if (!(flags & REQUEST_FLAG.delayForCellEdit)) return [STATUS.editing];
      await new Promise<void>((resume) => this.afterEditing.push(resume));
    }
    const isTooLarge = (text: string) => this.habits.limitsPayload && Buffer.byteLength(text) > MAX_PAYLOAD_BYTES;
    if (isTooLarge(body)) return [STATUS.requestTooLarge];
    const response = JSON.stringify(this.processor.process(JSON.parse(body)));
    this.book.endStep();
    await this.settle();
    return isTooLarge(response) ? [STATUS.responseTooLarge] : [STATUS.done, response];
  }

  private invoke(name: string, args: (Cell[][] | null)[], areas: (Area | null)[]): number | string {
    const declared = this.metadata.functions.find((entry: any) => `CTC.${entry.name}` === name);
    if (!declared) return '#NAME?';
    const cellCounts = args.map((rows) => (rows ? rows.length * rows[0].length : 0));
    if (this.habits.limitsArguments && Math.max(...cellCounts) > MAX_ARGUMENT_CELLS) return '#CALC!';
    const blank = this.habits.sendsZeroForBlank ? 0 : null;
    const invocationId = ++this.invocations;
    const passed = (cell: Cell) =>
      isCellError(cell) ? { type: 'CustomFunctionError', code: cell.error } : (cell ?? blank);
    const parameterValues = declared.parameters.map(({ dimensionality }: any, index: number) => {
      const rows = args[index]?.map((row) => row.map(passed));
      return (dimensionality === 'scalar' ? rows?.[0][0] : rows) ?? null;
    });
    if (declared.options.cancelable) this.cancelable.add(invocationId);
    const flags =
      (declared.options.cancelable ? CALL_FLAG.cancelable : 0) |
      (this.metadata.allowErrorForDataTypeAny ? CALL_FLAG.takesErrors : 0);
    const parameterAddresses = declared.options.requiresParameterAddresses
      ? declared.parameters.map((_: unknown, index: number) => (areas[index] ? addressOf(areas[index]) : ''))
      : undefined;
    this.queue(EVENT.invoke, '', {
      invocationId,
      functionName: declared.id,
      parameterValues,
      parameterAddresses,
      flags,
    });
    this.invocationBytes = Buffer.byteLength(JSON.stringify(this.events.at(-1)));
    return invocationId;
  }

  private queue(kind: number[], target: string, message: object) {
    this.events.push([...kind, target, JSON.stringify(message), this.events.length]);
  }

  private async settle() {
    this.calculation.update();
    for (const { id } of this.isWatched ? this.book.edited : []) {
      this.queue(EVENT.changed, WORKBOOK_TARGET, { worksheetId: id, address: 'A1', changeType: 'RangeEdited' });
    }
    this.book.edited.clear();
    if (this.events.length === 0 || !this.isReadyForCalls) return;
    await this.page.evaluate(
      (entries) => (window as any).standInEvents(entries),
      JSON.stringify(this.events.splice(0)),
    );
  }
}
