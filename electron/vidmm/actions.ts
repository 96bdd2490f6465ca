import type { Action, ActionStep } from '../../shared/schema/steps';
import type { Adapter } from './adapter';
import { SYSTEM_MEMORY, type Allocation, type SegmentPlace } from './allocation';
import { write } from './content';
import { noMatch, select } from './pattern';
import { evict, free, makeRoom, pageIn } from './residency';
import { is, TRAIT } from './spec';
import { inContext, StepFailure } from './step-failure';

function moveToSystemMemory(adapter: Adapter, allocation: Allocation): void {
  const why = 'locked for the CPU';
  evict(adapter, allocation, why);
  pageIn(adapter, allocation, SYSTEM_MEMORY, why);
  allocation.displaced = true;
}

function use(adapter: Adapter, allocation: Allocation, why: string): void {
  const { name, spec, lock } = allocation;
  adapter.touch(allocation);
  if (allocation.displaced && !lock && !allocation.pinned) evict(adapter, allocation, why);
  if (allocation.place) return;
  if (lock && !is(spec, TRAIT.locksSystemCopy)) moveToSystemMemory(adapter, allocation);
  else pageIn(adapter, allocation, makeRoom(adapter, name, spec), why);
}

/** How the CPU can reach the allocation where it is, if it can. */
function cpuAccess({ profile }: Adapter, { spec }: Allocation, place: SegmentPlace): Allocation['lock'] {
  const { segment } = place;
  if (segment.has('CpuVisible') || segment.has('Agp')) return 'direct';
  if (segment.isAperture) {
    // The CPU uses the backing pages. Only a shared primary goes through the aperture (DXGK_SEGMENTFLAGS, CpuVisible).
    const usesAperture = is(spec, TRAIT.primary) && !is(spec, TRAIT.alternateAddress) && !profile.sectionBackedPrimary;
    return usesAperture ? null : 'direct';
  }
  const windowSize = segment.descriptor.cpuHostAperture?.size ?? segment.size;
  return segment.has('SupportsCpuHostAperture') && segment.windowBytes + place.footprint <= windowSize
    ? 'window'
    : null;
}

function lock(adapter: Adapter, allocation: Allocation): void {
  const { spec, place } = allocation;
  if (!is(spec, TRAIT.lockable)) throw new StepFailure('its flags have neither CpuVisible nor CpuVisibleOnDemand');
  if (is(spec, TRAIT.inVpr)) throw new StepFailure('the CPU has no access to a CreateInVpr allocation');
  adapter.touch(allocation);
  if (allocation.lock) return;
  const inSystemMemory = place === SYSTEM_MEMORY || is(spec, TRAIT.locksSystemCopy);
  const access = inSystemMemory ? 'direct' : place?.segment && cpuAccess(adapter, allocation, place);
  if (!access) {
    if (allocation.pinned) throw new StepFailure('it is pinned where the CPU cannot reach it');
    moveToSystemMemory(adapter, allocation);
  }
  adapter.update(allocation, { lock: access ?? 'direct' });
}

function pin(adapter: Adapter, allocation: Allocation): void {
  use(adapter, allocation, 'pinned');
  const { segment } = allocation.place!;
  if (!allocation.pinned && is(allocation.spec, TRAIT.primary) && !segment?.has('DirectFlip')) {
    throw new StepFailure(
      `a Primary is pinned only in a DirectFlip segment, and segment ${segment?.id ?? 0} is not one`,
    );
  }
  adapter.update(allocation, { pinned: true });
}

const ACTIONS: Record<Action, (adapter: Adapter, allocation: Allocation) => void> = {
  use: (adapter, allocation) => use(adapter, allocation, 'used'),
  write(adapter, allocation) {
    use(adapter, allocation, 'written');
    write(allocation);
  },
  evict(adapter, allocation) {
    if (allocation.pinned) throw new StepFailure('it is pinned');
    if (allocation.lock) throw new StepFailure('it is locked');
    evict(adapter, allocation, 'evicted on request');
  },
  free: (adapter, allocation) => free(adapter, allocation, 'freed'),
  offer: (adapter, allocation) => adapter.update(allocation, { offered: true }),
  reclaim: (adapter, allocation) => adapter.update(allocation, { offered: false }),
  pin,
  unpin(adapter, allocation) {
    if (is(allocation.spec, TRAIT.lastFifth)) throw new StepFailure('Overlay and Capture allocations stay pinned');
    adapter.update(allocation, { pinned: false });
  },
  lock,
  unlock: (adapter, allocation) => adapter.update(allocation, { lock: null }),
};

function selectSome({ allocations }: Adapter, op: Action, target: string): Allocation[] {
  const selected = select(allocations, target);
  if (selected.length === 0) throw new StepFailure(`Cannot ${op}: ${noMatch(allocations, target)}`);
  return selected;
}

function actOnEach(adapter: Adapter, op: Action, allocations: readonly Allocation[]): void {
  for (const allocation of allocations) {
    try {
      ACTIONS[op](adapter, allocation);
    } catch (error) {
      throw inContext(error, op, allocation.name);
    }
  }
}

export function act(adapter: Adapter, { op, targets }: ActionStep): void {
  const allocations =
    targets.length === 1
      ? selectSome(adapter, op, targets[0])
      : [...new Set(targets.flatMap((target) => selectSome(adapter, op, target)))];
  // Freeing cannot fail, so it needs no journal.
  if (op === 'free') actOnEach(adapter, op, allocations);
  else adapter.atomically(() => actOnEach(adapter, op, allocations));
}
