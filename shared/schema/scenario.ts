import * as z from 'zod';
import { LIMITS } from '../limits';
import { formatCount } from '../units';
import { parseWith } from './parse';
import { profileSchema, profileToFile, type Profile, type ProfileFile } from './profile';
import { expandedCount, stepsSchema, stepToFile, type Step, type StepFile } from './steps';
import { format, mapping, name, note } from './values';

export const SCENARIO_FORMAT = 'vidmm-lab/scenario@1';

export const stepListSchema = stepsSchema.refine((steps) => expandedCount(steps) <= LIMITS.steps, {
  error: `Is above the limit of ${formatCount(LIMITS.steps)} steps after count, repeat and cycles`,
  when: ({ issues }) => issues.length === 0,
});

export const scenarioSchema = mapping({
  format: format(SCENARIO_FORMAT).default(SCENARIO_FORMAT),
  name: name.default('Unnamed scenario'),
  description: note.optional(),
  /** A profile in place, or a path from the scenario's folder. Left out, `--profile` gives it. */
  profile: z.union([profileSchema, note]).optional(),
  steps: stepListSchema,
});

/** A scenario as read, whose profile may still be a path. */
export type ScenarioDocument = z.output<typeof scenarioSchema>;

/** A scenario that is ready to run. */
export interface Scenario {
  name: string;
  description?: string;
  profile: Profile;
  steps: Step[];
}

export interface ScenarioFile {
  format: typeof SCENARIO_FORMAT;
  name: string;
  description?: string;
  profile: ProfileFile;
  steps: StepFile[];
}

export function parseScenario(input: unknown): ScenarioDocument {
  return parseWith(scenarioSchema, input);
}

export function scenarioToFile({ name, description, profile, steps }: Scenario): ScenarioFile {
  return { format: SCENARIO_FORMAT, name, description, profile: profileToFile(profile), steps: steps.map(stepToFile) };
}
