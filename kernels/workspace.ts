/**
 * The kernels' memory. Its first part is set aside once, for tables and scratch. The rest is handed out in order, and
 * is given back all at once by `clear`. `src/engine/math/workspace.ts` is the other side of this.
 */

/** Throws an AccuracyError. */
export declare function refuse(reason: i32): void;

export const TOO_MANY_STEPS = 0;
const OUT_OF_MEMORY = 1;
export const TOO_MANY_TERMS = 2;

/** The first part's size, in bytes. */
const RESERVED: usize = 6 << 20;

let nextReserved: usize = (__heap_base + 15) & ~15;

/** Where the count of bytes handed out is kept, so that the host can read it without a call. */
export const used: usize = memory.data(4, 4);

/** Bytes that are never given back. */
export function reserve(bytes: i32): usize {
  const address = nextReserved;
  nextReserved += (bytes + 15) & ~15;
  if (nextReserved > RESERVED) refuse(OUT_OF_MEMORY);
  return address;
}

/** Bytes that last until the next `clear`. They are not zeroed. */
export function allocate(bytes: i32): usize {
  const address = RESERVED + load<i32>(used);
  const end = address + ((bytes + 15) & ~15);
  if (i32(end) > memory.size() << 16) refuse(OUT_OF_MEMORY);
  store<i32>(used, end - RESERVED);
  return address;
}

/** Gives back an allocation, with all that came after it. */
export function release(address: usize): void {
  store<i32>(used, address - RESERVED);
}

export function clear(): void {
  store<i32>(used, 0);
}

/** The room that a record takes, with what follows it aligned for vectors. */
export function bytesOf<Record>(): i32 {
  return (i32(offsetof<Record>()) + 15) & ~15;
}
