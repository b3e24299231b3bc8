/**
 * Numbers as compact text. An integer is folded to a natural number (0, −1, 1, −2 → 0, 1, 2, 3) and written five bits to
 * a character, lowest first. The first half of the alphabet ends a number, and the second continues it.
 */
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const BASE = 32;
/** Characters are stored as their distance from this one, so that a small letter takes one place. */
const MIDDLE_LETTER = 'm'.charCodeAt(0);

export class Writer {
  text = '';

  integer(value: number): void {
    if (!Number.isSafeInteger(value)) throw new RangeError(`${value} cannot be stored in a market`);
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= BASE; rest = Math.floor(rest / BASE)) this.text += ALPHABET[BASE + (rest % BASE)];
    this.text += ALPHABET[rest];
  }

  /** To ten significant digits, so that a short decimal comes back exactly. */
  decimal(value: number): void {
    const [digits, exponent] = Number(value.toPrecision(10)).toExponential().split('e');
    this.integer(Number(digits.replace('.', '')));
    this.integer(Number(exponent) - (digits.split('.')[1]?.length ?? 0));
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.integer(items.length);
    for (const item of items) write(item);
  }

  /** Whole multiples of `unit`, each as its step from the one before. */
  series(values: readonly number[], unit: number): void {
    const counts = values.map((value) => Math.round(value / unit));
    this.list(
      counts.map((count, i) => count - (counts[i - 1] ?? 0)),
      (step) => this.integer(step),
    );
  }

  string(text: string): void {
    this.list(text.split(''), (character) => this.integer(character.charCodeAt(0) - MIDDLE_LETTER));
  }
}

/** Reads what a `Writer` wrote, in the same order. It throws a RangeError where the text runs out. */
export class Reader {
  private next = 0;

  constructor(private readonly text: string) {}

  integer(): number {
    let folded = 0;
    for (let weight = 1; ; weight *= BASE) {
      const digit = ALPHABET.indexOf(this.text[this.next++]);
      if (digit < 0) throw new RangeError('the text ends inside a number');
      folded += (digit % BASE) * weight;
      if (digit < BASE) return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
    }
  }

  decimal(): number {
    return Number(`${this.integer()}e${this.integer()}`);
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.integer(); left > 0; left--) items.push(read());
    return items;
  }

  series(unit: number): number[] {
    let count = 0;
    return this.list(() => (count += this.integer()) * unit);
  }

  string(): string {
    return this.list(() => String.fromCharCode(this.integer() + MIDDLE_LETTER)).join('');
  }
}

/** The 32-bit FNV-1a hash, as eight hexadecimal digits. Any one changed character changes it. */
export function checksumOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
