/** A set that also has an array's methods, because these collections were arrays before webpack 5. */
export class ListSet<T> extends Set<T> {
  declare map: T[]["map"];
  declare filter: T[]["filter"];
  declare find: T[]["find"];
  declare some: T[]["some"];
  declare includes: T[]["includes"];

  get length(): number {
    return this.size;
  }

  get 0(): T | undefined {
    return this.values().next().value;
  }

  push(...items: T[]): number {
    return this.addAll(items).size;
  }

  addAll(items: Iterable<T>): this {
    for (const item of items) this.add(item);
    return this;
  }
}

for (const name of "map flatMap filter find findIndex some every reduce includes indexOf concat slice join".split(
  " ",
)) {
  Object.defineProperty(ListSet.prototype, name, {
    value(this: Set<unknown>, ...args: unknown[]) {
      return ([...this] as any)[name](...args);
    },
  });
}
