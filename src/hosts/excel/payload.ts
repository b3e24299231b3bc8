// Excel on the web refuses a request over 5 MB. Office.js sends all the results that are ready in one request, retries
// it for a minute, and then leaves each of their cells busy for good (office-js issues 2786 and 4654).
import { InputError } from '../../engine/errors';
import { codeOf, patientBatch } from './batch';
import type { ExcelValue } from './values';

const MEGABYTE = 2 ** 20;
const LIMIT = 5 * MEGABYTE;
/** Results are let through at once while Office.js holds no more than this. */
const MOST_HELD = 4.5 * MEGABYTE;
/** Under this much, nobody waits for Office.js to send it. */
const NEGLIGIBLE = 0.25 * MEGABYTE;
/** Office.js's own wrapping of one result. */
const ENVELOPE_BYTES = 64;
/** Office.js holds results back for up to two seconds after its last request has ended. */
const HOLD_MILLISECONDS = 2200;

function bytesOf(range: readonly ExcelValue[][]): number {
  const isOneNumber = range.length === 1 && range[0].length === 1 && typeof range[0][0] === 'number';
  return ENVELOPE_BYTES + (isOneNumber ? 24 : new TextEncoder().encode(JSON.stringify(range)).length);
}

/** A request that reads a setting which no workbook has, so that it changes nothing. */
function askForNothing(characters: number): Promise<unknown> {
  return patientBatch(async (context) => {
    context.workbook.settings.getItemOrNullObject('?'.repeat(characters));
    await context.sync();
  });
}

/** Keeps results within what the host takes in one request, alone and together. */
export class ResultGate {
  private isLimited: Promise<boolean> | undefined;
  /** The bytes that were handed to Office.js and may not have left it yet. */
  private held = 0;
  private sending: Promise<void> | undefined;

  /** Whether this Excel has the limit. Only the web is documented to, so any other is asked, once. */
  hasLimit(): Promise<boolean> {
    return (this.isLimited ??=
      Office.context.platform === Office.PlatformType.OfficeOnline
        ? Promise.resolve(true)
        : askForNothing(LIMIT + 1).then(
            () => false,
            (error) => codeOf(error) === 'RequestPayloadSizeLimitExceeded',
          ));
  }

  /** Resolves when this result can be sent; rejects with an InputError if it never can. */
  async admit(range: readonly ExcelValue[][]): Promise<void> {
    const bytes = bytesOf(range);
    const fitsAlone = bytes <= MOST_HELD - NEGLIGIBLE;
    if ((!fitsAlone || this.held + bytes > MOST_HELD) && (await this.hasLimit())) {
      if (!fitsAlone) {
        throw new InputError(
          `the result is ${(bytes / MEGABYTE).toFixed(1)} MB (${range.length} rows), too large for this Excel, which ` +
            'takes under 5 MB. Pass fewer rows, or use the CTC pane, Excel on the desktop or the ctc command',
        );
      }
      while (this.held + bytes > MOST_HELD) await this.sending;
    }
    this.held += bytes;
    if (this.held > NEGLIGIBLE) this.sending ??= this.awaitSending();
  }

  /** Office.js does not say when it has sent results. But a request of ours ends after any that it had under way. */
  private async awaitSending(): Promise<void> {
    const bytes = this.held;
    await askForNothing(1).catch(console.warn);
    await new Promise((resume) => setTimeout(resume, HOLD_MILLISECONDS));
    this.held -= bytes;
    this.sending = this.held > NEGLIGIBLE ? this.awaitSending() : undefined;
  }
}
