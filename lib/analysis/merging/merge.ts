/** Smaller homogeneous graphs that still meet a period and a latency (Ali et al. 2017). */
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import type { MergeMethod } from "./choices.ts";
import { fewestClusters, mergeExhaustively, overlong } from "./exhaustive.ts";
import {
  type Constraints,
  expandLive,
  type FiringGraphTiming,
  type FiringOutcome,
  liveTiming,
  meets,
  timingOf,
} from "./firings.ts";
import { mergeGreedily, type MergeSearch } from "./heuristic.ts";
import { type Partition, partitionOf, quotient } from "./quotient.ts";
import { ONE_ITERATION } from "./slack.ts";

/**
 * `"infeasible"`: the graph misses a constraint before any merge. For clusters that were given, `"unsafe"`: they
 * deadlock; `"invalid"`: they are safe, but miss a constraint or mix actors.
 */
export type MergeStatus = "valid" | "invalid" | "unsafe" | "infeasible" | "deadlock" | "inconsistent";

/** Firings that run as one. */
export interface FiringCluster {
  /** Its name in the reduced graph. */
  readonly name: string;
  /** The actor of its firings; `null` if they are of several. */
  readonly actor: string | null;
  /** The names of its firings. */
  readonly firings: readonly string[];
  /** Their total time. */
  readonly time: Rational;
}

/** A merge, with the graph's timing before and after. */
export interface MergeData extends FiringOutcome {
  readonly status: MergeStatus;
  /** `null` for clusters that were given. */
  readonly method: MergeMethod | null;
  readonly constraints: Constraints;
  readonly clusters: readonly FiringCluster[];
  readonly before: FiringGraphTiming | null;
  readonly after: FiringGraphTiming | null;
  /** No valid merge has fewer nodes. */
  readonly lowerBound: number | null;
  /** The clusters on a cycle without tokens, if the merge is unsafe. */
  readonly cycle: readonly string[] | null;
}

/** The data of a merge, and the two graphs that it speaks of. */
export interface Merged {
  readonly data: MergeData;
  readonly expanded?: GraphModel;
  readonly reduced?: GraphModel;
}

/** The partition into the named groups and lone firings. */
function partitionFrom({ model }: Expanded, groups: readonly (readonly string[])[]): Partition {
  const find = actorFinder(model, "mergeFirings(): clusters (firings are named as slack() lists them)");
  const [owner, seen] = [Int32Array.from(model.actors.keys()), new Set<string>()];
  for (const group of groups) {
    for (const name of group) {
      if (seen.has(name)) throw new UsageError(`mergeFirings(): clusters has ${show(name)} twice. List it once.`);
      seen.add(name);
      owner[find(name)] = find(group[0]);
    }
  }
  return partitionOf(owner);
}

function search(model: GraphModel, expanded: Expanded, limits: Constraints, method: MergeMethod, budget: Budget) {
  const found = mergeGreedily(model, expanded, limits, method === "slack", budget);
  return method === "exhaustive" ? mergeExhaustively(expanded, limits, found.partition, budget) : found;
}

/** The reduced graph, measured anew against both constraints. */
function assess(model: GraphModel, expanded: Expanded, partition: Partition, limits: Constraints) {
  const reduced = quotient(expanded, partition);
  const clusters = partition.map((members, g): FiringCluster => {
    const [{ name, time }, { actor }] = [reduced.actors[g], expanded.nodes[members[0]]];
    return {
      name,
      actor: members.every((v) => expanded.nodes[v].actor === actor) ? model.actors[actor].name : null,
      firings: members.map((v) => expanded.model.actors[v].name),
      time: Rational.from(time[0]),
    };
  });
  const after = timingOf(reduced);
  if (Array.isArray(after)) return { reduced, status: "unsafe", clusters, after: null, cycle: after } as const;
  const valid = meets(after, limits) && clusters.every(({ actor }) => actor !== null) &&
    overlong(partition, (g) => clusters[g].time, limits.period).length === 0;
  return { reduced, status: valid ? "valid" : "invalid", clusters, after, cycle: null } as const;
}

/** Searches for a merge by a method, or judges the one that the groups of firing names give. */
export function mergeFirings(
  model: GraphModel,
  constraints: Constraints,
  way: MergeMethod | readonly (readonly string[])[],
  budget: Budget,
): Merged {
  const method = typeof way === "string" ? way : null;
  const nothing = { clusters: [], before: null, after: null, lowerBound: null, cycle: null, obstacle: null };
  const known = {
    guarantee: "exact",
    complete: true,
    semantics: ONE_ITERATION,
    method,
    constraints,
    ...nothing,
  } as const;
  const expanded = expandLive(model, "mergeFirings()");
  if ("status" in expanded) {
    return { data: { ...known, status: expanded.conflict ? "inconsistent" : "deadlock", obstacle: expanded } };
  }
  const before = liveTiming(expanded.model);
  if (method && !meets(before, constraints)) {
    return { data: { ...known, status: "infeasible", before }, expanded: expanded.model };
  }
  const { partition, complete }: MergeSearch = typeof way === "string"
    ? search(model, expanded, constraints, way, budget)
    : { partition: partitionFrom(expanded, way), complete: true };
  const { reduced, ...assessed } = assess(model, expanded, partition, constraints);
  const lowerBound = method === "exhaustive" && complete
    ? partition.length
    : sum(fewestClusters(expanded, constraints));
  const guarantee = !method || lowerBound === partition.length ? "exact" : "heuristic";
  return {
    data: { ...known, ...assessed, guarantee, complete, before, lowerBound },
    expanded: expanded.model,
    reduced,
  };
}
