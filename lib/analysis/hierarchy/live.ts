/** Liveness level by level: a hierarchy is live if each of its graphs is, with subgraphs as atomic actors. */
import { ModelError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isLive, liveness, type LivenessData } from "../liveness/liveness.ts";
import { type Level, orderChannel } from "./level.ts";
import { volume } from "./links.ts";
import { fixedChannels, remedyByPath } from "./remedy.ts";
import { levelsBelow, type Nest, type Resolved } from "./resolve.ts";

/** The level as a graph that is live exactly if the level is. Readers wait for a setter, and a getter for the writers. */
export function livenessGraph(level: Level<unknown>): GraphModel {
  const { graph, delays } = level;
  const fresh = nameSupply(graph.channels.map(({ name }) => name));
  const waits = graph.channels.flatMap((channel, c) => {
    const { set, get } = delays[c];
    const pairs = [[set, channel.to], [channel.from, get], channel.tokens > volume(level, channel) ? [set, get] : []];
    return pairs.flatMap(([from, to]) =>
      from === undefined || to === undefined ? [] : [orderChannel(level, from, to, fresh(`${channel.name}:wait`))]
    );
  });
  return { ...graph, channels: [...graph.channels, ...waits] };
}

const verdicts = new WeakMap<Nest, boolean>();

/** Whether every level of a consistent hierarchy is live; `null` if the budget ends first. */
export function allLive(top: Nest, budget: Budget = Budget.unlimited()): boolean | null {
  let unknown = false;
  for (const level of levelsBelow(top)) {
    const live = verdicts.get(level) ?? isLive(livenessGraph(level), budget);
    if (live === null) unknown = true;
    else verdicts.set(level, live);
    if (live === false) return false;
  }
  return unknown ? null : true;
}

/** Throws unless the levels from `top` down are live, for an operation `where` that has no meaning otherwise. */
export function requireLive(top: Nest, where: string): Nest {
  if (allLive(top)) return top;
  throw new ModelError(`${where}: ${show(top.graph.name)} deadlocks. liveness() says what would free it.`);
}

/** Whether the hierarchy has times at all. */
export function statusOf({ top, levels }: Resolved, budget: Budget): LivenessData["status"] {
  if (levels.some(({ conflict }) => conflict)) return "inconsistent";
  const live = allLive(top, budget);
  return live === null ? "unknown" : live ? "live" : "deadlock";
}

/** The verdict on one graph of a hierarchy. */
export interface LevelVerdict {
  /** The path of its first use; empty for the top graph. */
  readonly path: string;
  /** The name of the graph. */
  readonly graph: string;
  /** Its verdict, with subgraphs as atomic actors. */
  readonly status: LivenessData["status"];
}

/** The answer to the liveness question. */
export interface HierarchyLivenessData
  extends Outcome, Pick<LivenessData, "live" | "status" | "conflict" | "starvedCycle" | "remedy"> {
  /** The path of the graph at fault. */
  readonly path: string | null;
  readonly levels: readonly LevelVerdict[];
}

/** The verdict, and each level's own answer in the order of `levels`; `null` where a level is inconsistent. */
export function hierarchyLiveness(
  resolved: Resolved,
  budget: Budget,
): { data: HierarchyLivenessData; answers: (LivenessData | null)[] } {
  const { levels, warnings } = resolved;
  const graphs = levels.map((level) => level.conflict ? level.graph : livenessGraph(level));
  const fixed = levels.map((level, i) => fixedChannels(level, graphs[i]));
  const answers = levels.map((level, i) => level.conflict ? null : liveness(graphs[i], budget, "auto", fixed[i]));
  const listed = levels.map(({ instance }, i): LevelVerdict => (
    { path: instance.path, graph: instance.definition.name, status: answers[i]?.status ?? "inconsistent" }
  ));
  const worst = (["inconsistent", "deadlock", "unknown"] as const)
    .map((bad) => listed.findIndex(({ status }) => status === bad)).find((i) => i >= 0) ?? -1;
  const status = listed[worst]?.status ?? "live";
  const remedy = status === "deadlock" ? remedyByPath(resolved, answers, fixed) : null;
  const data: HierarchyLivenessData = {
    guarantee: status === "unknown" ? "bound" : "exact",
    complete: status !== "unknown",
    semantics: "untimed; level by level, with each subgraph as an atomic actor",
    warnings: typeof remedy === "string" ? [...warnings, remedy] : warnings,
    live: status === "unknown" ? null : status === "live",
    status,
    path: listed[worst]?.path ?? null,
    conflict: levels[worst]?.conflict ?? null,
    starvedCycle: answers[worst]?.starvedCycle ?? null,
    remedy: typeof remedy === "string" ? null : remedy,
    levels: listed,
  };
  return { data, answers };
}
