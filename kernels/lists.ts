import { im, lanewise, List, re, Reals, scaled, ZERO } from './complex';

export function zero(list: List, count: i32): void {
  for (let i = 0; i < count; i++) list[i] = ZERO;
}

/** Adds factor·source to `target`. */
export function addScaled(target: List, source: List, factor: f64, count: i32): void {
  for (let i = 0; i < count; i++) target[i] += scaled(source[i], factor);
}

/** Σ left[k]·right[k] lane by lane, for k from `from` to before `to`. */
export function lanewiseSum(left: List, right: List, from: i32, to: i32): v128 {
  let first = ZERO;
  let second = ZERO;
  let k = from;
  for (; k + 3 < to; k += 4) {
    const a = left.from(k);
    const b = right.from(k);
    first += lanewise(a[0], b[0]) + lanewise(a[1], b[1]);
    second += lanewise(a[2], b[2]) + lanewise(a[3], b[3]);
  }
  for (; k < to; k++) first += lanewise(left[k], right[k]);
  return first + second;
}

/** Writes matrix·(moved − base) to `out`, and the difference over `moved`. A row of the matrix is `pairs` pairs of reals. */
export function timesDifference(matrix: List, rows: i32, pairs: i32, moved: List, base: List, out: Reals): void {
  for (let k = 0; k < pairs; k++) moved[k] -= base[k];
  for (let row = 0; row < rows; row++) {
    const sum = lanewiseSum(matrix.from(row * pairs), moved, 0, pairs);
    out[row] = re(sum) + im(sum);
  }
}
