/**
 * The lower half of the reference model: segments as lists of 4 KiB pages, which hold real bytes.
 * It is slow and obvious on purpose, and imports nothing but types.
 */
import type { Profile } from '../../../shared/schema/profile';
import type { AllocateStep } from '../../../shared/schema/steps';

export const PAGE = 4096;
export class Refused extends Error {}

/** From Microsoft's page on DXGK_SEGMENTFLAGS: each flag's mask and first WDDM version. */
// prettier-ignore
const BITS = {
  aperture: [0x1, 1], agp: [0x2, 1], cpuVisible: [0x4, 1], banking: [0x8, 1], pitch: [0x20, 1], populated: [0x40, 1],
  standby: [0x80, 1.2], hibernate: [0x100, 1.2], partial: [0x200, 1.2], directFlip: [0x400, 1.2],
  largePages: [0x800, 2], hostAperture: [0x2000, 2], applicationTarget: [0x8000, 2], vpr: [0x10000, 2],
  vprStandby: [0x20000, 2], encrypted: [0x40000, 2], local: [0x80000, 2], nonLocal: [0x100000, 2],
};

export function describeSegments(profile: Profile) {
  return profile.segments.map((given, index) => {
    const bits = Object.entries(BITS).map(([name, [mask, since]]) => [
      name,
      (given.flags & mask) !== 0 && Number(profile.wddm) >= since,
    ]);
    const on = Object.fromEntries(bits) as Record<keyof typeof BITS, boolean>;
    const maps = on.aperture || on.agp;
    const within = (page: number, range: { offset: number; size: number }) =>
      page * PAGE >= range.offset && page * PAGE < range.offset + range.size;
    const valid = span(0, given.size / PAGE).filter((page) => !given.invalidRanges?.some((bad) => within(page, bad)));
    const guarded = valid.filter((page) => on.vpr && !maps && given.vpr && within(page, given.vpr));
    const open = valid.filter((page) => !guarded.includes(page));
    const limit = maps && given.commitLimit ? Math.min(given.commitLimit, given.size) : given.size;
    return { id: index + 1, given, on, maps, guarded, open, limit, page: on.largePages ? 65536 : PAGE };
  });
}
export type Seg = ReturnType<typeof describeSegments>[number];

export interface Item {
  name: string;
  step: AllocateStep;
  segment: number | null;
  pages: number[];
  size: number;
  pinned: boolean;
  locked: boolean;
  inWindow: boolean;
  offered: boolean;
  movedByLock: boolean;
  lastUse: number;
  backing: Buffer[];
  /** The byte that it was last filled with; null once its content was given up. */
  written: number | null;
  writtenSincePageIn: boolean;
}

export const span = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);
export const roundUp = (bytes: number, unit: number) => Math.ceil(bytes / unit) * unit;
export const sum = (figures: number[]) => figures.reduce((total, figure) => total + figure, 0);
export const flagged = (item: Item, ...flags: string[]) => (item.step.flags ?? []).some((flag) => flags.includes(flag));

const DEAD = 0;
const MAPPED = 254;
const RUBBISH = 255;
/** Pages are replaced and never changed, so equal ones can be shared. */
const FILLED = span(0, 256).map((byte) => Buffer.alloc(PAGE, byte));

export const rubbish = (bytes: number) => span(0, roundUp(bytes, PAGE) / PAGE).map(() => FILLED[RUBBISH]);

function wrongBytes(pages: Buffer[], byte: number) {
  let wrong = 0;
  for (const page of pages) {
    if (!page.equals(FILLED[byte])) for (let at = 0; at < PAGE; at++) if (page[at] !== byte) wrong++;
  }
  return wrong;
}

/** The bytes in all segments. Those of an aperture stand for its page table. */
export class Hardware {
  cells = new Map<string, Buffer>();
  private writes = 0;

  /** Padding comes first, so that whatever dies at the end of a footprint is content. */
  private contentKeys(item: Item) {
    return item.pages.slice(-item.backing.length).map((page) => `${item.segment}:${page}`);
  }

  private load(item: Item) {
    return this.contentKeys(item).map((key) => this.cells.get(key)!);
  }

  private store(item: Item, pages: Buffer[]) {
    this.contentKeys(item).forEach((key, index) => this.cells.set(key, pages[index]));
  }

  pageIn(item: Item, seg: Seg) {
    this.store(item, seg.maps ? item.backing.map(() => FILLED[MAPPED]) : item.backing);
    if (!seg.maps && !flagged(item, 'PermanentSysMem')) item.backing = rubbish(item.step.size);
    item.writtenSincePageIn = false;
  }

  copyOut(item: Item) {
    item.backing = this.load(item);
  }

  write(item: Item, seg: Seg | undefined) {
    const byte = (this.writes++ % 250) + 1;
    const pages = item.backing.map(() => FILLED[byte]);
    if (seg && !seg.maps) this.store(item, pages);
    else item.backing = pages;
    item.written = byte;
    item.writtenSincePageIn = true;
  }

  read(item: Item, seg: Seg | undefined) {
    const unmapped = seg?.maps ? wrongBytes(this.load(item), MAPPED) : 0;
    if (unmapped > 0) return { content: 'corrupted', wrong: unmapped };
    if (item.written === null) return { content: 'lost', wrong: 0 };
    const wrong = wrongBytes(seg && !seg.maps ? this.load(item) : item.backing, item.written);
    return { content: wrong > 0 ? 'corrupted' : 'intact', wrong };
  }

  losePower(seg: Seg, survivingBytes: number) {
    for (const page of [...seg.open, ...seg.guarded]) {
      const key = `${seg.id}:${page}`;
      const alive = survivingBytes - page * PAGE;
      if (alive <= 0) this.cells.set(key, FILLED[DEAD]);
      else if (alive < PAGE && this.cells.has(key))
        this.cells.set(key, Buffer.from(this.cells.get(key)!).fill(DEAD, alive));
    }
  }
}
