/** What a step tells the user: notes say what it inferred, and warnings what may be wrong. */
export interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

/** `8,060`, to three decimals at most. `toLocaleString` would first load the locale data, which delays every command. */
export function withCommas(count: number): string {
  return String(Number(count.toFixed(3))).replace(/\B(?=(?:\d{3})+\b)/g, ',');
}

/** `1 quote`, `3 quotes`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

/** The first few of a list that may be long. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 3).join(', ');
  return names.length > 3 ? `${shown} and ${names.length - 3} more` : shown;
}

/** `SPXW 2023-03-17`, or `SPX t=0.25` where there is no date. */
export function expiryName(series: { market: string; root: string | null; expiry: string | null; t: number }): string {
  return `${series.root ?? series.market} ${series.expiry ?? `t=${Number(series.t.toPrecision(6))}`}`;
}
