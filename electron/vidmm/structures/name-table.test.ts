import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NameTable } from './name-table';

it('holds what a Map holds, in its order, through growth and churn', () => {
  // The last two have the same FNV-1a hash.
  const names = [...Array.from({ length: 70 }, (_, index) => `a${index}`), 'costarring', 'liquid'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...names), { maxLength: 1500, size: 'max' }), (toggles) => {
      const [table, map] = [new NameTable<{ name: string }>(), new Map<string, { name: string }>()];
      for (const name of toggles) {
        if (table.get(name) !== map.get(name)) throw new Error(`${name} differs`);
        if (map.has(name)) table.delete(map.get(name)!);
        if (!map.delete(name)) table.add(map.set(name, { name }).get(name)!);
      }
      expect(table.values()).toEqual([...map.values()]);
      expect(table.size).toBe(map.size);
      expect(names.map((name) => table.get(name))).toEqual(names.map((name) => map.get(name)));
    }),
    { seed: 1 },
  );
});
