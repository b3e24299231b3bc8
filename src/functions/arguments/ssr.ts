import { InputError } from '../../engine/errors';
import { SSR } from '../../engine/surface/move';
import type { Options } from '../../quotes/cells';
import { choiceOption, numberOption } from './options';

export const SSR_OPTION_HELP = {
  ssr: 'the skew stickiness ratio: as spot moves, 1 keeps the vol of each strike, and 0 keeps the smile in K/F',
  sticky: 'strike or moneyness, which mean ssr=1 and ssr=0',
};
export const SSR_OPTIONS = Object.keys(SSR_OPTION_HELP);

/** The skew stickiness ratio, by either key. */
export function ssrOption(options: Options): number | undefined {
  const [ssr, sticky] = [numberOption(options, 'ssr', SSR), choiceOption(options, 'sticky', ['strike', 'moneyness'])];
  const named = sticky && Number(sticky === 'strike');
  if (ssr === undefined || named === undefined || ssr === named) return ssr ?? named;
  throw new InputError(`ssr is ${ssr}, but sticky=${sticky} means ssr=${named}; give one of them`);
}
