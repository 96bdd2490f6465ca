import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RunQueue, type Queued } from './run-queue';

interface Item extends Queued<Item> {
  rank: number;
}

it('gives the lowest rank, then the earliest time, whatever is added and removed', () => {
  const turn = fc.record({ rank: fc.nat(5), time: fc.nat(300), remove: fc.option(fc.nat(), { freq: 2 }) });
  const property = fc.property(
    fc.uniqueArray(turn, { selector: ({ time }) => time, maxLength: 150, size: 'max' }),
    (turns) => {
      const queue = new RunQueue<Item>();
      const sorted: Item[] = [];
      const removeAt = (index: number) => queue.delete(sorted.splice(index, 1)[0]);
      for (const { rank, time, remove } of turns) {
        const item = { rank, lastUse: time, run: null, previous: null, next: null };
        queue.add(item, rank);
        sorted.push(item);
        sorted.sort((a, b) => a.rank - b.rank || a.lastUse - b.lastUse);
        if (remove !== null) removeAt(remove % sorted.length);
        expect(queue.first === sorted[0]).toBe(true);
      }
      for (; sorted.length > 0; removeAt(0)) expect(queue.first === sorted[0]).toBe(true);
      expect(queue.first).toBeUndefined();
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
