/** Quick choices of processors and routes for what a mapping leaves open. */
import { ModelError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { strongComponents } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { timeOn, topology } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { actorGroups } from "../../model/mapping_groups.ts";
import { namesIn } from "../../model/order.ts";
import { partsOf, type Processor, refuseClusters } from "../../model/platform.ts";
import { Router, routeTime } from "../../model/routes.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { designOf } from "./design.ts";
import { firingDag, prologue } from "./firing_dag.ts";
import { listSchedule, upwardRanks } from "./list_scheduler.ts";

/** Co-located actors, and the processors that they may take. */
export interface Unit {
  readonly actors: readonly number[];
  readonly allowed: readonly number[];
  readonly open: boolean;
}

/** Chooses processors for the actors that have none. A processor that has an order gets no further actor. */
export class Assigner {
  readonly #processors: Processor[];
  /** Every actor is in one. */
  readonly units: readonly Unit[];
  readonly #iteration;

  constructor(readonly mapping: MappingModel, readonly where: string) {
    const { graph: { actors }, platform, orders, replicas } = mapping;
    const processors = this.#processors = partsOf(platform, "processor");
    const position = indexByName(processors);
    this.#iteration = requireIteration(mapping.graph, where);
    this.units = actorGroups(mapping, where).map(({ actors: members, place }) => {
      const taken = replicas?.get(actors[members[0]].name) ?? (position.has(place ?? "") ? [place!] : undefined);
      if (taken) return { actors: members, allowed: taken.map((name) => position.get(name)!), open: false };
      const fits = ({ name, type }: Processor) => !orders.has(name) && members.every((a) => timeOn(actors[a], type));
      const allowed = processors.flatMap((processor, p) => fits(processor) ? [p] : []);
      if (allowed.length > 0) return { actors: members, allowed, open: true };
      refuseClusters(platform, where);
      throw new ModelError(
        `${where}: no processor of ${show(platform.name)} can take actor ${
          show(actors[members[0]].name)
        }. It needs one ` +
          "that has no order yet, of a type on which it and the actors co-located with it can run.",
      );
    });
  }

  /** Whether any actor needs a processor. */
  get open(): boolean {
    return this.units.some((unit) => unit.open);
  }

  /** Takes the units by falling `urgency` and then work, each to the processor whose load then is least. */
  byLoad(urgency: (unit: Unit) => number = () => 0): MappingModel {
    const load = this.#processors.map(() => 0);
    const ranked = this.units.map((unit) => ({ unit, rank: urgency(unit), weight: this.#work(unit, unit.allowed[0]) }))
      .sort((a, b) => Number(a.unit.open) - Number(b.unit.open) || b.rank - a.rank || b.weight - a.weight);
    const chosen = new Map<Unit, number>();
    for (const { unit } of ranked) {
      const least = unit.allowed.reduce((a, b) =>
        load[b] + this.#work(unit, b) < load[a] + this.#work(unit, a) ? b : a
      );
      const taken = unit.open ? [least] : unit.allowed;
      for (const p of taken) load[p] += this.#work(unit, p) / taken.length;
      chosen.set(unit, least);
    }
    return this.assigned((unit) => chosen.get(unit)!);
  }

  /** Cuts the graph, from its inputs to its outputs, into a stage of about equal work per processor. */
  byStages(): MappingModel {
    const { component } = strongComponents(topology(this.mapping.graph));
    const weight = (unit: Unit) => this.#work(unit, unit.allowed[0]);
    const share = sum(this.units.map(weight)) / this.#processors.length;
    const chosen = new Map<Unit, number>();
    let before = 0;
    for (const unit of this.units.toSorted((a, b) => component[a.actors[0]] - component[b.actors[0]])) {
      const stage = Math.floor((before + weight(unit) / 2) / (share || 1));
      chosen.set(unit, unit.allowed.reduce((a, b) => Math.abs(b - stage) < Math.abs(a - stage) ? b : a));
      before += weight(unit);
    }
    return this.assigned((unit) => chosen.get(unit)!);
  }

  /** HEFT on one iteration, where all firings of a unit follow its first. `undefined` if the graph deadlocks. */
  byEarliestFinish(): MappingModel | undefined {
    const [{ model }, { firings }] = [makeExplicit(this.mapping.graph), this.#iteration];
    const skipped = prologue(model, firings);
    if (!skipped) return undefined;
    const dag = firingDag(model, firings, this.where, skipped);
    const unitOf = new Int32Array(model.actors.length);
    this.units.forEach(({ actors }, u) => actors.forEach((a) => unitOf[a] = u));
    const group = dag.actor.map((a) => unitOf[a]);
    const allowed = (node: number) => this.units[group[node]].allowed;
    const time = (node: number, p: number) =>
      allowed(node).includes(p) ? this.#times(dag.actor[node], p)[dag.phase[node]] : Infinity;
    const mean = (node: number) => sum(allowed(node).map((p) => time(node, p))) / allowed(node).length;
    const router = new Router(this.mapping.platform);
    const delay = (edge: number, from: number, to: number) => {
      const channel = model.channels[dag.channel[edge]];
      if (!channel || channel.role !== undefined) return 0;
      const route = router.shortest(this.#processors[from].name, this.#processors[to].name);
      if (!route) return Number.MAX_SAFE_INTEGER;
      return Number(routeTime(route, channel.tokenSize ?? 1)) * channel.produce[dag.phase[dag.from[edge]]];
    };
    const processors = this.#processors.length;
    const problem = { dag, processors, time, group, priority: upwardRanks(dag, mean), placement: "insert" } as const;
    const schedule = listSchedule(router.devices.size > 0 ? { ...problem, delay } : problem);
    return schedule && this.assigned(({ actors }) => schedule.processor[dag.firstNode[actors[0]]]);
  }

  #work({ actors }: Unit, processor: number): number {
    return sum(actors.map((a) => Number(this.#iteration.cycles[a]) * sum(this.#times(a, processor))));
  }

  #times(actor: number, processor: number): number[] {
    const times = timeOn(this.mapping.graph.actors[actor], this.#processors[processor].type)!;
    return times.map((time) => typeof time === "number" ? time : Number(Rational.from(time)));
  }

  /** The mapping with each unit on the processor at the position that `choice` gives. */
  assigned(choice: (unit: Unit, position: number) => number): MappingModel {
    const { graph: { actors }, replicas } = this.mapping;
    const places = new Map<string, string>();
    for (const [u, unit] of this.units.entries()) {
      const { name } = this.#processors[choice(unit, u)];
      for (const a of unit.actors) if (!replicas?.has(actors[a].name)) places.set(actors[a].name, name);
    }
    return { ...this.mapping, places };
  }
}

/** Spreads the transfers that have no route over parallel links and buses, heaviest first. */
export function spreadTransfers(mapping: MappingModel, where: string): MappingModel {
  const router = new Router(mapping.platform);
  if (router.devices.size < 2) return mapping;
  const { transfers, firings, graph } = designOf(mapping, where);
  const ordered = new Set(
    [...mapping.orders].flatMap(([name, order]) => router.devices.has(name) ? namesIn(order) : []),
  );
  const work = transfers.map(({ actor, hops }) => Number(firings[actor]) * Number(Rational.from(hops[0].time)));
  const [routes, load] = [new Map(mapping.routes), new Map<string, number>()];
  for (const t of [...transfers.keys()].sort((a, b) => work[b] - work[a])) {
    const { name, actor, channel, hops: [{ from, to, route }, ...others] } = transfers[t];
    const free = others.length === 0 && !routes.has(name) && !ordered.has(name);
    const options = free ? router.direct(from, to).filter((device) => !mapping.orders.has(device.name)) : [];
    const bytes = graph.channels[channel].tokenSize ?? 1;
    const after = options.map((device) =>
      (load.get(device.name) ?? 0) + Number(firings[actor]) * Number(routeTime([device], bytes))
    );
    const best = after.reduce((least, total, i) => total < after[least] ? i : least, 0);
    const taken = options.length > 0 ? [options[best].name] : route;
    if (taken[0] !== route[0]) routes.set(name, taken);
    for (const device of taken) load.set(device, (load.get(device) ?? 0) + work[t]);
  }
  return { ...mapping, routes };
}
