import type { Command } from 'commander';
import { groupBy } from '../../engine/groupBy';
import type { Remarks } from '../../engine/market/remarks';
import type { Quote } from '../../engine/market/types';
import { describeSchema } from '../../quotes/describe';
import { readQuoteDays } from '../../quotes/load';
import { QUOTE_OPTION_HELP } from '../../quotes/options';
import { readSchemas } from '../../quotes/schemas';
import { readGrids } from './files';
import { addOptionFlags, optionsOfFlags, QUOTE_FLAGS_HEADING, type Flags } from './flags';
import { alignedTable, print, printJson, printJsonList, printRemarks, recordTable } from './output';

const FIELDS = [
  'date',
  'underlying',
  'root',
  'expiry',
  'strike',
  'type',
  'bid',
  'ask',
  'mid',
  't',
  'forward',
  'iv',
  'used',
  'reason',
] as const;

type QuoteRecord = Record<(typeof FIELDS)[number], string | number | boolean | null>;

function recordOf({ raw, type, bid, ask, mid, t, forward, iv, used, reason }: Quote): QuoteRecord {
  const { date, underlying, root, expiry, strike } = raw;
  return { date, underlying, root, expiry, strike, type, bid, ask, mid, t, forward, iv, used, reason };
}

/** `7,423 options: 5,580 used, 1,200 in the money, …`. */
function tally(options: readonly Quote[]): string {
  const groups = [...groupBy(options, ({ used, reason }) => (used ? 'used' : reason))];
  const counts = groups
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([label, { length }]) => `${length} ${label}`);
  return `${options.length} options: ${counts.join(', ') || 'none used'}`;
}

/** The files' cells do not outlive this call, so they are not held while the quotes are cleaned. */
async function readDays(files: string[], flags: Flags): Promise<ReturnType<typeof readQuoteDays>> {
  return readQuoteDays(await readGrids(files), optionsOfFlags(flags, QUOTE_OPTION_HELP));
}

async function showSchemas(files: string[], flags: Flags): Promise<void> {
  const { schemas, notes, warnings } = readSchemas(await readGrids(files), optionsOfFlags(flags, QUOTE_OPTION_HELP));
  if (flags.json) return printJson({ schemas, notes, warnings });
  const tables = schemas.map((schema) => {
    const lines = describeSchema(schema).map(({ subject, value, evidence }) => [
      subject,
      value,
      evidence && `(${evidence})`,
    ]);
    return alignedTable(
      [['table', schema.place.name], ...lines].map(([subject, ...rest]) => [subject, rest.join(' ').trim()]),
    );
  });
  print(tables.join('\n\n'));
  printRemarks('note', notes);
  printRemarks('warning', warnings);
}

async function listQuotes(files: string[], flags: Flags): Promise<void> {
  const read = await readDays(files, flags);
  const sets = read.days.map((day) => day.prepare());
  const remarks = (kind: keyof Remarks): string[] => [...new Set([read, ...sets].flatMap((part) => part[kind]))];
  const [notes, warnings] = [remarks('notes'), remarks('warnings')];
  const quotes = sets.flatMap((set) => set.quotes);
  const options = quotes.filter(({ type }) => type !== 'F');
  if (flags.json) {
    const futures = quotes.filter(({ type }) => type === 'F').map(recordOf);
    return printJsonList('quotes', options, recordOf, { futures, notes: [...warnings, ...notes], warnings });
  }
  print(recordTable(quotes.map(recordOf), FIELDS));
  printRemarks('note', [...notes, tally(options)]);
  printRemarks('warning', warnings);
}

export function addQuotesCommand(program: Command): void {
  const command = program
    .command('quotes')
    .description('list every option read, with the reason for each that is dropped')
    .argument('<files...>', 'CSV, TSV or xlsx')
    .option('--json', 'print JSON')
    .option('--schema', 'show how each table is read, in place of its rows; also for positions')
    .action((files: string[], flags: Flags) => (flags.schema ? showSchemas : listQuotes)(files, flags));
  addOptionFlags(command, QUOTE_OPTION_HELP, QUOTE_FLAGS_HEADING);
}
