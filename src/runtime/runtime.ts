import { leanRequest } from '../engine/calibration/quotes';
import type { CalibrationRequest, CalibrationResult } from '../engine/calibration/types';
import { CallScheduler } from './calls';
import type { JobOutput } from './jobs';
import { runLongWork } from './longWork';
import { WorkerPool } from './pool';
import { WorkerSlot } from './slot';
import type { Runtime, RuntimeSettings, SpawnWorker } from './types';

/** Dropped quotes are most of a request, and a fit reads them only to say why it has none to use. */
function toSend(request: CalibrationRequest): CalibrationRequest {
  return request.quotes.expiries.some(({ used }) => used.length > 0) ? leanRequest(request) : request;
}

/**
 * The runtime that a host shares between its cells and its pane. Workers start when first needed, and nothing here
 * loads the engine unless they cannot.
 * @param spawnWorker `null` where the host has no workers: the engine then runs on this thread
 */
export function createRuntime(spawnWorker: SpawnWorker | null, { longWorkers = 2 }: RuntimeSettings = {}): Runtime {
  const pricer = new WorkerSlot(spawnWorker);
  const pool = new WorkerPool(spawnWorker, Math.max(1, longWorkers));
  const scheduler = new CallScheduler(pricer, pool);
  return {
    call: (name, args) => scheduler.call(name, args),
    callIfQuick: (name, args) => scheduler.callIfQuick(name, args),
    cancel: (name, args) => scheduler.cancel(name, args),
    calibrate: (request, settings) =>
      runLongWork(pool, { kind: 'calibrate', request: toSend(request) }, settings) as Promise<CalibrationResult>,
    run: (job, input, settings) =>
      runLongWork(pool, { kind: 'job', job, input }, settings) as Promise<JobOutput<typeof job>>,
    dispose() {
      pricer.close();
      pool.close();
    },
  };
}
