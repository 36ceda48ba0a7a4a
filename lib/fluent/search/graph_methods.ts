/** Parallelism between actors, and what more processors gain. */
import * as check from "../../base/check.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import { BufferMethods } from "../buffers/graph_methods.ts";
import { searchEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import {
  optimalChecks,
  parallelismChecks,
  type ParallelismOptions,
  type ProcessorFrontOptions,
  type ProcessorsNeededOptions,
} from "./options.ts";
import { Parallelism } from "./parallelism.ts";
import { ProcessorFront, ProcessorsNeeded } from "./processors.ts";

/** The methods of a graph for parallelism between actors, and for what more processors gain. */
export abstract class ParallelismMethods extends BufferMethods {
  /**
   * Finds the parallelism graph of Tang et al. (2017): the time for which each two actors run side by side in one
   * periodic phase of the self-timed execution. No actor overlaps itself, and channels without a capacity get one that
   * keeps the period; the weights depend on that choice, `sizing`.
   *
   * Exact, in time linear in the firings up to the end of that phase, times the actors that run at once.
   *
   * @throws {LimitError} for over 2000 actors.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(g.parallelism().overlap("a", "b").eq(2));
   * ```
   */
  parallelism(this: Graph, options?: ParallelismOptions): Parallelism {
    const { sizing = "iterations", ...limits } = check.options(options, "parallelism()", parallelismChecks);
    const data = withBudget(
      "Parallelism",
      limits,
      (budget) => engine.parallelism(this.model, sizing, "parallelism()", budget),
    );
    return new Parallelism(data, this.derive(data.executed));
  }

  /**
   * Finds the shortest period on 1, 2, 3 and more equal processors, until more would not help (Ahmad et al. 2014). Each
   * point is an `optimalSchedule()`, with its assumptions and guarantee; the time limit is for all together.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("trio", { concurrency: 1 })
   *   .actor("a", { time: 2 }).actor("b", { time: 2 }).actor("c", { time: 2 });
   * console.assert(g.processorFront().points.map(({ period }) => String(period)).join() === "6,3,2");
   * ```
   */
  processorFront(options?: ProcessorFrontOptions): ProcessorFront {
    const checks = { maxProcessors: check.whole(1, 4096), ...optimalChecks };
    const { maxProcessors = 16, ...given } = check.options(options, "processorFront()", checks, {
      processors: "maxProcessors",
    });
    const { model } = this;
    return new ProcessorFront(
      model,
      withBudget("Processor front", given, (budget) => engine.processorFront(model, maxProcessors, given, budget)),
    );
  }

  /**
   * Finds the fewest equal processors on which some schedule reaches `period`, by default the self-timed one. That is
   * often fewer than the self-timed execution itself occupies (Ahmad et al. 2014), which the result gives too.
   *
   * Exact, by the search of `optimalSchedule()`. If a limit comes first, the result has a range.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("trio", { concurrency: 1 })
   *   .actor("a", { time: 4 }).actor("b", { time: 2 }).actor("c", { time: 2 });
   * console.assert(g.processorsNeeded().processors === 2 && g.processorsNeeded({ period: 8 }).processors === 1);
   * ```
   */
  processorsNeeded(options?: ProcessorsNeededOptions): ProcessorsNeeded {
    const checks = { period: nonNegativeRational, ...budgetChecks };
    const given = check.options(options, "processorsNeeded()", checks, { throughput: "period" });
    const { model } = this;
    return new ProcessorsNeeded(
      model,
      withBudget("Processors needed", given, (budget) => engine.processorsNeeded(model, given.period, budget)),
    );
  }
}
