import { InputError } from './errors';
import { quote, wordReader } from './spelling';
import { hex, parseInteger } from './units';
import { atLeast, type WddmVersion } from './wddm';

export const FLAG_GROUPS = ['Power', 'Kind', 'CPU access', 'Placement', 'Protected content', 'Budgets'] as const;
export type FlagGroup = (typeof FLAG_GROUPS)[number];

/** DXGK_SEGMENTFLAGS, lowest bit first. */
// prettier-ignore
const TABLE = [
  ['Aperture', '1.0', 'Kind', 'Has no memory of its own: system pages are mapped into it'],
  ['Agp', '1.0', 'Kind', 'A share of the chipset’s AGP aperture. Takes no other flag'],
  ['CpuVisible', '1.0', 'CPU access', 'The CPU reaches it directly, at CpuTranslatedAddress'],
  ['UseBanking', '1.0', 'Placement', 'Split into banks that allocations can ask for'],
  ['CacheCoherent', '1.0', 'CPU access', 'An aperture that stays coherent with the CPU’s caches'],
  ['PitchAlignment', '1.0', 'Placement', 'Allocations take their pitch-aligned size here'],
  ['PopulatedFromSystemMemory', '1.0', 'Kind', 'Made of system RAM that the driver allocated at start'],
  ['PreservedDuringStandby', '1.2', 'Power', 'Content survives standby, so VidMm leaves it in place'],
  ['PreservedDuringHibernate', '1.2', 'Power', 'All content survives hibernation too'],
  ['PartiallyPreservedDuringHibernate', '1.2', 'Power', 'Content up to SystemMemoryEndAddress survives hibernation'],
  ['DirectFlip', '1.2', 'Placement', 'Primaries can be pinned and scanned out here'],
  ['Use64KBPages', '2.0', 'Placement', 'Pages are 64 KiB, not 4 KiB'],
  ['ReservedSysMem', '2.0', 'Kind', 'For Windows itself; a driver leaves it clear'],
  ['SupportsCpuHostAperture', '2.0', 'CPU access', 'The CPU reaches it through a window of limited size'],
  ['SupportsCachedCpuHostAperture', '2.0', 'CPU access', 'That window is cache coherent'],
  ['ApplicationTarget', '2.0', 'Budgets', 'Counts toward each application’s budget'],
  ['VprSupported', '2.0', 'Protected content', 'Has a protected range for protected video'],
  ['VprPreservedDuringStandby', '2.0', 'Protected content', 'The protected range survives standby'],
  ['EncryptedPagingSupported', '2.0', 'Protected content', 'Protected allocations can be paged out, encrypted'],
  ['LocalBudgetGroup', '2.0', 'Budgets', 'Counts toward the local budget'],
  ['NonLocalBudgetGroup', '2.0', 'Budgets', 'Counts toward the non-local budget'],
  ['PopulatedByReservedDDRByFirmware', '2.9', 'Kind', 'Made of system RAM that firmware set aside'],
] as const satisfies readonly (readonly [string, WddmVersion, FlagGroup, string])[];

export type FlagName = (typeof TABLE)[number][0];

export interface FlagInfo {
  name: FlagName;
  mask: number;
  since: WddmVersion;
  group: FlagGroup;
  meaning: string;
}

export const FLAGS: readonly FlagInfo[] = TABLE.map(([name, since, group, meaning], bit) => ({
  name,
  mask: 2 ** bit,
  since,
  group,
  meaning,
}));
export const FLAG_NAMES: readonly FlagName[] = FLAGS.map((flag) => flag.name);
export const FLAG = Object.fromEntries(FLAGS.map((flag) => [flag.name, flag.mask])) as Record<FlagName, number>;
const RESERVED_MASK = 0xffc00000;

export function hasFlag(value: number, name: FlagName): boolean {
  return (value & FLAG[name]) !== 0;
}

export function withFlag(value: number, name: FlagName, set: boolean): number {
  return (set ? value | FLAG[name] : value & ~FLAG[name]) >>> 0;
}

export function flagNames(value: number): FlagName[] {
  return FLAG_NAMES.filter((name) => hasFlag(value, name));
}

export function reservedBits(value: number): number {
  return (value & RESERVED_MASK) >>> 0;
}

/** The value as files hold it: names, then any reserved bits in hex so that none is lost. */
export function flagList(value: number): string[] {
  return reservedBits(value) ? [...flagNames(value), hex(reservedBits(value))] : flagNames(value);
}

/** The bits that this version of Windows knows. The others have no effect. */
export function effectiveFlags(value: number, wddm: WddmVersion): number {
  return FLAGS.reduce((known, flag) => (atLeast(wddm, flag.since) ? known | (value & flag.mask) : known), 0);
}

/** AGP is an aperture too, though it may not set the Aperture bit. */
export function isAperture(value: number): boolean {
  return hasFlag(value, 'Aperture') || hasFlag(value, 'Agp');
}

/** The words of a list, or of `A | B`, `A, B` or `A B`. */
export function flagWords(input: unknown): unknown[] {
  return [input].flat().flatMap((item) => (typeof item === 'string' ? item.split(/[|,+\s]+/).filter(Boolean) : [item]));
}

const readFlagName = wordReader('flag', FLAG_NAMES);

export function parseFlags(input: unknown): number {
  if (typeof input === 'string' && /\d[,\s]{1,9}\d(?!x)/i.test(input)) {
    throw new InputError(
      `${quote(input)} is ambiguous: one number or several. Write one unbroken, or join them with |`,
    );
  }
  return flagWords(input).reduce<number>((value, word) => {
    const isName = typeof word === 'string' && !/^[-\d]/.test(word);
    return (value | (isName ? FLAG[readFlagName(word)] : parseInteger(word, 0, 0xffffffff))) >>> 0;
  }, 0);
}
