/** The middle value, or the mean of the middle two. NaN for no values. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of those values that are given, or null if none is. */
export function medianOfGiven(values: readonly (number | null)[]): number | null {
  const given = values.filter((value) => value !== null);
  return given.length > 0 ? median(given) : null;
}

/** The standard deviation of errors about zero, from their median size: exact for a normal distribution, and blind to outliers. */
export function robustScale(errors: readonly number[]): number {
  return 1.4826 * median(errors.map(Math.abs));
}
