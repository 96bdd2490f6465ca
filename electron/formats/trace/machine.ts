/**
 * What a trace says about one machine's video memory.
 *
 * An ETL file holds a run of buffers for each CPU, so its events are out of order, some by the whole length of the
 * trace. Sorting them would cost memory in step with the file. Instead each fact carries its time and the later of two
 * wins, which gives the same end state in any order, with memory that follows the number of handles.
 */
import { InputError } from '../../../shared/errors';
import { LIMITS } from '../../../shared/limits';
import { formatCount } from '../../../shared/units';

export interface Stamp {
  time: number;
  /** The position in the file, which settles ties. */
  order: number;
}

export function compareStamps(a: Stamp, b: Stamp): number {
  return a.time - b.time || a.order - b.order;
}

export function later<Fact extends Stamp>(held: Fact | undefined, fact: Fact): Fact {
  return held && compareStamps(held, fact) > 0 ? held : fact;
}

export interface Description extends Stamp {
  adapter: bigint;
  process: number;
  size: number;
  flags: number;
  alignment: number;
  /** One bit a segment. */
  segmentMask: number;
  /** Five ids, six bits apart. */
  preferred: number;
  priority: number;
}

/** Segment ids are the trace's own. A null segment is none; a null offset is one that the event does not give. */
export interface Placement extends Stamp {
  segment: number | null;
  offset: number | null;
  pinned?: boolean;
}

export interface TracedAllocation {
  description?: Description;
  destroyed?: Stamp;
  placement?: Placement;
  /** By segment. These may come after the move to another segment, so they do not simply replace `placement`. */
  departures?: Map<number, Stamp>;
  /** A page-in that names no place. */
  pagedIn?: Stamp;
  offer?: Stamp & { offered: boolean };
  /** The process of a device that opened it. */
  opener?: Stamp & { process: number };
}

export type Change = Pick<TracedAllocation, 'placement' | 'pagedIn' | 'offer'>;

export interface TracedSegment extends Stamp {
  baseAddress: bigint;
  cpuTranslatedAddress: bigint;
  size: number;
  banks: number;
  flags: number;
  commitLimit: number;
  systemMemoryEndAddress: bigint;
}

export interface TracedAdapter {
  firstSeen: Stamp;
  pci?: { vendor: number; device: number };
  segments: Map<number, TracedSegment>;
  /** By segment: the most that was resident at once. */
  peakBytes: Map<number, number>;
  /** Segments that had system memory committed to them. */
  systemSegments: Set<number>;
  created: { allocations: number; bytes: number };
}

/** A device handle was opened on an allocation, or closed (null). One that a rundown lists was open before that. */
type Binding = Stamp & { allocation: TracedAllocation | null; isRundown: boolean };
type DeviceFact = Binding | (Stamp & { change: Change });

interface DeviceHandle {
  binding?: Binding;
  /** Oldest first. They wait here until any earlier binding has had time to arrive. */
  recent: DeviceFact[];
}

const RECENT_FACTS = 16;
const MOST_ADAPTERS = 1000;
/** Windows uses its handles again, so a real trace stays far below this. */
const MOST_HANDLES = 3 * LIMITS.liveAllocations;

export function applyChange(allocation: TracedAllocation, { placement, pagedIn, offer }: Change): void {
  if (placement) allocation.placement = later(allocation.placement, placement);
  if (pagedIn) allocation.pagedIn = later(allocation.pagedIn, pagedIn);
  if (offer) allocation.offer = later(allocation.offer, offer);
}

export class Machine {
  readonly adapters = new Map<bigint, TracedAdapter>();
  /** By hVidMmGlobalAlloc. A handle that is used again keeps its entry. */
  readonly allocations = new Map<bigint, TracedAllocation>();
  /** Page-ins and places whose device handle no event ties to an allocation. */
  unmatchedPlacements = 0;
  private readonly devices = new Map<bigint, DeviceHandle>();

  adapter(pointer: bigint, seen: Stamp): TracedAdapter {
    let adapter = this.adapters.get(pointer);
    if (!adapter) {
      const created = { allocations: 0, bytes: 0 };
      adapter = { firstSeen: seen, segments: new Map(), peakBytes: new Map(), systemSegments: new Set(), created };
      if (this.adapters.set(pointer, adapter).size > MOST_ADAPTERS) {
        throw new InputError(`Names more than ${MOST_ADAPTERS} adapters, so it is most likely damaged`);
      }
    }
    if (compareStamps(seen, adapter.firstSeen) < 0) adapter.firstSeen = seen;
    return adapter;
  }

  allocation(handle: bigint): TracedAllocation {
    return this.allocations.get(handle) ?? this.add(this.allocations, handle, {});
  }

  tellDevice(handle: bigint, fact: DeviceFact): void {
    const device = this.devices.get(handle) ?? this.add(this.devices, handle, { recent: [] });
    const { recent } = device;
    let at = recent.length;
    for (; at > 0 && compareStamps(recent[at - 1], fact) > 0; at--) recent[at] = recent[at - 1];
    recent[at] = fact;
    if (recent.length > RECENT_FACTS) this.settleOldest(handle, device);
  }

  /** Call once, after the last event. */
  settle(): void {
    for (const [handle, device] of this.devices) {
      while (device.recent.length > 0) this.settleOldest(handle, device);
    }
  }

  private settleOldest(handle: bigint, device: DeviceHandle): void {
    const fact = device.recent.shift() as DeviceFact;
    if (!('change' in fact)) {
      device.binding = later(device.binding, fact);
      return;
    }
    const allocation = this.allocationAt(handle, device, fact);
    if (allocation) applyChange(allocation, fact.change);
    else if (!fact.change.offer) this.unmatchedPlacements++;
  }

  private allocationAt(handle: bigint, { binding, recent }: DeviceHandle, when: Stamp): TracedAllocation | undefined {
    if (binding?.allocation && compareStamps(binding, when) < 0) return binding.allocation;
    const next = recent.find((fact): fact is Binding => 'allocation' in fact);
    if (next?.isRundown && next.allocation) return next.allocation;
    // The manifest does not say which kind of handle these events carry. Only that of event 73 has been seen.
    return this.allocations.get(handle);
  }

  private add<Entry>(entries: Map<bigint, Entry>, handle: bigint, entry: Entry): Entry {
    if (this.allocations.size + this.devices.size >= MOST_HANDLES) {
      throw new InputError(
        `Names more than the limit of ${formatCount(MOST_HANDLES)} handles. Capture a shorter trace`,
      );
    }
    entries.set(handle, entry);
    return entry;
  }
}
