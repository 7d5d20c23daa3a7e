/** A priority queue. `pop` gives the item that `compare` sorts first. */
export class Heap<T> {
  private readonly items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  push(item: T): void {
    const { items } = this;
    let at = items.length;
    for (let parent; at > 0 && this.compare(item, items[(parent = (at - 1) >> 1)]) < 0; at = parent) {
      items[at] = items[parent];
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const { items } = this;
    if (items.length <= 1) return items.pop();
    const first = items[0];
    const last = items.pop()!;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (this.compare(items[child], last) >= 0) break;
      items[at] = items[child];
    }
    items[at] = last;
    return first;
  }
}
