import { expect, it } from 'vitest';
import { NIL, RangeTree } from './range-tree';

const COUNT = 2003;

/** Throws unless every node's two sides differ in height by at most one. */
function balancedHeight(tree: RangeTree<never>, node = tree.root): number {
  if (node === NIL) return 0;
  const [left, right] = [balancedHeight(tree, tree.left[node]), balancedHeight(tree, tree.right[node])];
  if (Math.abs(left - right) > 1) throw new Error(`Node ${node} leans by ${left - right}`);
  return 1 + Math.max(left, right);
}

function starts(tree: RangeTree<never>) {
  const found = [];
  for (let node = tree.next(NIL); node !== NIL; node = tree.next(node)) found.push(tree.start[node]);
  return found;
}

it.each([
  ['ascending', 1],
  ['descending', COUNT - 1],
  ['scattered', 761],
])('stays ordered and balanced through %s changes, and reuses its nodes', (_, stride) => {
  const tree = new RangeTree<never>();
  const order = Array.from({ length: COUNT }, (_, index) => (index * stride) % COUNT);
  const insert = (start: number) => tree.insertAfter(tree.floor(start), start, start + 1);
  const leaving = order.filter((start) => start % 3 !== 0);
  order.forEach(insert);
  expect(balancedHeight(tree)).toBeLessThanOrEqual(15);
  for (const start of leaving) tree.delete(tree.floor(start));
  expect(balancedHeight(tree)).toBeLessThanOrEqual(13);
  expect(starts(tree)).toEqual(Array.from({ length: Math.ceil(COUNT / 3) }, (_, index) => index * 3));
  expect(Math.max(...leaving.map(insert))).toBeLessThanOrEqual(COUNT);
});
