/** The answers of `slack()`, `mergeFirings()`, `mergeSweep()` and `periodicTasks()`. */
import type { FiringGraphTiming } from "../../analysis/merging/firings.ts";
import type { FiringCluster, MergeData, MergeStatus } from "../../analysis/merging/merge.ts";
import type { FiringSlack, SlackData } from "../../analysis/merging/slack.ts";
import type { SweepData, SweepPoint } from "../../analysis/merging/sweep.ts";
import type { PeriodicTask, TaskData } from "../../analysis/merging/tasks.ts";
import type { Rational } from "../../math/rational.ts";
import { Result, type ResultParts } from "../display/result.ts";

/** The window of every firing of an iteration. */
export class Slack extends Result<SlackData> {
  /** Whether the graph is live and its critical path is within the latency constraint. */
  get feasible(): boolean {
    return this.data.criticalPath?.le(this.data.latency!) ?? false;
  }

  /** The time of the longest path over channels without tokens; `null` unless the graph is live. */
  get criticalPath(): Rational | null {
    return this.data.criticalPath;
  }

  /** The names of the firings on that path, in order. */
  get path(): readonly string[] {
    return this.data.path;
  }

  /** The windows, by actor and then by firing. */
  get firings(): readonly FiringSlack[] {
    return this.data.firings;
  }
}

/** Clusters of firings, and the homogeneous graph that they form. */
export class FiringMerge<G> extends Result<MergeData> {
  readonly #graph: G | null;

  /** Wraps the answer with its reduced graph. */
  constructor(parts: ResultParts<MergeData>, graph: G | null) {
    super(parts);
    this.#graph = graph;
  }

  /** `"valid"`, or what stands in the way. */
  get status(): MergeStatus {
    return this.data.status;
  }

  /** Whether there is a merge that is safe, keeps actors apart and meets both constraints. */
  get feasible(): boolean {
    return this.data.status === "valid";
  }

  /** The reduced graph, with an actor per cluster; `null` if there is no merge. */
  get graph(): G | null {
    return this.#graph;
  }

  /** The clusters, lone firings included, in the order of the reduced graph's actors. */
  get clusters(): readonly FiringCluster[] {
    return this.data.clusters;
  }

  /** The size and timing of the expansion, which no merge improves on; `null` unless the graph is live. */
  get before(): FiringGraphTiming | null {
    return this.data.before;
  }

  /** The size and timing of the reduced graph; `null` if there is none, or it deadlocks. */
  get after(): FiringGraphTiming | null {
    return this.data.after;
  }

  /** No valid merge has fewer nodes. */
  get lowerBound(): number | null {
    return this.data.lowerBound;
  }

  /** The clusters on a cycle without tokens, if the merge is unsafe; otherwise `null`. */
  get cycle(): readonly string[] | null {
    return this.data.cycle;
  }
}

/** The size of the merged graph over a range of throughput constraints. */
export class MergeSweep extends Result<SweepData> {
  /** The firings of an iteration; `null` if there are no points. */
  get firings(): number | null {
    return this.data.firings;
  }

  /** The merges, by choice of buffers and then by rising throughput. */
  get points(): readonly SweepPoint[] {
    return this.data.points;
  }
}

/** The firings of an iteration as independent periodic tasks. */
export class PeriodicTasks extends Result<TaskData> {
  /** Whether any offsets and deadlines meet both constraints. */
  get feasible(): boolean {
    return this.data.feasible;
  }

  /** The tasks; none if that is infeasible. */
  get tasks(): readonly PeriodicTask[] {
    return this.data.tasks;
  }

  /** The least period with tasks; `null` unless the graph is live. */
  get bestPeriod(): Rational | null {
    return this.data.bestPeriod;
  }

  /** The least latency with tasks, at the period asked for or else at `bestPeriod`; `null` unless the graph is live. */
  get bestLatency(): Rational | null {
    return this.data.bestLatency;
  }
}
