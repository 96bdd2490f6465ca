import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { expect, it } from 'vitest';
import { FreeRanges, NO_FIT } from './free-ranges';

const SIZE = 400;
const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

it('finds what a search of every address finds', () => {
  const turn = fc.record({
    at: between(0, SIZE - 1),
    length: between(1, 8),
    size: between(1, 10),
    // More alignments than it keeps views for.
    alignment: fc.oneof(between(1, 3), between(1, 40)),
    from: fc.oneof(fc.constant(0), between(0, SIZE)),
    to: fc.oneof(fc.constant(SIZE), between(0, SIZE)),
    fromEnd: fc.boolean(),
  });
  const property = fc.property(fc.array(turn, { maxLength: 400, size: 'max' }), (turns) => {
    const ranges = new FreeRanges(1);
    const free = new Array<boolean>(SIZE).fill(false);
    const allFree = (start: number, end: number) => end <= SIZE && free.slice(start, end).every(Boolean);
    for (const { at, length, ...search } of turns) {
      let end = at;
      while (end < at + length && free[end] === free[at]) end++;
      if (free[at]) ranges.remove(at, end);
      else ranges.add(at, end);
      free.fill(!free[at], at, end);

      const { size, alignment, from, to, fromEnd } = search;
      const fits = [...free.keys()].filter(
        (one) => one % alignment === 0 && one >= from && one + size <= to && allFree(one, one + size),
      );
      same(ranges.find(search), fits.at(fromEnd ? -1 : 0) ?? NO_FIT);
      same(ranges.isFree(from, from + size), allFree(from, from + size));
      const holes = free.map(Number).join('').split('0');
      same(ranges.total, holes.join('').length);
      if (length === 1) same(ranges.largest(), Math.max(...holes.map((hole) => hole.length)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('gathers whole granules from either end', () => {
  const ranges = new FreeRanges(4);
  ranges.add(1, 10);
  ranges.add(14, 31);
  expect(ranges.gather(12, 4, false)).toEqual([
    { offset: 4, size: 4 },
    { offset: 16, size: 8 },
  ]);
  expect(ranges.gather(16, 4, true)).toEqual([
    { offset: 4, size: 4 },
    { offset: 16, size: 12 },
  ]);
  expect(ranges.gather(16, 8, false)).toBeNull();
});

it('refuses to take what is not free', () => {
  const ranges = new FreeRanges(1);
  ranges.add(0, 4);
  expect(() => ranges.remove(2, 5)).toThrow('from 2 to 5 is not free');
});
