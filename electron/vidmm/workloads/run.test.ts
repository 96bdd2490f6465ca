import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { profileToFile } from '../../../shared/schema/profile';
import { WORKLOADS } from '../../../shared/schema/steps';
import { adapter, alloc, Lab, MiB, wddm2 } from '../testing/lab';
import { randomProfile } from '../testing/random-scenarios';

const APERTURE = { flags: 'Aperture', size: '256 MiB' };
const SPLIT = wddm2([{ flags: 0x680, size: '512 MiB', systemMemoryEndAddress: 256 * MiB - 1 }, APERTURE]);

describe.each(WORKLOADS)('the %s workload', (workload) => {
  it.each([
    ['a 4 MiB aperture', adapter([{ flags: 'Aperture', size: '4 MiB' }])],
    ['an integrated GPU', SPLIT],
    ['1.5 TiB in 64 KiB pages', wddm2([{ flags: 'Use64KBPages', size: '1.5 TiB' }, APERTURE])],
    ['two memory segments', adapter([{ size: '256 MiB' }, { size: '6 GiB' }])],
  ])('spans each segment of %s with a few dozen resident allocations', (_, profile) => {
    const lab = new Lab(profile, { workload });
    const states = lab.allocations();
    expect(states.length).toBeGreaterThan(24);
    expect(states.length).toBeLessThan(48);
    expect(lab.evicted()).toEqual([]);
    for (const { id, usedBytes, freeBytes } of lab
      .usage()
      .filter((usage) => usage.id === 1 || profile.segments[1] !== APERTURE)) {
      const inside = states.filter(({ segment }) => segment === id);
      const ends = [
        Math.min(...inside.map(({ offset }) => offset!)),
        Math.max(...inside.map(({ offset, size }) => offset! + size)),
      ];
      expect(ends[0]).toBe(0);
      expect(ends[1]).toBeGreaterThan(0.95 * (usedBytes + freeBytes));
      expect(usedBytes).toBeGreaterThan(1.5 * freeBytes);
    }
  });

  it('shows kept and evicted allocations, of several kinds, in its first eight rows', () => {
    const rows = new Lab(SPLIT, { workload }, { transition: 'hibernate' }).latestTransition!.allocations.slice(0, 8);
    expect(rows.map(({ fate }) => fate)).toEqual(expect.arrayContaining(['kept', 'evicted']));
    expect(new Set(rows.map(({ name }) => name.replace(/-\d+$/, ''))).size).toBe(8);
  });

  it('uses the aperture, names processes and offers its caches', () => {
    const states = new Lab(SPLIT, { workload }).allocations();
    expect(states.some(({ segment }) => segment === 2)).toBe(true);
    expect(states.some(({ process }) => process?.endsWith('.exe'))).toBe(true);
    expect(new Set(states.filter(({ offered }) => offered).map(({ priority }) => priority))).toEqual(
      new Set([0x50000000]),
    );
  });

  it('depends on its seed alone', () => {
    const sizes = (seed?: number) => new Lab(SPLIT, { workload: { name: workload, seed } }).allocations();
    expect(sizes(7)).toEqual(sizes(7));
    expect(sizes(7)).not.toEqual(sizes(8));
    expect(sizes()).toEqual(sizes(1));
  });
});

it('puts video’s protected frames in the protected range', () => {
  const lab = new Lab(wddm2([{ flags: 'VprSupported', size: '1 GiB', vpr: { offset: '512 MiB', size: '64 MiB' } }]), {
    workload: 'video',
  });
  expect([1, 2, 3].map((frame) => lab.places()[`video-protected-frame-${frame}`])).toEqual(['1@512', '1@528', '1@544']);
});

it('takes fresh names when it is applied again, or a name is in use', () => {
  const lab = new Lab(SPLIT, alloc('game2-shaders', 1), { repeat: { times: 3, steps: [{ workload: 'game' }] } });
  const cursors = () => Object.keys(lab.places()).filter((name) => name.endsWith('-cursor'));
  expect(cursors()).toEqual(['game-cursor', 'game3-cursor', 'game4-cursor']);
  lab.do({ free: '*' }, { workload: 'game' });
  expect(cursors()).toEqual(['game-cursor']);
});

it('never fails, on any adapter and on top of each other', () => {
  const steps = [...WORKLOADS, ...WORKLOADS].map((workload) => ({ workload }));
  const edgeCases = [
    adapter([{ size: 4096 }]),
    adapter([{ flags: 'Agp', size: 0 }]),
    wddm2([{ flags: 'Use64KBPages', size: 4096 }, APERTURE], { systemMemory: 1 }),
    adapter(Array.from({ length: 31 }, () => ({ size: '16 MiB' }))),
  ];
  for (const profile of [...edgeCases, ...fc.sample(randomProfile, { seed: 1, numRuns: 30 }).map(profileToFile)]) {
    expect(new Lab(profile, ...steps).allocations().length).toBeGreaterThan(8 * 24);
  }
});

it('puts each fixture in its own kind of memory, with overlays first', () => {
  const places = new Lab(SPLIT, { workload: 'game' }).allocations().map(({ name, segment }) => `${name}@${segment}`);
  expect(places[0]).toBe('game-cursor@1');
  expect(places).toEqual(
    expect.arrayContaining(['game-front-buffer@1', 'game-command-buffer@2', 'game-upload-heap@0']),
  );
});

it('scales to an aperture’s commit limit, and not to its size', () => {
  expect(new Lab(adapter([{ ...APERTURE, commitLimit: '16 MiB' }]), { workload: 'compute' }).evicted()).toEqual([]);
});
