/** Actors that run back to back on one tile as one actor (Fakih 2016, section 5.4.2). */
import { ModelError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { gcd, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel } from "../../model/graph.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import type { MappingModel, OrderTerm } from "../../model/mapping.ts";
import { toTime } from "../../model/time.ts";
import { compile } from "./compile.ts";
import { withGraph } from "./isolate.ts";
import { accessesOf, accessTime, type Lane, type Span, type System } from "./system.ts";

/** A set of tasks that is to become one. */
class Cluster {
  /** Its firings per iteration. */
  readonly firings: number;
  readonly lane: Lane;

  constructor(readonly system: System, readonly members: ReadonlySet<number>, readonly where: string) {
    const tasks = [...members].map((a) => system.tasks[a]);
    this.firings = tasks.reduce((divisor, { firings }) => gcd(divisor, firings), 0);
    this.lane = system.lanes[tasks[0].lane];
    const tile = system.tiles[this.lane.tile];
    for (const task of tasks) {
      const pair = listOf([tasks[0].name, task.name].map(show));
      if (task.application !== tasks[0].application) this.refuse(`${pair} belong to different applications`);
      if (task.lane !== tasks[0].lane) this.refuse(`${pair} run on different processors`);
      const shared = accessesOf(task).find(({ route, peer }) => route.length > 0 || peer !== task.lane);
      if (shared) {
        this.refuse(`channel ${show(system.fifos[shared.channel].name)} of ${show(task.name)} leaves its processor`);
      }
    }
    if (tile.lanes.length > 1) this.refuse(`${show(tile.name)} is scheduled round-robin, and switches between firings`);
  }

  refuse(cause: string): never {
    throw new ModelError(
      `${this.where}: ${cause}. Cluster only actors of one application that follow each other in a static order, with private channels.`,
    );
  }

  /** The firings of a member in one of the cluster. */
  share(task: number): number {
    return this.system.tasks[task].firings / this.firings;
  }

  /** The members' time, with the overheads that the cluster itself no longer pays. */
  time(end: keyof Span): Rational {
    const { tasks, tiles, mapping: { graph }, scale } = this.system;
    const schedule = tiles[this.lane.tile].schedule[end];
    const parts = [...this.members].flatMap((a) => [
      Rational.of(schedule + tasks[a].compute[end]).mul(this.share(a)),
      ...accessesOf(tasks[a]).map((access) =>
        this.holds(graph.channels[access.channel])
          ? Rational.of(accessTime(access, end)).mul(this.share(a))
          : Rational.of(access.driver[end]).mul(this.share(a) - 1)
      ),
    ]);
    return Rational.sum(parts).sub(schedule).div(scale);
  }

  /** Whether a channel runs between members. */
  holds({ from, to }: Channel): boolean {
    return this.members.has(from) && this.members.has(to);
  }

  /** The tile's order with each stretch of members as firings of `name`. */
  order(name: string): OrderTerm[] {
    const terms: OrderTerm[] = [];
    let stretch: Lane["runs"][number][] = [];
    for (const run of [...this.lane.runs, undefined]) {
      if (run && this.members.has(run.task)) stretch.push(run);
      else {
        if (stretch.length > 0) terms.push({ body: name, count: this.#firingsIn(stretch) });
        if (run) terms.push({ body: this.system.tasks[run.task].name, count: run.count });
        stretch = [];
      }
    }
    return terms;
  }

  #firingsIn(stretch: Lane["runs"]): number {
    const { tasks, applications } = this.system;
    const runs = Map.groupBy(stretch, ({ task }) => task);
    const counts = [...this.members].map((a) => sum(runs.get(a)?.map(({ count }) => count) ?? []) / this.share(a));
    if (counts.some((count) => count !== counts[0] || !Number.isInteger(count))) {
      this.refuse(`other actors run between them on ${show(this.system.tiles[this.lane.tile].name)}`);
    }
    const { source, sink } = applications[tasks[stretch[0].task].application];
    for (const [end, edge, place] of [[source, stretch[0], "first"], [sink, stretch.at(-1)!, "last"]] as const) {
      if (this.members.has(end) && (edge.task !== end || this.firings % counts[0] !== 0)) {
        this.refuse(
          `times are measured at ${show(tasks[end].name)}, which is not the ${place} of them in each iteration`,
        );
      }
    }
    this.#requireLive(stretch);
    return counts[0];
  }

  /** Clustering would hide a deadlock on a channel between members. */
  #requireLive(stretch: Lane["runs"]): void {
    const { tasks, fifos, mapping: { graph } } = this.system;
    const tokens = new Map<number, number>();
    for (const { task, count } of stretch) {
      for (const { channel, writes, tokens: rate } of accessesOf(tasks[task])) {
        const [link, fifo] = [graph.channels[channel], fifos[channel]];
        if (!this.holds(link)) continue;
        const fill = (tokens.get(channel) ?? fifo.tokens) +
          (writes ? rate : -rate) * (link.from === link.to ? 1 : count);
        if (fill < 0 || fill > fifo.capacity) {
          throw new ModelError(
            `${this.where}: the order deadlocks on channel ${show(fifo.name)}. Mend that first; timing() shows it.`,
          );
        }
        tokens.set(channel, fill);
      }
    }
  }
}

/** The mapping with one actor `name` in place of `names`. Every period and latency stays as it is. */
export function clusterActors(
  mapping: MappingModel,
  names: readonly string[],
  name: string,
  where: string,
): MappingModel {
  const { graph } = mapping;
  const members = new Set(names.map(actorFinder(graph, where)));
  if (graph.actors.some((actor, a) => actor.name === name && !members.has(a))) {
    throw new ModelError(`${where}: there is already an actor ${show(name)}. Give the cluster another name.`);
  }
  const system = compile(mapping, where);
  const cluster = new Cluster(system, members, where);
  const [loop, best, worst] = [cluster.order(name), cluster.time("lo"), cluster.time("hi")];
  const merged: Actor = { name, time: [toTime(worst)], ...best.lt(worst) && { bestTime: [toTime(best)] } };
  const first = graph.actors.findIndex((_, a) => members.has(a));
  const kept = [...graph.actors.keys()].filter((a) => a === first || !members.has(a));
  const position = new Map(kept.map((a, i) => [a, i]));
  const at = (a: number) => position.get(members.has(a) ? first : a)!;
  const scaled = (a: number, [rate]: readonly number[]) => [members.has(a) ? rate * cluster.share(a) : rate];
  const channels = graph.channels.flatMap((channel, c): Channel[] => {
    const { from, to, produce, consume, fromPort, toPort, ...rest } = channel;
    if (!members.has(from) && !members.has(to)) return [{ ...channel, from: at(from), to: at(to) }];
    // The default capacity and the names of ports belong to the old actors.
    const ports = members.has(from) ? toPort && { toPort } : fromPort && { fromPort };
    const rates = { produce: scaled(from, produce), consume: scaled(to, consume), capacity: system.fifos[c].capacity };
    return cluster.holds(channel) ? [] : [{ ...rest, ...ports, ...rates, from: at(from), to: at(to) }];
  });
  const renamed = (actor: string) => names.includes(actor) ? name : actor;
  const notes = system.applications.map(({ name, source, sink }) => {
    const [from, to] = [source, sink].map((a) => renamed(system.tasks[a].name));
    return { ...mapping.applications?.find((note) => note.name === name), name, actor: from, source: from, sink: to };
  });
  const tile = system.tiles[cluster.lane.tile].name;
  const decided = {
    ...mapping,
    places: new Map(mapping.places).set(name, tile),
    together: mapping.together.map((group) => [...new Set(group.map(renamed))]),
    orders: new Map(mapping.orders).set(tile, { prefix: [], loop }),
    applications: notes,
  };
  return withGraph(decided, { ...graph, actors: kept.map((a) => a === first ? merged : graph.actors[a]), channels });
}
