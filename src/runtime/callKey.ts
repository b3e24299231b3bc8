import { isGrid, sameArgument, snapshot, unwrap } from '../functions/arguments/ranges';
import type { Argument, Result } from '../functions/declaration';
import type { Cell } from '../quotes/cells';
import type { Call } from './packing';

/** A call in standard form. Equal calls have equal hashes; `sameCall` settles whether two are equal. */
export interface CallKey extends Call {
  readonly hash: number;
  /** The memory that the arguments hold on to, in cells. */
  readonly size: number;
}

interface Known {
  readonly value: Argument;
  readonly hash: number;
  readonly size: number;
}

const RECENT_VALUES = 8;
/** Text up to this long is hashed afresh. */
const SHORT_TEXT = 20;
/** A value up to this size, as any text that fits a cell is, is charged only to the first call that brings it. */
const SMALL_RANGE = 2048;
const CHARACTERS_PER_CELL = 16;

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** One step of a multiplicative hash, by the golden ratio in 32 bits. */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixCell(hash: number, cell: Cell): number {
  if (typeof cell === 'number') {
    double[0] = cell;
    return mix(mix(hash, words[0]), words[1]);
  }
  if (typeof cell !== 'string') return mix(hash, cell ? 1 : 2);
  let mixed = mix(hash, cell.length);
  for (let i = 0; i < cell.length; i++) mixed = mix(mixed, cell.charCodeAt(i));
  return mixed;
}

function hashOf(value: Argument): number {
  if (!isGrid(value)) return mixCell(0, value);
  let hash = value.length;
  for (const row of value) for (const cell of row) hash = mixCell(hash, cell);
  return hash;
}

/** Memory, in cells. */
export function sizeOf(value: Argument | Result): number {
  if (isGrid(value)) return value.length * ((value[0]?.length ?? 0) + 1);
  return typeof value === 'string' ? Math.ceil(value.length / CHARACTERS_PER_CELL) : 1;
}

export function sameCall(left: Call, right: Call): boolean {
  if (left.name !== right.name || left.args.length !== right.args.length) return false;
  return left.args.every((argument, index) => sameArgument(argument, right.args[index]));
}

/**
 * Makes keys. Excel hands each of ten thousand cells its own copy of one parameter block; here they come to share one
 * private copy, which is hashed, stored and sent to the worker once.
 */
export class CallKeys {
  /** Latest first. */
  private readonly recent: Known[] = [];

  keyOf(name: string, given: readonly Argument[]): CallKey {
    let count = given.length;
    while (count > 0 && (given[count - 1] ?? null) === null) count--;
    const args = new Array<Argument>(count);
    let hash = mixCell(0, name);
    let size = count;
    for (let i = 0; i < count; i++) {
      const argument = unwrap(given[i]);
      if (!isGrid(argument) && (typeof argument !== 'string' || argument.length <= SHORT_TEXT)) {
        args[i] = argument;
        hash = mixCell(hash, argument);
        continue;
      }
      const seen = this.find(argument);
      const known = seen ?? this.add(argument);
      args[i] = known.value;
      hash = mix(hash, known.hash);
      if (!seen || known.size > SMALL_RANGE) size += known.size;
    }
    // Thirty bits, which JavaScript engines keep unboxed.
    return { name, args, hash: hash >>> 2, size };
  }

  private find(argument: Argument): Known | undefined {
    const { recent } = this;
    for (let i = 0; i < recent.length; i++) {
      const known = recent[i];
      if (!sameArgument(known.value, argument)) continue;
      if (i > 1) recent.unshift(...recent.splice(i, 1));
      return known;
    }
    return undefined;
  }

  private add(argument: Argument): Known {
    const known = { value: snapshot(argument), hash: hashOf(argument), size: sizeOf(argument) };
    if (this.recent.unshift(known) > RECENT_VALUES) this.recent.pop();
    return known;
  }
}
