import type { CalibrationProgress, CalibrationRequest, CalibrationResult } from '../engine/calibration/types';
import type { Argument, Result } from '../functions/declaration';
import type { JobInput, JobName, JobOutput } from './jobs';

export interface WorkerEvents {
  onMessage(message: unknown): void;
  /** The worker failed to load, threw outside a request, or ended by itself. */
  onCrash(reason: string): void;
}

export interface WorkerHandle {
  post(message: unknown): void;
  terminate(): void;
}

/** Starts a worker whose script calls `serveRequests`. It may throw where the host has no workers. */
export type SpawnWorker = (events: WorkerEvents) => WorkerHandle;

export interface RuntimeSettings {
  /** How many workers may run calibrations and other long work, beside the one that prices cells. 2 by default. */
  readonly longWorkers?: number;
}

export interface RunSettings {
  /** Aborting rejects the promise at once with a CancelledError, and stops the work within a second. */
  readonly signal?: AbortSignal;
}

export interface CalibrateSettings extends RunSettings {
  readonly onProgress?: (progress: CalibrationProgress) => void;
}

/**
 * The engine, off the host's thread. `calibrate` and `run` reject with the InputError or AccuracyError that the engine
 * threw, a CancelledError or a CrashError.
 */
export interface Runtime {
  /**
   * A worksheet function, batched with the calls around it and answered from the cache where it can be. It always
   * resolves: a failure is a CellError. Arguments are as `callFunction` takes them.
   */
  call(name: string, args: readonly Argument[]): Promise<Result>;
  /** The same, but `null`, with nothing started, for a call that may take seconds. */
  callIfQuick(name: string, args: readonly Argument[]): Promise<Result | null>;
  /** Says that one caller of this call no longer awaits it. The work stops once none does. */
  cancel(name: string, args: readonly Argument[]): void;
  calibrate(request: CalibrationRequest, settings?: CalibrateSettings): Promise<CalibrationResult>;
  /** One of the jobs in `jobs.ts`, on a worker other than the one that prices cells. */
  run<Name extends JobName>(job: Name, input: JobInput<Name>, settings?: RunSettings): Promise<JobOutput<Name>>;
  /** Ends the workers, and settles whatever was pending as cancelled. */
  dispose(): void;
}
