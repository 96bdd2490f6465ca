import type { Sweep, SweepCell, SweepRow } from '../../shared/analysis';
import { InputError } from '../../shared/errors';
import type { Progress } from '../../shared/imports';
import { POWER_CLAIMS, TRANSITION_KINDS, type PowerClaim, type TransitionKind } from '../../shared/power';
import { checkProfile } from '../../shared/rules';
import type { Profile, Segment } from '../../shared/schema/profile';
import type { Step } from '../../shared/schema/steps';
import { hex, roundUp, type Address } from '../../shared/units';
import { Simulation } from '../vidmm';
import { pageSize, survivingBytes, unstatedStates, whyOnlyPurged, withClaim } from './claims';
import { hasOp, withoutOps } from './steps';

function segmentOf(profile: Profile, id: number): Segment {
  const segment = profile.segments[id - 1];
  if (!segment) throw new InputError(`There is no segment ${id}: the profile has ${profile.segments.length}.`);
  return segment;
}

/** For 1/0/1: the segment's own boundary, else the hardware's, else the middle. */
function boundaryOf(segment: Segment, page: number): Address {
  const own = segment.systemMemoryEndAddress;
  if (own && BigInt(own) > 0n) return own;
  const surviving = survivingBytes(segment, 'hibernate') ?? 0;
  const isSplit = surviving >= page && surviving < segment.size;
  return hex((isSplit ? surviving : Math.max(page, roundUp(segment.size / 2, page))) - 1);
}

function profileClaiming(profile: Profile, id: number, name: PowerClaim['name']): Profile {
  const segment = segmentOf(profile, id);
  const { mask, hibernate } = POWER_CLAIMS.find((claim) => claim.name === name)!;
  const boundary = hibernate === 'partially-purged' ? boundaryOf(segment, pageSize(segment, profile.wddm)) : null;
  return withClaim(profile, id, mask, boundary);
}

/** Earlier sleeps are left out, so that no cell inherits another's evictions or corruption. */
function cleanWorkload(steps: readonly Step[]): Step[] {
  if (!hasOp(steps, 'allocate', 'workload')) return [{ op: 'workload', name: 'desktop' }];
  return withoutOps(steps, 'transition', 'expect');
}

/** What one cell of the sweep ran. */
export function sweepCase(
  profile: Profile,
  steps: Step[],
  segmentId: number,
  claim: PowerClaim['name'],
  kind: TransitionKind,
): { profile: Profile; steps: Step[] } {
  return {
    profile: profileClaiming(profile, segmentId, claim),
    steps: [...cleanWorkload(steps), { op: 'transition', kind }],
  };
}

function runCell(profile: Profile, workload: readonly Step[], kind: TransitionKind): SweepCell {
  const simulation = new Simulation(profile);
  // As in the window, a step that cannot be carried out is passed over.
  for (const step of workload) simulation.apply(step);
  simulation.apply({ op: 'transition', kind });
  const { evictedBytes, corruptedBytes, suspendMs, resumeMs } = simulation.latestTransition!.totals;
  return { kind, evictedBytes, ms: Number((suspendMs + resumeMs).toFixed(2)), corruptedBytes };
}

function whyUnavailable(profile: Profile, id: number, claim: PowerClaim): string | undefined {
  const onlyPurged = claim.mask === 0 ? undefined : whyOnlyPurged(profile.segments[id - 1], profile.wddm);
  return onlyPurged ?? checkProfile(profile).find(({ severity }) => severity === 'error')?.message;
}

/** The four valid claims for one segment against the six transitions. The figures are the whole adapter's. */
export function sweep(profile: Profile, steps: Step[], segmentId: number, onProgress?: Progress): Sweep {
  const checked = unstatedStates(segmentOf(profile, segmentId)).length === 0;
  const workload = cleanWorkload(steps);
  const rows = POWER_CLAIMS.map((claim, row): SweepRow => {
    const claiming = profileClaiming(profile, segmentId, claim.name);
    const { flags, systemMemoryEndAddress = null } = claiming.segments[segmentId - 1];
    const heading = { claim: claim.name, flags, systemMemoryEndAddress };
    const unavailable = whyUnavailable(claiming, segmentId, claim);
    if (unavailable) return { ...heading, unavailable, cells: [] };
    const cells = TRANSITION_KINDS.map((kind, column) => {
      onProgress?.((row + column / TRANSITION_KINDS.length) / POWER_CLAIMS.length);
      return runCell(claiming, workload, kind);
    });
    return { ...heading, cells };
  });
  onProgress?.(1);
  return { segment: segmentId, checked, rows };
}
