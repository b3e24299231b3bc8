import { InputError } from '../engine/errors';
import type { KeptRange, MarketSettings } from '../engine/market/types';
import type { Cell, Options } from './cells';
import { continuousYield, parseCurve } from './curves';
import { fromPercent, parseNumber } from './numbers';
import { oneOf, positiveNumber, readOption, type QuoteOption } from './options';

function keptRange(options: Options, market: 'spx' | 'vix'): Partial<KeptRange> {
  const bound = (key: QuoteOption): number | undefined => readOption(options, key, 'a number', parseNumber);
  return {
    minDays: bound(`${market}MinDays`) ?? bound('minDays'),
    maxDays: bound(`${market}MaxDays`) ?? bound('maxDays'),
    minMoneyness: bound(`${market}MinMoneyness`),
    maxMoneyness: bound(`${market}MaxMoneyness`),
  };
}

function treasuryRate(cell: Cell): number | null {
  const percent = parseNumber(typeof cell === 'string' ? cell.replace('%', '') : cell);
  return percent === null ? null : continuousYield(fromPercent(percent));
}

function rateOption(options: Options): MarketSettings['rate'] {
  const curve = (read: (value: Cell) => number | null) => (cell: Cell) =>
    read(cell) ?? parseCurve(String(cell).trim(), read);
  const rate = readOption(options, 'rate', 'a decimal, or pairs such as 1m:0.043,1y:0.04', curve(parseNumber));
  const treasury = readOption(
    options,
    'treasury',
    'yields in percent, such as 1m:4.35,3m:4.3,1y:4.1',
    curve(treasuryRate),
  );
  if (rate !== undefined && treasury !== undefined)
    throw new InputError('the options rate and treasury are both given; give one');
  return rate ?? treasury;
}

/** The options that bear on forwards and filters. */
export function marketSettings(options: Options): MarketSettings {
  return {
    conventions: readOption(options, 'conventions', 'desk or paper', oneOf(['desk', 'paper'])),
    rate: rateOption(options),
    dividend: readOption(options, 'dividend', 'a decimal (0.015 is 1.5%)', parseNumber),
    spot: readOption(options, 'spot', 'a number above 0', positiveNumber),
    spx: keptRange(options, 'spx'),
    vix: keptRange(options, 'vix'),
    exclude: readOption(options, 'exclude', 'keys of quotes', (cell) =>
      String(cell)
        .split(/[\s,;]+/)
        .filter((key) => key !== ''),
    ),
  };
}
