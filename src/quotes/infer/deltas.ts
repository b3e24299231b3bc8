import { contractOfRoot } from '../../engine/market/contracts';
import type { OptionType } from '../../engine/market/types';
import { medianOfGiven } from '../../engine/math/median';
import { strikeField } from '../apply/contract';
import { cellAt, hasField, numberAt } from '../apply/entries';
import type { Cell } from '../cells';
import { OtherMarket, TableError } from '../errors';
import { parseNumber } from '../numbers';
import type { StrikeUnit } from '../schema';
import { parseDelta } from '../values/deltas';
import { marketOf } from '../values/underlyings';
import { areDeltas, namesDelta } from './layout/gridHeaders';
import { isGrid } from './layout/headers';
import { needs, note, warn, type Decimals, type Observation, type TableContext } from './tableContext';
import { underlyingOf } from './levels';

/** Labels such as 10, 25, 50, 75 and 90. As SPX's moneyness they would all lie far under the money. */
function mirrorAboutHalf(labels: readonly Cell[]): boolean {
  const values = labels.map((label) => parseNumber(label) ?? NaN).sort((left, right) => left - right);
  const isMirrored = (whole: number): boolean =>
    values.every((value, at) => Math.abs(value + values[values.length - 1 - at] - whole) < 1e-9);
  return values.length > 2 && (isMirrored(1) || isMirrored(100));
}

export function isByDelta(context: TableContext, seen: readonly Observation[]): boolean {
  const { region } = context.table;
  if (!isGrid(region)) return strikeField(seen[0].group) === 'delta';
  const labels = [...new Set(seen.map((each) => cellAt(each, 'strike') ?? null))];
  const isOfIndex = (underlyingOf(context, seen[0]) ?? (context.options.spot ? 'SPX' : 'VIX')) === 'SPX';
  const isUnnamed = !region.names.some((name) => /strike|moneyness|^k\b/i.test(name));
  if (isOfIndex && isUnnamed && mirrorAboutHalf(labels)) return true;
  return areDeltas(labels, seen[0].section.said.values === 'deltas' || region.names.some(namesDelta));
}

/** SPX's vols fall as the strike rises and VIX's rise, and a call's delta falls as its strike rises. */
function sideBySkew(
  seen: readonly Observation[],
  deltas: readonly number[],
  decimals: Decimals,
  isVix: boolean,
): OptionType {
  const middle = medianOfGiven(deltas) ?? 0;
  const vol = (sign: number): number =>
    medianOfGiven(seen.map((each, at) => (sign * (deltas[at] - middle) > 0 ? numberAt(each, 'iv', decimals) : null))) ??
    0;
  return vol(1) > vol(-1) !== isVix ? 'C' : 'P';
}

export function inferDelta(context: TableContext, seen: readonly Observation[], decimals: Decimals): StrikeUnit {
  const [{ group, section }] = seen;
  const underlying = underlyingOf(context, seen[0]);
  const remedy = "set underlying if it is SPX's or VIX's";
  if (!underlying && !context.isAlone)
    throw needs(context, `is a grid by delta that does not name its underlying; ${remedy}`, 'underlying', [
      'SPX',
      'VIX',
    ]);
  if (underlying && !contractOfRoot(underlying) && !context.options.underlying)
    throw new OtherMarket(`is a grid by delta of ${underlying}; ${remedy}`, context.place);
  if (!hasField(group, 'iv', 'bidIv'))
    throw new TableError('gives prices by delta, from which no strike follows; give vols', context.place);
  const field = strikeField(group);
  const labels = seen.map((each) => parseDelta(cellAt(each, field)));
  const numbers = seen.map((each) => numberAt(each, field, decimals) ?? 0);
  const divisor = numbers.some((value) => Math.abs(value) >= 1) ? 100 : 1;
  const deltas = labels.map((label, at) => label?.delta ?? numbers[at] / divisor);
  note(context, 'Strikes are given by delta.');
  const isSided =
    hasField(group, 'type') || labels.some((label) => label?.isSided) || deltas.some((delta) => delta < 0);
  if (isSided) return { unit: 'delta', divisor, side: 'C' };

  const firstExpiry = seen.filter((each) =>
    'strike' in group.fixed ? each.row === seen[0].row : isGrid(context.table.region) && each.group === group,
  );
  const steps = firstExpiry.map((each) => String(cellAt(each, field)));
  if (new Set(steps).size < steps.length)
    throw new TableError(
      'repeats its deltas, and does not say which are puts; write them as 25DP and 25DC',
      context.place,
    );
  const header = [
    group.columns.delta?.header,
    ...(isGrid(context.table.region) ? context.table.region.names : []),
  ].join(' ');
  const said =
    context.options.type ??
    group.columns.delta?.side ??
    (/put/i.test(header) ? 'P' : /call/i.test(header) ? 'C' : section.said.type);
  if (said === 'C' || said === 'P') return { unit: 'delta', divisor, side: said };
  const side = sideBySkew(seen, deltas, decimals, marketOf(underlying ?? '') === 'VIX');
  warn(
    context,
    `Deltas are taken as ${side === 'C' ? "calls'" : "puts'"}, by the slope of the vols. Set type if they are not.`,
    'type',
  );
  return { unit: 'delta', divisor, side };
}
