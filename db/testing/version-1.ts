/** What was saved into fixtures/version-1.db, in the file formats of that version. Neither ever changes. */
export const PROFILE = {
  format: 'vidmm-lab/profile@1',
  name: 'Größe 显卡 "every field"',
  source: 'Made for this fixture',
  notes: ['One note'],
  wddm: '2.7',
  systemMemory: 17179869184,
  availableSystemMemory: 8589934592,
  transferRate: 4294967296,
  pagingBufferSegmentId: 2,
  sectionBackedPrimary: true,
  budgets: [{ process: '*', local: 268435456, nonLocal: 134217728, applicationTarget: 67108864 }],
  segments: [
    {
      name: 'Local',
      flags: ['CpuVisible', 'PreservedDuringStandby', 'PartiallyPreservedDuringHibernate'],
      size: 536870912,
      baseAddress: '0xFFFFFFFE00000000',
      cpuTranslatedAddress: '0xE0000000',
      systemMemoryEndAddress: '0x0FFFFFFF',
      bankEnds: [268435456],
      cpuHostAperture: { physicalAddress: '0xD0000000', size: 16777216 },
      vpr: { offset: 0, size: 1048576, alignment: 65536, count: 1, reserveSize: 65536 },
      invalidRanges: [{ offset: 4096, size: 8192 }],
      hardware: { standby: 'all', hibernate: 268435456 },
      assumed: ['size'],
    },
    { flags: ['Aperture', 'CacheCoherent'], size: 2147483648, commitLimit: 1073741824 },
  ],
};

export const STEPS = [
  { allocate: { name: 'across', size: 8388608, at: { segment: 1, offset: 264241152 }, priority: 'high' } },
  { workload: { name: 'desktop', seed: 7 } },
  {
    repeat: { times: 2, steps: [{ use: 'across' }, { transition: { kind: 'standby', cycles: 3, restore: 'on-use' } }] },
  },
  { transition: 'hibernate' },
  {
    expect: {
      segments: { 1: 'partially-purged' },
      fate: { across: 'evicted' },
      totals: { corruptedBytes: { atMost: 0 } },
    },
  },
];

export const SCENARIO_TEXT = '# Kept as typed\r\nsteps:\n  - transition: [unfinished\n';
export const RUN_AT = '2026-12-21T12:00:00.000Z';

export const RESULT = {
  name: 'Across the boundary',
  passed: false,
  findings: [],
  failures: [{ kind: 'expect', step: 5, message: 'across', expected: 'kept', actual: 'evicted' }],
  transitions: [
    {
      kind: 'hibernate',
      segments: [{ id: 1, outcome: 'partially-purged' }],
      allocations: [
        {
          name: 'across',
          segment: 1,
          offset: 264241152,
          size: 8388608,
          fate: 'evicted',
          content: 'intact',
          reason: 'Straddles',
        },
      ],
      totals: {
        keptBytes: 0,
        evictedBytes: 8388608,
        discardedBytes: 0,
        unmappedBytes: 0,
        corruptedBytes: 0,
        shortfallBytes: 0,
        suspendMs: 0.98,
        resumeMs: 0.98,
      },
    },
  ],
};
