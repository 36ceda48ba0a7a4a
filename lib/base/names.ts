/** Looking up and inventing names. */
import { ModelError } from "./errors.ts";
import { show, suggest } from "./text.ts";

/** Each item by its name. */
export function itemsByName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

/** The position of each item by its name. */
export function indexByName(items: readonly { readonly name: string }[]): Map<string, number> {
  const index = new Map<string, number>();
  items.forEach((item, position) => index.set(item.name, position));
  return index;
}

function unknownName(name: string, known: Iterable<string>, kind: string, where: string, remedy = ""): ModelError {
  const hint = suggest(name, known, kind.replace(/y$/, "ie").replace(/us$/, "use") + "s");
  return new ModelError(`${where}: unknown ${kind} ${show(name)}. ${hint}${remedy && ` ${remedy}`}`);
}

/** The entry for `name`, or an error that suggests the nearest name. `kind` is a singular noun such as "actor". */
export function lookUp<T>(entries: ReadonlyMap<string, T>, name: string, kind: string, where: string, remedy = ""): T {
  const found = entries.get(name);
  if (found !== undefined) return found;
  throw unknownName(name, entries.keys(), kind, where, remedy);
}

/** `name` if it is one of `names`, or else the error of {@link lookUp}. */
export function nameIn(names: ReadonlySet<string>, name: string, kind: string, where: string): string {
  if (names.has(name)) return name;
  throw unknownName(name, names, kind, where);
}

/** Returns a function that gives `wish`, or `wish#2`, `wish#3` and so on, and never a name twice or one in `taken`. */
export function nameSupply(taken: Iterable<string> = []): (wish: string) => string {
  // Many supplies are never asked, and hashing the names of a large graph takes long.
  const given = [...taken];
  let used: Set<string> | undefined;
  const lastSuffix = new Map<string, number>();
  return (wish) => {
    used ??= new Set(given);
    const before = used.size;
    if (used.add(wish).size > before) return wish;
    let [name, suffix] = [wish, lastSuffix.get(wish) ?? 1];
    do name = `${wish}#${++suffix}`; while (used.has(name));
    lastSuffix.set(wish, suffix);
    used.add(name);
    return name;
  };
}
