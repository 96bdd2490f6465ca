import type { PagingEntry, Place } from '../../../shared/report';

const keyOf = ({ segment, offset }: Place, size: number) => `${segment}:${offset}+${size}`;

/** Rebuilds who is where from a paging log alone. It throws at an operation that no driver could carry out. */
export class Replay {
  private readonly held = new Map<string, { name: string; place: Place; size: number }>();

  play({ operation, allocation: name, size, from, to }: PagingEntry) {
    if (from && !this.held.delete(`${name}@${keyOf(from, size)}`))
      throw new Error(`${name} is not at ${keyOf(from, size)}`);
    if (!to) return;
    const here = [...this.held.values()].filter(({ place }) => to.segment > 0 && place.segment === to.segment);
    if (from) {
      // A copy out through an aperture, where the backing store must be mapped already.
      if (!here.some((one) => one.name === name && one.place.offset === to.offset))
        throw new Error(`${name} is not mapped`);
      return;
    }
    const other = here.find(
      (one) => one.place.offset! < to.offset! + size && to.offset! < one.place.offset! + one.size,
    );
    if (other) throw new Error(`${operation} of ${name} lands on ${other.name}`);
    this.held.set(`${name}@${keyOf(to, size)}`, { name, place: to, size });
  }

  /** As `name@segment:offset+size`, sorted. */
  places() {
    return [...this.held.keys()].sort();
  }
}
