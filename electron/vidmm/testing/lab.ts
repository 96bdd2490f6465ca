import { parseProfile } from '../../../shared/schema/profile';
import { parseScenario } from '../../../shared/schema/scenario';
import { parseSteps } from '../../../shared/schema/steps';
import { runScenario, Simulation, type RunOptions } from '..';

export const MiB = 2 ** 20;

/** A WDDM 1.3 adapter, unless `fields` says otherwise. */
export const adapter = (segments: object[], fields: object = {}) => ({ wddm: '1.3', segments, ...fields });
export const wddm2 = (segments: object[], fields: object = {}) => adapter(segments, { wddm: '2.7', ...fields });

/** An `allocate` step whose size is in MiB. */
export const alloc = (name: string, mib: number, fields: object = {}) => ({
  allocate: { name, size: mib * MiB, ...fields },
});
export const at = (mib: number, segment = 1) => ({ at: { segment, offset: mib * MiB } });

export function run(profile: object, steps: object[], options?: RunOptions) {
  return runScenario({ ...parseScenario({ steps }), profile: parseProfile(profile) }, options);
}

/** A simulation that takes steps as files hold them. */
export class Lab extends Simulation {
  constructor(profile: object, ...steps: object[]) {
    super(parseProfile(profile), { pagingLog: true });
    this.do(...steps);
  }

  do(...steps: object[]) {
    for (const step of parseSteps(steps)) {
      const [failure] = this.apply(step).failures;
      if (failure) throw new Error(failure.message);
    }
    return this;
  }

  /** Why the step is refused, or null if it is carried out. A refusal must change nothing. */
  refusal(step: object) {
    const view = () => JSON.stringify([this.allocations(), this.usage(), this.budgets(), this.pagingLog]);
    const before = view();
    const { ok, failures } = this.apply(parseSteps([step])[0]);
    if (!ok && view() !== before) throw new Error('A failed step changed something');
    return ok ? null : failures[0].message;
  }

  get(name: string) {
    return this.allocations().find((state) => state.name === name)!;
  }

  /** By name: `segment@MiB`, `system`, or null. */
  places() {
    const placeOf = ({ segment, offset }: { segment: number | null; offset: number | null }) =>
      segment === 0 ? 'system' : segment && `${segment}@${offset! / MiB}`;
    return Object.fromEntries(this.allocations().map((state) => [state.name, placeOf(state)]));
  }

  evicted() {
    return this.allocations().flatMap(({ name, segment }) => (segment === null ? [name] : []));
  }

  row(name: string) {
    return this.latestTransition!.allocations.find((row) => row.name === name)!;
  }

  /** The paging operations that these steps cause, as `OPERATION name`. */
  operations(...steps: object[]) {
    const { length } = this.pagingLog;
    return this.do(...steps)
      .pagingLog.slice(length)
      .map(({ operation, allocation }) => `${operation} ${allocation}`);
  }
}
