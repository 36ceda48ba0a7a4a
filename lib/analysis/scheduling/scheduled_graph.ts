/** The scheduled graph as users get it, in each encoding. */
import { ModelError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { Extension } from "../../transform/extension.ts";
import { homogeneous } from "../expansion/single_rate.ts";
import { throughput } from "../throughput/throughput.ts";
import { waitsAlong } from "./causes.ts";
import { type Decisions, decisionStates, withDecisions } from "./decision_states.ts";
import { encode, type OrderedDesign, type Scheduled, type ScheduleSettings, sequencesInForce } from "./scheduled.ts";
import { nodesOf, requireNoStartUp } from "./stretch.ts";

/** The ways to put orders into a graph. */
export const ORDER_ENCODINGS = ["direct", "decision-states", "hsdf"] as const;

/**
 * How orders are put into a graph; all allow the same executions. `"direct"` ties each run of an order to the one before
 * it, and takes any mapping. `"decision-states"` adds actors only where the graph leaves a choice. `"hsdf"` expands the
 * graph, and chains the firings of each order.
 */
export type OrderEncoding = typeof ORDER_ENCODINGS[number];

/** The graph without the channels that their transfers replace. One with a capacity stays, to bound them. */
export function withoutBypassed({ graph, design }: Pick<Scheduled, "graph" | "design">): GraphModel {
  const bypassed = new Set(design.transfers.map(({ channel }) => channel));
  return { ...graph, channels: graph.channels.filter(({ capacity }, c) => capacity !== undefined || !bypassed.has(c)) };
}

/** Encodes a design by its decision states. Throws if it deadlocks, since those come from an execution. */
export function encodeDecisions(
  ordered: OrderedDesign,
  settings: ScheduleSettings,
): { scheduled: Scheduled; decisions: Decisions[] } {
  const { design } = ordered;
  const decisions = decisionStates(design, sequencesInForce(ordered, settings.contention ?? true));
  if (decisions) {
    return {
      decisions,
      scheduled: encode(ordered, settings, (sequences) => withDecisions(design, sequences, decisions)),
    };
  }
  const direct = encode(ordered, settings);
  const waits = waitsAlong(direct, throughput(direct.graph, {}, new Budget("")).criticalCycle?.steps ?? []);
  throw new ModelError(
    `${design.where}: the orders deadlock on a cycle through ${
      listOf([...new Set(waits.map(({ to }) => show(to)))])
    }, ` +
      "so they have no decision states. throughput() draws that cycle.",
  );
}

/** The expansion of `iterations` of a design, without the limits that its orders will imply. */
function expansionOf({ design, iterations, enforced }: Scheduled) {
  const ordered = new Set(enforced.flatMap(({ parties }) => parties.map(({ actor }) => actor)));
  const plain = withoutBypassed({ graph: design.graph, design });
  const actors = plain.actors.map(({ concurrency, ...actor }, a) => ordered.has(a) ? actor : { ...actor, concurrency });
  // A sink that waits for the whole span makes that one iteration.
  const spanned = new Extension({ ...plain, actors });
  const sink = spanned.addActor({ name: "span", time: [0] });
  design.firings.forEach((count, actor) => {
    const target = spanned.end({ actor: sink }, Number(count * iterations));
    spanned.connect(spanned.end({ actor }, 1), target, 0, { role: "order", resource: "" });
  });
  const { model, firstNode } = homogeneous(spanned.graph, {}, design.where);
  const kept = firstNode[sink];
  return {
    firstNode,
    graph: { ...model, actors: model.actors.slice(0, kept), channels: model.channels.filter(({ to }) => to < kept) },
  };
}

/** The classic encoding (Bambha et al. 2002): the HSDF graph, with a ring of one token through each order. */
export function hsdfBaseline(scheduled: Scheduled): GraphModel {
  const { design, enforced, hazards = [] } = scheduled;
  requireNoStartUp(design, enforced, "the HSDF encoding", 'Use method "direct".');
  const [replicated] = design.mapping.replicas?.keys() ?? [];
  if (replicated !== undefined) {
    throw new ModelError(
      `${design.where}: HSDF cannot keep the replicas of ${show(replicated)} in order. Use another method.`,
    );
  }
  const { graph, firstNode } = expansionOf(scheduled);
  const extension = new Extension(graph);
  const link = (from: number, to: number, tokens: number, role: string, resource: string) =>
    extension.connect(extension.end({ actor: from }, 1), extension.end({ actor: to }, 1), tokens, { role, resource });
  for (const sequence of enforced) {
    const ring = nodesOf({ firstNode: Int32Array.from(firstNode), phase: new Int32Array() }, sequence);
    ring.forEach(({ node }, i) =>
      link(node, (ring[i + 1] ?? ring[0]).node, Number(i === ring.length - 1), "order", sequence.resource)
    );
  }
  for (const { memory, read, write } of hazards) {
    const total = firstNode[write.actor + 1] - firstNode[write.actor];
    for (let pass = 0; pass * write.count < total; pass++) {
      const [source, target] = [read, write].map(({ index, count }) => index + pass * count);
      link(
        firstNode[read.actor] + source,
        firstNode[write.actor] + target % total,
        Math.floor(target / total),
        "memory",
        memory,
      );
    }
  }
  return extension.graph;
}
