/**
 * A market's text: `MARKET 1 <summary> | <model> | <data> | <checksum>`. The summary is for the eye alone. Users keep
 * this text, so format 1 must be read, and give the same prices, in every later release.
 */
import { InputError } from '../errors';
import { dateOfDay, dayNumber, formatMinute } from '../market/calendarDates';
import type { IsoDate } from '../market/types';
import { formatModel, parseModel } from '../models/text';
import type { Model } from '../models/types';
import { checksumOf, Reader, Writer } from './codec';
import type { MarketData, StoredMarks, StoredSmile } from './types';

const FORMAT = 1;
const SEPARATOR = ' | ';
/** The steps in which ln(vol), the ends of the quoted range in ln(K/F), and ln(spread) are stored. */
const UNIT = { logVol: 4e-5, range: 1e-5, logSpread: 0.04 };
const RATE_STEPS = 1e8;

/** Days from 1970, where 0 stands for no date. */
const dayCode = (date: IsoDate | null): number => (date === null ? 0 : dayNumber(date));
const dateOfCode = (code: number): IsoDate | null => (code === 0 ? null : dateOfDay(code));

function writeSmile(out: Writer, { t, knots, logVols, coverage }: StoredSmile): void {
  out.decimal(t);
  out.series(knots, 1);
  out.series(logVols, UNIT.logVol);
  out.list(coverage ? [coverage] : [], ({ lowest, highest, spreads }) => {
    out.integer(Math.floor(lowest / UNIT.range));
    out.integer(Math.ceil(highest / UNIT.range));
    out.series(spreads.map(Math.log), UNIT.logSpread);
  });
}

function readSmile(input: Reader): StoredSmile {
  return {
    t: input.decimal(),
    knots: input.series(1),
    logVols: input.series(UNIT.logVol),
    coverage:
      input.list(() => ({
        lowest: input.integer() * UNIT.range,
        highest: input.integer() * UNIT.range,
        spreads: input.series(UNIT.logSpread).map(Math.exp),
      }))[0] ?? null,
  };
}

function writeMarks(out: Writer, { listed, shapedFutures, smiles, quotes, inside }: StoredMarks): void {
  const roots = [...new Set(listed.map(({ root }) => root ?? ''))];
  out.list(roots, (root) => out.string(root));
  out.list(listed, ({ t, expiry, root, forward, rate }) => {
    out.decimal(t);
    out.integer(dayCode(expiry));
    out.integer(roots.indexOf(root ?? ''));
    out.decimal(forward);
    out.integer(Math.round(rate * RATE_STEPS));
  });
  out.list(shapedFutures, ({ t, forward }) => [t, forward].forEach((value) => out.decimal(value)));
  out.list(smiles, (smile) => writeSmile(out, smile));
  out.integer(quotes);
  out.integer(inside);
}

function readMarks(input: Reader): StoredMarks {
  const roots = input.list(() => input.string());
  return {
    listed: input.list(() => ({
      t: input.decimal(),
      expiry: dateOfCode(input.integer()),
      root: roots[input.integer()] || null,
      forward: input.decimal(),
      rate: input.integer() / RATE_STEPS,
    })),
    shapedFutures: input.list(() => ({ t: input.decimal(), forward: input.decimal() })),
    smiles: input.list(() => readSmile(input)),
    quotes: input.integer(),
    inside: input.integer(),
  };
}

function summaryOf({ index, date, minute, spot, ssr, warnings }: MarketData): string {
  return [
    /^\w+/.exec(index)?.[0],
    date && `${date} ${formatMinute(minute)}`,
    spot && `spot=${Number(spot.toPrecision(6))}`,
    `ssr=${ssr}`,
    warnings.length > 0 && `warnings=${warnings.length}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function formatMarketData(data: MarketData): string {
  const out = new Writer();
  out.string(data.index);
  out.integer(dayCode(data.date));
  out.decimal(data.minute);
  out.integer(Number(data.conventions === 'paper'));
  for (const value of [data.spot ?? 0, data.ssr, data.closedDayShare]) out.decimal(value);
  writeMarks(out, data.marks.SPX);
  writeMarks(out, data.marks.VIX);
  out.list(data.warnings, (warning) => out.string(warning));
  const body = [`MARKET ${FORMAT} ${summaryOf(data)}`, formatModel(data.model), out.text].join(SEPARATOR);
  return body + SEPARATOR + checksumOf(body);
}

function readData(model: Model, input: Reader): MarketData {
  return {
    model,
    index: input.string(),
    date: dateOfCode(input.integer()),
    minute: input.decimal(),
    conventions: input.integer() === 1 ? 'paper' : 'desk',
    spot: input.decimal() || null,
    ssr: input.decimal(),
    closedDayShare: input.decimal(),
    marks: { SPX: readMarks(input), VIX: readMarks(input) },
    warnings: input.list(() => input.string()),
  };
}

/** Whether text is meant as a market, be it whole or not. */
export function isMarketText(text: string): boolean {
  return /^\s*MARKET\b/i.test(text);
}

/** An InputError where the text is not exactly as it was written, but for space around it. */
export function parseMarketData(given: string): MarketData {
  const text = String(given).trim();
  const format = Number(/^MARKET (\d+) /.exec(text)?.[1]);
  if (format > FORMAT) {
    throw new InputError(`the market is in format ${format}, and this CTC reads up to ${FORMAT}; update CTC to use it`);
  }
  const parts = text.split(SEPARATOR);
  if (format !== FORMAT || parts.length !== 4 || parts[3] !== checksumOf(parts.slice(0, 3).join(SEPARATOR))) {
    throw new InputError(
      `the market's text (${text.length} characters) is cut off or has been changed; ` +
        'copy the whole of it again, or make it afresh with CTC.MARKET',
    );
  }
  return readData(parseModel(parts[1]), new Reader(parts[2]));
}
