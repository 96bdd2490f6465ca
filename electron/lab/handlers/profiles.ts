import type { LabDatabase } from '../../../db';
import { parseProfile, type Profile } from '../../../shared/schema/profile';
import type { Step } from '../../../shared/schema/steps';
import type { Context, Handlers } from './context';

// prettier-ignore
type Methods = 'listProfiles' | 'openProfile' | 'createProfile' | 'duplicateProfile' | 'renameProfile' | 'deleteProfile'
  | 'restoreProfile' | 'saveProfile' | 'revertProfile';

/** The usual WDDM 2 shape, claiming nothing. */
const STARTER = parseProfile({
  wddm: '3.0',
  pagingBufferSegmentId: 2,
  segments: [
    { name: 'Local', flags: 'CpuVisible | DirectFlip | LocalBudgetGroup', size: '4 GiB' },
    { name: 'Aperture', flags: 'Aperture | CacheCoherent | NonLocalBudgetGroup', size: '4 GiB' },
  ],
});

export function addProfile(db: LabDatabase, profile: Profile, steps: readonly Step[]): number {
  return db.transaction(() => {
    const { id } = db.profiles.add(profile);
    db.benches.saveSteps(id, [...steps]);
    return id;
  });
}

export function profileHandlers({ db, bench }: Context): Handlers<Methods> {
  return {
    listProfiles: (query) => db.profiles.list(query),
    openProfile: ({ id }) => bench.switchTo(() => id),
    createProfile: ({ name }) => bench.switchTo(() => addProfile(db, { ...STARTER, name }, [])),
    duplicateProfile: ({ name }) =>
      bench.switchTo(() => addProfile(db, { ...bench.current.state.profile, name }, bench.current.state.steps)),
    renameProfile: ({ name }) => bench.edit((open) => open.rename(name)),
    deleteProfile: ({ id }) => {
      db.profiles.remove(id);
      return bench.resume(id);
    },
    restoreProfile: ({ id }) =>
      bench.switchTo(() => {
        db.profiles.restore(id);
        return id;
      }),
    saveProfile: ({ overwrite }) => bench.edit((open) => open.save(overwrite)),
    revertProfile: () => bench.edit((open) => open.revert()),
  };
}
