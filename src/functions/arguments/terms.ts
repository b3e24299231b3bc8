import { InputError } from '../../engine/errors';
import type { Product } from '../../engine/exotics/product';
import { type ExoticTerms, TERM_CHOICES, type TermName, termNames } from '../../engine/exotics/terms';
import { type PriceSource, spotOf } from '../../engine/exotics/underlying';
import { foldName } from '../../engine/models/registry';
import type { Cell } from '../../quotes/cells';
import type { Argument } from '../declaration';
import { readNumber, TYPE } from './operands';
import { optionsArgument, readChoice } from './options';

const LEVELS: readonly TermName[] = ['strike', 'barrier', 'trigger', 'initial'];

/** A product's terms, written as options are. */
export function termsArgument(argument: Argument, product: Product, source: PriceSource): ExoticTerms {
  const names = termNames(product);
  const cells = optionsArgument(argument, names, 'terms');
  const spot = spotOf(source, cells.spot === undefined ? undefined : readNumber('spot', cells.spot));
  const read = (name: TermName, cell: Cell): unknown => {
    const choices = TERM_CHOICES[name];
    if (name === 'type') return TYPE.read(cell);
    if (choices) return readChoice(name, cell, choices);
    if (name === 'fixings')
      return /^\d+$/.test(String(cell))
        ? Number(cell)
        : String(cell)
            .split(/[\s,;]+/)
            .map((each) => readNumber(name, each));
    if (LEVELS.includes(name) && !product.rules?.[name] && String(cell).endsWith('%'))
      return spot * readNumber(name, cell);
    return readNumber(name, cell);
  };
  if (cells.t === undefined) throw new InputError(`t is missing from the terms of ${product.name}`);
  const given = names.filter((name) => foldName(name) in cells);
  return { t: 0, ...Object.fromEntries(given.map((name) => [name, read(name, cells[foldName(name)])])) };
}
