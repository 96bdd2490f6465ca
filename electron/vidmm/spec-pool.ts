import { PAGE } from '../../shared/units';
import type { Spec } from './spec';

const SLOTS = 256;

/** Lists count as equal only where they are the same list, as the defaults are. */
function isSame(a: Spec, b: Spec): boolean {
  return (
    a.size === b.size &&
    a.pitchAlignedSize === b.pitchAlignedSize &&
    a.alignment === b.alignment &&
    a.priority === b.priority &&
    a.traits === b.traits &&
    a.segments === b.segments &&
    a.evictionSegments === b.evictionSegments &&
    a.banks === b.banks &&
    a.bankSegment === b.bankSegment &&
    a.account === b.account
  );
}

/** Lets allocations from separate steps share a recent, equal spec. That leaves the collector less to move. */
export class SpecPool {
  private readonly recent = new Array<Spec | undefined>(SLOTS).fill(undefined);

  shared(spec: Spec): Spec {
    const slot = Math.imul((spec.size / PAGE) ^ spec.priority ^ spec.alignment, 0x9e3779b1) >>> 24;
    const known = this.recent[slot];
    return known && isSame(known, spec) ? known : (this.recent[slot] = spec);
  }
}
