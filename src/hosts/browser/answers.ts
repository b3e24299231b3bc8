import { isGrid } from '../../functions/arguments/ranges';
import type { Argument } from '../../functions/declaration';
import { type Grid, isCellError } from '../../quotes/cells';
import type { Runtime } from '../../runtime/types';

export interface Place {
  readonly sheetId: string;
  readonly row: number;
  readonly column: number;
}

interface Call {
  readonly name: string;
  readonly args: readonly Argument[];
  isSent: boolean;
  result: Grid | null;
  readonly waiting: Map<string, Place>;
}

/** A formula's cell, with the calls that it made when it was last calculated. */
interface Caller extends Place {
  readonly round: number;
  readonly keys: string[];
  formula?: string;
}

/**
 * Univer awaits asynchronous functions one cell at a time, which defeats batching. So a cell asks here instead, gets
 * nothing at first, and is calculated again once its answer has come.
 */
export class Answers {
  private readonly calls = new Map<string, Call>();
  private readonly callers = new Map<string, Caller>();
  private round = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly onAnswer: (waiting: Iterable<Place>, result: Grid) => void,
  ) {}

  ask(place: Place, name: string, args: readonly Argument[]): Grid | null {
    const key = JSON.stringify([name, args]);
    const id = `${place.sheetId}!${place.row}:${place.column}`;
    const caller = this.callers.get(id);
    if (caller?.round === this.round) caller.keys.push(key);
    else this.callers.set(id, { ...place, round: this.round, keys: [key] });

    const call = this.calls.get(key) ?? { name, args, isSent: false, result: null, waiting: new Map() };
    this.calls.set(key, call);
    if (!call.result) call.waiting.set(id, place);
    return call.result;
  }

  /** Ends a recalculation: sends its new calls together, and forgets or cancels those that no formula makes any more. */
  endRound(formulaAt: (place: Place) => string): void {
    this.round++;
    const used = new Set<string>();
    for (const [id, caller] of this.callers) {
      const formula = formulaAt(caller);
      caller.formula ??= formula;
      if (formula !== '' && formula === caller.formula) caller.keys.forEach((key) => used.add(key));
      else this.callers.delete(id);
    }
    for (const [key, call] of this.calls) {
      if (!used.has(key)) {
        this.calls.delete(key);
        if (call.isSent && !call.result) this.runtime.cancel(call.name, call.args);
      } else if (!call.isSent) void this.send(key, call);
    }
  }

  /** The message of the error that a cell shows, if a CTC function gave it, to its own cell or to one that it spills into. */
  messageAt({ sheetId, row, column }: Place, code: string): string {
    for (const caller of this.callers.values()) {
      if (caller.sheetId !== sheetId) continue;
      for (const key of caller.keys) {
        const cell = this.calls.get(key)?.result?.[row - caller.row]?.[column - caller.column];
        if (cell !== undefined && isCellError(cell) && cell.error === code) return cell.message;
      }
    }
    return '';
  }

  private async send(key: string, call: Call): Promise<void> {
    call.isSent = true;
    const result = await this.runtime.call(call.name, call.args);
    if (this.calls.get(key) !== call) return;
    call.result = isGrid(result) ? result : [[result]];
    this.onAnswer(call.waiting.values(), call.result);
    call.waiting.clear();
  }
}
