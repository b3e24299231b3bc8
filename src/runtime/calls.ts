import { AccuracyError, InputError } from '../engine/errors';
import type { Argument, Result } from '../functions/declaration';
import { toCellError } from '../functions/errors';
import { CallCache, Entry } from './callCache';
import { CallKeys } from './callKey';
import { CancelledError, CrashError } from './errors';
import { runLongWork } from './longWork';
import { packCalls } from './packing';
import type { WorkerPool } from './pool';
import type { BatchResults } from './protocol';
import type { WorkerSlot } from './slot';

/** Excel cancels a call just before it repeats it, so unwanted work is kept this long for the repeat to join. */
const GRACE_MS = 200;
/** Enough to halve the largest batch down to the one call that crashes a worker. */
const CRASHES_PER_BATCH = 20;

/** Worksheet calls: shared, cached, priced in batches on one worker, and passed to the pool where they are long. */
export class CallScheduler {
  private readonly keys = new CallKeys();
  private readonly cache = new CallCache();
  private queue: Entry[] = [];
  private isDraining = false;

  constructor(
    private readonly pricer: WorkerSlot,
    private readonly pool: WorkerPool,
  ) {}

  call(name: string, args: readonly Argument[]): Promise<Result> {
    const key = this.keys.keyOf(name, args);
    const known = this.cache.find(key);
    if (known) {
      known.callers++;
      return known.promise;
    }
    const entry = new Entry(key);
    this.cache.keep(entry);
    this.queue.push(entry);
    if (!this.isDraining) {
      this.isDraining = true;
      queueMicrotask(() => void this.drain());
    }
    return entry.promise;
  }

  async callIfQuick(name: string, args: readonly Argument[]): Promise<Result | null> {
    const key = this.keys.keyOf(name, args);
    const known = this.cache.find(key);
    if (known?.isSettled) return known.promise;
    const [result] = await this.pricer.ask<BatchResults>(() => ({ kind: 'batch', calls: packCalls([key]) }));
    return result ?? null;
  }

  cancel(name: string, args: readonly Argument[]): void {
    const entry = this.cache.find(this.keys.keyOf(name, args));
    if (!entry || entry.isSettled || entry.callers === 0 || --entry.callers > 0) return;
    setTimeout(() => {
      if (entry.callers > 0) return;
      const { stop } = entry;
      this.cache.fail(entry, new CancelledError());
      stop?.();
    }, GRACE_MS);
  }

  /** One batch is out at a time, and the calls that come meanwhile make the next. */
  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      const { queue } = this;
      this.queue = [];
      await this.price(queue, { crashesLeft: CRASHES_PER_BATCH });
    }
    this.isDraining = false;
  }

  /** A batch that crashes its worker is tried again in halves, so that one bad call does not spoil the others. */
  private async price(candidates: readonly Entry[], patience: { crashesLeft: number }): Promise<void> {
    const entries = candidates.filter((entry) => !entry.isSettled);
    if (entries.length === 0) return;
    try {
      const results = await this.send(entries);
      entries.forEach((entry, index) => {
        const result = results[index];
        if (result === undefined) this.queue.push(entry);
        else if (result !== null) this.cache.succeed(entry, result);
        else if (!entry.isSettled) void this.runLong(entry);
      });
    } catch (error) {
      const isFirstTry = patience.crashesLeft === CRASHES_PER_BATCH;
      if (error instanceof CrashError && patience.crashesLeft-- > 0 && (entries.length > 1 || isFirstTry)) {
        const half = entries.length >> 1;
        await this.price(entries.slice(0, half), patience);
        await this.price(entries.slice(half), patience);
      } else for (const entry of entries) this.cache.fail(entry, error);
    }
  }

  private send(entries: readonly Entry[]): Promise<BatchResults> {
    const controller = new AbortController();
    let wanted = entries.length;
    const stop = (): void => {
      if (--wanted === 0) controller.abort();
    };
    for (const entry of entries) entry.stop = stop;
    const calls = packCalls(entries.map(({ key }) => key));
    return this.pricer.ask(() => ({ kind: 'batch', calls }), controller.signal);
  }

  private async runLong(entry: Entry): Promise<void> {
    const controller = new AbortController();
    entry.isLong = true;
    entry.stop = () => controller.abort();
    this.cache.keep(entry);
    const { name, args } = entry.key;
    try {
      const result = await runLongWork(this.pool, { kind: 'call', name, args }, { signal: controller.signal });
      this.cache.succeed(entry, result as Result);
    } catch (error) {
      if (error instanceof InputError || error instanceof AccuracyError) this.cache.succeed(entry, toCellError(error));
      else this.cache.fail(entry, error);
    }
  }
}
