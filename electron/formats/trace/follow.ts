import { PAGE } from '../../../shared/units';
import { UNREADABLE, type TraceEvent } from './events';
import { applyChange, later, Machine, type Change, type Placement, type Stamp } from './machine';

const OFFERED = 2;
const LOCAL_TO_SYSTEM = 0;
/** A segment mask has 32 bits. A higher id is damage, and would let a table by id grow without bound. */
const HIGHEST_SEGMENT = 32;

/** Reads all its fields before it changes anything, so that an unreadable event has no effect. */
type Handler = (machine: Machine, event: TraceEvent, stamp: Stamp) => void;

function segmentId(event: TraceEvent, field: string): number {
  const id = event.number(field);
  if (id > HIGHEST_SEGMENT) throw UNREADABLE;
  return id;
}

function optional(event: TraceEvent, field: string): number | null {
  return event.has(field) ? event.number(field) : null;
}

function placed({ time, order }: Stamp, segment: number | null, offset: number | null = null): Placement {
  return { time, order, segment, offset };
}

function offer({ time, order }: Stamp, offered: boolean): Change {
  return { offer: { time, order, offered } };
}

function describe(isNew: boolean): Handler {
  return (machine, event, stamp) => {
    const handle = event.exact('hVidMmGlobalAlloc');
    const description = {
      time: stamp.time,
      order: stamp.order,
      adapter: event.exact('pDxgAdapter'),
      process: event.number('hProcessId'),
      size: event.number('allocSize'),
      flags: event.number('Flags'),
      alignment: event.number('ulAlignment'),
      segmentMask: event.number('dwWriteSegment'),
      preferred: event.number('PreferredSegment'),
      priority: event.number('Priority'),
    };
    const allocation = machine.allocation(handle);
    allocation.description = later(allocation.description, description);
    const { created } = machine.adapter(description.adapter, stamp);
    if (!isNew) return;
    forget(machine, handle, stamp);
    created.allocations++;
    created.bytes += description.size;
  };
}

/** What was known of the handle belongs to an allocation that is gone. */
function forget(machine: Machine, handle: bigint, stamp: Stamp): void {
  const allocation = machine.allocation(handle);
  applyChange(allocation, { placement: placed(stamp, null), offer: offer(stamp, false).offer });
  allocation.opener = later(allocation.opener, { time: stamp.time, order: stamp.order, process: 0 });
}

function open(isRundown: boolean): Handler {
  return (machine, event, { time, order }) => {
    const [device, process] = [event.exact('hVidMmAlloc'), event.number('hProcessId')];
    const allocation = machine.allocation(event.exact('hVidMmGlobalAlloc'));
    allocation.opener = later(allocation.opener, { time, order, process });
    machine.tellDevice(device, { time, order, allocation, isRundown });
  };
}

function viaDevice(machine: Machine, event: TraceEvent, { time, order }: Stamp, change: Change): void {
  machine.tellDevice(event.exact('hAllocationHandle'), { time, order, change });
}

function move(machine: Machine, handle: bigint, placement: Placement): void {
  applyChange(machine.allocation(handle), { placement });
}

const depart: Handler = (machine, event, stamp) => {
  if (optional(event, 'EvictionResource')) return;
  const segment = segmentId(event, 'SegmentId');
  const allocation = machine.allocation(event.exact('hAllocationGlobalHandle'));
  allocation.departures ??= new Map();
  allocation.departures.set(segment, later(allocation.departures.get(segment), stamp));
};

/** A large allocation is filled or copied in pieces. The first says where it starts. */
function arrive(segmentField: string, offsetField: string): Handler {
  return (machine, event, stamp) => {
    if (event.number('AllocationOffset') !== 0) return;
    const isLeaving = optional(event, 'TransferDirection') === LOCAL_TO_SYSTEM;
    const segment = isLeaving ? null : segmentId(event, segmentField);
    move(machine, event.exact('hAllocationGlobalHandle'), placed(stamp, segment, optional(event, offsetField)));
  };
}

/** By event id: see the table in events.ts. The others say nothing of the end state that these do not. */
const HANDLERS: Record<number, Handler | undefined> = {
  33: describe(true),
  34: (machine, event, stamp) => {
    const handle = event.exact('hVidMmGlobalAlloc');
    const allocation = machine.allocation(handle);
    allocation.destroyed = later(allocation.destroyed, stamp);
    forget(machine, handle, stamp);
  },
  35: describe(false),
  36: open(false),
  37: (machine, event, { time, order }) =>
    machine.tellDevice(event.exact('hVidMmAlloc'), { time, order, allocation: null, isRundown: false }),
  38: open(true),
  55: depart,
  58: (machine, event, stamp) => {
    // An eviction resource is a passing window that content is copied through.
    if (event.number('EvictionResource')) return;
    const placement = placed(stamp, segmentId(event, 'SegmentId'), event.number('OffsetInPages') * PAGE);
    move(machine, event.exact('hAllocationGlobalHandle'), placement);
  },
  59: depart,
  73: (machine, event, stamp) => {
    // From Windows 11 24H2 the event names no place, and the paging operations have to.
    const change = event.has('uiSegmentId')
      ? { placement: placed(stamp, segmentId(event, 'uiSegmentId'), event.number('uliOffset')) }
      : { pagedIn: stamp };
    viaDevice(machine, event, stamp, change);
  },
  74: (machine, event, stamp) => move(machine, event.exact('hGlobalAllocationHandle'), placed(stamp, null)),
  78: (machine, event, stamp) => {
    const id = segmentId(event, 'ulSegmentId');
    const segment = {
      ...stamp,
      baseAddress: event.exact('BaseAddress'),
      cpuTranslatedAddress: event.exact('CpuTranslatedAddress'),
      size: event.number('Size'),
      banks: event.number('NbOfBanks'),
      flags: event.number('Flags') >>> 0,
      commitLimit: event.number('CommitLimit'),
      systemMemoryEndAddress: event.exact('SystemMemoryEndAddress'),
    };
    const { segments } = machine.adapter(event.exact('pDxgAdapter'), stamp);
    segments.set(id, later(segments.get(id), segment));
  },
  80: (machine, event, stamp) => {
    if (event.number('EvictionResource')) return;
    const placement = placed(stamp, segmentId(event, 'ulSegmentId'), event.number('SegmentOffset'));
    viaDevice(machine, event, stamp, { placement: { ...placement, pinned: event.number('Pinned') !== 0 } });
  },
  110: (machine, event, stamp) => {
    const pci = { vendor: event.number('VendorID'), device: event.number('DeviceID') };
    machine.adapter(event.exact('pDxgAdapter'), stamp).pci = pci;
  },
  187: (machine, event, stamp) => viaDevice(machine, event, stamp, offer(stamp, true)),
  189: (machine, event, stamp) => {
    const change = offer(stamp, event.number('State') === OFFERED);
    applyChange(machine.allocation(event.exact('hGlobalAllocationHandle')), change);
  },
  190: (machine, event, stamp) => viaDevice(machine, event, stamp, offer(stamp, false)),
  227: (machine, event, stamp) => {
    const placement = placed(stamp, segmentId(event, 'ulSegmentId'), event.number('SegmentOffset'));
    move(machine, event.exact('hGlobalAllocationHandle'), placement);
  },
  274: (machine, event, stamp) => {
    const [id, bytes] = [segmentId(event, 'SegmentId'), event.number('TotalBytesResident')];
    const { peakBytes } = machine.adapter(event.exact('DxgAdapter'), stamp);
    peakBytes.set(id, Math.max(peakBytes.get(id) ?? 0, bytes));
  },
  306: arrive('DestinationSegmentId', 'DestinationSegmentOffset'),
  307: arrive('SegmentId', 'SegmentOffset'),
  313: (machine, event, stamp) => {
    const [id, handle] = [segmentId(event, 'SegmentId'), event.exact('hAllocationGlobalHandle')];
    machine.adapter(event.exact('pDxgAdapter'), stamp).systemSegments.add(id);
    move(machine, handle, placed(stamp, id));
  },
  314: depart,
};

/** Takes events from any reader, in any order, into a Machine. */
export class Follower {
  readonly machine = new Machine();
  unreadable = 0;
  firstUnreadable = '';
  private order = 0;

  readonly accept = (event: TraceEvent): void => {
    try {
      HANDLERS[event.id]?.(this.machine, event, { time: event.time, order: this.order++ });
    } catch (error) {
      if (error !== UNREADABLE) throw error;
      if (this.unreadable++ === 0) this.firstUnreadable = `event ${event.id} in ${event.place()}`;
    }
  };
}
