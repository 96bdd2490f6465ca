import { memoryTotals } from '../../shared/memory';
import type { BudgetGroup, BudgetUsage } from '../../shared/report';
import type { Profile } from '../../shared/schema/profile';
import { atLeast } from '../../shared/wddm';
import type { Allocation, Residence, SegmentPlace } from './allocation';
import { Accounts } from './budgets';
import { PagingLog } from './paging-log';
import { Segment } from './segment';
import { is, TRAIT } from './spec';
import { SpecPool } from './spec-pool';
import type { FreeRanges } from './structures/free-ranges';
import { NameTable } from './structures/name-table';
import { VictimQueue } from './victims';

function take(space: FreeRanges, { pageSet, offset, end }: SegmentPlace): void {
  if (pageSet) for (const range of pageSet) space.remove(range.offset, range.offset + range.size);
  else space.remove(offset, end);
}

function give(space: FreeRanges, { pageSet, offset, end }: SegmentPlace): void {
  if (pageSet) for (const range of pageSet) space.add(range.offset, range.offset + range.size);
  else space.add(offset, end);
}

/** How to take back a step: each allocation that it created, and each other that it touched, as that was. */
interface Journal {
  created: Allocation[];
  /** An allocation last used after this is either new or in `saved` already. */
  startTime: number;
  saved: Map<Allocation, Allocation>;
}

/** The books of one adapter: its allocations, and the room, queues and budgets that they are entered in. */
export class Adapter {
  readonly segments: readonly Segment[];
  readonly apertures: readonly Segment[];
  /** The most that all apertures together may map. */
  readonly sharedLimit: number;
  readonly isWddm2: boolean;
  readonly accounts: Accounts;
  /** By name, in creation order. */
  readonly allocations = new NameTable<Allocation>();
  readonly specs = new SpecPool();
  readonly log: PagingLog | null;
  /** Whether the lab has chosen a place, or a victim: from then on, results rest on how it chooses. */
  hasChosenPlace = false;
  hasChosenVictim = false;
  /** A driver reaches system memory by naming its aperture, so that one's budget groups stand for it. */
  private readonly systemGroups: readonly BudgetGroup[];
  private clock = 0;
  private journal: Journal | null = null;

  constructor(
    readonly profile: Profile,
    logsPaging: boolean,
  ) {
    this.segments = profile.segments.map((descriptor, index) => new Segment(index + 1, descriptor, profile.wddm));
    this.apertures = this.segments.filter((segment) => segment.isAperture);
    this.sharedLimit = memoryTotals(profile).shared;
    this.isWddm2 = atLeast(profile.wddm, '2.0');
    this.accounts = new Accounts(profile.budgets ?? []);
    this.log = logsPaging ? new PagingLog(this.isWddm2) : null;
    this.systemGroups = this.apertures[0]?.groups ?? [];
  }

  budgets(): BudgetUsage[] {
    return this.accounts.usage(this.segments.flatMap((segment) => segment.groups));
  }

  /** Enters a new allocation, which is in no segment yet. */
  create(allocation: Allocation): void {
    this.allocations.add(allocation);
    this.journal?.created.push(allocation);
    allocation.lastUse = ++this.clock;
    if (allocation.spec.account) allocation.spec.account.allocationCount++;
  }

  /** This cannot be taken back. */
  destroy(allocation: Allocation): void {
    this.vacate(allocation);
    this.allocations.delete(allocation);
    if (allocation.spec.account) allocation.spec.account.allocationCount--;
  }

  occupy(allocation: Allocation, place: Residence): void {
    this.remember(allocation);
    allocation.place = place;
    this.charge(allocation, place, 1);
    if (!place.segment) return;
    take(place.zone.free, place);
    this.enlist(allocation, place);
  }

  /** Leaves the allocation in no segment, where nothing is pinned and no window is needed. */
  vacate(allocation: Allocation): void {
    const { place } = allocation;
    if (!place) return;
    this.remember(allocation);
    if (place.segment) {
      this.delist(allocation, place);
      give(place.zone.free, place);
    }
    this.charge(allocation, place, -1);
    allocation.place = null;
    allocation.pinned = allocation.displaced = false;
    allocation.lock &&= 'direct';
  }

  /** Changes what decides whether, and how soon, an allocation is evicted. */
  update(allocation: Allocation, changes: Partial<Pick<Allocation, 'pinned' | 'lock' | 'offered' | 'lastUse'>>): void {
    const { place } = allocation;
    this.remember(allocation);
    if (place?.segment) this.delist(allocation, place);
    Object.assign(allocation, changes);
    if (place?.segment) this.enlist(allocation, place);
  }

  /** Marks it as just used, which also ends an offer. */
  touch(allocation: Allocation): void {
    this.update(allocation, { lastUse: ++this.clock, offered: false });
  }

  /** Comes before any other change to an allocation, so that `atomically` can take the change back. */
  remember(allocation: Allocation): void {
    const { journal } = this;
    if (journal && allocation.lastUse <= journal.startTime && !journal.saved.has(allocation)) {
      journal.saved.set(allocation, { ...allocation });
    }
  }

  /** If `work` throws, nothing has changed. */
  atomically(work: () => void): void {
    const journal: Journal = { created: [], startTime: this.clock, saved: new Map() };
    const logLength = this.log?.length ?? 0;
    const { hasChosenPlace, hasChosenVictim } = this;
    this.journal = journal;
    try {
      work();
      this.journal = null;
    } catch (error) {
      this.journal = null;
      this.takeBack(journal);
      this.log?.truncate(logLength);
      Object.assign(this, { hasChosenPlace, hasChosenVictim });
      throw error;
    }
  }

  private takeBack({ created, saved }: Journal): void {
    for (const allocation of created) this.destroy(allocation);
    for (const allocation of saved.keys()) this.vacate(allocation);
    for (const [allocation, { line, run, previous, next, ...before }] of saved) {
      Object.assign(allocation, before);
      if (before.place) this.occupy(allocation, before.place);
    }
  }

  private charge({ spec }: Allocation, place: Residence, sign: 1 | -1): void {
    if (place.segment) {
      place.segment.usedBytes += sign * place.footprint;
      if (is(spec, TRAIT.lastFifth)) place.segment.overlayCount += sign;
      spec.account?.charge(place.segment.groups, sign * place.footprint);
    } else spec.account?.charge(this.systemGroups, sign * spec.size);
  }

  private enlist(allocation: Allocation, place: SegmentPlace): void {
    const { segment, zone } = place;
    if (allocation.pinned || allocation.lock) {
      take(zone.obtainable, place);
      segment.heldBytes += place.footprint;
      if (allocation.lock === 'window') segment.windowBytes += place.footprint;
    } else (place.end > segment.lastFifthStart ? zone.lastFifthVictims : zone.earlierVictims).add(allocation);
  }

  private delist(allocation: Allocation, place: SegmentPlace): void {
    const { segment, zone } = place;
    if (allocation.pinned || allocation.lock) {
      give(zone.obtainable, place);
      segment.heldBytes -= place.footprint;
      if (allocation.lock === 'window') segment.windowBytes -= place.footprint;
    } else VictimQueue.remove(allocation);
  }
}
