/** Slack and the merging of firings. */
import { MERGE_METHODS } from "../../analysis/merging/choices.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { nonNegativeRational, positiveRational } from "../../math/rational.ts";
import { mergingEngine as engine } from "../engines.ts";
import { LatencyMethods } from "../latency/graph_methods.ts";
import type { MergeOptions, MergeSweepOptions, PeriodicTasksOptions, SlackOptions } from "./options.ts";
import { FiringMerge, MergeSweep, PeriodicTasks, Slack } from "./results.ts";

const latencyCheck = { latency: nonNegativeRational };
const searchChecks = { ...latencyCheck, method: check.oneOf(MERGE_METHODS), ...budgetChecks };
const aliases = { throughput: "period", deadline: "latency" } as const;

/** The methods of a graph for slack and the merging of firings. */
export abstract class MergingMethods extends LatencyMethods {
  /**
   * Finds the earliest start, the latest finish and the slack of every firing of an iteration, and the critical path
   * (Ali et al. 2017). Only channels of the expansion that hold no token count.
   *
   * For SDF and CSDF. Exact, and linear in the size of the expansion.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(String(g.slack({ latency: 8 }).firings[0].slack) === "3");
   * ```
   */
  slack(options?: SlackOptions): Slack {
    const { latency } = check.options(options, "slack()", latencyCheck, { deadline: "latency" });
    const { model } = this;
    const data = engine.slack(model, latency);
    return new Slack({
      data,
      present: () => engine.presentSlack(model, data),
      verify: () => engine.verifySlack(model, data),
    });
  }

  /**
   * Merges firings of the same actor into clusters, for a small homogeneous graph that is live and meets a period and a
   * latency (Ali et al. 2017). The latency bounds its critical path. The period bounds its cycles and each cluster.
   * The reduced graph is measured anew against both.
   *
   * For SDF and CSDF. The heuristics try each pair of an actor's firings, or only neighbours if it cannot overlap
   * itself. `"exhaustive"` is exact and exponential. With `clusters`, it says whether that merge is safe and valid.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 6 });
   * console.assert(g.mergeFirings({ period: 3, latency: 4 }).after?.nodes === 3);
   * ```
   */
  mergeFirings(options?: MergeOptions): FiringMerge<this> {
    const checks = { period: nonNegativeRational, clusters: check.list(check.list(check.name)), ...searchChecks };
    const given = check.options(options, "mergeFirings()", checks, aliases);
    const { period = null, latency = null, method, clusters } = given;
    if (method && clusters) {
      throw new UsageError(
        "mergeFirings(): clusters are judged as they are, and need no method. Give only one of them.",
      );
    }
    const [{ model }, way] = [this, clusters ?? method ?? "slack"];
    const merged = withBudget(
      "Merging",
      given,
      (budget) => engine.mergeFirings(model, { period, latency }, way, budget),
    );
    return new FiringMerge(
      {
        data: merged.data,
        present: () => engine.presentMerge(model, merged),
        verify: () => engine.verifyMerge(model, merged),
      },
      merged.reduced ? this.derive(merged.reduced) : null,
    );
  }

  /**
   * Runs {@link MergingMethods.mergeFirings} at equal steps of throughput, from that of the smallest live buffers to the
   * best, for unbounded and for minimal buffers (Ali et al. 2017). The graph's own capacities are replaced.
   *
   * Each point is as good as its `method`, and costs a merge and at most one call of `minimalBuffers()`.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a").actor("b").channel("a", "b", { produce: 6 });
   * console.assert(g.mergeSweep({ steps: 2, sizing: ["unbounded"] }).points.length === 3);
   * ```
   */
  mergeSweep(options?: MergeSweepOptions): MergeSweep {
    const checks = {
      steps: check.whole(1, 1000),
      sizing: check.list(check.oneOf(engine.SWEEP_BUFFERS), 1),
      ...searchChecks,
    };
    const given = check.options(options, "mergeSweep()", checks, { deadline: "latency", buffers: "sizing" });
    const { model } = this;
    const { data, evidence } = withBudget("Merge sweep", given, (budget) => engine.mergeSweep(model, given, budget));
    return new MergeSweep({
      data,
      present: () => engine.presentSweep(model, data),
      verify: () => engine.verifySweep(data, evidence),
    });
  }

  /**
   * Gives every firing of an iteration an offset and a deadline, as a task with the given period. Under any scheduler
   * that meets the deadlines, every job finds its tokens at its release, and each iteration ends within the latency.
   * Slack is shared in proportion to execution time. Ask a merged graph for fewer tasks.
   *
   * For SDF and CSDF. The method is this library's own, and finds tasks whenever there are any, with a few longest-path
   * searches on the expansion. It does not check that the tasks fit a platform.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * const [a, b] = g.periodicTasks({ period: 8, latency: 10 }).tasks;
   * console.assert(a.deadline.eq(4) && b.offset.eq(4) && b.deadline.eq(6));
   * ```
   */
  periodicTasks(options: PeriodicTasksOptions): PeriodicTasks {
    const given = check.options(options, "periodicTasks()", { period: positiveRational, ...latencyCheck }, aliases);
    const period = check.required(given.period, "periodicTasks(): period", "periodicTasks({ period: 10 })");
    const { model } = this;
    const data = engine.periodicTasks(model, period, given.latency);
    return new PeriodicTasks({
      data,
      present: () => engine.presentTasks(model, data),
      verify: () => engine.verifyTasks(model, data),
    });
  }
}
