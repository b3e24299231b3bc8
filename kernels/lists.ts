import { List, scaled, ZERO } from './complex';

export function zero(list: List, count: i32): void {
  for (let i = 0; i < count; i++) list[i] = ZERO;
}

/** Adds factor·source to `target`. */
export function addScaled(target: List, source: List, factor: f64, count: i32): void {
  for (let i = 0; i < count; i++) target[i] += scaled(source[i], factor);
}
