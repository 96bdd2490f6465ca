import type { ProfileFile, SegmentFile } from './schema/profile';
import type { StepFile } from './schema/steps';

export type ImportKind = 'etl' | 'xperf' | 'tracerpt' | 'dxdiag' | 'source' | 'profile' | 'scenario';

/** A profile file less the fields that the input could not give. */
export type PartialProfile = Partial<Omit<ProfileFile, 'segments'>> & {
  name: string;
  segments: Partial<SegmentFile>[];
};

export interface Origin {
  line: number;
  text: string;
}

export interface ImportedAdapter {
  profile: PartialProfile;
  steps: StepFile[];
  /**
   * What the input could not give, by path: `segments[0].size`, `wddm`, `segments` for the whole table, or
   * `segments[0].flags.CpuVisible` for one bit. These are left out of `profile`.
   */
  unknown: string[];
  /** Sentences: each value that the lab chose because the input does not say. */
  assumed: string[];
  /** By path, the line of a text input that each field, known or not, came from. */
  origins?: Record<string, Origin>;
  /** For a scenario: its own name, where `profile` has the adapter's. */
  scenario?: { name: string; description?: string };
  /** For a trace: what was created while it ran, whether or not it lived to the end. */
  created?: { allocations: number; bytes: number };
}

/** Whether a profile can do without this unknown field. Any other would be read as 0, which is a guess. */
export function isDispensable(path: string): boolean {
  return /(?:^|\.)(?:baseAddress|cpuTranslatedAddress|physicalAddress|commitLimit|systemMemory)$/.test(path);
}

export interface ImportResult {
  kind: ImportKind;
  notes: string[];
  adapters: ImportedAdapter[];
  /** For a trace: DxgKrnl events by id. */
  eventCounts?: Record<string, number>;
}

/** Told, now and then, how much of a long job is done, from 0 to 1. */
export type Progress = (fraction: number) => void;
