/**
 * Scenarios on processors (Damavandpeyma et al. 2013, section III-B). A processor is one more token, which each of its
 * firings hands to the next in a static order, and which the last hands to the next scenario.
 */
import { ModelError } from "../../../base/errors.ts";
import { indexByName, lookUp, nameSupply } from "../../../base/names.ts";
import { plural, show } from "../../../base/text.ts";
import { bucket, buckets, topologicalOrder } from "../../../math/digraph.ts";
import { Rational } from "../../../math/rational.ts";
import { actorFinder, timeOn } from "../../../model/graph_queries.ts";
import type { OrderTerm } from "../../../model/mapping.ts";
import { countsOf, runsOf } from "../../../model/order.ts";
import { partsOf, type PlatformModel, type Processor } from "../../../model/platform.ts";
import type { Time } from "../../../model/time.ts";
import { listSchedule, upwardRanks } from "../../scheduling/list_scheduler.ts";
import { endlessPart, type Machine, machineOfPattern } from "../machine.ts";
import type { Prepared, Runnable } from "../prepare.ts";
import type { Unfolding } from "../unfold.ts";

/** When processors pay their switching time: where the scenario changes, or between any two executions. */
export type Switching = "change" | "always";

/** What users choose of a mapping. */
export interface Choices {
  /** The processor of each actor. */
  readonly places?: ReadonlyMap<string, string>;
  /** By scenario and processor, the firings in order. */
  readonly orders?: ReadonlyMap<string, ReadonlyMap<string, readonly OrderTerm[]>>;
  readonly switching?: Switching;
}

/** A processor with its defaults filled in. */
export interface Host {
  readonly name: string;
  /** The name of its token. */
  readonly token: string;
  /** The factors by which it can stretch times, rising. */
  readonly levels: readonly Rational[];
  readonly switchTime: Rational;
}

/** A scenario whose unfolding holds the static orders. */
export interface MappedScenario extends Runnable {
  /** The processor of each actor; -1 for one that never fires. */
  readonly host: readonly number[];
  /** The time of each phase of each actor, at factor 1. */
  readonly times: readonly (readonly Time[])[];
  /** Per processor, the actor of each firing. */
  readonly turns: readonly (readonly number[])[];
  /** Per processor, the time of all its firings at factor 1. */
  readonly work: readonly Rational[];
}

/** A model on a platform. The processors' tokens come last. */
export interface Mapped extends Prepared {
  readonly platform: PlatformModel;
  readonly hosts: readonly Host[];
  readonly places: ReadonlyMap<string, string>;
  readonly switching: Switching;
  /** The states whose cycles decide the period; of an expression, those of its endless part. */
  readonly machine: Machine;
  readonly scenarios: ReadonlyMap<string, MappedScenario>;
}

/** The time of all firings of each actor on each processor, over all scenarios. It is infinite where one cannot run. */
function loadsOf({ scenarios }: Prepared, processors: readonly Processor[]): Map<string, number[]> {
  const loads = new Map<string, number[]>();
  for (const { graph, firings } of scenarios.values()) {
    graph.actors.forEach((actor, a) => {
      if (firings[a] === 0) return;
      const own = processors.map(({ type }) => {
        const times = timeOn(actor, type);
        return times ? Number(Rational.sum(times)) / times.length * firings[a] : Infinity;
      });
      loads.set(actor.name, own.map((load, p) => load + (loads.get(actor.name)?.[p] ?? 0)));
    });
  }
  return loads;
}

/** Gives the actors without a place, heaviest first, the processor that is then least loaded. */
function placeAll(prepared: Prepared, processors: readonly Processor[], choices: Choices, where: string) {
  const [index, loads] = [indexByName(processors), loadsOf(prepared, processors)];
  const actors = indexByName(prepared.model.scenarios.flatMap(({ graph }) => graph.actors));
  const places = new Map<string, number>();
  const total = processors.map(() => 0);
  const place = (actor: string, p: number): void => {
    if (places.get(actor) === p) return;
    const { name, type } = processors[p];
    if (places.has(actor)) {
      const other = show(processors[places.get(actor)!].name);
      throw new ModelError(`${where}: actor ${show(actor)} is on both ${other} and ${show(name)}. Choose one.`);
    }
    lookUp(actors, actor, "actor", where);
    if ((total[p] += loads.get(actor)?.[p] ?? 0) === Infinity) {
      throw new ModelError(
        `${where}: actor ${show(actor)} has no time for ${show(name)}, of type ${
          show(type)
        }. Add one, or place it elsewhere.`,
      );
    }
    places.set(actor, p);
  };
  choices.places?.forEach((processor, actor) => place(actor, lookUp(index, processor, "processor", where)));
  for (const [processor, order] of [...choices.orders?.values() ?? []].flatMap((orders) => [...orders])) {
    const p = lookUp(index, processor, "processor", where);
    for (const actor of countsOf(order).keys()) place(actor, p);
  }
  const least = (values: readonly number[]): number =>
    values.reduce((best, value, p) => value < values[best] ? p : best, 0);
  for (const [actor, own] of [...loads].sort(([, a], [, b]) => b[least(b)] - a[least(a)])) {
    if (!places.has(actor)) place(actor, least(own.map((load, p) => load + total[p])));
  }
  return places;
}

/** The firings that an order names. It must name each firing of the processor once. */
function orderedEvents(
  scenario: Runnable,
  order: readonly OrderTerm[],
  own: readonly number[],
  where: string,
): number[] {
  const { graph, firings, unfolding } = scenario;
  const [find, counts] = [actorFinder(graph, where), countsOf(order)];
  for (const a of [...own, ...counts.keys().map(find)]) {
    const { name } = graph.actors[a];
    if ((counts.get(name) ?? 0n) === BigInt(firings[a])) continue;
    throw new ModelError(
      `${where}: actor ${show(name)} makes ${plural(firings[a], "firing")}, but the order has ${
        counts.get(name) ?? 0
      }. ` +
        "List each firing of the processor once.",
    );
  }
  const byActor = buckets(graph.actors.length + 1, unfolding.actor.map((a) => a + 1));
  const pending = graph.actors.map((_, a) => bucket(byActor, a + 1).values());
  return runsOf(order, where).flatMap(({ name, count }) =>
    Array.from({ length: count }, () => pending[find(name)].next().value!)
  );
}

/** The unfolding with each sequence chained to a token. The sequences may not close a cycle. */
function chained(unfolding: Unfolding, sequences: readonly (readonly number[])[], hosts: readonly Host[]) {
  const [from, to] = [[...unfolding.from], [...unfolding.to]];
  const first = unfolding.actor.length;
  sequences.forEach((events, p) => {
    events.forEach((event, i) => {
      from.push(i === 0 ? first + p : events[i - 1]);
      to.push(event);
    });
  });
  const nodes = first + hosts.length;
  const [order, incoming] = [topologicalOrder({ nodes, from, to })!, buckets(nodes, to)];
  const edges = [...order].flatMap((event) => [...bucket(incoming, event)]);
  return {
    actor: unfolding.actor.concat(hosts.map(() => -1)),
    phase: unfolding.phase.concat(hosts.map(() => 0)),
    from: edges.map((e) => from[e]),
    to: edges.map((e) => to[e]),
    before: unfolding.before.concat(hosts.map(({ token }, p) => ({ name: token, event: first + p }))),
    after: unfolding.after.concat(
      hosts.map(({ token }, p) => ({ name: token, event: sequences[p].at(-1) ?? first + p })),
    ),
  } satisfies Unfolding;
}

/** Keeps the given orders, and list-schedules the other processors round them. `undefined` if they deadlock. */
function sequencesOf(
  { unfolding, host, times }: Omit<MappedScenario, "turns" | "work">,
  given: (number[] | undefined)[],
) {
  const { actor, phase } = unfolding;
  const [from, to] = [[...unfolding.from], [...unfolding.to]];
  // An actor's firings keep their order, and so do those of a given order.
  const byActor = Map.groupBy(actor.keys().filter((event) => actor[event] >= 0), (event) => actor[event]);
  for (const events of [...byActor.values(), ...given]) {
    for (let i = 1; events && i < events.length; i++) {
      from.push(events[i - 1]);
      to.push(events[i]);
    }
  }
  const dag = { nodes: actor.length, from, to };
  const durations = actor.map((a, event) => a < 0 ? 0 : Number(Rational.from(times[a][phase[event]])));
  const time = (event: number): number => durations[event];
  const fixed = (event: number): number[] => actor[event] < 0 ? [] : [host[actor[event]]];
  const listed = listSchedule({ dag, processors: given.length, time, fixed, priority: upwardRanks(dag, time) });
  return listed && given.map((events, p) => events ?? listed.sequences[p]);
}

/** Places and orders every firing. A model that is not live stays as it is, without scenarios. */
export function mapScenarios(prepared: Prepared, platform: PlatformModel, choices: Choices, where: string): Mapped {
  const processors = partsOf(platform, "processor");
  if (processors.length === 0) {
    throw new ModelError(`${where}: platform ${show(platform.name)} has no processor. Add some with processors().`);
  }
  const { model, tokens } = prepared;
  const known = indexByName(model.scenarios);
  for (const name of choices.orders?.keys() ?? []) lookUp(known, name, "scenario", `${where}: orders`);
  const fresh = nameSupply(tokens);
  const hosts = processors.map(({ name, levels = [Rational.ONE], switchTime = 0 }): Host => {
    return { name, token: fresh(name), levels: levels.map(Rational.from), switchTime: Rational.from(switchTime) };
  });
  const places = placeAll(prepared, processors, choices, where);
  const scenarios = new Map<string, MappedScenario>();
  let { fitness } = prepared;
  for (const [name, scenario] of fitness.status === "live" ? prepared.scenarios : []) {
    const { graph, firings, unfolding: { actor, phase } } = scenario;
    const host = graph.actors.map((one, a) => firings[a] > 0 ? places.get(one.name)! : -1);
    const times = graph.actors.map((one, a) => timeOn(one, processors[host[a]]?.type)!);
    const given = hosts.map((processor, p) => {
      const order = choices.orders?.get(name)?.get(processor.name);
      const own = [...host.keys()].filter((a) => host[a] === p);
      return order &&
        orderedEvents(scenario, order, own, `${where}: the order of ${show(processor.name)} in ${show(name)}`);
    });
    const listed = sequencesOf({ ...scenario, host, times }, given);
    const sequences = listed ?? given.map((events) => events ?? []);
    const unfolding = listed ? chained(scenario.unfolding, listed, hosts) : scenario.unfolding;
    if (!listed) fitness = { ...fitness, status: "deadlock", deadlock: { scenario: name, blocked: [] } };
    const turns = sequences.map((events) => events.map((event) => actor[event]));
    const work = sequences.map((events) => Rational.sum(events.map((event) => times[actor[event]][phase[event]])));
    scenarios.set(name, { ...scenario, unfolding, host, times, turns, work });
  }
  return {
    model,
    platform,
    hosts,
    places: new Map([...places].map(([actor, p]) => [actor, hosts[p].name])),
    switching: choices.switching ?? "change",
    fitness: { ...fitness, semantics: "static orders per scenario; processors switch level between scenarios" },
    machine: model.expression ? machineOfPattern(endlessPart(model.expression)) : prepared.machine,
    scenarios,
    tokens: [...tokens, ...hosts.map(({ token }) => token)],
  };
}
