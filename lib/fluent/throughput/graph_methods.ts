/** Throughput, self-timed execution and periodic schedules. */
import { periodicSchedule } from "../../analysis/periodic/periodic.ts";
import { blockingExecution } from "../../analysis/semantics/execution.ts";
import { blockingThroughput } from "../../analysis/semantics/questions.ts";
import { simulate } from "../../analysis/simulation/simulate.ts";
import { throughput, THROUGHPUT_METHODS } from "../../analysis/throughput/throughput.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import { LivenessMethods } from "../liveness/graph_methods.ts";
import { type BufferSemanticsOptions, semanticsChecks, translationOf } from "../semantics/options.ts";
import { BlockingSimulation, BlockingThroughput } from "../semantics/results.ts";
import { PeriodicSchedule, type PeriodicScheduleOptions } from "./periodic.ts";
import { Simulation, type SimulationOptions } from "./simulation.ts";
import { Throughput, type ThroughputOptions } from "./throughput.ts";

/** The checks of {@link ThroughputOptions}. */
export const throughputChecks = { method: check.oneOf(THROUGHPUT_METHODS), ...budgetChecks };

const periodicity: check.Check<number | Map<string, number>> = (value, where) =>
  typeof value === "object" ? check.byName(check.positive)(value, where) : check.positive(value, where);

/** The methods of a graph for throughput, self-timed execution and periodic schedules. */
export abstract class ThroughputMethods extends LivenessMethods {
  /**
   * Finds the period: the time per iteration in the long run, when every firing starts as soon as it can on unlimited
   * processors. It is the largest over all strongly connected parts. Capacities and concurrency limits apply,
   * and `buffers` says when a firing needs and frees space.
   *
   * Exact, by K-Iter (Bodin et al. 2016), by the cycle ratio of the expansion, or by the state space (Ghamarian et al.
   * 2006). The worst case grows with the firings of an iteration; if a limit comes first, the result holds both bounds.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("mixer", { concurrency: 1 })
   *   .actor("a", { time: 100 })
   *   .actor("b", { time: 300 })
   *   .channel("a", "b", { produce: 20, consume: 50 });
   * console.assert(String(g.throughput().period) === "600");
   * ```
   */
  throughput(options?: ThroughputOptions & BufferSemanticsOptions): Throughput {
    const given = check.options(options, "throughput()", { ...throughputChecks, ...semanticsChecks });
    const { model } = this;
    const translation = translationOf(model, given, "throughput()");
    return withBudget(
      "Throughput",
      given,
      (budget) =>
        translation
          ? new BlockingThroughput(model, blockingThroughput(translation, given, budget))
          : new Throughput(model, throughput(model, given, budget)),
    );
  }

  /**
   * Executes the graph self-timed from time 0, which gives its as-soon-as-possible schedule: a transient, and then a
   * periodic phase. It draws a Gantt chart above the occupancy of the channels.
   *
   * Every actor runs the same number of iterations, so a source that nothing holds back does not run without end.
   * Exact, and linear in the number of firings.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(String(g.simulate({ iterations: 2 }).makespan) === "8");
   * ```
   */
  simulate(options?: SimulationOptions & { readonly buffers?: "claim-at-start" }): Simulation;
  /** Executes the graph with actors that block on their buffers. The chart shows their read and write stalls too. */
  simulate(
    options: SimulationOptions & BufferSemanticsOptions & { readonly buffers: "stall-at-finish" | "token-by-token" },
  ): BlockingSimulation;
  /** Executes the graph under any buffer semantics. */
  simulate(options?: SimulationOptions & BufferSemanticsOptions): Simulation;
  simulate(options?: SimulationOptions & BufferSemanticsOptions): Simulation {
    const checks = { iterations: check.natural, until: nonNegativeRational, ...semanticsChecks, ...budgetChecks };
    const given = check.options(options, "simulate()", checks, { time: "until", duration: "until", horizon: "until" });
    const { model } = this;
    const translation = translationOf(model, given, "simulate()");
    return withBudget(
      "Simulation",
      given,
      (budget) =>
        translation
          ? new BlockingSimulation(blockingExecution(translation, given, budget))
          : new Simulation(model, simulate(model, given, budget)),
    );
  }

  /**
   * Finds the schedule with the least period in which each actor repeats the starts of `k` cycles of phases at a fixed
   * interval (Benabid-Najjar et al. 2012; Bodin et al. 2012, 2013 and 2016). Its period is never below that of
   * `throughput()`, and equals it for `k: consistency().cycles`. A live graph may have none for smaller `k`.
   *
   * Initial phases, and the firings that they wait for, run self-timed before it. Exact; polynomial in the sum of `k`.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 })
   *   .actor("a", { time: 2 })
   *   .actor("b", { time: 1 })
   *   .channel("a", "b", { produce: 2, capacity: 2 });
   * console.assert(String(g.periodicSchedule().period) === "6");
   * console.assert(String(g.periodicSchedule({ k: { b: 2 } }).period) === "4");
   * ```
   */
  periodicSchedule(options?: PeriodicScheduleOptions): PeriodicSchedule {
    const { k = 1, ...limits } = check.options(options, "periodicSchedule()", { k: periodicity, ...budgetChecks });
    const { model } = this;
    const blocks = model.actors.map(() => typeof k === "number" ? k : 1);
    if (typeof k !== "number") {
      const find = actorFinder(model, "periodicSchedule(): k");
      k.forEach((cycles, name) => blocks[find(name)] = cycles);
    }
    const data = withBudget("Periodic schedule", limits, (budget) => periodicSchedule(model, blocks, budget));
    return new PeriodicSchedule(model, data);
  }
}
