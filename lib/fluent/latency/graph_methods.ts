/** Latency. */
import { latencyFront } from "../../analysis/latency/front.ts";
import { constrained, latencyGraph } from "../../analysis/latency/latency_graph.ts";
import { minimalLatency } from "../../analysis/latency/minimal.ts";
import { latencyPath, type LatencyStep } from "../../analysis/latency/path.ts";
import { latencySchedule } from "../../analysis/latency/schedule.ts";
import { verifyLatency } from "../../analysis/latency/verify.ts";
import { verifyLatencyFront, verifyLatencySchedule } from "../../analysis/latency/verify_schedule.ts";
import * as check from "../../base/check.ts";
import { ModelError, UsageError } from "../../base/errors.ts";
import { withBudget } from "../../math/budget.ts";
import { positiveRational } from "../../math/rational.ts";
import { explainLatency } from "../../view/explain/latency.ts";
import { presentLatency, presentLatencyFront, presentLatencySchedule } from "../../view/present/latency.ts";
import { SemanticsMethods } from "../semantics/graph_methods.ts";
import {
  endAliases,
  endsOf,
  latencyChecks,
  type LatencyFrontOptions,
  type LatencyGraphOptions,
  type LatencyOptions,
  type LatencyScheduleOptions,
  requestOf,
  scheduleChecks,
} from "./options.ts";
import { Latency, LatencyFront, LatencySchedule } from "./results.ts";

/** Throws, with the call that takes them, for options that ask about a particular execution. */
function refuseScheduling(): never {
  throw new UsageError(
    "latency() gives the minimum over all executions, and takes no period or method. For one execution, use " +
      "latencySchedule({ from, to, period }); for all periods, latencyFront({ from, to }).",
  );
}

/** The methods of a graph for latency. */
export abstract class LatencyMethods extends SemanticsMethods {
  /**
   * Finds the minimal latency (Ghamarian et al. 2007). The source is held until nothing else can fire, and then released
   * for one iteration. The latency is the time until the destination next completes an iteration, on unlimited
   * processors. Capacities and concurrency limits apply, and the graph need not be strongly connected.
   *
   * Exact, and linear in the firings between the two. It draws those, with the path that sets the latency.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 })
   *   .actor("a", { time: 2 })
   *   .actor("b", { time: 3 })
   *   .channel("a", "b", { produce: 2 });
   * console.assert(String(g.latency({ from: "a", to: "b" }).latency) === "8");
   * ```
   */
  latency(options: LatencyOptions): Latency {
    if (Object(options).period !== undefined || Object(options).method !== undefined) refuseScheduling();
    const given = check.options(options, "latency()", latencyChecks, endAliases);
    const { model } = this;
    const ends = endsOf(model, given, "latency");
    const { data, hold } = withBudget("Latency", given, (budget) => minimalLatency(model, ends, budget));
    let steps: readonly LatencyStep[] | undefined;
    const path = () => steps ??= hold && data.trace ? latencyPath(hold, data.trace) : [];
    const present = () => presentLatency(model, data, path);
    const explain = () => explainLatency(model, data, path());
    return new Latency({ data, present, explain, verify: () => verifyLatency(model, ends, data) }, path);
  }

  /**
   * Runs an SDF or CSDF graph by one scheme, and gives the worst latency and the period of that endless execution.
   *
   * - `"periodic"` releases the source once per `period`. No execution with that period has a lower latency.
   * - `"heuristic"` keeps `period` too, by `optimizeThroughputLatency` of Ghamarian et al. (2007).
   * - `"self-timed"` holds nothing back. It has the best period.
   * - `"unlimited-processors"` releases the source whenever all firings have ended. It has the minimal latency.
   * - `"four-phase"` does too, and runs only the needed firings until the destination completes.
   * - `"single-processor"` does that on one processor, where both its latency and its period are the least.
   * - `"random-order"` is the best of `tries` random orders on one processor.
   *
   * A period that the graph cannot keep is a finding: `feasible` is false, and the schedule has the best period.
   * Linear in the firings up to the periodic phase.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * const paced = g.latencySchedule({ from: "a", to: "b", period: 4 });
   * console.assert(String(paced.latency) === "5" && paced.feasible === true);
   * ```
   */
  latencySchedule(options: LatencyScheduleOptions): LatencySchedule {
    const given = check.options(options, "latencySchedule()", scheduleChecks, { ...endAliases, throughput: "period" });
    const { model } = this;
    const [ends, request] = [endsOf(model, given, "latencySchedule"), requestOf(given)];
    const { data, hold } = withBudget("Latency", given, (budget) => latencySchedule(model, ends, request, budget));
    const present = () => presentLatencySchedule(model, data, hold);
    return new LatencySchedule({ data, present, verify: () => verifyLatencySchedule(model, ends, data) }, model);
  }

  /**
   * Finds the least latency of an SDF or CSDF graph for every period that it can keep. A periodic source reaches it. The
   * curve is convex and piecewise linear, from the best period to the minimal latency.
   *
   * Exact, with two longest-path searches on the expanded graph per corner.
   *
   * @throws {LimitError} if the actors that depend on the source fire over 500,000 times per iteration.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * const front = g.latencyFront({ from: "a", to: "b" });
   * console.assert(String(front.latencyAt(3)) === "5" && front.latencyAt(2) === null);
   * ```
   */
  latencyFront(options: LatencyFrontOptions): LatencyFront {
    const checks = { ...latencyChecks, compare: check.list(scheduleChecks.method) };
    const given = check.options(options, "latencyFront()", checks, endAliases);
    const { model } = this;
    const ends = endsOf(model, given, "latencyFront");
    return withBudget("Latency front", given, (budget) => {
      const data = latencyFront(model, ends, budget);
      const compared = data.status === "live" ? [...new Set(given.compare)] : [];
      const schemes = compared.map((method) => latencySchedule(model, ends, { method }, budget).data);
      const verify = () => {
        verifyLatencyFront(model, ends, data);
        for (const scheme of schemes) verifyLatencySchedule(model, ends, scheme);
      };
      return new LatencyFront({ data, present: () => presentLatencyFront(model, data, schemes), verify });
    });
  }

  /**
   * The latency graph (Ghamarian et al. 2007): this one with an actor `src`, which gives the source an iteration per
   * firing, and `dst`, which fires per iteration of the destination. With `period`, an actor `tc` paces the destination,
   * on a cycle with the fewest tokens that cost no throughput.
   *
   * @throws {ModelError} if the graph is inconsistent, or deadlocks and has a `period`.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2 });
   * console.assert(String(g.latencyGraph({ from: "a", to: "b", period: 4 }).throughput().period) === "4");
   * ```
   */
  latencyGraph(options: LatencyGraphOptions): this {
    const given = check.options(options, "latencyGraph()", { ...latencyChecks, period: positiveRational }, endAliases);
    const { period } = given;
    const graph = latencyGraph(this.model, endsOf(this.model, given, "latencyGraph"), "latencyGraph()");
    const model = period ? withBudget("Latency", given, (budget) => constrained(graph, period, budget)) : graph.model;
    if (model) return this.derive(model);
    throw new ModelError(
      "latencyGraph(): the throughput constraint cannot be sized, since the graph deadlocks or a limit was reached. " +
        "throughput() says which.",
    );
  }
}
