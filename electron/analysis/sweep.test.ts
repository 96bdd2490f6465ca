import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/errors';
import { parseSteps } from '../../shared/schema/steps';
import { MiB } from '../../shared/units';
import { runScenario } from '../vidmm';
import { sweep, sweepCase } from './sweep';
import { exampleProfile, oneSegment } from './testing/profiles';

const split = exampleProfile('split-carve-out');
const low = { allocate: { name: 'low', size: '64 MiB' } };
const high = { allocate: { name: 'high', size: '32 MiB', flags: 'FromEndOfSegment', process: 'app.exe' } };
const steps = parseSteps([low, high]);
const matrix = ({ rows }, figure: string) =>
  Object.fromEntries(rows.map(({ claim, cells }) => [claim, cells.map((cell) => cell[figure] / MiB)]));

describe('sweep', () => {
  // Columns: standby, modern standby, hibernate, hybrid sleep, hybrid sleep with power loss, fast startup.
  it('gives evicted bytes, time and corruption for each claim and transition', () => {
    const result = sweep(split, steps, 1);
    expect(matrix(result, 'evictedBytes')).toEqual({
      '0/0/0': [96, 96, 96, 96, 96, 64],
      '1/0/0': [0, 0, 96, 96, 96, 64],
      '1/0/1': [0, 0, 32, 32, 32, 0],
      '1/1/0': [0, 0, 0, 0, 0, 0],
    });
    expect(matrix(result, 'corruptedBytes')).toEqual({
      '0/0/0': [0, 0, 0, 0, 0, 0],
      '1/0/0': [0, 0, 0, 0, 0, 0],
      '1/0/1': [0, 0, 0, 0, 0, 0],
      '1/1/0': [0, 0, 32, 0, 32, 0],
    });
    expect(result.rows[0].cells[0].ms).toBe(23.44);
    expect(result.rows.map(({ flags }) => flags)).toEqual([0x4, 0x84, 0x284, 0x184]);
    expect(result.checked).toBe(true);
  });

  it('leaves out earlier transitions and expects, inside repeats too', () => {
    const sleeps = [{ transition: 'fast-startup' }, { expect: { fate: { low: 'kept' } } }];
    const slept = parseSteps([low, high, ...sleeps, { repeat: { times: 2, steps: sleeps } }]);
    expect(sweep(split, slept, 1)).toEqual(sweep(split, steps, 1));
    expect(sweepCase(split, slept, 1, '0/0/0', 'standby').steps).toEqual([
      ...steps,
      { op: 'transition', kind: 'standby' },
    ]);
  });

  it('uses the desktop workload when nothing is allocated, and each cell can be run again', () => {
    for (const { claim, cells } of sweep(split, parseSteps([{ transition: 'standby' }]), 1).rows) {
      const { totals } = runScenario({ name: '', ...sweepCase(split, [], 1, claim, 'hibernate') }).transitions[0];
      expect(cells[2]).toMatchObject({ evictedBytes: totals.evictedBytes, corruptedBytes: totals.corruptedBytes });
      expect(totals.evictedBytes + totals.corruptedBytes).toBeGreaterThan(0);
    }
  });

  it.each([
    ['its own', { systemMemoryEndAddress: '0xFFF', hardware: { hibernate: '1 MiB' } }, '0x00000FFF'],
    ['the hardware’s', { systemMemoryEndAddress: 0, hardware: { hibernate: '1 MiB' } }, '0x000FFFFF'],
    ['half', { hardware: { hibernate: 'none' } }, '0x1FFFFFFF'],
  ])('takes %s as the boundary of 1/0/1', (_, segment, boundary) => {
    const { rows, checked } = sweep(oneSegment(segment), steps, 1);
    expect(rows.map((row) => row.systemMemoryEndAddress)).toEqual([null, null, boundary, null]);
    expect(checked).toBe(false);
  });

  it('says why a row cannot be run', () => {
    const reasons = (profile) => sweep(profile, steps, 1).rows.map((row) => row.unavailable ?? row.cells.length);
    const thrice = (pattern) => Array(3).fill(expect.stringMatching(pattern));
    expect(reasons(oneSegment({ flags: 'Agp' }))).toEqual([6, ...thrice(/AGP/)]);
    expect(reasons(oneSegment({}, { wddm: '1.1' }))).toEqual([6, ...thrice(/WDDM 1\.1/)]);
    expect(reasons(oneSegment({ size: 5 }))).toEqual(Array(4).fill(expect.stringMatching(/4 KiB/)));
    expect(reasons(oneSegment({ flags: 0x380 }))).toEqual([6, 6, 6, 6]);
  });

  it('refuses a segment that is not there', () => {
    expect(() => sweep(split, steps, 3)).toThrow(InputError);
  });
});
