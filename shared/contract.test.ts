import { expect, test } from 'vitest';
import { METHODS } from './contract';

/** Programs may be written against these. Add to the list at each release, and never take from it. */
// prettier-ignore
const RELEASED = [
  'start', 'setPreferences', 'listJobs', 'cancelJob', 'logError', 'listProfiles', 'openProfile', 'createProfile',
  'duplicateProfile', 'renameProfile', 'deleteProfile', 'restoreProfile', 'saveProfile', 'revertProfile', 'getBench',
  'editProfile', 'moveSegment', 'addStep', 'removeStep', 'clearSteps', 'expectPresent', 'seek', 'undo', 'redo', 'rows',
  'findRow', 'pagingLog', 'findLogEntry', 'allocation', 'map', 'probeMap', 'timeline', 'residency', 'advise',
  'applyAdvice', 'sweep', 'openSweepCell', 'stress', 'openStressScenario', 'diffProfile', 'listScenarios',
  'saveAsScenario', 'readScenario', 'checkScenario', 'writeScenario', 'deleteScenario', 'restoreScenario',
  'openScenario', 'runScenario', 'runAllScenarios', 'listRuns', 'getRun', 'openRun', 'deleteRun', 'restoreRun',
  'diffRuns', 'importFile', 'importText', 'previewAdapter', 'acceptImport', 'profileText', 'exportProfile',
  'exportScenario', 'exportReport', 'exportSuiteReport',
];

test('every released method is still in the contract', () => {
  expect(METHODS).toEqual(expect.arrayContaining(RELEASED));
});
