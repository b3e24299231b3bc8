import { InputError } from '../../engine/errors';
import type { Product } from '../../engine/exotics/product';
import { type ExoticTerms, MOST_FIXINGS, TERM_CHOICES, type TermName, termNames } from '../../engine/exotics/terms';
import { spotOf } from '../../engine/exotics/underlying';
import { foldName } from '../../engine/models/registry';
import type { PriceSource } from '../../engine/pricing/source';
import { SpxPricer } from '../../engine/pricing/spx';
import { MarkedMarket } from '../../engine/surface/market';
import type { Cell } from '../../quotes/cells';
import type { Argument } from '../declaration';
import { deskOperands, readStrike, readTime } from './desk';
import { readNumber, TYPE, YEARS_TO_EXPIRY } from './operands';
import { optionsArgument, readChoice } from './options';

/** The terms that are levels of the index. */
const LEVELS: readonly TermName[] = ['strike', 'barrier', 'trigger', 'initial'];

export function readYears(source: PriceSource, name: string, cell: Cell): number {
  return source instanceof MarkedMarket ? readTime(source, 'SPX', cell, name) : readNumber(name, cell, YEARS_TO_EXPIRY);
}

/** A count; or dates between commas or semicolons, or else spaces. A space before a root, as in `2026-08-21 SPXW`, is no break. */
function readFixings(source: PriceSource, cell: Cell): number | number[] {
  const text = String(cell).trim();
  if (/^[+-]?\d+$/.test(text) && (Number(text) <= MOST_FIXINGS || !(source instanceof MarkedMarket)))
    return Number(text);
  return text
    .split(/[,;]/.test(text) ? /\s*[,;]\s*/ : /\s+(?=[\d.])/)
    .map((date) => readYears(source, 'fixings', date));
}

function readLevel(pricer: SpxPricer, name: string, cell: Cell): number {
  const level = readStrike(cell, name);
  if (typeof level === 'number' && level >= 0.2 && level < 2 && level < 0.01 * pricer.spot) {
    throw new InputError(
      `${name} is ${level}, under 1% of spot; it must be in points. For a share of spot, write ` +
        `"${Number((100 * level).toPrecision(6))}%" as text, with an apostrophe before it in a cell`,
    );
  }
  return name === 'strike' || typeof level !== 'number' ? pricer.strikeOf(level) : level;
}

/** A product's terms, written as options are. The engine checks what they mean. */
export function termsArgument(argument: Argument, product: Product, source: PriceSource): ExoticTerms {
  const names = termNames(product);
  const cells = optionsArgument(argument, names, 'terms');
  const ifGiven = <Value>(name: TermName, read: (cell: Cell, name: TermName) => Value): Value | undefined =>
    foldName(name) in cells ? read(cells[foldName(name)], name) : undefined;
  const number = (cell: Cell, name: TermName): number => readNumber(name, cell);

  const t = ifGiven('t', (cell) => readYears(source, 't', cell));
  if (t === undefined) throw new InputError(`t is missing from the terms of ${product.name}`);
  const spot = spotOf(source, ifGiven('spot', deskOperands(source).spot.read));
  const common = { t, spot, rate: ifGiven('rate', number), dividend: ifGiven('dividend', number) };
  const pricer = new SpxPricer(source, common);

  const read = (cell: Cell, name: TermName): unknown => {
    const choices = TERM_CHOICES[name];
    if (name === 'type') return TYPE.read(cell);
    if (choices) return readChoice(name, cell, choices);
    if (name === 'fixings') return readFixings(source, cell);
    if (name === 'start') return readYears(source, name, cell);
    return LEVELS.includes(name) && !product.rules?.[name] ? readLevel(pricer, name, cell) : number(cell, name);
  };
  const own = [...product.required, ...product.optional].map((name) => [name, ifGiven(name, read)]);
  return { ...Object.fromEntries(own), ...common };
}
