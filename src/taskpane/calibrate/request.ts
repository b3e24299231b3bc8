import type { CalibrationRequest, Constraint, Weighting } from '../../engine/calibration/types';
import { InputError } from '../../engine/errors';
import type { QuoteSet } from '../../engine/market/types';
import { modelDefinition } from '../../engine/models/registry';
import type { Model } from '../../engine/models/types';
import { describeArea } from '../areas';
import { MODEL_NAME } from '../block/read';
import type { Setup } from '../setup/format';
import { pendingFit } from '../state/named';
import type { PaneState } from '../state/types';

export type Constraints = Readonly<Record<string, Constraint>>;

export function weightingOf({ weights, vixWeight, futuresWeight, loss }: Setup['fit']): Weighting {
  return { weights, vixWeight, futuresWeight, loss };
}

export function parameterNames(model: string): string[] {
  const { typical, optional } = modelDefinition(model);
  return [...Object.keys(typical), ...optional];
}

/** What the block's `fix`, `min` and `max` say of this model's parameters, and of the shift where one is fitted. */
export function blockConstraints({ block, setup }: Pick<PaneState, 'block' | 'setup'>, model: string): Constraints {
  const names = parameterNames(model);
  const applies = (name: string): boolean => names.includes(name) || (setup.fit.shift && name.startsWith('shift'));
  return Object.fromEntries(Object.entries(block?.constraints ?? {}).filter(([name]) => applies(name)));
}

/** The block's constraints, under those set in the pane. */
export function constraintsOf(state: Pick<PaneState, 'block' | 'setup'>, model: string): Constraints {
  const merged = { ...blockConstraints(state, model) };
  for (const [name, own] of Object.entries(state.setup.fit.constraints[model] ?? {})) {
    merged[name] = { ...merged[name], ...own };
  }
  return merged;
}

/** Where Recalibrate starts: a fit not yet written, or else the block, if it is of the chosen model. */
export function lastModel(state: PaneState): Model | null {
  const pending = pendingFit(state);
  const starts = [pending?.verdict === 'failed' ? null : pending?.model, state.block?.model];
  return starts.find((model) => model?.name === state.setup.fit.model) ?? null;
}

/** For a comparison or a study. The block's limits were set for its own model, and would bind the others unseen. */
export function amongOthers<State extends Pick<PaneState, 'block'>>(state: State, model: string): State {
  const { block } = state;
  return block?.model && block.model.name !== model ? { ...state, block: null } : state;
}

/** What the user has chosen for a fit of this model, on any day. */
export function fitChoices(state: PaneState, model: string): Omit<CalibrationRequest, 'quotes'> {
  const { block, setup } = state;
  if (block?.problem && block.hasConstraints) {
    const where = `${MODEL_NAME} (${describeArea(block.area)})`;
    throw new InputError(`The fix, min and max in ${where} cannot be obeyed until it is mended: ${block.problem}`);
  }
  const { shift, seed } = setup.fit;
  return { model, shift, seed, constraints: constraintsOf(state, model), ...weightingOf(setup.fit) };
}

/** A fit from no starting point. */
export function freshRequest(state: PaneState, model: string, quotes: QuoteSet): CalibrationRequest {
  return { ...fitChoices(state, model), quotes };
}

export function warmRequest(state: PaneState, start: Model, quotes: QuoteSet): CalibrationRequest {
  const { stateOnly, pull } = state.setup.fit;
  const request = { ...freshRequest(state, start.name, quotes), start };
  if (stateOnly) return { ...request, search: 'state', shift: start.shift.length > 0 };
  return { ...request, search: pull > 0 ? 'local' : 'auto', pull };
}
