import { PRIORITIES, type AllocateStep, type AllocationFlag } from '../../../shared/schema/steps';
import { LARGE_PAGE, MiB } from '../../../shared/units';
import type { Adapter } from '../adapter';
import type { Segment } from '../segment';
import type { Fixture, Recipe, Role } from './recipes';

export interface Planned {
  step: AllocateStep;
  offered: boolean;
}

const BULK_COUNT = 28;
const LEAST_PER_SEGMENT = 4;
/** A fixture takes at most this share of its segment, or of the protected range. */
const FIXTURE_SHARE = { memory: 1 / 32, aperture: 1 / 32, protected: 1 / 4 };

/** A linear congruential generator (Numerical Recipes), from 0 up to 1. */
function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function capacityOf(adapter: Adapter, segment: Segment): number {
  const { capacity } = segment.general;
  return segment.isAperture ? Math.min(capacity, segment.commitLimit, adapter.sharedLimit) : capacity;
}

/** Rounds down to a figure that reads well, and to no less than a page. */
function tidy(bytes: number, { page }: Segment): number {
  const unit = [MiB, LARGE_PAGE].find((round) => bytes >= 16 * round) ?? page;
  return Math.max(page, Math.floor(bytes / unit) * unit);
}

function planned(role: Role, name: string, segment: Segment, size: number, extra: AllocationFlag[]): Planned {
  const { process, flags = [], priority = 'normal', offered = false } = role;
  const placing = { segments: [segment.id], flags: [...flags, ...extra] };
  return { step: { op: 'allocate', name, size, ...placing, priority: PRIORITIES[priority], process }, offered };
}

function planFixture(adapter: Adapter, fixture: Fixture, main: Segment): Planned {
  const guarded = fixture.home === 'protected' && adapter.segments.find((segment) => segment.protectedZone);
  if (guarded) {
    const size = Math.min(fixture.size, guarded.protectedZone!.capacity * FIXTURE_SHARE.protected);
    return planned(fixture, fixture.name, guarded, tidy(size, guarded), ['CreateInVpr']);
  }
  const home = fixture.home === 'aperture' ? 'aperture' : 'memory';
  const segment = (home === 'aperture' && adapter.apertures[0]) || main;
  const size = Math.min(fixture.size, capacityOf(adapter, segment) * FIXTURE_SHARE[home]);
  return planned(fixture, fixture.name, segment, tidy(size, segment), []);
}

/** Takes one from each list in turn. */
function interleave<Item>(lists: Item[][]): Item[] {
  const longest = Math.max(...lists.map((list) => list.length));
  return Array.from({ length: longest }, (_, turn) => lists.flatMap((list) => list.slice(turn, turn + 1))).flat();
}

/** The allocations of a workload, scaled to the adapter. It depends on the profile and the seed alone. */
export function planWorkload(adapter: Adapter, recipe: Recipe, seed: number): Planned[] {
  const random = seededRandom(seed);
  const memory = adapter.segments.filter((segment) => !segment.isAperture);
  const targets = memory.length > 0 ? memory : [adapter.segments[0]];
  const main = targets.reduce((largest, segment) => (segment.size > largest.size ? segment : largest));
  const fixtures = recipe.fixtures.map((fixture) => planFixture(adapter, fixture, main));
  const perSegment = Math.max(LEAST_PER_SEGMENT, Math.round(BULK_COUNT / targets.length));

  const bulk = targets.map((segment, segmentIndex) => {
    const sharing = fixtures.filter(
      ({ step }) => step.segments![0] === segment.id && !step.flags!.includes('CreateInVpr'),
    );
    const room = capacityOf(adapter, segment) * recipe.fill - sharing.reduce((sum, { step }) => sum + step.size, 0);
    const items = Array.from({ length: perSegment }, (_, index) => {
      const serial = segmentIndex * perSegment + index;
      const kind = recipe.bulk[serial % recipe.bulk.length];
      return {
        kind,
        name: `${kind.name}-${Math.floor(serial / recipe.bulk.length) + 1}`,
        weight: kind.weight * (0.5 + random()),
      };
    });
    const totalWeight = items.reduce((sum, { weight }) => sum + weight, 0);
    // Every third goes to the far end, so that both ends of the segment are in use from the first rows on.
    return items.map(({ kind, name, weight }, index) =>
      planned(
        kind,
        name,
        segment,
        tidy((room * weight) / totalWeight, segment),
        index % 3 === 1 ? ['FromEndOfSegment'] : [],
      ),
    );
  });

  // An overlay needs the last fifth, which the bulk would otherwise reach first.
  const isOverlay = ({ step }: Planned): boolean => step.flags!.includes('Overlay');
  return [
    ...fixtures.filter(isOverlay),
    ...interleave([fixtures.filter((item) => !isOverlay(item)), interleave(bulk)]),
  ];
}
