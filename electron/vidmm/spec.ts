import { PRIORITIES, type AllocateStep, type AllocationFlag } from '../../shared/schema/steps';
import { counted, exactSize, LARGE_PAGE, PAGE, roundUp } from '../../shared/units';
import type { Adapter } from './adapter';
import type { Account } from './budgets';
import type { Segment } from './segment';
import { StepFailure } from './step-failure';

/** What a driver says of an allocation when it creates it. All those of one step share it. */
export interface Spec {
  /** The size of the backing store, in whole 4 KiB pages. */
  readonly size: number;
  readonly pitchAlignedSize: number;
  /** 0 where it is left to the segment. */
  readonly alignment: number;
  readonly priority: number;
  readonly traits: number;
  /** The supported segments, in the order that they are tried. */
  readonly segments: readonly Segment[];
  readonly evictionSegments: readonly Segment[];
  readonly banks: readonly number[];
  /** The first preferred segment, the only one that bank hints apply to; null where none is preferred. */
  readonly bankSegment: Segment | null;
  readonly account: Account | null;
}

/** What the allocation flags mean to the simulator, as bits. */
export const TRAIT = {
  primary: 1,
  lockable: 2,
  permanent: 4,
  locksSystemCopy: 8,
  physical: 16,
  fromEnd: 32,
  lastFifth: 64,
  inVpr: 128,
  alternateAddress: 256,
} as const;

const FLAG_TRAITS: Partial<Record<AllocationFlag, number>> = {
  Primary: TRAIT.primary | TRAIT.physical,
  CpuVisible: TRAIT.lockable,
  CpuVisibleOnDemand: TRAIT.lockable,
  PermanentSysMem: TRAIT.permanent | TRAIT.locksSystemCopy,
  ExistingSysMem: TRAIT.locksSystemCopy,
  ExistingKernelSysMem: TRAIT.locksSystemCopy,
  AccessedPhysically: TRAIT.physical,
  FromEndOfSegment: TRAIT.fromEnd,
  Overlay: TRAIT.lastFifth | TRAIT.physical,
  Capture: TRAIT.lastFifth | TRAIT.physical,
  CreateInVpr: TRAIT.inVpr,
  UseAlternateVA: TRAIT.alternateAddress,
};

const NONE: readonly never[] = [];

export function is(spec: Spec, trait: number): boolean {
  return (spec.traits & trait) !== 0;
}

export function segmentById({ segments }: Adapter, id: number): Segment {
  if (id > segments.length) {
    throw new StepFailure(`there is no segment ${id}; the profile has ${counted(segments.length, 'segment')}`);
  }
  return segments[id - 1];
}

function searchOrder(adapter: Adapter, { segments, preferred }: AllocateStep): readonly Segment[] {
  if (!segments && !preferred) return adapter.segments;
  const named = segments?.map((id) => segmentById(adapter, id)) ?? adapter.segments;
  const order: Segment[] = [];
  for (const id of preferred ?? NONE) {
    const segment = segmentById(adapter, id);
    if (!named.includes(segment)) throw new StepFailure(`it prefers segment ${id}, which is not among its segments`);
    if (!order.includes(segment)) order.push(segment);
  }
  for (const segment of adapter.segments) if (named.includes(segment) && !order.includes(segment)) order.push(segment);
  return order;
}

function evictionPath(adapter: Adapter, ids: readonly number[]): Segment[] {
  const segments = ids.map((id) => segmentById(adapter, id));
  const memory = segments.find((segment) => !segment.isAperture);
  if (memory) throw new StepFailure(`evictionSegments names segment ${memory.id}, which is not an aperture`);
  return segments.filter((segment) => !segment.isPitchAligned);
}

function checkAlignment(alignment: number, segments: readonly Segment[]): void {
  const large = alignment % LARGE_PAGE !== 0 && segments.find((segment) => segment.page === LARGE_PAGE);
  if (large) {
    throw new StepFailure(
      `it can enter segment ${large.id}, which has Use64KBPages, so its alignment must be a multiple of 64 KiB, not ${exactSize(alignment)}`,
    );
  }
}

export function readSpec(adapter: Adapter, step: AllocateStep): Spec {
  const { size, alignment = 0, flags = NONE, evictionSegments } = step;
  const pitchAlignedSize = step.pitchAlignedSize || size;
  if (pitchAlignedSize < size) {
    throw new StepFailure(
      `its pitchAlignedSize, ${exactSize(pitchAlignedSize)}, is below its size, ${exactSize(size)}`,
    );
  }
  const segments = searchOrder(adapter, step);
  if (!step.at?.observed) checkAlignment(alignment, segments);
  let traits = 0;
  for (const flag of flags) traits |= FLAG_TRAITS[flag] ?? 0;
  return adapter.specs.shared({
    size: roundUp(size, PAGE),
    pitchAlignedSize,
    alignment,
    priority: step.priority ?? PRIORITIES.normal,
    traits,
    segments,
    evictionSegments: evictionSegments ? evictionPath(adapter, evictionSegments) : NONE,
    banks: step.banks ?? NONE,
    bankSegment: step.preferred?.length ? segments[0] : null,
    account: step.process === undefined ? null : adapter.accounts.of(step.process),
  });
}

export function footprintIn(segment: Segment, spec: Spec, page = segment.page): number {
  return roundUp(segment.isPitchAligned ? spec.pitchAlignedSize : spec.size, page);
}

/** The least common multiple of the allocation's alignment and the segment's page, which is a power of two. */
export function alignmentIn({ page }: Segment, { alignment }: Spec): number {
  let common = alignment || page;
  while (common % page !== 0) common *= 2;
  return common;
}
