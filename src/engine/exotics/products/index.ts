import { InputError } from '../../errors';
import { foldName } from '../../models/registry';
import type { Product } from '../product';
import { ASIAN } from './asian';
import { AUTOCALL } from './autocall';
import { BARRIER, TOUCH } from './barrier';
import { CLIQUET } from './cliquet';
import { FORWARD_START } from './forwardStart';
import { HYBRID } from './hybrid';
import { VARIANCE, VOLATILITY } from './variance';

export const PRODUCTS: readonly Product[] = [
  BARRIER,
  TOUCH,
  ASIAN,
  FORWARD_START,
  CLIQUET,
  AUTOCALL,
  VARIANCE,
  VOLATILITY,
  HYBRID,
];

/** By its name in any case, with or without spaces, hyphens and underscores. */
export function productNamed(name: string): Product {
  const product = PRODUCTS.find((each) => foldName(each.name) === foldName(String(name)));
  if (product) return product;
  throw new InputError(`product is "${name}"; it must be one of ${PRODUCTS.map((each) => each.name).join(', ')}`);
}
