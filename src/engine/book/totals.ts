import { groupBy } from '../groupBy';
import { isFailed } from './positions';
import {
  type Book,
  type FailedTrade,
  type Grouping,
  type PricedTrade,
  type Risk,
  RISK_NAMES,
  type Sums,
} from './types';

type Row = PricedTrade | FailedTrade;

export function riskFrom(valueOf: (name: keyof Risk) => number): Risk {
  return Object.fromEntries(RISK_NAMES.map((name) => [name, valueOf(name)])) as Risk;
}

/**
 * A VIX position's risk to SPX, by the chain rule through its future F·(S/S₀)^β + the move in SPX vols, in points: the
 * moves that a scenario makes.
 */
function inSpxTerms({ risk, forward, beta }: PricedTrade, spot: number): Risk {
  if (beta === null) return risk;
  const slope = (beta * forward) / spot;
  return {
    ...risk,
    delta: risk.delta * slope,
    blackDelta: risk.blackDelta * slope,
    gamma: risk.gamma * slope ** 2 + (risk.delta * slope * (beta - 1)) / spot,
    vega: risk.delta,
    vanna: risk.gamma * slope,
    volga: risk.gamma,
  };
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function sumOfGiven(values: readonly (number | null)[]): number | null {
  const given = values.filter((value) => value !== null);
  return given.length > 0 ? sum(given) : null;
}

function sumsOf(rows: readonly Row[], riskOf: (row: PricedTrade) => Risk): Sums {
  const priced = rows.filter((row): row is PricedTrade => !isFailed(row));
  const risks = priced.map(riskOf);
  return {
    count: priced.length,
    leftOut: rows.length - priced.length,
    value: sum(priced.map(({ value }) => value)),
    profit: sumOfGiven(priced.map(({ profit }) => profit)),
    risk: riskFrom((name) => sum(risks.map((risk) => risk[name]))),
    spxVega: sum(priced.map(({ spxVega }) => spxVega)),
    vixVega: sum(priced.map(({ vixVega }) => vixVega)),
    dollarGap: sumOfGiven(priced.map(({ verification }) => verification?.dollarGap ?? null)),
  };
}

/** What `sumOf` makes of each group of rows, in the order of their names. */
export function subtotalsOf<Item extends Pick<Row, 'trade'>, Total>(
  rows: readonly Item[],
  by: Grouping | undefined,
  sumOf: (group: Item[]) => Total,
): Map<string, Total> {
  const groups = by ? [...groupBy(rows, ({ trade }) => by(trade))] : [];
  const { compare } = new Intl.Collator('en', { numeric: true });
  return new Map(groups.sort(([left], [right]) => compare(left, right)).map(([name, group]) => [name, sumOf(group)]));
}

/** Points of SPX and points of VIX do not add, so a book of both has a total for each, and one in terms of SPX. */
export function totalsOf(rows: readonly Row[], spot: number | null, by?: Grouping): Pick<Book, 'totals' | 'subtotals'> {
  const markets = (['SPX', 'VIX'] as const).map((market) => {
    const own = rows.filter(({ trade }) => trade.market === market);
    return { market, ...sumsOf(own, ({ risk }) => risk) };
  });
  const isMixed = spot !== null && markets.every(({ count }) => count > 0);
  const wholeOf = (group: readonly Row[]): Sums => sumsOf(group, (row) => (isMixed ? inSpxTerms(row, spot) : row.risk));
  return {
    totals: [...(isMixed ? markets : []), { market: 'all', ...wholeOf(rows) }],
    subtotals: subtotalsOf(rows, by, wholeOf),
  };
}
