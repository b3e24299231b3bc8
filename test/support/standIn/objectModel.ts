// The members of Excel's object model that the add-in uses, under their names on the wire. Any other is refused.
import { type Cell, isCellError } from '../../../src/quotes/cells';
import type { Area } from '../../../src/taskpane/workbook';
import { LAST_COLUMN, LAST_ROW, mapArea } from './addresses';
import { type Book, type Chart, keyOf, Refusal, type Sheet } from './book';
import type { Calculation } from './calculation';
import { parseFormula } from './formula';

const MAX_CELLS_READ = 5_000_000;
const MAX_CELL_TEXT = 32_767;
const MAX_LIST_TEXT = 255;
const VALUE_TYPES: Record<string, string> = { number: 'Double', string: 'String', boolean: 'Boolean', object: 'Error' };

const invalid = (message: string) => new Refusal('InvalidArgument', message);
const plain = (cell: Cell) => (isCellError(cell) ? cell.error : (cell ?? ''));

function refuseIfProtected(sheet: Sheet) {
  if (sheet.isProtected) throw new Refusal('AccessDenied', 'You cannot perform the requested operation.');
}

/** An object with properties that can only be set, each after `check`. */
function settable(names: string[], check: (value: any, name: string) => void) {
  const properties = names.map((name) => [name, { set: (value: unknown) => check(value, name) }]);
  return Object.defineProperties({}, Object.fromEntries(properties));
}

export class Range {
  constructor(
    private readonly book: Book,
    private readonly sheet: Sheet,
    readonly area: Area,
    private readonly calculate: () => void,
  ) {
    const { row, column, rows, columns } = area;
    const fits = (first: number, count: number, last: number) =>
      Number.isInteger(first) && Number.isInteger(count) && first >= 0 && count > 0 && first + count <= last;
    if (!fits(row, rows, LAST_ROW) || !fits(column, columns, LAST_COLUMN)) throw invalid('The range is off the sheet.');
    Object.assign(this, { RowIndex: row, ColumnIndex: column, RowCount: rows, ColumnCount: columns });
  }

  get Worksheet() {
    return { Id: this.sheet.id, Name: this.sheet.name };
  }

  get Values() {
    return this.cells(plain);
  }

  get ValueTypes() {
    return this.cells((cell) => (cell === null ? 'Empty' : VALUE_TYPES[typeof cell]));
  }

  get Formulas() {
    return mapArea(this.area, (row, column) => {
      const entry = this.sheet.entries.get(keyOf(row, column));
      return entry?.formula?.text ?? plain(entry?.value ?? null);
    });
  }

  set Formulas(rows: any[][]) {
    refuseIfProtected(this.sheet);
    for (const row of rows) this._ValidateArraySize(rows.length, row.length);
    const isStorable = (typed: unknown) => typeof typed !== 'object' && String(typed).length <= MAX_CELL_TEXT;
    if (!rows.flat().every((typed) => typed === null || isStorable(typed))) throw invalid('A cell cannot hold that.');
    this.book.enter(this.area, rows);
  }

  set NumberFormat(formats: string[][]) {
    refuseIfProtected(this.sheet);
    if (formats.flat().length > 1) this._ValidateArraySize(formats.length, formats[0].length);
  }

  get Format() {
    const check = (value: unknown, name: string) => {
      refuseIfProtected(this.sheet);
      if (value === null || (name === 'Color' && !/^#[\da-f]{6}$/i.test(`${value}`))) throw invalid(`Bad ${name}.`);
    };
    const parts = { Font: settable(['Bold'], check), Fill: settable(['Color'], check) };
    return Object.assign(settable(['ColumnWidth', 'HorizontalAlignment', 'WrapText'], check), parts);
  }

  get DataValidation() {
    const extra = this.addExtra('dropdown');
    return settable(['Rule', 'ErrorAlert'], (value, name) => {
      if (value.list?.source.length > MAX_LIST_TEXT) throw invalid('The list is too long.');
      extra[name] = value;
    });
  }

  get ConditionalFormats() {
    const formatObject = (extra: Record<string, unknown>) => {
      const colour = (part: string) => settable(['Color'], (value) => (extra[part] = value));
      const rule = settable(['Rule'], (value) => (extra.Rule = value));
      return { Id: '0', CellValue: Object.assign(rule, { Format: { Fill: colour('Fill'), Font: colour('Font') } }) };
    };
    let latest: object;
    return {
      Add: () => (latest = formatObject(this.addExtra('highlight'))),
      GetItem: () => latest,
    };
  }

  addExtra(kind: string) {
    refuseIfProtected(this.sheet);
    return this.sheet.extras[this.sheet.extras.push({ kind, area: this.area }) - 1];
  }

  _ValidateArraySize(rows: number, columns: number) {
    if (rows === this.area.rows && columns === this.area.columns) return;
    throw invalid("The number of rows or columns in the input array doesn't match the size of the range.");
  }

  Select() {
    this.book.selection = this.area;
  }

  GetRow(row: number) {
    return this.part({ row: this.area.row + row, rows: 1 });
  }

  GetCell(row: number, column: number) {
    return this.part({ row: this.area.row + row, column: this.area.column + column, rows: 1, columns: 1 });
  }

  GetLastCell() {
    return this.GetCell(this.area.rows - 1, this.area.columns - 1);
  }

  /** Office.js splits a large assignment into spans of whole rows with this. */
  GetBoundingRect({ area: last }: Range) {
    return this.part({ rows: last.row + last.rows - this.area.row });
  }

  private part(changes: Partial<Area>) {
    return new Range(this.book, this.sheet, { ...this.area, ...changes }, this.calculate);
  }

  private cells<T>(convert: (cell: Cell) => T) {
    if (this.area.rows * this.area.columns > MAX_CELLS_READ) throw new Refusal('RangeExceedsLimit', 'Too many cells.');
    this.calculate();
    return mapArea(this.area, (row, column) => convert(this.sheet.valueAt(row, column)));
  }
}

function chartObject(chart: Chart) {
  const titled = (place: string) => ({ Title: settable(['Text'], (text) => (chart.texts[place] = text)) });
  const seriesObject = (series: Chart['series'][number]) =>
    Object.assign(
      settable(['ChartType'], (type) => (series.type = type)),
      {
        Name: series.name,
        SetValues: ({ area }: Range) => void (series.y = area),
        SetXAxisValues: ({ area }: Range) => void (series.x = area),
        Delete: () => void chart.series.splice(chart.series.indexOf(series), 1),
      },
    );
  return {
    Id: chart.id,
    ...titled('title'),
    Axes: { CategoryAxis: titled('xTitle'), ValueAxis: titled('yTitle') },
    Legend: settable(['Position'], () => undefined),
    SetPosition: () => undefined,
    Series: {
      items: () => chart.series.map(seriesObject),
      GetItemAt: (index: number) => seriesObject(chart.series[index]),
      Add: (name: string) => seriesObject(chart.series[chart.series.push({ name }) - 1]),
    },
  };
}

/** The root of the object model. `watch` starts the reports of edits. */
export function workbookObject(book: Book, calculation: Calculation, watch: () => void) {
  const calculate = () => calculation.update();
  const rangeOf = (area: Area | null) => area && new Range(book, book.sheet(area.sheet), area, calculate);

  const sheetObject = (sheet: Sheet) => ({
    Id: sheet.id,
    Name: sheet.name,
    Activate: () => void (book.selection = { ...book.selection, sheet: sheet.name }),
    Delete: () => book.deleteSheet(sheet),
    GetRangeByIndexes: (row: number, column: number, rows: number, columns: number) =>
      rangeOf({ sheet: sheet.name, row, column, rows, columns }),
    GetUsedRangeOrNullObject: () => (calculate(), rangeOf(sheet.usedArea())),
    Protection: { Protected: sheet.isProtected },
    FreezePanes: { FreezeRows: (count: number) => void (sheet.frozenRows = count) },
    Tables: { Add: (range: Range) => (range.addExtra('table'), { Id: '{1}' }) },
    Charts: {
      item: (id: string) => chartObject(sheet.charts.find((chart) => chart.id === id)!),
      Add(_type: string, { area }: Range) {
        refuseIfProtected(sheet);
        const chart = { id: `{${crypto.randomUUID()}}`, series: [{ name: 'Series1', y: area }], texts: {} };
        sheet.charts.push(chart);
        return chartObject(chart);
      },
    },
  });

  const nameObject = (name: string) =>
    Object.assign(
      settable(['Formula'], (formula) => {
        // A relative reference in a name moves with the cell that uses it.
        if (!/!\$[A-Z]+\$\d+/.test(formula)) throw invalid('The stand-in has only absolute names.');
        book.setName(name, (parseFormula(formula, '') as { area: Area }).area);
      }),
      {
        GetRangeOrNullObject: () => rangeOf(book.names.get(name.toUpperCase())!),
        Delete: () => void book.names.delete(name.toUpperCase()),
      },
    );

  return {
    Application: {
      get CalculationMode() {
        return book.isManual ? 'Manual' : 'Automatic';
      },
      Calculate: () => calculation.recalculate(),
    },
    GetSelectedRange: () => rangeOf(book.selection),
    Worksheets: {
      items: () => book.sheets.map(sheetObject),
      item: (name: string) => sheetObject(book.sheet(name)),
      GetItemOrNullObject: (name: string) => (book.findSheet(name) ? sheetObject(book.sheet(name)) : null),
      GetActiveWorksheet: () => sheetObject(book.sheet(book.selection.sheet)),
      Add: (name: string) => sheetObject(book.addSheet(name)),
      _RegisterDataChangedEvent: watch,
    },
    Names: {
      GetItemOrNullObject: (name: string) => (book.names.has(name.toUpperCase()) ? nameObject(name) : null),
      Add(name: string, { area }: Range) {
        if (book.names.has(name.toUpperCase())) throw new Refusal('ItemAlreadyExists', 'The name exists.');
        if (!/^[a-z_][\w.]*$/i.test(name) || /^([a-z]{1,3}\d+|[rc])$/i.test(name)) throw invalid('Bad name.');
        book.setName(name, area);
        return nameObject(name);
      },
    },
    Settings: {
      GetItemOrNullObject: (key: string) => (book.settings.has(key) ? { Value: book.settings.get(key) } : null),
      Add: (key: string, value: unknown) => (book.settings.set(key, value), {}),
    },
    Functions: {
      Date: (year: number, month: number, day: number) => ({
        Value: (Date.UTC(year, month - 1, day) - Date.UTC(1899, 11, 30)) / 86_400_000 - (book.usesDate1904 ? 1462 : 0),
      }),
    },
  };
}
