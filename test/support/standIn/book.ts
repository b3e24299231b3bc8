import type { Cell } from '../../../src/quotes/cells';
import type { Area } from '../../../src/taskpane/workbook';
import { LAST_COLUMN } from './addresses';
import { errorCell } from './builtIns';
import { type Expression, parseFormula } from './formula';

/** What Excel answers a request with when it will not do it. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export interface Entry {
  value: Cell;
  formula?: { text: string; expression: Expression };
}

export interface Chart {
  id: string;
  series: { name: string; x?: Area; y?: Area; type?: string }[];
  texts: Record<string, string>;
}

export const keyOf = (row: number, column: number) => row * LAST_COLUMN + column;
export const placeOf = (key: number) => ({ row: Math.floor(key / LAST_COLUMN), column: key % LAST_COLUMN });

/** What Excel makes of something typed, pasted or assigned to a cell. */
function interpret(typed: number | string | boolean, sheet: string): Entry {
  if (typeof typed !== 'string') return { value: typed };
  if (typed.startsWith("'")) return { value: typed.slice(1) };
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(typed)) return { value: Number(typed) };
  if (/^\d{4}-\d\d-\d\d$/.test(typed)) return { value: Date.parse(typed) / 86_400_000 + 25_569 };
  if (/^(true|false)$/i.test(typed)) return { value: typed.toLowerCase() === 'true' };
  if (/^#(N\/A|[A-Z/0]+[!?])$/.test(typed)) return { value: errorCell(typed) };
  if (!/^[=+\-@]/.test(typed)) return { value: typed };
  const text = `=${typed.replace(/^[=+@]/, '')}`;
  try {
    return { value: null, formula: { text, expression: parseFormula(text, sheet) } };
  } catch (error) {
    throw new Refusal('InvalidArgument', (error as Error).message);
  }
}

export class Sheet {
  entries = new Map<number, Entry>();
  /** The cells that formulas spill into, but for the formulas' own. */
  spilled = new Map<number, Cell>();
  readonly charts: Chart[] = [];
  /** Dropdowns, conditional formats and tables, as they were asked for. */
  readonly extras: { kind: string; area: Area; [property: string]: unknown }[] = [];
  frozenRows = 0;
  isProtected = false;

  constructor(
    readonly id: string,
    public name: string,
  ) {}

  valueAt(row: number, column: number): Cell {
    const key = keyOf(row, column);
    return this.entries.get(key)?.value ?? this.spilled.get(key) ?? null;
  }

  enter(row: number, column: number, typed: number | string | boolean) {
    if (typed === '') this.entries.delete(keyOf(row, column));
    else this.entries.set(keyOf(row, column), interpret(typed, this.name));
  }

  usedArea(): Area | null {
    const places = [...this.entries.keys(), ...this.spilled.keys()].map(placeOf);
    if (places.length === 0) return null;
    const extreme = (pick: typeof Math.min, axis: 'row' | 'column') =>
      places.reduce((best, place) => pick(best, place[axis]), places[0][axis]);
    const [row, column] = [extreme(Math.min, 'row'), extreme(Math.min, 'column')];
    const [rows, columns] = [extreme(Math.max, 'row') - row + 1, extreme(Math.max, 'column') - column + 1];
    return { sheet: this.name, row, column, rows, columns };
  }
}

/** The state of the stand-in's workbook. */
export class Book {
  sheets: Sheet[] = [];
  /** By upper-case name. `null` is a name whose cells were deleted. */
  readonly names = new Map<string, Area | null>();
  readonly settings = new Map<string, unknown>();
  selection: Area = { sheet: this.addSheet('Sheet1').name, row: 0, column: 0, rows: 1, columns: 1 };
  isEditing = false;
  usesDate1904 = false;
  isManual = false;
  /** Whether a formula may be out of date. */
  isDirty = false;
  /** The sheets edited since the add-in was last told. */
  readonly edited = new Set<Sheet>();

  /** What puts back each change to a cell or name, step by step. A step is one request, or one thing that the user does. */
  private readonly steps: (() => void)[][] = [[]];

  endStep() {
    if (this.steps.at(-1)!.length > 0) this.steps.push([]);
  }

  undo() {
    this.endStep();
    for (const putBack of this.steps
      .splice(-2, this.steps.length > 1 ? 1 : 0)
      .flat()
      .reverse())
      putBack();
    this.isDirty = true;
  }

  setName(name: string, area: Area) {
    this.keepForUndo(this.names, name.toUpperCase());
    this.names.set(name.toUpperCase(), { ...area, sheet: this.sheet(area.sheet).name });
    this.isDirty = true;
  }

  /** Names and formulas follow the sheet. */
  renameSheet(sheet: Sheet, name: string) {
    const quoted = (text: string) => `'${text.replaceAll("'", "''")}'!`;
    const old = sheet.name;
    sheet.name = name;
    for (const [key, area] of this.names) if (area?.sheet === old) this.names.set(key, { ...area, sheet: name });
    if (this.selection.sheet === old) this.selection = { ...this.selection, sheet: name };
    for (const other of this.sheets) {
      for (const entry of other.entries.values()) {
        const text = entry.formula?.text.replaceAll(quoted(old), quoted(name)).replaceAll(`${old}!`, quoted(name));
        if (text) entry.formula = { text, expression: parseFormula(text, other.name) };
      }
    }
    this.isDirty = true;
  }

  findSheet(nameOrId: string): Sheet | undefined {
    return this.sheets.find(({ id, name }) => id === nameOrId || name.toLowerCase() === nameOrId.toLowerCase());
  }

  sheet(nameOrId: string): Sheet {
    const sheet = this.findSheet(nameOrId);
    if (!sheet) throw new Refusal('ItemNotFound', `There is no sheet ${nameOrId}.`);
    return sheet;
  }

  addSheet(name: string): Sheet {
    if (!/^(?!')[^\\/?*[\]:]{1,31}(?<!')$/.test(name)) throw new Refusal('InvalidArgument', `Bad sheet name ${name}.`);
    if (this.findSheet(name)) throw new Refusal('ItemAlreadyExists', `There is already a sheet ${name}.`);
    const sheet = new Sheet(`{${crypto.randomUUID()}}`, name);
    this.sheets.push(sheet);
    return sheet;
  }

  deleteSheet(sheet: Sheet) {
    if (this.sheets.length === 1) throw new Refusal('InvalidOperation', 'A workbook needs one visible sheet.');
    this.sheets = this.sheets.filter((other) => other !== sheet);
    for (const [name, area] of this.names) if (area?.sheet === sheet.name) this.names.set(name, null);
    if (this.selection.sheet === sheet.name) this.selection = { ...this.selection, sheet: this.sheets[0].name };
    this.isDirty = true;
  }

  /** Names follow their cells. References written in formulas do not. */
  deleteRows(sheet: Sheet, first: number, count: number) {
    const moved = (row: number) => row - Math.min(Math.max(row - first, 0), count);
    const kept = [...sheet.entries]
      .map(([key, entry]) => ({ ...placeOf(key), entry }))
      .filter(({ row }) => row < first || row >= first + count);
    sheet.entries = new Map(kept.map(({ row, column, entry }) => [keyOf(moved(row), column), entry]));
    for (const [name, area] of this.names) {
      if (area?.sheet !== sheet.name) continue;
      const rows = moved(area.row + area.rows) - moved(area.row);
      this.names.set(name, rows > 0 ? { ...area, row: moved(area.row), rows } : null);
    }
    this.noteEdit(sheet);
  }

  /** As Office.js assigns: a `null` leaves its cell as it is. */
  enter(area: Area, rows: readonly (readonly (number | string | boolean | null)[])[]) {
    const sheet = this.sheet(area.sheet);
    rows.forEach((row, down) =>
      row.forEach((typed, across) => {
        if (typed === null) return;
        this.keepForUndo(sheet.entries, keyOf(area.row + down, area.column + across));
        sheet.enter(area.row + down, area.column + across, typed);
      }),
    );
    this.steps.at(-1)!.push(() => this.noteEdit(sheet));
    this.noteEdit(sheet);
  }

  private keepForUndo<Key, Value>(map: Map<Key, Value>, key: Key) {
    const old = map.get(key);
    this.steps.at(-1)!.push(() => (old === undefined ? map.delete(key) : map.set(key, old)));
  }

  private noteEdit(sheet: Sheet) {
    this.edited.add(sheet);
    this.isDirty = true;
  }
}
