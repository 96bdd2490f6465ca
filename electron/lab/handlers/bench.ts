import { InputError } from '../../../shared/errors';
import { moveSegment } from '../move-segment';
import type { Context, Handlers } from './context';

// prettier-ignore
type Methods = 'getBench' | 'editProfile' | 'moveSegment' | 'addStep' | 'removeStep' | 'clearSteps' | 'expectPresent'
  | 'seek' | 'undo' | 'redo' | 'rows' | 'findRow' | 'pagingLog' | 'findLogEntry' | 'allocation' | 'map' | 'probeMap'
  | 'timeline' | 'residency';

export function benchHandlers({ bench }: Context): Handlers<Methods> {
  return {
    getBench: () => bench.resume(),
    editProfile: ({ profileId, profile, field }) =>
      bench.edit((open) => {
        if (open.id !== profileId)
          throw new InputError('Another window has opened a different profile. Reload this one.');
        open.change({ ...open.state, profile }, field);
      }),
    moveSegment: ({ segment, to }) => bench.edit((open) => open.change(moveSegment(open.state, segment, to))),
    addStep: ({ step }) => bench.addStep(step),
    removeStep: ({ number }) =>
      bench.edit((open) => {
        const { profile, steps, cursor } = open.state;
        if (number > steps.length) throw new InputError(`There is no step ${number}.`);
        const left = steps.filter((_, index) => index !== number - 1);
        open.change({ profile, steps: left, cursor: number <= cursor ? cursor - 1 : cursor });
      }),
    clearSteps: () => bench.edit((open) => open.change({ ...open.state, steps: [], cursor: 0 })),
    expectPresent: async () => bench.addStep(await bench.ask('expectation', undefined)),
    seek: ({ cursor }) => bench.edit((open) => open.seek(cursor)),
    undo: () => bench.edit((open) => open.undo()),
    redo: () => bench.edit((open) => open.redo()),
    rows: (input) => bench.ask('rows', input),
    findRow: (input) => bench.ask('findRow', input),
    pagingLog: (input) => bench.ask('pagingLog', input),
    findLogEntry: (input) => bench.ask('findLogEntry', input),
    allocation: (input) => bench.ask('allocation', input),
    map: (input) => bench.ask('map', input),
    probeMap: (input) => bench.ask('probeMap', input),
    timeline: (input) => bench.ask('timeline', input),
    residency: () => bench.ask('residency', undefined),
  };
}
