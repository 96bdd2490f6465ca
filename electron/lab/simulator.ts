import type { Profile } from '../../shared/schema/profile';
import type { Step } from '../../shared/schema/steps';
import type { Jobs } from './jobs';
import { CancelledError } from './refusal';
import type { Synced } from './session/session';
import { WorkerClient, type SpawnWorker } from './worker/client';
import type { TaskInput, TaskName, TaskResult } from './worker/protocol';

export interface BenchState {
  profile: Profile;
  steps: readonly Step[];
  cursor: number;
}

/** The thread that holds the workbench's results. If it is cancelled or crashes, the next call starts another. */
export class Simulator {
  private worker?: WorkerClient;
  private held?: { state: BenchState; synced: Promise<Synced> };

  constructor(
    private readonly spawn: SpawnWorker,
    private readonly jobs: Jobs,
  ) {}

  show(state: BenchState): Promise<Synced> {
    const worker = this.liveWorker();
    if (this.held?.state === state) return this.held.synced;
    const earlier = this.held?.state;
    let keep = 0;
    while (keep < state.steps.length && earlier?.steps[keep] === state.steps[keep]) keep++;
    const synced = this.jobs.runOn(worker, 'Simulating', 'sync', {
      profile: earlier?.profile === state.profile ? undefined : state.profile,
      keep,
      append: state.steps.slice(keep),
      cursor: state.cursor,
    });
    // A sync that threw has left the session half way through a step.
    synced.catch((error: Error) => worker.end(error));
    this.held = { state, synced };
    return synced;
  }

  async ask<Name extends TaskName>(state: BenchState, task: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
    await this.show(state);
    return this.liveWorker().call(task, input);
  }

  close(): void {
    this.worker?.end(new CancelledError());
  }

  private liveWorker(): WorkerClient {
    if (!this.worker?.alive) {
      this.worker = new WorkerClient(this.spawn);
      this.held = undefined;
    }
    return this.worker;
  }
}
