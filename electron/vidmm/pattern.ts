import { quote, unknownWord } from '../../shared/spelling';

/** `*` matches any run of characters. Each run between stars is taken where it first occurs, so nothing backtracks. */
export function patternMatcher(pattern: string): (name: string) => boolean {
  if (!pattern.includes('*')) return (name) => name === pattern;
  const runs = pattern.split('*');
  const head = runs.shift()!;
  const tail = runs.pop()!;
  return (name) => {
    if (!name.startsWith(head) || !name.endsWith(tail)) return false;
    let position = head.length;
    for (const run of runs) {
      const found = name.indexOf(run, position);
      if (found < 0) return false;
      position = found + run.length;
    }
    return position <= name.length - tail.length;
  };
}

/** The items that a name or a pattern stands for, in the map's order. */
export function select<Item>(items: ReadonlyMap<string, Item>, target: string): Item[] {
  if (!target.includes('*')) {
    const item = items.get(target);
    return item === undefined ? [] : [item];
  }
  const matches = patternMatcher(target);
  const selected: Item[] = [];
  items.forEach((item, name) => {
    if (matches(name)) selected.push(item);
  });
  return selected;
}

/** Says that `target` stands for none of the items. */
export function noMatch(items: ReadonlyMap<string, unknown>, target: string): string {
  if (target.includes('*')) return `The pattern ${quote(target)} matches no allocation`;
  if (items.size === 0) return `Unknown allocation ${quote(target)}. There are no allocations`;
  return unknownWord('allocation', target, [...items.keys()]);
}
