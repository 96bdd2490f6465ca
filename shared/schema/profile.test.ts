import { expect, it } from 'vitest';
import { parseProfile } from './profile';

it('fills the defaults', () => {
  expect(parseProfile({ wddm: 2, segments: [{ size: 4096 }] })).toEqual({
    format: 'vidmm-lab/profile@1',
    name: 'Unnamed adapter',
    wddm: '2.0',
    systemMemory: 16 * 2 ** 30,
    transferRate: 8 * 2 ** 30,
    pagingBufferSegmentId: 0,
    segments: [{ flags: 0, size: 4096 }],
  });
});

it('opens what is only a finding, so that it can be mended', () => {
  expect(parseProfile({ wddm: 2, segments: Array(32).fill({ size: 0, flags: 0x380 }) }).segments).toHaveLength(32);
});

it.each([
  [{ wddm: undefined }, 'wddm: Is required'],
  [{ transferRate: 0 }, 'transferRate: Must be above zero'],
  [{ segments: 'none' }, 'segments: Expected a list'],
  [{ segments: Array(65).fill(null) }, /^segments: A profile holds at most 64 segments, and Windows takes 31$/],
  [
    { segments: [{ size: 1, hardware: { standby: 'most' } }] },
    'segments[0].hardware.standby: Expected all, none or a size',
  ],
  [{ format: 'other' }, 'format: Expected "vidmm-lab/profile@1"'],
])('refuses %j', (fields, problem) => {
  expect(() => parseProfile({ wddm: 2, segments: [], ...fields })).toThrow(problem);
});
