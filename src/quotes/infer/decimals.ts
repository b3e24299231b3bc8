import { cellAt, hasField, rowName, type Entry } from '../apply/entries';
import { showCell, type Cell } from '../cells';
import { SIZE_FIELDS, TERM_FIELDS, VALUE_FIELDS, type Field } from '../fields';
import { parseNumberWith, type DecimalMark } from '../numbers';
import { needs, note, type Decimals, type TableContext } from './tableContext';

/** In these, `5,100` can only be thousands. */
const LARGE: readonly Field[] = [
  'strike',
  'forward',
  'spot',
  'spxSpot',
  'volume',
  'multiplier',
  'cost',
  ...SIZE_FIELDS,
];
const NUMERIC: readonly Field[] = [
  ...VALUE_FIELDS,
  ...LARGE,
  ...TERM_FIELDS,
  'moneyness',
  'delta',
  'rate',
  'dividend',
  'realised',
];

/** How many cells can be read with only one decimal mark, and one that reads differently with each. */
interface Tally {
  '.': number;
  ',': number;
  doubtful?: { readonly row: number; readonly text: string };
}

function tallyOf(entries: readonly Entry[], field: Field): Tally {
  const tally: Tally = { '.': 0, ',': 0 };
  for (const entry of entries) {
    const text = cellAt(entry, field);
    if (typeof text !== 'string' || !/[.,]/.test(text)) continue;
    const [point, comma] = [parseNumberWith(text, '.'), parseNumberWith(text, ',')];
    if (point !== null && comma !== null) {
      if (text.includes(',')) tally.doubtful ??= { row: entry.row, text };
    } else if (point !== null || comma !== null) tally[point === null ? ',' : '.']++;
  }
  return tally;
}

const verdictOf = (tally: Tally): DecimalMark | null =>
  tally['.'] === tally[','] ? null : tally['.'] > tally[','] ? '.' : ',';

/** Each field's decimal mark: by its own values, or else by the rest of the table's. */
export function inferDecimals(context: TableContext, entries: readonly Entry[]): Decimals {
  const { decimal } = context.options;
  const fields = NUMERIC.filter((field) => context.table.groups.some((group) => hasField(group, field)));
  if (decimal) return { marks: Object.fromEntries(fields.map((field) => [field, decimal])), isStrict: true };
  const hasComma = (cell: Cell | undefined): boolean => typeof cell === 'string' && cell.includes(',');
  if (!entries.some((entry) => fields.some((field) => hasComma(cellAt(entry, field)))))
    return { marks: {}, isStrict: false };

  const tallies = fields.map((field) => tallyOf(entries, field));
  const total = (mark: DecimalMark): number => tallies.reduce((sum, tally) => sum + tally[mark], 0);
  const usual = verdictOf({ '.': total('.'), ',': total(',') });
  const commas = fields.filter((field, index) => {
    const { doubtful } = tallies[index];
    const mark = verdictOf(tallies[index]) ?? usual;
    if (mark !== null || !doubtful || LARGE.includes(field)) return mark === ',';
    const [point, comma] = [parseNumberWith(doubtful.text, '.'), parseNumberWith(doubtful.text, ',')];
    const fault = `has ${showCell(doubtful.text)} in ${rowName(doubtful.row)}, which may be ${point} or ${comma}; set decimal=point or decimal=comma`;
    throw needs(context, fault, 'decimal', ['point', 'comma']);
  });
  if (commas.length > 0) note(context, 'Numbers are read with a decimal comma.', 'decimal');
  return { marks: Object.fromEntries(commas.map((field) => [field, ','])), isStrict: false };
}
