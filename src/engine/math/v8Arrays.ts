// Arrays made in the ways that V8 runs quickest. Any other engine gives the same results.

const EMPTY: readonly unknown[] = [null].slice(1);

/**
 * An empty array for the objects behind one pricing. Once V8 has seen a literal's arrays outlive a collection, it makes
 * all later ones in the old generation. There a dead array keeps what it holds alive until a full collection, which
 * costs a fit a quarter of its time. A copy is always made young.
 */
export function youngList<Item extends object>(): Item[] {
  return EMPTY.slice() as Item[];
}

const templates: number[][] = [];

/**
 * A plain array of this many raw doubles, to be overwritten. Copying a template is several times quicker than growing an
 * array or making a small Float64Array.
 */
export function doubles(length: number): number[] {
  return (templates[length] ??= Array.from({ length }, () => NaN)).slice();
}
