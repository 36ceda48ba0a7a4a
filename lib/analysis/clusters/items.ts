/** From actors to the items that packing moves: pins, co-location, slow links, and actors too large to stand alone. */
import type { Budget } from "../../math/budget.ts";
import { weakComponents } from "../../math/digraph.ts";
import type { Cluster } from "../../model/platform.ts";
import { type Item, limitOf, type Problem } from "./problem.ts";

/** Joins the groups that hold the actors of each pair, and those with one pin. Groups with different pins stay apart. */
export function joinGroups(groups: readonly Item[], pairs: readonly (readonly [number, number])[]): Item[] {
  const groupOf: number[] = [];
  groups.forEach(({ actors }, g) => actors.forEach((a) => groupOf[a] = g));
  const parent = groups.map((_, g) => g);
  const root = (g: number): number => {
    while (parent[g] !== g) g = parent[g] = parent[parent[g]];
    return g;
  };
  const firstWith = new Map<Cluster, number>();
  groups.forEach(({ pin }, g) => pin && (parent[g] = firstWith.get(pin) ?? firstWith.set(pin, g).get(pin)!));
  for (const [a, b] of pairs) {
    const [g, h] = [root(groupOf[a]), root(groupOf[b])];
    if (!groups[g].pin) parent[g] = h;
    else if (!groups[h].pin) parent[h] = g;
  }
  const { count, component } = weakComponents({ nodes: groups.length, from: parent.map((_, g) => g), to: parent });
  const joined = Array.from({ length: count }, (): { actors: number[]; pin?: Cluster } => ({ actors: [] }));
  groups.forEach(({ actors, pin }, g) => {
    for (const a of actors) joined[component[g]].actors.push(a);
    if (pin) joined[component[g]].pin = pin;
  });
  for (const { actors } of joined) actors.sort((a, b) => a - b);
  return joined;
}

/** Items that have been put together so far. */
interface Company {
  readonly items: readonly number[];
  readonly bytes: number;
  readonly pin?: Cluster;
}

/** Adds the cheapest neighbouring company to `seed` until they fit a cluster, or until nothing more could. */
function widen(problem: Problem, companyOf: readonly Company[], seed: Company, budget: Budget): Company | undefined {
  const { start, neighbour, saving, share, largest } = problem;
  const [inside, cost] = [new Set<Company>(), new Map([[seed, seed.bytes]])];
  let [bytes, shares, pin] = [0, 0, seed.pin];
  for (let next: Company | undefined = seed; next && !budget.tick(cost.size);) {
    bytes += cost.get(next)!;
    pin ??= next.pin;
    inside.add(next);
    cost.delete(next);
    if (bytes <= (pin?.memory ?? largest)) return { items: [...inside].flatMap(({ items }) => items), bytes, pin };
    for (const item of next.items) {
      shares += share[item];
      for (let k = start[item]; k < start[item + 1]; k++) {
        const other = companyOf[neighbour[k]];
        if (!inside.has(other)) cost.set(other, (cost.get(other) ?? other.bytes) - saving[k]);
      }
    }
    if (shares > (pin?.memory ?? largest)) return undefined;
    next = undefined;
    for (const [other, extra] of cost) if (!(pin && other.pin) && (!next || extra < cost.get(next)!)) next = other;
  }
}

/**
 * Pairs of actors to keep together, so that items too large to stand alone fit after all. That can happen under a
 * period, where half of a cut buffer may take more than the whole local one.
 */
export function companions(problem: Problem, budget: Budget): [number, number][] {
  const { items, alone, least } = problem;
  const companyOf = items.map(({ pin }, item): Company => ({ items: [item], bytes: alone[item], pin }));
  const pairs: [number, number][] = [];
  items.forEach(({ actors }, item) => {
    const limit = limitOf(problem, item);
    if (alone[item] <= limit || least[item] > limit || companyOf[item].items.length > 1) return;
    const company = widen(problem, companyOf, companyOf[item], budget);
    for (const member of company?.items ?? []) {
      companyOf[member] = company!;
      pairs.push([actors[0], items[member].actors[0]]);
    }
  });
  return pairs;
}
