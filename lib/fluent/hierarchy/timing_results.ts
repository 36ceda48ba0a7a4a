/** The answers about the times of a hierarchy. */
import type { Execution } from "../../analysis/hierarchy/choices.ts";
import type { CostData, DepthCost } from "../../analysis/hierarchy/cost.ts";
import type { HierarchyLatencyData } from "../../analysis/hierarchy/latency.ts";
import type { Route } from "../../analysis/hierarchy/route.ts";
import type { SpeedupData, SpeedupPoint } from "../../analysis/hierarchy/speedup.ts";
import type { HierarchyThroughputData, PeriodMethod } from "../../analysis/hierarchy/throughput.ts";
import type { WorkloadData, WorkShare } from "../../analysis/hierarchy/workload.ts";
import type { ThroughputStatus } from "../../analysis/throughput/throughput.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";
import { ThroughputResult } from "../throughput/period.ts";

/** The time per iteration of the top graph when every firing starts as soon as it may, and the cycle that sets it. */
export class HierarchyThroughput extends ThroughputResult<HierarchyThroughputData> {
  /** The cycle that proves `lowerBound`. `null` if no cycle takes time, for an estimate, and for the flat method. */
  get criticalCycle(): Route | null {
    return this.data.criticalCycle;
  }

  /** The execution mode for which the answer holds. */
  get execution(): Execution {
    return this.data.execution;
  }

  /** The method that gave the answer. */
  get method(): PeriodMethod {
    return this.data.method;
  }
}

/** How long the first iteration takes on unlimited processors, and the firings that make it that long. */
export class HierarchyLatency extends Result<HierarchyLatencyData> {
  /** `"live"`, `"deadlock"`, `"inconsistent"`, or `"unknown"` if a limit came before deadlock was ruled out. */
  get status(): ThroughputStatus {
    return this.data.status;
  }

  /** The time until the last firing ends; `null` on deadlock or inconsistency; `undefined` if a limit came first. */
  get latency(): Rational | null | undefined {
    return this.data.latency;
  }

  /** Firings that wait for each other, and together take `latency`. */
  get criticalPath(): Route | null {
    return this.data.criticalPath;
  }

  /** The execution mode for which the answer holds. */
  get execution(): Execution {
    return this.data.execution;
  }
}

/** The single-core latency, and how it divides over subgraphs and actors. */
export class Workload extends Result<WorkloadData> {
  /** The time of one iteration on one processor. */
  get total(): Rational {
    return this.data.total;
  }

  /** The work of each actor and subgraph, from the top down. */
  get shares(): readonly WorkShare[] {
    return this.data.shares;
  }
}

/** The makespan of one iteration for each number of processors. */
export class Speedup extends Result<SpeedupData> {
  /** By rising number of processors. The makespans never rise. */
  get points(): readonly SpeedupPoint[] {
    return this.data.points;
  }

  /** The most firings that run at once on unlimited processors. */
  get maxParallelism(): number {
    return this.data.maxParallelism;
  }
}

/** The size of the flat graph, against what an analysis level by level visits. */
export class FlatteningCost extends Result<CostData> {
  /** Both sizes for each depth, from 0 to all levels. */
  get depths(): readonly DepthCost[] {
    return this.data.depths;
  }
}
