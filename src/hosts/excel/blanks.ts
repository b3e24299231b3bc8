// Some desktop builds of Excel hand a function 0 for a blank cell (office-js issues 4702 and 5262). So each 0 that comes
// from a sheet is looked up there, until this Excel is seen to pass a blank as one. Nothing is written.
import { InputError } from '../../engine/errors';
import type { Grid } from '../../quotes/cells';
import type { Area } from '../../taskpane/workbook';
import { patientBatch } from './batch';
import { CELLS_PER_READ, rangeOf } from './ranges';

/** `Sheet1!B2:D9` or `'Bob''s data'!B:D`, as Excel gives a parameter's address. */
const ADDRESS = /^(?:'((?:[^']|'')+)'|([^'!]+))!\$?([A-Z]*)\$?(\d*)(?::|$)/;
const RANGES_PER_READ = 500;

/** Some rows of an argument, and the promise of which of their cells are blank. */
interface Lookup {
  readonly area: Area;
  readonly blanks: Promise<boolean[][]>;
  resolve(blanks: boolean[][]): void;
  reject(error: unknown): void;
}

function cornerOf(address: string): Omit<Area, 'rows' | 'columns'> {
  const match = ADDRESS.exec(address);
  if (!match) throw new Error(`${address} is no address`);
  const [, quoted, bare, letters, digits] = match;
  const column = [...(letters || 'A')].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return { sheet: quoted?.replaceAll("''", "'") ?? bare, row: Number(digits || 1) - 1, column: column - 1 };
}

function readBlanks(lookups: readonly Lookup[]): Promise<void> {
  return patientBatch(async (context) => {
    const ranges = lookups.map(({ area }) => rangeOf(context, area).load('valueTypes'));
    await context.sync();
    ranges.forEach(({ valueTypes }, at) =>
      lookups[at].resolve(valueTypes.map((row) => row.map((type) => type === 'Empty'))),
    );
  }).catch((error) => lookups.forEach(({ reject }) => reject(error)));
}

/** Gives arguments back their blanks. The cells of one recalculation share their lookups, and those share requests. */
export class BlankCells {
  /** Whether this Excel sends 0 for a blank; `null` until it has been handed one. */
  arriveAsZero: boolean | null = null;
  private waiting = new Map<string, Lookup>();

  /** Whether some 0 among these arguments may stand for a blank. */
  areInDoubt(args: readonly (Grid | null)[], passed: readonly unknown[], addresses: readonly string[]): boolean {
    if (this.arriveAsZero === false) return false;
    // Empty text proves nothing, since a formula can give it.
    if (
      this.arriveAsZero === null &&
      passed.some((rows) => Array.isArray(rows) && rows.some((row) => row.includes(null)))
    ) {
      this.arriveAsZero = false;
      return false;
    }
    return args.some((rows, at) => addresses[at] && rows?.some((row) => row.includes(0)));
  }

  /** The argument with each 0 that is a blank on its sheet as a blank; an InputError where the sheet cannot be read. */
  async restore(rows: Grid | null, address: string | undefined): Promise<Grid | null> {
    if (!rows || !address) return rows;
    const columns = rows[0].length;
    const height = Math.ceil(CELLS_PER_READ / columns);
    const restoreFrom = async (first: number): Promise<Grid> => {
      const block = rows.slice(first, first + height);
      if (!block.some((row) => row.includes(0))) return block;
      const corner = cornerOf(address);
      const blanks = await this.lookUp({ ...corner, row: corner.row + first, rows: block.length, columns });
      return block.map((row, down) =>
        row.map((cell, across) => {
          if (cell !== 0 || !blanks[down][across]) return cell;
          this.arriveAsZero = true;
          return null;
        }),
      );
    };
    const firsts = Array.from({ length: Math.ceil(rows.length / height) }, (_, index) => index * height);
    try {
      return (await Promise.all(firsts.map(restoreFrom))).flat();
    } catch {
      throw new InputError(
        `${address} holds a 0 or a blank, and this Excel does not say which. Copy those cells into this workbook, ` +
          'or add +0 to the argument if 0 is meant',
      );
    }
  }

  private lookUp(area: Area): Promise<boolean[][]> {
    const key = JSON.stringify(area);
    const known = this.waiting.get(key);
    if (known) return known.blanks;
    if (this.waiting.size === 0) setTimeout(() => void this.send());
    let settle!: Pick<Lookup, 'resolve' | 'reject'>;
    const blanks = new Promise<boolean[][]>((resolve, reject) => (settle = { resolve, reject }));
    this.waiting.set(key, { area, blanks, ...settle });
    return blanks;
  }

  /** Each request keeps to one sheet, so that a sheet which cannot be read spoils no other's answer. */
  private async send(): Promise<void> {
    const lookups = [...this.waiting.values()].sort((left, right) => left.area.sheet.localeCompare(right.area.sheet));
    this.waiting = new Map();
    let request: Lookup[] = [];
    let cells = 0;
    for (const [index, lookup] of lookups.entries()) {
      request.push(lookup);
      cells += lookup.area.rows * lookup.area.columns;
      const isFull = cells >= CELLS_PER_READ || request.length >= RANGES_PER_READ;
      if (!isFull && lookups[index + 1]?.area.sheet === lookup.area.sheet) continue;
      await readBlanks(request);
      [request, cells] = [[], 0];
    }
  }
}
