/** Where every latency question starts: the state in which all that can run without new input has run. */
import type { Outcome } from "../../base/outcome.ts";
import { type Budget, checkpoint } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphClass } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { liveness, type LivenessData } from "../liveness/liveness.ts";
import { Counter, type Counts } from "./counts.ts";
import { type Ends, type LatencyGraph, latencyGraph } from "./latency_graph.ts";

/** `"independent"`: the destination does not depend on the source. `"unknown"`: a limit ended the analysis. */
export type LatencyStatus = "live" | "independent" | "deadlock" | "inconsistent" | "unknown";

/** What every answer about latency has. */
export interface LatencyOutcome extends Outcome {
  readonly status: LatencyStatus;
  readonly from: string;
  readonly to: string;
  /** Release k of the source corresponds to iteration `k + offset` of the destination. */
  readonly offset: Count | null;
  /** The liveness verdict, unless the graph is live. */
  readonly obstacle: LivenessData | null;
}

/** A latency graph with its source held. */
export interface Hold extends LatencyGraph {
  /** `model` without capacities and concurrency limits. */
  readonly explicit: GraphModel;
  readonly counter: Counter;
  /** How far each actor gets; `undefined` for those that do not depend on the source. */
  readonly held: Counts;
  /** How far each must then get for one more firing of `dst`. */
  readonly needed: Counts;
}

/** The hold, if the graph is live, and the part of the answer that is known by then. */
export interface Opening {
  readonly outcome: LatencyOutcome;
  readonly hold?: Hold;
}

/** Turns an outcome into one that a limit cut short. */
export const CUT_SHORT = { status: "unknown", guarantee: "bound", complete: false } as const;

/** Initial phases and thresholds take some releases before each further one lets every actor run an iteration. */
function steadyHold({ model, src, firings }: LatencyGraph, counter: Counter): Counts {
  if (graphClass(model) !== "pcg") return counter.held(src, 0n);
  for (let releases = 0n;; releases = 2n * releases || 1n) {
    const [held, next] = [counter.held(src, releases), counter.held(src, releases + firings[src])];
    const steady = held.every((count, a) =>
      count === undefined || (count >= (model.actors[a].initialTime?.length ?? 0) && next[a] === count + firings[a])
    );
    if (steady) return held;
  }
}

/** Checks that the graph is live, and holds its source. `span` is as for `latencyGraph`. */
export function holdSource(
  model: GraphModel,
  ends: Ends,
  semantics: string,
  where: string,
  budget: Budget,
  span = 1n,
): Opening {
  const [from, to] = [model.actors[ends.from].name, model.actors[ends.to].name];
  const known = { guarantee: "exact", complete: true, semantics, from, to, offset: null, obstacle: null } as const;
  const open = (): Opening => {
    const obstacle = liveness(model, budget);
    if (obstacle.status === "unknown") return { outcome: { ...known, ...CUT_SHORT } };
    if (obstacle.status !== "live") return { outcome: { ...known, status: obstacle.status, obstacle } };

    const graph = latencyGraph(model, ends, where, span);
    const explicit = makeExplicit(graph.model).model;
    const counter = new Counter(explicit);
    const held = steadyHold(graph, counter);
    const completed = held[graph.dst];
    if (completed === undefined) return { outcome: { ...known, status: "independent" } };
    checkpoint(explicit.channels.length);
    return {
      outcome: { ...known, status: "live", offset: toCount(completed - held[graph.src]!) },
      hold: { ...graph, explicit, counter, held, needed: counter.needed(held.with(graph.dst, completed + 1n)) },
    };
  };
  return budget.attempt(open) ?? { outcome: { ...known, ...CUT_SHORT } };
}
