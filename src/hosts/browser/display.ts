import { SpreadsheetSkeleton } from '@univerjs/preset-sheets-core';
import type { ICellData, IStyleData } from '@univerjs/presets';

/** What Univer is about to draw in a cell. */
interface Drawn {
  readonly cellData?: ICellData;
  displayText?: string;
}

interface NumberFitter {
  _applyNumberDisplay(row: number, column: number, drawn: Drawn, style: IStyleData): void;
}

const MOST_DIGITS = 10;
/** Under this, a number is easier to read with an exponent. */
const SMALLEST_PLAIN = 1e-4;

/**
 * Where a number with no format is too long for its column, Excel drops decimals, but Univer writes 2.80832E+00. So
 * Univer is offered fewer and fewer decimals until it takes them. The cell's value, and what is copied, stay whole.
 */
export function roundToColumnWidth(): void {
  const fitter = SpreadsheetSkeleton.prototype as unknown as NumberFitter;
  const fit = fitter._applyNumberDisplay;
  fitter._applyNumberDisplay = function (row, column, drawn, style) {
    const value = drawn.cellData?.v;
    const isUnformatted = (style.n?.pattern ?? 'General') === 'General';
    if (isUnformatted && typeof value === 'number' && Math.abs(value) >= SMALLEST_PLAIN) {
      const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
      for (let digits = MOST_DIGITS; digits >= Math.max(1, wholeDigits); digits--) {
        const rounded = (drawn.displayText = String(Number(value.toPrecision(digits))));
        fit.call(this, row, column, drawn, style);
        if (drawn.displayText === rounded) return;
      }
      drawn.displayText = undefined;
    }
    fit.call(this, row, column, drawn, style);
  };
}
