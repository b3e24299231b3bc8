import { runStudyTask } from '../engine/study/tasks';
import { callFunction } from '../functions';
import type { Argument } from '../functions/declaration';
import { PANE_JOBS } from './paneJobs';

/** What `Runtime.run` can do on a worker. A job takes one argument, and its input and output are plain data. */
export const JOBS = {
  callFunction: ({ name, args }: { name: string; args: readonly Argument[] }) => callFunction(name, args),
  ...PANE_JOBS,
  runStudyTask,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
