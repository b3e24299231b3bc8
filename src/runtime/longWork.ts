import type { Objective } from '../engine/calibration/objective';
import { CrashError } from './errors';
import type { WorkerPool } from './pool';
import type { Opening, Request, Step } from './protocol';
import type { WorkerSlot } from './slot';
import type { CalibrateSettings } from './types';

/** A calibration under way. Its leader holds the plan. */
interface Fit {
  readonly pool: WorkerPool;
  readonly leader: WorkerSlot;
  readonly objective: Objective;
  readonly signal: AbortSignal;
}

function taskRequest({ objective }: Fit, worker: WorkerSlot, task: unknown): Request {
  if (worker.knows === objective) return { kind: 'task', task };
  worker.knows = objective;
  return { kind: 'task', task, fit: objective };
}

/** The outcomes in the tasks' order, whichever workers ran them. A borrowed worker goes back once other work needs it. */
function runRound(fit: Fit, tasks: readonly unknown[]): Promise<unknown[]> {
  const { pool, leader, signal } = fit;
  const outcomes = new Array<unknown>(tasks.length);
  let [started, finished] = [0, 0];
  return new Promise((resolve, reject) => {
    async function work(worker: WorkerSlot): Promise<void> {
      while (started < tasks.length && (worker === leader || !pool.isInDemand)) {
        const index = started++;
        const outcome = worker.ask(() => taskRequest(fit, worker, tasks[index]), signal);
        const helper = started < tasks.length ? pool.borrow() : undefined;
        if (helper)
          work(helper)
            .catch(reject)
            .finally(() => pool.release(helper));
        outcomes[index] = await outcome;
        finished++;
      }
      if (finished === tasks.length) resolve(outcomes);
    }
    work(leader).catch(reject);
  });
}

async function lead(
  pool: WorkerPool,
  leader: WorkerSlot,
  opening: Opening,
  settings: Required<CalibrateSettings>,
): Promise<unknown> {
  const { signal, onProgress } = settings;
  let step = await leader.ask<Step>(() => opening, signal);
  if (!('round' in step)) return step.value;
  const fit: Fit = { pool, leader, objective: step.round.fit!, signal };
  const { endings } = leader;
  pool.startAll();
  while ('round' in step) {
    onProgress(step.round.progress);
    const outcomes = await runRound(fit, step.round.tasks);
    if (leader.endings !== endings) throw new CrashError('it ended between tasks');
    step = await leader.ask<Step>(() => ({ kind: 'resume', outcomes }), signal);
  }
  return step.value;
}

/** Runs a long call, a job or a calibration on the pool, to the value that it gives. */
export async function runLongWork(
  pool: WorkerPool,
  opening: Opening,
  settings: CalibrateSettings = {},
): Promise<unknown> {
  const { signal, onProgress = (): void => undefined } = settings;
  if (opening.kind === 'calibrate') pool.startAll();
  const leader = await pool.lease(signal);
  // Its own signal also stops the other workers when one of them fails.
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();
  try {
    return await lead(pool, leader, opening, { signal: stop.signal, onProgress });
  } finally {
    signal?.removeEventListener('abort', abort);
    abort();
    pool.release(leader);
  }
}
