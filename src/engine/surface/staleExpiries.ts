import { groupBy } from '../groupBy';
import { counted, expiryName, listed } from '../market/remarks';
import type { Expiry, Quote } from '../market/types';
import { median } from '../math/median';
import { type CalendarConflict, calendarConflicts, describeConflict } from './calendarSpreads';
import type { QuotedExpiry } from './quotedExpiries';
import { unbidQuotes } from './quotedSmile';

/** Where this share of an expiry's bids contradict one later expiry, one of the two is wrong as a whole. */
const WHOLE_EXPIRY = 0.1;
/** An expiry's level is compared with that of this many others, the nearest in t. */
const WITNESSES = 4;

/** Of two expiries, the one whose ratio to the model at the money is less like that of the expiries near them. */
function lessPlausible(pair: readonly QuotedExpiry[], all: readonly QuotedExpiry[]): QuotedExpiry {
  const level = ({ expiry, model, smile }: QuotedExpiry): number =>
    Math.log(smile.width / Math.sqrt(expiry.t) / (model?.vol(0) ?? 1));
  const [first, second] = pair.map((one) => {
    const distance = ({ expiry }: QuotedExpiry): number => Math.abs(Math.log(expiry.t / one.expiry.t));
    const others = all.filter((other) => !pair.includes(other)).sort((a, b) => distance(a) - distance(b));
    return Math.abs(level(one) - (median(others.slice(0, WITNESSES).map(level)) || 0));
  });
  return pair[first >= second ? 0 : 1];
}

const worstOf = (conflicts: readonly CalendarConflict[]): CalendarConflict =>
  conflicts.reduce((worst, conflict) => (conflict.excess > worst.excess ? conflict : worst));

/**
 * Settles contradictions between SPX expiries. One that is wrong as a whole is left out, and is then marked from its
 * neighbours. The marks split the difference between single quotes.
 * @returns the expiries that are kept, and the later quotes of the contradictions that remain
 */
export function withoutStaleExpiries(all: readonly QuotedExpiry[]): {
  kept: QuotedExpiry[];
  doubted: Set<Quote>;
  warnings: string[];
} {
  const kept = new Map<Expiry, QuotedExpiry>(all.map((one) => [one.expiry, one]));
  let conflicts = calendarConflicts(
    all.map(({ expiry, kept: quotes }) => ({ expiry, quotes: [...quotes, ...unbidQuotes(expiry)] })),
  );
  const warnings: string[] = [];
  const pairs = groupBy(conflicts, ({ earlier, later }) => `${earlier.expiry.t} ${later.expiry.t}`);
  for (const group of [...pairs.values()].sort((a, b) => worstOf(b).excess - worstOf(a).excess)) {
    const [earlier, later] = [kept.get(group[0].earlier.expiry), kept.get(group[0].later.expiry)];
    if (!earlier || !later || group.length < WHOLE_EXPIRY * earlier.smile.quotes.length) continue;
    const { expiry } = lessPlausible([earlier, later], [...kept.values()]);
    kept.delete(expiry);
    warnings.push(
      `Two expiries contradict each other: ${describeConflict(worstOf(group))}. The quotes of ${expiryName(expiry)} ` +
        'are left out, and it is marked from the other expiries. CTC.CHECK lists them.',
    );
  }
  conflicts = conflicts.filter(({ earlier, later }) => kept.has(earlier.expiry) && kept.has(later.expiry));
  if (conflicts.length > 0) {
    const bids = new Set(conflicts.map(({ earlier }) => earlier.quote));
    const names = [...new Set(conflicts.map(({ earlier }) => expiryName(earlier.expiry)))];
    warnings.push(
      `Later expiries contradict ${counted(bids.size, 'quote')} of ${listed(names)}: ` +
        `${describeConflict(worstOf(conflicts))}. The marks lie between them. CTC.CHECK lists them.`,
    );
  }
  return { kept: [...kept.values()], doubted: new Set(conflicts.map(({ later }) => later.quote)), warnings };
}
