import { describe, expect, it } from 'vitest';
import { FLAG_NAMES, type FlagName } from '../../shared/flags';
import { alloc, at, Lab, MiB } from './testing/lab';

interface Pair {
  /** The segment's other fields, and the flags that both sides have. */
  segment?: object;
  base?: FlagName[];
  profile?: object;
  observe(lab: Lab): unknown;
  clear: unknown;
  set: unknown;
}

const WDDM1 = { wddm: '1.3' };
const VPR = { vpr: { offset: '4 MiB', size: '2 MiB' } };
const secret = alloc('a', 1, { flags: 'CreateInVpr' });
const fateAt =
  (kind: string, step = alloc('a', 1)) =>
  (lab: Lab) =>
    lab.do(step, { transition: kind }).row('a').fate;
const lockedPlace = (lab: Lab) => lab.do(alloc('a', 1, { flags: 'CpuVisible' }), { lock: 'a' }).places().a;

function budgetPair(group: string): Pair {
  return {
    profile: { budgets: [{ process: 'greedy', [group]: '1 MiB' }] },
    observe: (lab) => lab.do(alloc('old', 4), alloc('new', 4, { process: 'greedy' }), alloc('next', 1)).evicted(),
    clear: ['old'],
    set: ['new'],
  };
}

const PAIRS: Partial<Record<FlagName, Pair>> = {
  Aperture: { profile: WDDM1, observe: fateAt('standby'), clear: 'evicted', set: 'unmapped' },
  Agp: {
    profile: WDDM1,
    observe: (lab) => lab.operations(alloc('a', 1), { evict: 'a' }),
    clear: ['FILL a', 'TRANSFER a'],
    set: ['AGP_MAP a', 'AGP_UNMAP a'],
  },
  CpuVisible: { observe: lockedPlace, clear: 'system', set: '1@0' },
  UseBanking: {
    profile: WDDM1,
    segment: { bankEnds: ['2 MiB', '4 MiB'] },
    observe: (lab) => lab.do(alloc('a', 1, { banks: [3] })).places().a,
    clear: '1@0',
    set: '1@4',
  },
  PitchAlignment: {
    observe: (lab) => lab.do(alloc('a', 1, { pitchAlignedSize: '3 MiB' }), alloc('b', 1)).places().b,
    clear: '1@1',
    set: '1@3',
  },
  PopulatedFromSystemMemory: {
    // Graphics may have 64 MiB of the 128, and the flag takes 8 of those from the aperture.
    profile: { ...WDDM1, systemMemory: '128 MiB', more: [{ flags: 'Aperture', size: '64 MiB' }] },
    observe: (lab) => lab.refusal(alloc('a', 60, { segments: 2 })),
    clear: null,
    set: 'Cannot allocate "a": no room for 60 MiB: segment 2 would pass the 56 MiB of shared memory',
  },
  PreservedDuringStandby: { observe: fateAt('standby'), clear: 'evicted', set: 'kept' },
  PreservedDuringHibernate: {
    base: ['PreservedDuringStandby'],
    observe: fateAt('hibernate'),
    clear: 'evicted',
    set: 'kept',
  },
  PartiallyPreservedDuringHibernate: {
    base: ['PreservedDuringStandby'],
    segment: { systemMemoryEndAddress: MiB - 1 },
    observe: fateAt('hibernate'),
    clear: 'evicted',
    set: 'kept',
  },
  DirectFlip: {
    observe: (lab) => lab.do(alloc('screen', 4, { flags: 'Primary' }), alloc('a', 4), alloc('b', 4)).evicted(),
    clear: ['screen'],
    set: ['a'],
  },
  Use64KBPages: {
    observe: (lab) => lab.do({ allocate: { name: 'a', size: 1 } }).get('a').size,
    clear: 4096,
    set: 65536,
  },
  SupportsCpuHostAperture: {
    segment: { cpuHostAperture: { size: '1 MiB' } },
    observe: lockedPlace,
    clear: 'system',
    set: '1@0',
  },
  ApplicationTarget: budgetPair('applicationTarget'),
  VprSupported: {
    segment: VPR,
    observe: (lab) => lab.refusal(secret) ?? lab.places().a,
    clear: 'Cannot allocate "a": no room for 1 MiB: segment 1 has no protected range for CreateInVpr',
    set: '1@4',
  },
  VprPreservedDuringStandby: {
    base: ['VprSupported', 'PreservedDuringStandby'],
    segment: VPR,
    observe: fateAt('standby', secret),
    clear: 'discarded',
    set: 'kept',
  },
  EncryptedPagingSupported: {
    base: ['VprSupported'],
    segment: VPR,
    observe: (lab) => [lab.do(secret, { evict: 'a' }).get('a').content, lab.pagingLog.map((entry) => entry.encrypted)],
    clear: ['lost', [undefined, undefined]],
    set: ['intact', [undefined, true]],
  },
  LocalBudgetGroup: budgetPair('local'),
  NonLocalBudgetGroup: budgetPair('nonLocal'),
};

/** docs/model.md names the same four. */
const ONLY_VALIDATED = [
  'CacheCoherent',
  'ReservedSysMem',
  'SupportsCachedCpuHostAperture',
  'PopulatedByReservedDDRByFirmware',
];

function labFor({ segment, base = [], profile }: Partial<Pair>, flags: string[], wddm?: string) {
  const { more = [], ...fields } = (profile ?? {}) as { more?: object[] };
  const segments = [{ size: '8 MiB', ...segment, flags: [...base, ...flags] }, ...more];
  return new Lab({ wddm: '3.2', ...fields, ...(wddm && { wddm }), segments });
}

describe.each(Object.entries(PAIRS))('%s', (flag, pair) => {
  it('clear', () => expect(pair.observe(labFor(pair, []))).toEqual(pair.clear));
  it('set', () => expect(pair.observe(labFor(pair, [flag]))).toEqual(pair.set));
});

it('has a pair for each flag that does more than validate', () => {
  expect([...Object.keys(PAIRS), ...ONLY_VALIDATED].sort()).toEqual([...FLAG_NAMES].sort());
});

it.each(ONLY_VALIDATED)('%s changes no place, fate or paging operation', (flag) => {
  const history = (flags: string[]) => {
    const lab = labFor({ base: ['SupportsCpuHostAperture'] }, flags).do(
      { workload: 'game' },
      { transition: 'hibernate' },
    );
    return [lab.allocations(), lab.latestTransition, lab.pagingLog];
  };
  expect(history([flag])).toEqual(history([]));
});

it.each([
  ['PreservedDuringStandby', '1.1'],
  ['DirectFlip', '1.1'],
  ['Use64KBPages', '1.3'],
  ['VprSupported', '1.3'],
  ['UseBanking', '2.0'],
] as const)('%s has no effect on WDDM %s', (flag, wddm) => {
  const pair = PAIRS[flag]!;
  expect(pair.observe(labFor(pair, [flag], wddm))).toEqual(pair.clear);
});

it('PitchAlignment keeps the backing store at its own size', () => {
  const lab = labFor({}, ['PitchAlignment']).do(alloc('a', 1, { pitchAlignedSize: '3 MiB', ...at(2) }), {
    transition: 'standby',
  });
  expect(lab.row('a')).toMatchObject({ size: MiB, ranges: [{ offset: 2 * MiB, size: 3 * MiB }] });
  expect(lab.latestTransition!.totals.evictedBytes).toBe(MiB);
});
