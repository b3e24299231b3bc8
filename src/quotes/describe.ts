import { groupBy } from '../engine/groupBy';
import { counted } from '../engine/market/remarks';
import type { QuoteOption } from './options';
import type { Column, CurveSchema, QuoteSchema, Run, Schema, Section, StrikeUnit, TradeSchema } from './schema';
import { TYPE_NAMES } from './smiles';

/** One decision of a schema, in words. */
export interface SchemaLine {
  readonly subject: string;
  readonly value: string;
  /** What it rests on, or `''`. */
  readonly evidence: string;
  /** The option that overrules it. */
  readonly option?: QuoteOption;
}

const MOST_SHOWN = 8;

function few(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length - MOST_SHOWN;
  return distinct.slice(0, MOST_SHOWN).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function rowsText(runs: readonly Run[]): string {
  const count = runs.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return `${counted(count, 'row')}: ${few(runs.map(([first, last]) => (first === last ? `${first + 1}` : `${first + 1}-${last + 1}`)))}`;
}

const columnText = ({ index, header }: Pick<Column, 'index' | 'header'>): string => `#${index + 1} ${header}`.trim();

const WHY: Readonly<Record<Column['by'], string>> = {
  option: 'your option',
  profile: 'the profile',
  name: 'its name',
  values: 'its values',
  place: 'its place',
};

const line = (subject: string, value: string, evidence = '', option?: QuoteOption): SchemaLine => ({
  subject,
  value,
  evidence,
  ...(option && { option }),
});

function columnLines({ groups, unread }: QuoteSchema | TradeSchema): SchemaLine[] {
  const all = groups.flatMap(({ columns, type }) =>
    Object.entries(columns).map(([field, column]) => ({ field, column, type })),
  );
  const fields = [...groupBy(all, ({ field }) => field)].sort(
    ([, [left]], [, [right]]) => left.column.index - right.column.index,
  );
  const lines = fields.map(([field, own]) => {
    const isSided = own.some(({ column }) => column.index !== own[0].column.index);
    const texts = own.map(
      ({ column, type }) => columnText(column) + (isSided && type && type !== 'F' ? ` (${TYPE_NAMES[type]})` : ''),
    );
    return line(field, few(texts), WHY[own[0].column.by], 'columns');
  });
  return [...lines, ...(unread.length > 0 ? [line('not read', few(unread.map(columnText)), '', 'columns')] : [])];
}

function underlyingText({ underlying: rule }: Section): string[] {
  if (rule.by === 'nothing') return [];
  return [
    rule.by === 'level'
      ? `VIX under ${rule.lowestSpx}, and SPX from there`
      : (rule.listing.root ?? rule.listing.underlying),
  ];
}

function strikeText(unit: StrikeUnit): string {
  const scale = unit.divisor === 1 ? '' : unit.divisor === 100 ? ', in percent' : `, over ${unit.divisor}`;
  return unit.unit === 'moneyness' ? `moneyness of the ${unit.of}${scale}` : unit.unit + scale;
}

function tableLines(schema: QuoteSchema | TradeSchema): SchemaLine[] {
  const { sections, dating, expiries, decimals, strikes, evidence } = schema;
  const why = (option: QuoteOption): string =>
    evidence.flatMap((remark) => (remark.option === option ? remark.text : [])).join(' ');
  const said = (subject: string, values: readonly string[], option: QuoteOption): SchemaLine[] =>
    values.length > 0 ? [line(subject, few(values), why(option), option)] : [];
  const own =
    dating.from === 'title'
      ? sections.flatMap(({ date }) => date?.text ?? [])
      : dating.from
        ? [`from the ${dating.from} column`]
        : [];
  const { term } = expiries;
  return [
    line('layout', schema.layout),
    line('counted', rowsText(sections.flatMap(({ rows }) => rows)), '', 'skipRows'),
    ...schema.skipped.map(({ why: reason, rows }) => line('left out', rowsText(rows), reason)),
    ...columnLines(schema),
    ...said('underlying', sections.flatMap(underlyingText), 'underlying'),
    ...said(
      'type',
      sections.flatMap(({ type }) => (type ? TYPE_NAMES[type] : [])),
      'type',
    ),
    ...said(
      'quote date',
      dating.given ? [`${dating.given.date}, as given`] : [...own, ...(dating.only ? [`only ${dating.only}`] : [])],
      'date',
    ),
    ...(why('dateOrder') ? said('date order', [dating.reading.order], 'dateOrder') : []),
    ...(term
      ? [line('time to expiry', `${term.field}, ${Number(term.perYear.toFixed(2))} to a year`, '', 'columns')]
      : []),
    ...said('strikes', Object.values(strikes).map(strikeText), 'strikeScale'),
    ...said(
      'decimal mark',
      Object.values(decimals.marks).map((mark) => (mark === ',' ? 'comma' : 'point')),
      'decimal',
    ),
    ...Object.entries(schema.kind === 'quotes' ? schema.quoting : {}).map(([market, { by, inPercent }]) =>
      line(`${market} quoted by`, by + (inPercent.length > 0 ? ', with vols in percent' : ''), '', 'volUnit'),
    ),
    ...(schema.kind === 'trades'
      ? said('labels', schema.labels.map(columnText), 'columns').map((each) => ({ ...each, evidence: '' }))
      : []),
  ];
}

function curveLines({ rows, date, tenor, rates, quoted, inPercent }: CurveSchema): SchemaLine[] {
  return [
    line('counted', rowsText(rows)),
    ...(date ? [line('date', columnText(date), WHY[date.by])] : []),
    ...(tenor
      ? [line('tenor', `${columnText(tenor)}, ${Number(tenor.perYear.toFixed(2))} to a year`, WHY[tenor.by])]
      : []),
    line(quoted, few(rates.map(columnText)) + (inPercent ? ', in percent' : ''), WHY.name, 'rate'),
  ];
}

/** A schema as lines to show. Rows and columns count from 1, as the options do. */
export function describeSchema(schema: Schema): SchemaLine[] {
  return [
    line('holds', schema.kind === 'curve' ? 'rates' : schema.kind),
    line('header', `row ${schema.place.row + 1}, columns ${schema.span[0] + 1}-${schema.span[1] + 1}`),
    ...(schema.profile ? [line('profile', schema.profile, 'its header', 'profile')] : []),
    ...(schema.kind === 'curve' ? curveLines(schema) : tableLines(schema)),
  ];
}
