import { Heap, NOT_IN_HEAP } from './heap';

/** A linked list of items with one rank, in order of time. */
interface Run<Item> {
  readonly rank: number;
  head: Item | null;
  tail: Item | null;
  heapIndex: number;
}

/** All but `lastUse` is the queue's own. `lastUse` must not change while the item is queued. */
export interface Queued<Item> {
  lastUse: number;
  run: Run<Item> | null;
  previous: Item | null;
  next: Item | null;
}

/**
 * A priority queue by rank, then by last use, from which any item can be removed.
 * Items mostly arrive in order of time and have few ranks, so it is a heap of sorted lists: constant time as a rule,
 * and logarithmic at worst.
 */
export class RunQueue<Item extends Queued<Item>> {
  private readonly runs = new Heap<Run<Item>>();
  /** By rank, the run that was started last. */
  private readonly openRuns = new Map<number, Run<Item>>();

  get first(): Item | undefined {
    return this.runs.first?.head ?? undefined;
  }

  add(item: Item, rank: number): void {
    let run = this.openRuns.get(rank);
    if (run && run.tail!.lastUse <= item.lastUse) {
      item.previous = run.tail;
      run.tail!.next = item;
      run.tail = item;
    } else {
      run = { rank, head: item, tail: item, heapIndex: NOT_IN_HEAP };
      this.openRuns.set(rank, run);
      this.runs.set(run, rank, item.lastUse);
    }
    item.run = run;
  }

  delete(item: Item): void {
    const { previous, next } = item;
    const run = item.run!;
    item.run = item.previous = item.next = null;
    if (next) next.previous = previous;
    else run.tail = previous;
    if (previous) {
      previous.next = next;
      return;
    }
    run.head = next;
    if (next) this.runs.set(run, run.rank, next.lastUse);
    else {
      this.runs.delete(run);
      if (this.openRuns.get(run.rank) === run) this.openRuns.delete(run.rank);
    }
  }
}
