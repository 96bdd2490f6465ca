/** What VidMm does with each allocation at a transition, and why. It goes by the flags alone. */
import { DOCS } from '../../shared/docs';
import type { FlagName } from '../../shared/flags';
import type { FateExplanation } from '../../shared/inspection';
import { powerBits, powerOutcomes, TRANSITIONS } from '../../shared/power';
import type { Fate, Outcome, PowerState, TransitionKind } from '../../shared/power';
import { hex } from '../../shared/units';
import { atLeast, type WddmVersion } from '../../shared/wddm';
import type { Allocation, SegmentPlace } from './allocation';
import { ASSUMED, ASSUMED_OF_KIND } from './assumptions';
import { exitOf, type OwnExit } from './content';
import type { Segment } from './segment';

/** One for all the allocations that meet the same fate for the same reason. */
export interface Ruling extends FateExplanation {
  fate: Fate;
  reason: string;
  /** How it leaves its segment, if it does. */
  exit?: OwnExit;
}

/** Why an allocation stays or has to leave, before it is known how it leaves. */
interface Ground {
  stays: boolean;
  reason: string;
  text: string;
  flags: FlagName[];
  doc: string;
  assumption?: string;
}

export const FREED: Ruling = {
  fate: 'freed',
  reason: 'Its process ended',
  text: 'Fast startup logs the user off before it hibernates, so each process’s allocations are freed.',
  flags: [],
  doc: DOCS.fastStartup,
  assumption: ASSUMED_OF_KIND['fast-startup'],
};

export const NOT_RESIDENT: Ruling = {
  fate: 'not-resident',
  reason: 'Was in no segment',
  text: 'It was not resident, so there was nothing to purge.',
  flags: [],
  doc: DOCS.standbyOptimizations,
};

export const IN_SYSTEM_MEMORY: Ruling = {
  fate: 'kept',
  reason: 'Lives in system memory (segment 0)',
  text: 'It is resident in system memory, which Windows itself preserves. No segment flag applies to it.',
  flags: [],
  doc: DOCS.gpuSegments,
};

// prettier-ignore
const EXITS: Record<OwnExit, { fate: Fate; aside?: string; text: string; doc?: string; assumption?: string }> = {
  copy: { fate: 'evicted', text: 'Its content is copied to system memory, so purging costs time but loses nothing.' },
  unmap: { fate: 'unmapped', text: 'An aperture holds no content, so it is only unmapped.', assumption: ASSUMED.apertureUnmapped },
  'drop-offered': { fate: 'discarded', aside: 'offered, so not copied', text: 'It was offered, so it is dropped without a copy, and its owner must recreate it.', doc: DOCS.offerReclaim },
  'drop-unwritten': { fate: 'discarded', aside: 'its PermanentSysMem copy is current', text: 'It has PermanentSysMem and was not written since its page-in, so there is nothing to copy.', doc: DOCS.allocationFlags },
  'drop-protected': { fate: 'discarded', aside: 'cannot be paged out without EncryptedPagingSupported', text: 'Without EncryptedPagingSupported protected content cannot be paged out, so it is dropped.', assumption: ASSUMED.protectedPaging },
};

const COLUMN_FLAGS: Record<PowerState, FlagName[]> = {
  standby: ['PreservedDuringStandby'],
  hibernate: ['PreservedDuringStandby', 'PreservedDuringHibernate', 'PartiallyPreservedDuringHibernate'],
};
const CLAIM_FLAG = { standby: 'PreservedDuringStandby', hibernate: 'PreservedDuringHibernate' } as const;
export const ACTIVITY = { standby: 'standby', hibernate: 'hibernation' } as const;

/** The rulings of one segment at one kind of transition. */
export class SegmentRulings {
  readonly outcome: Outcome;
  /** An allocation stays if it ends at or before this offset. */
  private readonly keptEnd: number;
  private readonly grounds: Record<'within' | 'across' | 'beyond' | 'protected', Ground>;
  private readonly rulings = new Map<Ground, Partial<Record<OwnExit | 'stay', Ruling>>>();

  constructor(
    private readonly segment: Segment,
    private readonly kind: TransitionKind,
    wddm: WddmVersion,
  ) {
    this.outcome = powerOutcomes(segment.flags, wddm)[TRANSITIONS[kind].purgesBy] as Outcome;
    const whole = this.wholeGround(wddm);
    const guarded = this.protectedGround();
    if (this.outcome === 'partially-purged') {
      const boundary = BigInt(segment.descriptor.systemMemoryEndAddress ?? 0);
      this.keptEnd = Number(boundary) + 1;
      this.grounds = { ...this.boundaryGrounds(boundary), protected: guarded };
    } else {
      this.keptEnd = Infinity;
      this.grounds = { within: whole, across: whole, beyond: whole, protected: whole.stays ? guarded : { ...whole } };
    }
  }

  rule(allocation: Allocation, place: SegmentPlace): Ruling {
    const ground = this.groundOf(place);
    const exit = ground.stays ? undefined : exitOf(allocation, place);
    let known = this.rulings.get(ground);
    if (!known) this.rulings.set(ground, (known = {}));
    return (known[exit ?? 'stay'] ??= this.newRuling(ground, exit));
  }

  /** The assumptions behind the rulings made so far. */
  assumptions(): (string | undefined)[] {
    return [...this.rulings].flatMap(([ground, known]) => [
      ground.assumption,
      ...Object.values(known).map((ruling) => ruling.assumption),
    ]);
  }

  private groundOf({ zone, offset, end }: SegmentPlace): Ground {
    if (zone === this.segment.protectedZone) return this.grounds.protected;
    if (end <= this.keptEnd) return this.grounds.within;
    return offset < this.keptEnd ? this.grounds.across : this.grounds.beyond;
  }

  private newRuling(ground: Ground, exit: OwnExit | undefined): Ruling {
    const way = exit && EXITS[exit];
    const isProtected = ground === this.grounds.protected && (exit === 'copy' || exit === 'drop-protected');
    const names: FlagName[] = isProtected ? [...ground.flags, 'EncryptedPagingSupported'] : ground.flags;
    return {
      fate: way?.fate ?? 'kept',
      exit,
      reason: way?.aside ? `${ground.reason}; ${way.aside}` : ground.reason,
      text: `${ground.text} ${way?.text ?? 'VidMm leaves it where it is.'}`,
      flags: names.map((name) => ({ name, set: this.segment.has(name) })),
      doc: way?.doc ?? ground.doc,
      assumption: way?.assumption ?? ground.assumption ?? ASSUMED_OF_KIND[this.kind],
    };
  }

  /** The sentence that each explanation starts with. */
  private claimText(): string {
    const { purgesBy, label } = TRANSITIONS[this.kind];
    const acts = purgesBy === this.kind ? '' : `${label} purges as ${ACTIVITY[purgesBy]} does. `;
    const outcome = this.outcome.replace('-', ' ');
    return `${acts}Segment ${this.segment.id} has the power flags ${powerBits(this.segment.flags)}, so it is ${outcome} at ${ACTIVITY[purgesBy]}.`;
  }

  private wholeGround(wddm: WddmVersion): Ground {
    const { purgesBy } = TRANSITIONS[this.kind];
    const stays = this.outcome === 'kept';
    const reason = atLeast(wddm, '1.2')
      ? `Segment ${this.segment.id} ${stays ? 'has' : 'lacks'} ${CLAIM_FLAG[purgesBy]}`
      : `WDDM ${wddm} preserves no segment`;
    return { stays, reason, text: this.claimText(), flags: COLUMN_FLAGS[purgesBy], doc: DOCS.segmentFlags };
  }

  private boundaryGrounds(boundary: bigint): Record<'within' | 'across' | 'beyond', Ground> {
    const address = `SystemMemoryEndAddress ${hex(boundary)}`;
    const extreme = boundary >= this.segment.size ? ASSUMED.boundaryBeyond : boundary === 0n && ASSUMED.boundaryMissing;
    const ground = (stays: boolean, reason: string, text: string): Ground => ({
      stays,
      reason,
      text: `${this.claimText()} ${text}`,
      flags: COLUMN_FLAGS.hibernate,
      doc: DOCS.descriptor4,
      assumption: extreme || ASSUMED.boundaryIsOffset,
    });
    return {
      within: ground(true, `Ends at or below ${address}`, `The allocation’s last byte is at or below ${address}.`),
      across: ground(
        false,
        `Straddles ${address}`,
        `The allocation lies on both sides of ${address}, and is purged whole.`,
      ),
      beyond: ground(false, `Starts above ${address}`, `The allocation lies wholly above ${address}.`),
    };
  }

  private protectedGround(): Ground {
    const { purgesBy } = TRANSITIONS[this.kind];
    const stays = purgesBy === 'standby' && this.segment.has('VprPreservedDuringStandby');
    const reason =
      purgesBy === 'standby'
        ? `The protected range ${stays ? 'has' : 'lacks'} VprPreservedDuringStandby`
        : 'The protected range is never kept through hibernation';
    return {
      stays,
      reason,
      text: `${this.claimText()} The allocation is protected content. ${reason}.`,
      flags: [...COLUMN_FLAGS[purgesBy], 'VprPreservedDuringStandby'],
      doc: DOCS.segmentFlags,
      assumption: ASSUMED.protectedKept,
    };
  }
}
