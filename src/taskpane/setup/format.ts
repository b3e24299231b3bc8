import * as z from 'zod/mini';
import { fromFormat1 } from './format1';

/**
 * Raise this only for a change that an older add-in would misread; it then leaves the set-up alone. A new field with a
 * default needs no new format, because fields that an add-in does not know are carried through unchanged.
 */
export const SETUP_FORMAT = 2;

const index = z.int().check(z.nonnegative());
const withDefault = z._default;

const AREA = z.object({ sheet: z.string(), row: index, column: index, rows: index, columns: index });

/** By the reader's option: what the user said of one paste, with a digest of what they said it of, or `any`. */
const STATEMENTS = z.record(z.string(), z.object({ value: z.string(), givenFor: z.nullable(z.string()) }));

/** What is known of one table, which is named by its first cell. */
const TABLE = z.looseObject({
  sheet: z.string(),
  row: index,
  column: index,
  /** The user's tick, or `null` where they have left it alone. */
  use: withDefault(z.nullable(z.boolean()), null),
  said: withDefault(STATEMENTS, {}),
  /** The table as it was last seen, to know it again when it has moved, and to tell what a paste has left of it. */
  seen: withDefault(z.nullable(z.object({ headers: z.string(), rows: z.string(), bottom: index })), null),
  /** The digests of its last rows, where the user has said that an earlier paste left them. */
  leftovers: withDefault(z.string(), ''),
  /** Whether rows that stay as they were are always current, as in a live feed. */
  isFeed: withDefault(z.boolean(), false),
});

const QUOTES = z.looseObject({
  scope: withDefault(z.enum(['auto', 'sheet', 'workbook', 'selection']), 'auto'),
  /** The sheets that were last read, or for a `selection` its cells. */
  sheets: withDefault(z.array(z.string()), []),
  selections: withDefault(z.array(AREA), []),
  /** The host's id of each sheet, by the name that the set-up knows it under. */
  sheetIds: withDefault(z.record(z.string(), z.string()), {}),
  /** The sheets that the pane added for the user to paste trades or a vendor's figures on. They never hold the quotes. */
  inputSheets: withDefault(z.record(z.string(), z.string()), {}),
  tables: withDefault(z.array(TABLE), []),
  /** Of all the tables together. `day` is the date to fit, of several. */
  said: withDefault(STATEMENTS, {}),
  /** The desk's habits, which hold for every paste: filters and conventions. */
  options: withDefault(z.record(z.string(), z.string()), {}),
  excluded: withDefault(z.array(z.string()), []),
  /** The real quotes that were last used, and the sheets that the workbook then had. */
  last: withDefault(
    z.nullable(z.object({ date: z.nullable(z.string()), markets: z.array(z.string()), sheets: z.array(z.string()) })),
    null,
  ),
  /** The keys of the latest doubts that the user has waved through. */
  accepted: withDefault(z.array(z.string()), []),
});

const CONSTRAINT = z.looseObject({
  fix: z.optional(z.union([z.number(), z.literal(false)])),
  min: z.optional(z.number()),
  max: z.optional(z.number()),
});

const STUDY = z.looseObject({
  train: z.optional(z.number()),
  period: z.optional(z.number()),
  wednesdays: z.optional(z.boolean()),
});

const FIT = z.looseObject({
  model: withDefault(z.string(), 'COMPOSITE_JH'),
  shift: withDefault(z.boolean(), false),
  weights: withDefault(z.enum(['relative', 'spread', 'vega']), 'relative'),
  vixWeight: z.optional(z.number()),
  futuresWeight: z.optional(z.number()),
  loss: withDefault(z.enum(['squared', 'robust']), 'squared'),
  seed: z.optional(z.number()),
  /** By model, then by parameter. */
  constraints: withDefault(z.record(z.string(), z.record(z.string(), CONSTRAINT)), {}),
  /** What Recalibrate moves, and how hard it pulls towards the last parameters. */
  stateOnly: withDefault(z.boolean(), false),
  pull: withDefault(z.number(), 0),
  compared: withDefault(z.array(z.string()), ['HESTON', 'COMPOSITE_HESTON', 'JH', 'COMPOSITE_JH']),
  /** A study is of the `compared` models. */
  study: withDefault(STUDY, {}),
});

const CONTENT = z.union([z.number(), z.string(), z.boolean(), z.null(), z.object({ formula: z.string() })]);

const OUTPUT = z.looseObject({
  writesEachFit: withDefault(z.boolean(), true),
  logsEachFit: withDefault(z.boolean(), false),
  /** The block's rows before it was last written, by canonical name. */
  previous: withDefault(z.nullable(z.array(z.tuple([z.string(), CONTENT]))), null),
  /** The market that went with them. */
  previousMarket: withDefault(z.nullable(z.object({ text: z.string(), note: z.string() })), null),
});

const SETUP = z.looseObject({
  format: z.literal(SETUP_FORMAT),
  quotes: z.prefault(QUOTES, {}),
  fit: z.prefault(FIT, {}),
  output: z.prefault(OUTPUT, {}),
});

export type Setup = z.infer<typeof SETUP>;

export type QuoteSetup = Setup['quotes'];
export type TableRecord = z.infer<typeof TABLE>;
export type Statements = z.infer<typeof STATEMENTS>;

export const NEW_TABLE = TABLE.parse({ sheet: '', row: 0, column: 0 });

export const DEFAULT_SETUP: Setup = SETUP.parse({ format: SETUP_FORMAT });

export type StoredSetup =
  | { readonly status: 'read'; readonly setup: Setup }
  | { readonly status: 'newer'; readonly format: number }
  | { readonly status: 'damaged' };

export function parseSetup(text: string): StoredSetup {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return { status: 'damaged' };
  }
  const format = z.object({ format: z.number() }).safeParse(json).data?.format;
  if (format !== undefined && format > SETUP_FORMAT) return { status: 'newer', format };
  const { data } = SETUP.safeParse(format === 1 ? fromFormat1(json) : json);
  return data ? { status: 'read', setup: data } : { status: 'damaged' };
}
