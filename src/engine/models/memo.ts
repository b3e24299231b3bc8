import { AccuracyError, orRefusal } from '../errors';
import type { Dynamics } from '../processes/types';
import { dynamicsOf } from './model';
import type { Model } from './types';

/** Past this many expiries of one model, the oldest is forgotten. */
const MAX_EXPIRIES = 128;

/**
 * Keeps what `build` gives for each model object and expiry, for as long as the model lives. An AccuracyError is kept
 * too, so that a hopeless expiry costs its time once. Every expiry of a model is given the same `Dynamics` object.
 */
export function perModelAndExpiry<Value>(
  build: (dynamics: Dynamics, t: number) => Value,
): (model: Model, t: number) => Value {
  const memos = new WeakMap<Model, { dynamics: Dynamics; values: Map<number, Value | AccuracyError> }>();
  return (model, t) => {
    let memo = memos.get(model);
    if (!memo) memos.set(model, (memo = { dynamics: dynamicsOf(model), values: new Map() }));
    const { dynamics, values } = memo;
    let value = values.get(t);
    if (value === undefined) {
      value = orRefusal(() => build(dynamics, t));
      if (values.size >= MAX_EXPIRIES) values.delete(values.keys().next().value as number);
      values.set(t, value);
    }
    if (value instanceof AccuracyError) throw value;
    return value;
  };
}
