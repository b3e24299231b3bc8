import * as z from 'zod/mini';

const OPTIONS = z.record(z.string(), z.string());

/** What format 2 keeps in another shape. Format 1 named a table by its first cell's address, as `Chains!B3`. */
const FORMAT_1 = z.looseObject({
  quotes: z.prefault(
    z.looseObject({
      skipped: z._default(z.array(z.string()), []),
      options: z._default(OPTIONS, {}),
      tableOptions: z._default(z.record(z.string(), OPTIONS), {}),
      givenFor: z._default(z.nullable(z.string()), null),
      day: z._default(z.nullable(z.string()), null),
    }),
    {},
  ),
});

const OF_ONE_PASTE = ['date', 'time', 'spot', 'rate'];

function cellAt(address: string): { sheet: string; row: number; column: number } | null {
  const [, sheet, letters, row] = /^(.*)!([A-Z]+)(\d+)$/s.exec(address) ?? [];
  if (sheet === undefined) return null;
  const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return { sheet, row: Number(row) - 1, column: column - 1 };
}

/**
 * A set-up of format 1 as one of format 2, or `null` if it is damaged. Its one digest for all corrections cannot be
 * shared out among them, so each is asked about once, unless the user had said to keep them always.
 */
export function fromFormat1(json: unknown): unknown {
  const { data } = FORMAT_1.safeParse(json);
  if (!data) return null;
  const { skipped, options, tableOptions, givenFor, day, ...kept } = data.quotes;
  const said = (entries: [string, string][]): unknown =>
    Object.fromEntries(entries.map(([key, value]) => [key, { value, givenFor: givenFor === 'any' ? 'any' : null }]));
  const general = Object.entries(day === null ? options : { ...options, day });
  const isOfOnePaste = ([key]: [string, string]): boolean => key === 'day' || OF_ONE_PASTE.includes(key);
  const tables = [...new Set([...skipped, ...Object.keys(tableOptions)])].map((address) => ({
    ...cellAt(address),
    use: skipped.includes(address) ? false : null,
    said: said(Object.entries(tableOptions[address] ?? {})),
  }));
  const habits = Object.fromEntries(general.filter((entry) => !isOfOnePaste(entry)));
  return { ...data, format: 2, quotes: { ...kept, tables, said: said(general.filter(isOfOnePaste)), options: habits } };
}
