/** Pareto sets in any number of dimensions. */

/** One objective: negative if `a` is better than `b`, positive if it is worse, and 0 if they tie. */
export type Objective<T> = (a: T, b: T) => number;

/** The objective of making a number small. Negate the number to make it large. */
export function minimise<T>(measure: (item: T) => number | bigint): Objective<T> {
  return (a, b) => {
    const [x, y] = [measure(a), measure(b)];
    return x < y ? -1 : x > y ? 1 : 0;
  };
}

/**
 * The items that no other one matches or beats in every objective. Of items that tie throughout, the first stays.
 *
 * With two objectives a query takes O(log n) comparisons, and with more it takes O(n).
 */
export class ParetoSet<T> {
  readonly #objectives: readonly Objective<T>[];
  /** In lexicographic order, so only earlier items can cover an item, and it can cover only later ones. */
  readonly #items: T[] = [];

  /** Starts from those of `items` that are not covered. */
  constructor(objectives: readonly Objective<T>[], items: Iterable<T> = []) {
    this.#objectives = objectives;
    for (const item of items) this.add(item);
  }

  /** The items, best first by the first objective, then by the second, and so on. Later calls change this array. */
  get items(): readonly T[] {
    return this.#items;
  }

  /** Whether some item is at least as good as `item` in every objective. */
  covers(item: T): boolean {
    return this.#coveredBefore(this.#position(item), item);
  }

  /** Adds `item` and drops what it beats, unless it is covered. Returns whether it was added. */
  add(item: T): boolean {
    const position = this.#position(item);
    if (this.#coveredBefore(position, item)) return false;
    const items = this.#items;
    let [kept, next] = [position, position];
    for (; next < items.length; next++) {
      if (this.#asGood(item, items[next])) continue;
      if (this.#objectives.length <= 2) break;
      items[kept++] = items[next];
    }
    items.splice(kept, next - kept);
    items.splice(position, 0, item);
    return true;
  }

  #asGood(a: T, b: T): boolean {
    return this.#objectives.every((objective) => objective(a, b) <= 0);
  }

  #coveredBefore(position: number, item: T): boolean {
    // In two dimensions, the nearest earlier item is the best of them in the second objective.
    const first = this.#objectives.length <= 2 ? Math.max(0, position - 1) : 0;
    for (let i = position - 1; i >= first; i--) if (this.#asGood(this.#items[i], item)) return true;
    return false;
  }

  /** How many items come before `item` or tie with it. */
  #position(item: T): number {
    let [low, high] = [0, this.#items.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      let order = 0;
      for (const objective of this.#objectives) if ((order = objective(this.#items[middle], item)) !== 0) break;
      if (order <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
