import type { Objective } from '../engine/calibration/objective';
import type { CalibrationProgress, CalibrationRequest } from '../engine/calibration/types';
import { AccuracyError, InputError } from '../engine/errors';
import type { Argument, Result } from '../functions/declaration';
import type { JobName } from './jobs';
import type { PackedCalls } from './packing';

/** A request that starts long work. The worker answers it, and each `resume`, with a Step. */
export type Opening =
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Argument[] }
  | { readonly kind: 'calibrate'; readonly request: CalibrationRequest }
  | { readonly kind: 'job'; readonly job: JobName; readonly input: unknown };

/** A worker has one request in hand at a time, so replies need no numbers. */
export type Request =
  | Opening
  | { readonly kind: 'batch'; readonly calls: PackedCalls }
  | { readonly kind: 'resume'; readonly outcomes: readonly unknown[] }
  /** `fit` comes with the first task that a worker gets of a calibration. */
  | { readonly kind: 'task'; readonly task: unknown; readonly fit?: Objective };

/** One round of a calibration, whose tasks any workers may share. The first round brings `fit`, which the tasks need. */
export interface Round {
  readonly tasks: readonly unknown[];
  readonly progress: CalibrationProgress;
  readonly fit?: Objective;
}

export type Step = { readonly round: Round } | { readonly value: unknown };

/**
 * The answer to a batch, in its order. `null` marks a call too long for the worker that prices cells, and `undefined`
 * one that the batch's time did not reach.
 */
export type BatchResults = readonly (Result | null | undefined)[];

/** An error as plain data, since its class does not survive the crossing. */
export interface Failure {
  readonly name: string;
  readonly message: string;
}

/** `ready` is sent once, when the worker's script has loaded. */
export type Reply = 'ready' | { readonly answer: unknown } | { readonly failure: Failure };

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { name: 'InputError', message: error.message };
  return error instanceof Error ? { name: error.name, message: error.message } : { name: 'Error', message: `${error}` };
}

export function errorOf({ name, message }: Failure): Error {
  if (name === 'InputError') return new InputError(message);
  return name === 'AccuracyError' ? new AccuracyError(message) : new Error(message);
}
