import { planCalibration } from '../engine/calibration/calibrate';
import { objectiveOf } from '../engine/calibration/objective';
import { createTaskRunner } from '../engine/calibration/tasks';
import type { CalibrationRequest, CalibrationResult } from '../engine/calibration/types';
import { argumentsFor, callFunction, functionNamed, showableResult } from '../functions';
import { evaluateBatch } from './batch';
import { JOBS } from './jobs';
import { unpackCalls, type Call } from './packing';
import { failureOf, type Reply, type Request, type Step } from './protocol';

type Plan = ReturnType<typeof planCalibration>;
type TaskRunner = ReturnType<typeof createTaskRunner>;
type Outcome = ReturnType<TaskRunner>;

/** One worker's side of the protocol: the calibration that it leads, and the one whose tasks it runs. */
class Responder {
  private leading?: { readonly plan: Plan; readonly present: (result: CalibrationResult) => unknown };
  private runTask?: TaskRunner;

  async respond(request: Request): Promise<unknown> {
    switch (request.kind) {
      case 'batch':
        return evaluateBatch(unpackCalls(request.calls));
      case 'job':
        return { value: await (JOBS[request.job] as (input: unknown) => unknown)(request.input) };
      case 'call':
        return this.openCall(request);
      case 'calibrate':
        return this.openFit(request.request, (result) => result);
      case 'resume':
        return this.resume(request.outcomes as Outcome[]);
      case 'task':
        if (request.fit) this.runTask = createTaskRunner(request.fit);
        return this.runTask!(request.task as Parameters<TaskRunner>[0]);
    }
  }

  private openCall({ name, args }: Call): Step {
    const declaration = functionNamed(name);
    if (!declaration.asCalibration) return { value: callFunction(name, args) };
    const { request, present } = declaration.asCalibration(argumentsFor(declaration, args));
    return this.openFit(request, (result) => showableResult(present(result)));
  }

  private openFit(request: CalibrationRequest, present: (result: CalibrationResult) => unknown): Step {
    this.leading = { plan: planCalibration(request), present };
    const step = this.resume([]);
    return 'round' in step ? { round: { ...step.round, fit: objectiveOf(request.quotes, request) } } : step;
  }

  private resume(outcomes: Outcome[]): Step {
    const { plan, present } = this.leading!;
    const next = plan.next(outcomes);
    if (!next.done) return { round: next.value };
    this.leading = undefined;
    return { value: present(next.value) };
  }
}

/**
 * The whole of a worker's script: call it with the way to post a message, and hand each message that arrives to the
 * function that it returns.
 */
export function serveRequests(post: (reply: unknown) => void): (request: unknown) => void {
  const responder = new Responder();
  const reply = (message: Reply): void => post(message);
  reply('ready');
  return (request) => {
    responder
      .respond(request as Request)
      .then((answer) => reply({ answer }))
      .catch((error) => reply({ failure: failureOf(error) }));
  };
}
