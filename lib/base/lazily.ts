/** Loading on first use, kept apart from work that may be broken off. */

/** The loads that wait for the end of {@link postponingLoads}. */
let postponed: (() => unknown)[] | undefined;

/** Gives what `load` gives, and calls it at the first use only. A load that throws is tried again at the next. */
export function lazily<T extends NonNullable<unknown>>(load: () => T): () => T {
  let value: T | undefined;
  let wasPostponed = false;
  const get = (): T => {
    if (value !== undefined) return value;
    if (!postponed || wasPostponed) return value = load();
    postponed.push(() => (wasPostponed = true, get()));
    throw new Error("A part of the library is not loaded yet.");
  };
  return get;
}

/**
 * Runs work that may be broken off, which can ruin a module that is loading, or crash Deno. A first use throws instead,
 * and `isVoid()` is true from then on. The loads follow afterwards; then it gives true, to ask for a repeat.
 */
export function postponingLoads(work: (isVoid: () => boolean) => void): boolean {
  const loads: (() => unknown)[] = postponed = [];
  try {
    work(() => loads.length > 0);
  } finally {
    postponed = undefined;
  }
  for (const load of loads) {
    try {
      load();
    } catch {
      // The repeat meets this error again, where it belongs.
    }
  }
  return loads.length > 0;
}
