import type { PagingEntry, Place } from '../../shared/report';
import { rangesOf, type Allocation, type Residence, type SegmentPlace } from './allocation';
import type { Exit } from './content';

const MOST_ENTRIES = 1_000_000;
const SEGMENT_0: Place = { segment: 0, offset: null };

/** The lab's own names, for moves that the driver is not asked to build. */
const UNSEEN = new Set(['FREE', 'AGP_MAP', 'AGP_UNMAP', 'ENTER_SYSTEM_MEMORY', 'LEAVE_SYSTEM_MEMORY']);

/** The paging operations that the driver would be asked to build, in order: one for each range that moves. */
export class PagingLog {
  readonly entries: PagingEntry[] = [];
  /** Counts the operations past the limit too. */
  length = 0;
  step = 0;
  private readonly transfer: string;
  private readonly fill: string;

  constructor(isWddm2: boolean) {
    this.transfer = isWddm2 ? 'VIRTUAL_TRANSFER' : 'TRANSFER';
    this.fill = isWddm2 ? 'VIRTUAL_FILL' : 'FILL';
  }

  enter(allocation: Allocation, place: Residence, why: string): void {
    this.addEach(this.entryOperation(allocation, place), allocation, place, 'to', why);
  }

  /** `via` is the room in an aperture that a copy passes through. */
  leave(allocation: Allocation, place: SegmentPlace, exit: Exit, via: SegmentPlace | null, why: string): void {
    if (exit === 'unmap') {
      this.addEach(place.segment.has('Agp') ? 'AGP_UNMAP' : 'UNMAP_APERTURE_SEGMENT', allocation, place, 'from', why);
    } else if (via) {
      this.enter(allocation, via, why);
      this.addEach(this.transfer, allocation, place, 'from', why, { segment: via.segment.id, offset: via.offset });
      this.leave(allocation, via, 'unmap', null, why);
    } else this.addEach(exit === 'copy' ? this.transfer : 'DISCARD_CONTENT', allocation, place, 'from', why);
  }

  leaveSystemMemory(allocation: Allocation, why: string): void {
    this.addEach('LEAVE_SYSTEM_MEMORY', allocation, allocation.place, 'from', why);
  }

  /** An aperture is unmapped first, or it would still point at the pages that are given back. */
  free(allocation: Allocation, why: string): void {
    const { place } = allocation;
    if (place?.segment?.isAperture) this.leave(allocation, place, 'unmap', null, why);
    this.addEach('FREE', allocation, place?.segment?.isAperture ? null : place, 'from', why);
  }

  /** Logs the last `count` operations once more. */
  repeat(count: number): void {
    const room = Math.min(count, MOST_ENTRIES - this.entries.length);
    for (let copied = 0; copied < room; copied++) this.entries.push(this.entries[this.entries.length - count]);
    this.length += count;
  }

  truncate(length: number): void {
    this.length = length;
    this.entries.length = Math.min(length, MOST_ENTRIES);
  }

  private entryOperation({ stamp }: Allocation, { segment }: Residence): string {
    if (!segment) return 'ENTER_SYSTEM_MEMORY';
    if (segment.isAperture) return segment.has('Agp') ? 'AGP_MAP' : 'MAP_APERTURE_SEGMENT';
    return stamp === 'lost' ? this.fill : this.transfer;
  }

  private addEach(
    operation: string,
    { name, spec }: Allocation,
    place: Residence | null,
    side: 'from' | 'to',
    why: string,
    otherSide: Place | null = null,
  ): void {
    const encrypted = operation === this.transfer && place?.segment && place.zone === place.segment.protectedZone;
    const add = (here: Place | null, size: number): void => {
      if (++this.length > MOST_ENTRIES) return;
      const [from, to] = side === 'from' ? [here, otherSide] : [otherSide, here];
      const entry: PagingEntry = { step: this.step, operation, allocation: name, size, from, to, why };
      if (UNSEEN.has(operation)) entry.unseen = true;
      if (encrypted && place.segment.has('EncryptedPagingSupported')) entry.encrypted = true;
      this.entries.push(entry);
    };
    if (place?.segment)
      for (const { offset, size } of rangesOf(place)) add({ segment: place.segment.id, offset }, size);
    else add(place && SEGMENT_0, spec.size);
  }
}
