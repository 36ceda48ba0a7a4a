/** Static orders and contention. */
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import { explainLiveness } from "../../view/explain/liveness.ts";
import type { Consistency } from "../consistency/result.ts";
import { schedulingEngine as engine } from "../engines.ts";
import type { LivenessOptions } from "../liveness/graph_methods.ts";
import { Liveness } from "../liveness/result.ts";
import { blockingOf, type BufferSemanticsOptions, semanticsChecks } from "../semantics/options.ts";
import { throughputChecks } from "../throughput/graph_methods.ts";
import type { SimulationOptions } from "../throughput/simulation.ts";
import type { ThroughputOptions } from "../throughput/throughput.ts";
import {
  type CompleteOptions,
  type ContentionOptions,
  priority,
  scheduleChecks,
  type ScheduleOptions,
} from "./options.ts";
import { Contention, MappingSimulation, MappingThroughput } from "./results.ts";
import { ScheduledGraphMethods } from "./scheduled_graph.ts";

/** The methods of a mapping for static orders and contention. */
export abstract class SchedulingMethods extends ScheduledGraphMethods {
  /**
   * Makes every decision that is still open, and keeps all others: processors by pipeline stages, load balancing and
   * HEFT, routes by load, and orders by list scheduling. This is a heuristic: the fastest of up to twelve designs wins.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 3 }).actor("b", { time: 2 }).channel("a", "b");
   * const design = mapping(g, platform("duo").processors(2).bus("bus", { latency: 1 })).complete();
   * console.assert(String(design.throughput().period) === "3");
   * ```
   */
  complete(options?: CompleteOptions): this {
    const where = "complete()";
    const given = check.options(options, where, {
      priority,
      memory: check.oneOf(["separate", "shared"]),
      ...budgetChecks,
    });
    const { model } = this;
    if (engine.isOnClusters(model)) {
      throw new ModelError(`${where} is for processors. On clusters, use packClusters().mapping.`);
    }
    return this.derive(
      withBudget("Completing the mapping", given, (budget) => engine.completeMapping(model, where, budget, given)),
    );
  }

  /** The consistency of the application. Orders cannot change it, since one with the wrong counts is an error. */
  consistency(options?: Record<string, never>): Consistency {
    return this.graph.consistency(options);
  }

  /** Decides whether the mapped application runs for ever, as a graph's `liveness()` does for `scheduledGraph()`. */
  liveness(options?: LivenessOptions & ScheduleOptions): Liveness {
    const given = check.options(options, "liveness()", {
      method: check.oneOf(engine.LIVENESS_METHODS),
      ...scheduleChecks,
      ...budgetChecks,
    });
    return withBudget("Liveness", given, (budget) => {
      const run = engine.running(this.model, "liveness()", given, budget);
      const [{ graph, scheduled }, proof] = [run, engine.liveness(run.graph, budget, given.method)];
      // Tokens on a channel that stands for an order are no remedy that a user could apply.
      const data = { ...proof, warnings: [...run.warnings, ...proof.warnings ?? []], ...scheduled && { remedy: null } };
      const links = proof.starvedCycle?.links.map(({ channel, needs, from, to }) => (
        { kind: needs === "space" ? "space" : "data", name: channel, from, to } as const
      ));
      return new Liveness({
        data,
        present: () =>
          scheduled && links
            ? engine.presentDeadlock(run, engine.waitsAlong(scheduled, links))
            : engine.presentLiveness({ ...graph, name: engine.subjectOf(run) }, data),
        explain: () => explainLiveness(graph, data),
        verify: () => void (engine.verifyLiveness(graph, proof), scheduled && engine.verifyEncoding(scheduled)),
      });
    });
  }

  /**
   * Finds the period of the mapped application: the time per iteration in the long run, when every processor, link and
   * bus follows its order, and each firing starts as soon as it can. Where an order is missing, the list scheduler
   * chooses one, and a warning says so. On clusters, it is the period of the graph with its buffers sized and split.
   *
   * Exact for those orders, at the cost of a graph's `throughput()`. An infeasible design is a finding, with its cycle.
   * Under the option `buffers`, a firing keeps its processor while it waits to read or to write.
   *
   * @throws {ModelError} if an actor has no place, a channel no route, or an order the wrong users or counts.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("mixer").actor("a", { time: 100 }).actor("b", { time: 300 })
   *   .channel("a", "b", { produce: 20, consume: 50 });
   * const duo = mapping(g, platform("duo").processors(2)).order("p0", "a^5").order("p1", "b^2");
   * console.assert(String(duo.throughput().period) === "600");
   * ```
   */
  throughput(options?: ThroughputOptions & ScheduleOptions & BufferSemanticsOptions): MappingThroughput {
    const where = "throughput()";
    const given = check.options(options, where, { ...throughputChecks, ...scheduleChecks, ...semanticsChecks });
    return withBudget("Throughput", given, (budget) => {
      const run = engine.running(this.model, where, given, budget);
      const translation = engine.translated(run, blockingOf(given, where), where);
      return new MappingThroughput(engine.mappedThroughput(run, given.method, budget, translation));
    });
  }

  /**
   * Executes the mapped application, as a graph's `simulate()` does. It draws a lane per processor, link and bus, where
   * idle time says what it waits for, above the addresses that tokens hold.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 3 }).actor("b").channel("a", "b", { name: "ab" });
   * const run = mapping(g, platform("duo").processors(2)).assign({ a: "p0", b: "p1" }).simulate({ iterations: 2 });
   * console.assert(run.idle[0].resource === "p1" && run.idle[0].name === "ab");
   * ```
   */
  simulate(options?: SimulationOptions & ScheduleOptions): MappingSimulation {
    const checks = { iterations: check.natural, until: nonNegativeRational, ...scheduleChecks, ...budgetChecks };
    const given = check.options(options, "simulate()", checks, { time: "until", duration: "until" });
    return withBudget("Simulation", given, (budget) => {
      const run = engine.running(this.model, "simulate()", given, budget);
      return new MappingSimulation(run, engine.simulateMapping(run, given, budget));
    });
  }

  /**
   * Finds what contention costs (Lattuada and Ferrandi 2015): the period under the processors' orders alone, and then
   * with the time of transfers, with links that carry one token at a time, and with buffers that share addresses.
   * Exact, at the cost of four calls of `throughput()`.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { tokenSize: 4 });
   * const chip = platform("duo").processors(2).bus("bus", { bandwidth: 1 });
   * console.assert(String(mapping(g, chip).assign({ a: "p0", b: "p1" }).contention().loss) === "3/4");
   * ```
   */
  contention(options?: ContentionOptions): Contention {
    const given = check.options(options, "contention()", { priority, ...budgetChecks });
    const { data, answers } = withBudget(
      "Contention",
      given,
      (budget) => engine.contention(this.model, given.priority, budget),
    );
    return new Contention({
      data,
      present: () => engine.presentContention(answers[answers.length - 1].run, data),
      verify: () => engine.verifyContention(data, answers),
    });
  }
}
