import type { Constraint } from '../../engine/calibration/types';
import { modelDefinition, PARAMETER_RULES } from '../../engine/models/registry';
import { entriesOf, type Entry } from '../../engine/models/text';
import type { Model } from '../../engine/models/types';
import type { FigureName } from './figures';

type BlockCell = number | string | boolean;

export interface BlockExtras {
  /** Written in the columns `fix`, `min` and `max`, so that a fit from this block obeys them again. */
  readonly constraints?: Readonly<Record<string, Constraint>>;
  /** By name, in place of the note that says what the row means. */
  readonly notes?: Readonly<Record<string, string>>;
  /** Written under the parameters, after a blank row. */
  readonly figures?: readonly (readonly [name: FigureName, value: BlockCell, note?: string])[];
}

/** The stock note beside a row. */
export function meaningOf(name: string): string {
  if (name in PARAMETER_RULES) return PARAMETER_RULES[name].meaning;
  if (name === 'spot') return 'index level at which the carry was implied';
  if (name.startsWith('shift')) return 'extra variance up to this many days';
  return name.startsWith('rate') ? 'zero rate to this many days' : 'dividend yield to this many days';
}

/** The model's entries, and any optional parameter at 0 that has a constraint to keep. */
function entriesToWrite(model: Model, constraints: Readonly<Record<string, Constraint>>): Entry[] {
  const written = entriesOf(model);
  const isKept = ([name]: Entry): boolean => name in constraints || written.some(([other]) => other === name);
  return [
    ...Object.entries(model.parameters).filter(isKept),
    ...written.filter(([name]) => !(name in model.parameters)),
  ];
}

/** A parameter block, under the header `parameter, value, fix, min, max, note`. It reads back to the same bits. */
export function parameterBlock(model: Model, extras: BlockExtras = {}): BlockCell[][] {
  const { constraints = {}, notes = {}, figures = [] } = extras;
  const plainRow = (name: string, value: BlockCell, note = ''): BlockCell[] => [name, value, '', '', '', note];
  const entryRows = entriesToWrite(model, constraints).map(([name, value]) => {
    const { fix, min = '', max = '' } = constraints[name] ?? {};
    return [name, value, fix === undefined ? '' : fix !== false, min, max, notes[name] ?? meaningOf(name)];
  });
  return [
    ['parameter', 'value', 'fix', 'min', 'max', 'note'],
    plainRow('model', model.name, notes.model ?? modelDefinition(model.name).summary),
    ...entryRows,
    ...(figures.length > 0 ? [plainRow('', '')] : []),
    ...figures.map((figure) => plainRow(...figure)),
  ];
}
