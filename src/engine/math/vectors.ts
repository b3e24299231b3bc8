export function sumOf(terms: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < terms.length; i++) sum += terms[i];
  return sum;
}

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** Scales the masses, in place, to add up to `total`. */
export function scaleTo(masses: number[], total: number): number[] {
  const scale = total / sumOf(masses);
  for (let i = 0; i < masses.length; i++) masses[i] *= scale;
  return masses;
}

/** An array of zeros that holds doubles from the start, so that the loops which read it see one kind of array. */
export function zeros(count: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < count; i++) result.push(-0);
  return result;
}

/** Σ factors[n]·lists[n], for lists of one length. */
export function combined(lists: readonly (readonly number[])[], factors: readonly number[]): number[] {
  const sum = zeros(lists[0].length);
  for (let n = 0; n < factors.length; n++) {
    const list = lists[n];
    const factor = factors[n];
    for (let i = 0; i < sum.length; i++) sum[i] += factor * list[i];
  }
  return sum;
}

/** As `Array.from`, which takes many times as long over a few numbers. */
export function listOf(values: ArrayLike<number>, map = (value: number): number => value): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(map(values[i]));
  return list;
}
