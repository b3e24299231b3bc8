import type { Argument, FunctionDeclaration, Result } from '../../functions/declaration';
import { toCellError } from '../../functions/errors';
import type { Runtime } from '../../runtime/types';
import { BlankCells } from './blanks';
import { ResultGate } from './payload';
import { hasSet, unmetRequirement } from './requirements';
import { argumentOf, type ExcelValue, rangeOfResult } from './values';

/** The build puts this much of each declaration here, so that associating the functions need not load the engine. */
declare const FUNCTION_OUTLINES: readonly Pick<FunctionDeclaration, 'name' | 'givesDates'>[];

const NOT_PREVIEWED: Result = {
  error: '#N/A',
  message: 'this has no quick preview, so it waits until the formula is entered',
};

/** The way from Excel's call of a function to the runtime and back, and what it has learnt of this Excel. */
export class ExcelFunctions {
  readonly blanks = new BlankCells();
  readonly results = new ResultGate();
  /** Whether the `functions.json` that Excel has cached asks for addresses, as ours does; `null` before any call. */
  getsAddresses: boolean | null = null;
  private problem: string | null | undefined;

  constructor(private readonly runtime: Runtime) {}

  /** Gives Excel the body of each function in functions.json. */
  associate(): void {
    for (const { name, givesDates = false } of FUNCTION_OUTLINES) {
      CustomFunctions.associate(name, (...passed: unknown[]) => this.answer(name, givesDates, passed));
    }
  }

  private async answer(name: string, givesDates: boolean, passed: unknown[]): Promise<ExcelValue[][]> {
    if (this.problem === undefined) this.problem = unmetRequirement();
    if (this.problem) return rangeOfResult({ error: '#N/A', message: this.problem });
    // Office.js appends the invocation to the arguments.
    const invocation = passed.pop() as CustomFunctions.CancelableInvocation;
    const result = await this.evaluate(name, passed, invocation).catch(toCellError);
    const range = rangeOfResult(result, givesDates && hasSet('CustomFunctionsRuntime', '1.4'));
    return this.results.admit(range).then(
      () => range,
      (error) => rangeOfResult(toCellError(error)),
    );
  }

  private async evaluate(
    name: string,
    passed: unknown[],
    invocation: CustomFunctions.CancelableInvocation,
  ): Promise<Result> {
    const { blanks, runtime } = this;
    const addresses = invocation.parameterAddresses ?? [];
    this.getsAddresses ||= invocation.parameterAddresses !== undefined;
    let isCancelled = false;
    invocation.onCanceled = () => (isCancelled = true);

    const received = passed.map(argumentOf);
    const isInDoubt = blanks.areInDoubt(received, passed, addresses);
    // A cell is in edit mode during a preview, so no sheet can be read until it is left.
    if (invocation.isInValuePreview)
      return (isInDoubt ? null : await runtime.callIfQuick(name, received)) ?? NOT_PREVIEWED;
    const args: Argument[] = isInDoubt
      ? await Promise.all(received.map((rows, at) => blanks.restore(rows, addresses[at])))
      : received;
    if (isCancelled) return '';

    let isAwaited = true;
    // Excel also cancels calls that have been answered, and by then another cell may be awaiting the same work.
    invocation.onCanceled = () => isAwaited && runtime.cancel(name, args);
    const result = await runtime.call(name, args);
    isAwaited = false;
    return result;
  }
}
