/** Everything that runs off the main thread. Each task takes one value that can be cloned, and a progress callback. */
import type { ReportFormat } from '../../../shared/contract';
import type { ImportedAdapter, Progress } from '../../../shared/imports';
import type { RunResult } from '../../../shared/report';
import type { Profile } from '../../../shared/schema/profile';
import type { Scenario } from '../../../shared/schema/scenario';
import type { Step } from '../../../shared/schema/steps';
import { diffProfiles } from '../../analysis/diff';
import { stress } from '../../analysis/stress';
import { sweep } from '../../analysis/sweep';
import { readScenarioText } from '../../formats/documents';
import { completeAdapter } from '../../formats/complete-import';
import { importFile, importText } from '../../formats/import';
import { REPORT_WRITERS } from '../../formats/reports';
import { scenarioToYaml } from '../../formats/yaml-out';
import { runScenario } from '../../vidmm';
import type { IncomingFile } from '../files';
import { Session, type Sync } from '../session/session';
import type { Shown } from '../session/shown';

type Work = { profile: Profile; steps: Step[] };

/** Only the workbench's own thread puts anything in this. */
const session = new Session();

/** Makes a task of one of the questions that the present result answers. */
function ask<Input, Output>(question: (shown: Shown, input: Input) => Output): (input: Input) => Output {
  return (input) => question(session.shown(), input);
}
type Asked<Name extends keyof Shown> = Shown[Name] extends (input: infer Input) => unknown ? Input : never;

export const TASKS = {
  sync: (sync: Sync, progress: Progress) => session.sync(sync, progress),
  timeline: (page: { offset: number; limit: number }) => session.timeline(page),
  residency: () => session.residency(),
  rows: ask((shown, input: Asked<'rows'>) => shown.rows(input)),
  findRow: ask((shown, input: Asked<'findRow'>) => shown.findRow(input)),
  pagingLog: ask((shown, input: Asked<'pagingLog'>) => shown.pagingLog(input)),
  findLogEntry: ask((shown, input: Asked<'findLogEntry'>) => shown.findLogEntry(input)),
  allocation: ask((shown, input: Asked<'allocation'>) => shown.allocation(input)),
  map: ask((shown, input: Asked<'map'>) => shown.map(input)),
  probeMap: ask((shown, input: Asked<'probeMap'>) => shown.probeMap(input)),
  expectation: ask((shown) => shown.expectation()),

  run: (scenario: Scenario, onProgress: Progress) => runScenario(scenario, { onProgress }),
  sweep: ({ profile, steps, segment }: Work & { segment: number }, progress: Progress) =>
    sweep(profile, steps, segment, progress),
  stress: ({ profile, ...options }: { profile: Profile; seed?: number; runs?: number }, onProgress: Progress) =>
    stress(profile, { ...options, onProgress }),
  diff: ({ other, profile, steps }: Work & { other: Profile }, progress: Progress) =>
    diffProfiles(other, profile, steps, progress),
  report: ({ format, runs }: { format: ReportFormat; runs: { profile: Profile; result: RunResult }[] }) =>
    REPORT_WRITERS[format](runs),
  readScenario: (text: string) => readScenarioText(text),
  writeScenario: (scenario: Parameters<typeof scenarioToYaml>[0]) => scenarioToYaml(scenario),
  importFile: ({ path, uploadedAs }: IncomingFile, progress: Progress) => importFile(path, progress, uploadedAs),
  importText: (text: string) => importText(text),
  completeImport: ({ adapter, answers }: { adapter: ImportedAdapter; answers: Record<string, string> }) =>
    completeAdapter(adapter, answers),
};
