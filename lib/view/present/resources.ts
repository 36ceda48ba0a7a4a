/** How resource-aware graphs, and the answers for fixed capacities, show themselves. */
import type { ResourceFiring } from "../../analysis/resources/closing.ts";
import type { ResourceConsistencyData } from "../../analysis/resources/consistency.ts";
import type { ResourceLivenessData, Shortage } from "../../analysis/resources/liveness.ts";
import type { Net } from "../../analysis/resources/net.ts";
import type { ReplayData } from "../../analysis/resources/replay.ts";
import type { ResourceThroughputData } from "../../analysis/resources/throughput.ts";
import { nameSupply } from "../../base/names.ts";
import { listOf, plural } from "../../base/text.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import type { Pool, ResourceModel } from "../../model/resources.ts";
import { type Figure, type GraphFigureOptions, graphNetwork, type NetworkEdge, networkFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { shorten } from "../words.ts";
import { presentConsistency } from "./consistency.ts";
import { firingsFigure, scheduleFigure } from "./resources_gantt.ts";
import { periodText } from "./throughput.ts";

function usersOf({ claim, release }: Pool): { actor: string; claim: number; release: number }[] {
  return [...new Set([...claim.keys(), ...release.keys()])]
    .map((actor) => ({ actor, claim: claim.get(actor) ?? 0, release: release.get(actor) ?? 0 }));
}

/** The graph, with a box per pool and a dashed arrow to each actor that uses it. */
function modelFigure({ graph, pools }: ResourceModel, options: GraphFigureOptions = {}, marked: string[] = []): Figure {
  const network = graphNetwork(graph, options);
  const fresh = nameSupply(graph.actors.map(({ name }) => name));
  const ids = pools.map(({ name }) => fresh(name));
  const nodes = pools.map(({ name, capacity, occupied }, p) => ({
    id: ids[p],
    label: name,
    details: [
      capacity === undefined ? "unlimited" : plural(capacity, "unit"),
      ...occupied ? [`${occupied} in use`] : [],
    ],
    group: "pool",
    marked: marked.includes(name),
  }));
  const edges = pools.flatMap((pool, p) =>
    usersOf(pool).map(({ actor, claim, release }): NetworkEdge => (
      { from: ids[p], to: actor, label: `${claim} / ${release}`, dashed: true, group: "pool" }
    ))
  );
  const note = `${network.note ?? ""} A dashed arrow gives the units claimed / released per firing.`.trim();
  return networkFigure({ ...network, note, nodes: network.nodes.concat(nodes), edges: network.edges.concat(edges) });
}

function modelRows({ pools }: ResourceModel): Row[] {
  return pools.flatMap((pool) =>
    usersOf(pool).map((user) => ({ pool: pool.name, capacity: pool.capacity ?? null, ...user }))
  );
}

/** The drawing, and a row per claim or release. */
export function presentResources(model: ResourceModel): Presentation {
  const { graph, pools } = model;
  return {
    finding: `${graph.name}: resource-aware graph of ${plural(graph.actors.length, "actor")} and ${
      plural(pools.length, "pool")
    }.`,
    figure: () => modelFigure(model),
    rows: () => modelRows(model),
  };
}

/** The repetitions, the conflicting channels or the unbalanced pool. */
export function presentResourceConsistency(model: ResourceModel, data: ResourceConsistencyData): Presentation {
  const { name } = model.graph;
  if (!data.unbalanced) return presentConsistency(model.graph, data);
  const { pool, claimed, released } = data.unbalanced;
  return {
    finding: `${name} is inconsistent: an iteration claims ${
      plural(claimed, "unit")
    } of ${pool} but releases ${released}.`,
    figure: () => modelFigure(model, { title: `Unbalanced pool in ${name}`, markLabel: "unbalanced pool" }, [pool]),
    rows: () => modelRows(model).filter((row) => row.pool === pool),
  };
}

function shortageText(shortages: readonly Shortage[]): string {
  const lacks = shortages.map(({ actor, kind, name, missing }) =>
    `${actor} lacks ${plural(missing, kind === "pool" ? "unit" : "token")} of ${name}`
  );
  return listOf(lacks, 4);
}

/** What there is to say when there is no order. */
export function presentStandstill(model: ResourceModel, status: string, shortages: readonly Shortage[]): Presentation {
  const { name } = model.graph;
  const finding = status === "inconsistent"
    ? `${name} is inconsistent: the rates of its channels allow no iteration. consistency() shows the cycle.`
    : status === "deadlock"
    ? `${name} deadlocks in every order of firings.`
    : `Whether ${name} can run for ever is unknown: the search ended without a schedule.`;
  const marked = { actors: shortages.map(({ actor }) => actor) };
  const pools = shortages.filter(({ kind }) => kind === "pool").map(({ name }) => name);
  return {
    finding,
    notes: shortages.length > 0 ? [`Where the longest order tried ends, ${shortageText(shortages)}.`] : [],
    figure: () => modelFigure(model, { marked, markLabel: "waiting" }, pools),
    rows: () => shortages.map((shortage) => ({ ...shortage })),
  };
}

/** An order that runs for ever, or what is lacking. */
export function presentResourceLiveness(model: ResourceModel, data: ResourceLivenessData): Presentation {
  if (!data.order) return presentStandstill(model, data.status, data.shortages);
  const { prefix, cycle } = data.order;
  const text = shorten(
    formatOrder({ prefix: foldNames(prefix.slice(0, 2000)), loop: foldNames(cycle.slice(0, 2000)) }),
    100,
  );
  const order = cycle.length === 0 || prefix.length + cycle.length > 2000
    ? `an order of ${plural(cycle.length, "firing")}`
    : `the order ${text}`;
  return {
    finding: `${model.graph.name} is live: ${order} runs for ever.`,
    notes: ["Where actors compete for a pool, other orders may deadlock."],
    figure: () => modelFigure(model),
    rows: () => prefix.concat(cycle).map((actor, i) => ({ actor, repeats: i >= prefix.length })),
  };
}

/** "5 of memory and 2 of processors". */
export function usageText(usage: Readonly<Record<string, number>>): string {
  return listOf(Object.entries(usage).map(([pool, units]) => `${units} of ${pool}`));
}

function firingRows(firings: readonly ResourceFiring[], more: Row = {}): Row[] {
  return firings.map((firing) => ({ ...firing, ...more }));
}

/** The period, and its schedule above the occupancy of the pools. */
export function presentResourceThroughput(
  model: ResourceModel,
  net: Net | undefined,
  data: ResourceThroughputData,
): Presentation {
  const { period, schedule, usage, lowerBound, bottlenecks } = data;
  if (!net || !period || !schedule || !usage) return presentStandstill(model, data.status, data.shortages);
  const { name } = model.graph;
  const needs = net.pools.length > 0 ? ` with ${usageText(usage)}` : "";
  const effort = data.exhaustive
    ? "The search was exhaustive to its depth"
    : data.complete
    ? "The search is limited in states"
    : "The budget ended the search";
  return {
    finding: `${name} reaches period ${periodText(period)}${needs}.`,
    notes: [
      data.guarantee === "exact"
        ? "No schedule is faster."
        : `${effort}; no schedule beats ${periodText(lowerBound!)}.`,
      ...bottlenecks.length > 0 ? [`Its critical cycle waits for ${listOf(bottlenecks)}.`] : [],
      ...bottlenecks.length === 0 && data.exhaustive && data.guarantee !== "exact"
        ? ["No pool holds this schedule up, so a larger depth may let more iterations overlap."]
        : [],
    ],
    figure: () => scheduleFigure(net, `Schedule and pools of ${name}`, schedule),
    rows: () => firingRows(schedule.prefix, { repeats: false }).concat(firingRows(schedule.cycle, { repeats: true })),
  };
}

/** The firings of one order, and the stamps that they leave. */
export function presentReplay(net: Net, { firings, stamps, usage, bound, shortages }: ReplayData): Presentation {
  const { name } = net.model.graph;
  const run = plural(firings.length, "firing");
  const needs = net.pools.length > 0 ? ` with ${usageText(usage)}` : "";
  const state = [...Map.groupBy(stamps, ({ kind, name }) => `${kind} ${name}`).values()].map((runs) => {
    const entries = runs.map(({ count, time }) => `${time ?? "ε"}${count > 1 ? `×${count}` : ""}`);
    return `${runs[0].name} [${shorten(entries.join(", "), 60)}]`;
  });
  return {
    finding: shortages.length > 0
      ? `${name} stops after ${run}: ${shortageText(shortages)}.`
      : `${name} runs ${run}${needs}.`,
    notes: [
      ...state.length > 0 ? [`Stamps: ${listOf(state, 6)}.`] : [],
      ...bound
        ? [
          `Repeating ${plural(bound.iterations, "iteration")} after ${bound.after} keeps period ${
            periodText(bound.period)
          }.`,
        ]
        : [],
    ],
    figure: () => firingsFigure(net, `Firings and pools of ${name}`, firings),
    rows: () => firingRows(firings),
  };
}
