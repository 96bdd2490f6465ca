/** Items by name, in the order that they were added. A Map from name to item is one too. */
export interface ByName<Item> {
  readonly size: number;
  get(name: string): Item | undefined;
  values(): Iterable<Item>;
}

const FIRST_SLOTS = 16;

/** FNV-1a, with its high bits folded into the low ones that choose a slot. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * A Map reads each key in a chain to compare it, and every key to rehash, which at 100,000 names is a third of a
 * step's time in cache misses. This keeps each name's hash beside its place, and reads only the name that matches.
 */
export class NameTable<Item extends { readonly name: string }> implements ByName<Item> {
  size = 0;
  /** With a gap where an item was deleted. */
  private items: (Item | undefined)[] = [];
  /** Pairs of a hash and a position in `items` counted from 1, by linear probing. A position of 0 is a free slot. */
  private slots = new Int32Array(2 * FIRST_SLOTS);

  get(name: string): Item | undefined {
    const position = this.slots[this.slotOf(name, hashOf(name)) + 1];
    return position === 0 ? undefined : this.items[position - 1];
  }

  values(): Item[] {
    return this.items.filter((item) => item !== undefined);
  }

  /** No item in the table has this one's name. */
  add(item: Item): void {
    if (4 * this.size >= this.slots.length || this.items.length >= this.slots.length) this.rebuild();
    this.enter(hashOf(item.name), this.items.push(item));
    this.size++;
  }

  /** The item is in the table. */
  delete({ name }: Item): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let hole = this.slotOf(name, hashOf(name));
    this.items[slots[hole + 1] - 1] = undefined;
    this.size--;
    // Later entries move back over the hole where their search would otherwise stop at it.
    for (let slot = (hole + 2) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const home = (slots[slot] << 1) & mask;
      if (((slot - home) & mask) < ((slot - hole) & mask)) continue;
      slots[hole] = slots[slot];
      slots[hole + 1] = slots[slot + 1];
      hole = slot;
    }
    slots[hole + 1] = 0;
  }

  /** The slot that holds the name, or else the free one where its search ends. */
  private slotOf(name: string, hash: number): number {
    const { slots, items } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && items[slots[slot + 1] - 1]!.name === name)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private enter(hash: number, position: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = position;
  }

  /** Closes the gaps, and doubles the slots once half of them are taken. */
  private rebuild(): void {
    const { slots: old, items } = this;
    const moved = new Int32Array(items.length + 1);
    let count = 0;
    for (let index = 0; index < items.length; index++) {
      if (items[index] === undefined) continue;
      items[count] = items[index];
      moved[index + 1] = ++count;
    }
    items.length = count;
    this.slots = new Int32Array(4 * count >= old.length ? 2 * old.length : old.length);
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot + 1] !== 0) this.enter(old[slot], moved[old[slot + 1]]);
  }
}
