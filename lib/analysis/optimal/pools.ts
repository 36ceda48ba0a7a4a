/** Which processors may run which actors, with interchangeable processors grouped into pools. */
import { ModelError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { unusedTiming } from "../../model/applications.ts";
import type { GraphModel } from "../../model/graph.ts";
import { requireClass, timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { actorGroups } from "../../model/mapping_groups.ts";
import { partsOf, type Processor, refuseClusters } from "../../model/platform.ts";
import { tickScale, toTicks } from "../../model/time.ts";

/** What a mapping says about where firings may run. */
export interface Eligibility {
  readonly graph: GraphModel;
  readonly processors: readonly Processor[];
  /** Per actor, the positions of the processors that it may take. */
  readonly allowed: readonly (readonly number[])[];
  /** Co-located actors whose one processor is still open. */
  readonly groups: readonly (readonly number[])[];
  /** Ticks per time unit. */
  readonly scale: bigint;
  /** What the mapping holds that a free schedule does not keep to. */
  readonly warnings: readonly string[];
}

/** Processors that run the same actors in the same times. */
export interface Pool {
  readonly processors: readonly number[];
  /** Per actor, the ticks of each phase; `undefined` if it cannot run here. */
  readonly ticks: readonly (readonly bigint[] | undefined)[];
}

function setAside({ orders, replicas, platform }: MappingModel): string[] {
  const [ordered, replicated] = [orders, replicas ?? new Map()].map((names) => listOf([...names.keys()].map(show)));
  const connected = platform.parts.some(({ kind }) => kind === "link" || kind === "bus");
  return [
    ordered && `The order of ${ordered} is set aside; only the processors of its actors are kept.`,
    replicated && `The firings of ${replicated} take the given processors in any turn.`,
    connected && "Links and buses are set aside: tokens move between processors in no time.",
  ].filter((warning) => typeof warning === "string" && warning !== "") as string[];
}

/** Resolves types, pins and co-location. Throws if an actor can run nowhere. */
export function eligibilityOf(mapping: MappingModel, where: string): Eligibility {
  const { graph, platform, replicas } = mapping;
  const { actors } = graph;
  requireClass(graph, "csdf", where, "Give static orders with order() or complete(), and call throughput().");
  const processors = partsOf(platform, "processor");
  const [allowed, groups]: (readonly number[])[][] = [[], []];
  for (const { actors: members, place } of actorGroups(mapping, where)) {
    const fits = ({ name, type }: Processor) =>
      (place ?? name) === name &&
      members.every((a) => timeOn(actors[a], type) && (replicas?.get(actors[a].name)?.includes(name) ?? true));
    const own = [...processors.keys()].filter((p) => fits(processors[p]));
    if (own.length === 0) {
      refuseClusters(platform, where);
      const names = listOf(members.map((a) => show(actors[a].name)));
      throw new ModelError(
        `${where}: no processor of ${show(platform.name)} can run ${names}${members.length > 1 ? " together" : ""}` +
          `${place === undefined ? "" : ` at ${show(place)}`}. Add a processor of a fitting type, or change the pins.`,
      );
    }
    for (const a of members) allowed[a] = own;
    if (members.length > 1 && own.length > 1) groups.push(members);
  }
  const scale = tickScale(actors.flatMap(({ time, times = [] }) => time.concat(times.flatMap((typed) => typed.time))));
  return { graph, processors, allowed, groups, scale, warnings: [...setAside(mapping), ...unusedTiming(mapping)] };
}

/** The pools under `allowed`. Processors that may run nothing are left out. */
export function poolsOf(eligibility: Eligibility, allowed = eligibility.allowed): Pool[] {
  const { graph: { actors }, processors, scale } = eligibility;
  const runs = processors.map((): number[] => []);
  allowed.forEach((own, a) => own.forEach((p) => runs[p].push(a)));
  const pools = new Map<string, Pool & { processors: number[] }>();
  processors.forEach(({ type }, p) => {
    if (runs[p].length === 0) return;
    const ticks = new Array<bigint[] | undefined>(actors.length).fill(undefined);
    for (const a of runs[p]) ticks[a] = timeOn(actors[a], type)!.map((time) => toTicks(time, scale));
    const key = ticks.join(";");
    (pools.get(key) ?? pools.set(key, { processors: [], ticks }).get(key)!).processors.push(p);
  });
  return [...pools.values()];
}

/**
 * The pools for each way to give the co-located groups a processor, up to symmetry. The first way spreads them out.
 * `all` is false if there are more than `most`.
 */
export function placements(eligibility: Eligibility, most: number): { ways: Pool[][]; all: boolean } {
  const { groups, allowed } = eligibility;
  const pools = poolsOf(eligibility);
  if (groups.length === 0) return { ways: [pools], all: true };
  let [chosen, all]: [number[][], boolean] = [[[]], true];
  for (const [first] of groups) {
    chosen = chosen.flatMap((taken) => {
      const users = (p: number) => taken.filter((other) => other === p).length;
      const options = pools.filter(({ ticks }) => ticks[first]).flatMap(({ processors }) => {
        const unused = processors.find((p) => !taken.includes(p));
        return processors.filter((p) => p === unused || taken.includes(p));
      });
      return options.sort((p, q) => users(p) - users(q)).map((p) => [...taken, p]);
    });
    all &&= chosen.length <= most;
    chosen = chosen.slice(0, most);
  }
  const ways = chosen.map((taken) => {
    const narrowed = allowed.slice();
    groups.forEach((members, g) => members.forEach((a) => narrowed[a] = [taken[g]]));
    return poolsOf(eligibility, narrowed);
  });
  return { ways, all };
}

/** The ticks of an actor's firing in a pool that can run it. */
export function ticksIn({ ticks }: Pool, actor: number, firing: number): bigint {
  const phases = ticks[actor]!;
  return phases[(firing % phases.length + phases.length) % phases.length];
}

/** The fewest ticks of an actor's firing in any pool. */
export function leastTicks(pools: readonly Pool[], actor: number, firing: number): bigint {
  return pools.filter(({ ticks }) => ticks[actor]).map((pool) => ticksIn(pool, actor, firing))
    .reduce((least, ticks) => ticks < least ? ticks : least);
}

/** The graph in which an actor with only one processor says that it cannot overlap itself. */
export function serialised({ graph, allowed, groups }: Eligibility): GraphModel {
  const grouped = new Set(groups.flat());
  const actors = graph.actors.map((actor, a) =>
    allowed[a].length === 1 || grouped.has(a) ? { ...actor, concurrency: Math.min(actor.concurrency ?? 1, 1) } : actor
  );
  return { ...graph, actors };
}
