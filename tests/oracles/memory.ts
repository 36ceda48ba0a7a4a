/** Exclusions, cliques and allocations by enumeration. */
import { verifyLayout } from "../../lib/analysis/memory/verify.ts";
import { VerificationError } from "../../mod.ts";

/** The pairs "a b" of objects that some interleaving of starts and ends holds together. For a dozen tasks at most. */
export function togetherInSomeState({ tasks, objects, waits }, orders = []) {
  const edges = [
    ...objects.filter((o) => o.kind === "buffer").map((o) => [o.producer, o.consumer]),
    ...waits,
    ...orders.flatMap((order) => order.slice(1).map((task, i) => [order[i], task])),
  ];
  const pairs = new Set();
  const note = (holds) => {
    const alive = [...objects.keys()].filter((o) => holds(objects[o]));
    for (const a of alive) for (const b of alive) if (a !== b) pairs.add(`${a} ${b}`);
  };
  // A digit per task: 0 waiting, 1 running, 2 ended.
  const states = new Set(["0".repeat(tasks.length)]);
  for (const state of states) {
    note(({ kind, producer, consumer }) => {
      const [born, dead] = [state[producer] > "0", state[consumer] === "2"];
      return kind === "body" || (kind === "head" ? born || !dead : born && !dead);
    });
    tasks.forEach((_, t) => {
      if (state[t] === "2" || edges.some(([a, b]) => b === t && state[a] !== "2")) return;
      states.add(state.slice(0, t) + (Number(state[t]) + 1) + state.slice(t + 1));
    });
  }
  note(({ kind }) => ["head", "body", "tail"].includes(kind));
  return pairs;
}

/** The weight of the heaviest clique, by trying all. */
export function heaviestByEnumeration(sizes, excludes) {
  const grow = (candidates) =>
    candidates.reduce(
      (best, v, i) => Math.max(best, sizes[v] + grow(candidates.slice(i + 1).filter((w) => excludes(v, w)))),
      0,
    );
  return grow([...sizes.keys()]);
}

/** Whether the objects fit in `bytes`, by trying every address for each. */
export function fitsIn(bytes, sizes, excludes, addresses = []) {
  const next = addresses.length;
  if (next === sizes.length) return true;
  for (let at = 0; at + sizes[next] <= bytes; at++) {
    const free = addresses.every((other, o) =>
      !excludes(o, next) || other + sizes[o] <= at || at + sizes[next] <= other
    );
    if (free && fitsIn(bytes, sizes, excludes, [...addresses, at])) return true;
  }
  return false;
}

/** The least total size of merged buffers over all subsets of `matches` that the byte-by-byte check accepts. */
export function bestMerging(layout, matches) {
  const { objects } = layout.dag;
  let best = Infinity;
  for (let subset = 0; subset < 1 << matches.length; subset++) {
    const places = objects.map(({ size }, group) => ({ group, size, at: 0 }));
    for (const { source, sourceStart, target, targetStart } of matches.filter((_, m) => subset >> m & 1)) {
      const [to, from] = [places[source].group, places[target].group];
      const step = places[source].at + sourceStart - places[target].at - targetStart;
      for (const place of places) if (place.group === from && from !== to) place.group = to, place.at += step;
    }
    let bytes = 0;
    for (const group of Map.groupBy(places, ({ group }) => group).values()) {
      const base = bytes - Math.min(...group.map(({ at }) => at));
      for (const place of group) bytes = Math.max(bytes, (place.at += base) + place.size);
    }
    const extents = places.map(({ size, at }) => [{ start: 0, size, address: at }]);
    try {
      if (bytes < best) verifyLayout({ ...layout, bytes, extents, matches }), best = bytes;
    } catch (error) {
      if (!(error instanceof VerificationError)) throw error;
    }
  }
  return best;
}
