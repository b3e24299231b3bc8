import { addDays } from '../../src/engine/market/calendarDates';
import { blackPrice } from '../../src/engine/math/black';
import { readFile } from '../../src/quotes/files';
import { loadQuoteSet } from '../../src/quotes/load';
import { measure, type Suite } from '../harness';

const DATE = '2026-01-14';
const FORWARD = 5000;
const STRIKES = 500;

/** One day's SPX prices as CSV, with symbols: a weekly expiry for every thousand rows. */
function chainFile(rows: number): Uint8Array {
  const lines = ['date,underlying,symbol,expiry,strike,type,bid,ask,volume'];
  for (let week = 0; week < rows / (2 * STRIKES); week++) {
    const days = 2 + 7 * week;
    const expiry = addDays(DATE, days);
    for (let strike = 2500; strike < 2500 + 10 * STRIKES; strike += 10) {
      for (const type of ['C', 'P'] as const) {
        const price = blackPrice(type, FORWARD, strike, 0.2 * Math.sqrt(days / 365));
        const symbol = `SPXW${expiry.slice(2).replaceAll('-', '')}${type}0${strike}000`;
        const [bid, ask] = [Math.max(0, price - 0.2), price + 0.2].map((side) => side.toFixed(2));
        lines.push(`${DATE},SPX,${symbol},${expiry},${strike},${type},${bid},${ask},10`);
      }
    }
  }
  return new TextEncoder().encode(lines.join('\n'));
}

const smallChain = (): string[] => new TextDecoder().decode(chainFile(1)).split('\n').slice(0, 21);

function wideFile(): string {
  const more = (row: number): string[] => Array.from({ length: 16_000 }, (_, at) => (row ? `${at}` : `x${at}`));
  return smallChain()
    .map((line, row) => [line, ...more(row)].join())
    .join('\n');
}

const longCellsFile = (): string => [`${'1'.repeat(32_000)}x,${'2'.repeat(32_000)}x`, ...smallChain()].join('\n');

async function readAll(bytes: Uint8Array): Promise<void> {
  const { quotes } = loadQuoteSet(await readFile(bytes, 'chain.csv'));
  if (quotes.length !== 20) throw new Error(`20 rows gave ${quotes.length} quotes`);
}

async function load(bytes: Uint8Array, rows: number): Promise<void> {
  const { quotes } = loadQuoteSet(await readFile(bytes, 'chain.csv'));
  if (quotes.length !== rows || !quotes.some(({ used }) => used))
    throw new Error(`${rows} rows gave ${quotes.length} quotes`);
}

async function refuse(bytes: Uint8Array): Promise<void> {
  const outcome = await readFile(bytes, 'chain.csv').then(() => 'it was read', String);
  if (!outcome.includes('1,000,000 rows')) throw new Error(`a file past the limit was not refused: ${outcome}`);
}

export const suite: Suite = {
  async run(report) {
    const timings = [];
    for (const rows of [30_000, 300_000]) {
      const bytes = chainFile(rows);
      const timing = await measure(
        rows > 100_000 ? 1 : 5,
        () => globalThis.gc?.(),
        () => load(bytes, rows),
      );
      report({ work: `Read and clean ${rows.toLocaleString('en-US')} rows of CSV`, ...timing });
      timings.push(timing.warm / rows);
    }
    report({
      work: 'Time for a row, of 300,000 over that of 30,000',
      value: timings[1] / timings[0],
      unit: 'times',
      atMost: 1.5,
    });
    report({
      work: 'Peak memory of the process that read them',
      value: process.resourceUsage().maxRSS / 1024,
      unit: 'MB',
      atMost: 1000,
    });
    for (const [work, text] of [
      ['Read 16,000 columns by 20 rows', wideFile()],
      ['Read two cells of 32,000 digits', longCellsFile()],
    ]) {
      const bytes = new TextEncoder().encode(text);
      report({ work, ...(await measure(3, () => bytes, readAll)), target: { times: 1000, of: 'ms' } });
    }
    const tooLong = chainFile(1_001_000);
    report({
      work: 'Refuse 1,001,000 rows',
      ...(await measure(2, () => tooLong, refuse)),
      target: { times: 1000, of: 'ms' },
    });
  },
};
