import type { FitOutcome, FitTask, TaskOutcomes } from './tasks';

/** Work that yields rounds of independent tasks, and is handed their outcomes in the same order. */
export type Rounds<Result> = Generator<FitTask[], Result, FitOutcome[]>;

/** One round of tasks of one kind. */
export function* perform<Task extends FitTask>(tasks: Task[]): Rounds<TaskOutcomes[Task['kind']][]> {
  return tasks.length === 0 ? [] : ((yield tasks) as TaskOutcomes[Task['kind']][]);
}

/** Runs several pieces of work side by side, so that each round has the tasks of all. */
export function* together<Results extends unknown[]>(pieces: {
  [Index in keyof Results]: Rounds<Results[Index]>;
}): Rounds<Results> {
  let steps = pieces.map((piece) => piece.next());
  while (steps.some((step) => !step.done)) {
    const outcomes = [...(yield steps.flatMap((step) => (step.done ? [] : step.value)))];
    steps = steps.map((step, i) => (step.done ? step : pieces[i].next(outcomes.splice(0, step.value.length))));
  }
  return steps.map((step) => step.value) as Results;
}

/** Those that could be priced, best first. */
export function ranked<Scored extends { readonly score: number }>(outcomes: readonly (Scored | null)[]): Scored[] {
  return outcomes.filter((outcome) => outcome !== null).sort((left, right) => left.score - right.score);
}
