/** Static orders and contention. */
import type { LatencyStep } from "../../analysis/latency/path.ts";
import type { LivenessData } from "../../analysis/liveness/liveness.ts";
import type { MappedLatency } from "../../analysis/scheduling/latency.ts";
import type { Running } from "../../analysis/scheduling/running.ts";
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { Budget, budgetChecks, withBudget } from "../../math/budget.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import { explainLatency } from "../../view/explain/latency.ts";
import { explainLiveness } from "../../view/explain/liveness.ts";
import { presentLatency } from "../../view/present/latency.ts";
import type { Presentation } from "../../view/presentation.ts";
import type { Consistency } from "../consistency/result.ts";
import { schedulingEngine as engine } from "../engines.ts";
import { endAliases, endsOf, latencyChecks, type LatencyOptions } from "../latency/options.ts";
import { Latency } from "../latency/results.ts";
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

/** A deadlock on processors is shown as what waits for what. */
function presentVerdict(run: Running, data: LivenessData): Presentation {
  const links = data.starvedCycle?.links.map(({ channel, needs, from, to }) => (
    { kind: needs === "space" ? "space" : "data", name: channel, from, to } as const
  ));
  return run.scheduled && links
    ? engine.presentDeadlock(run, engine.waitsAlong(run.scheduled, links))
    : engine.presentLiveness({ ...run.graph, name: engine.subjectOf(run) }, data);
}

function latencyResult(answer: MappedLatency): Latency {
  const { run, data: found } = answer;
  const obstacle = found.obstacle && { ...found.obstacle, ...run.scheduled && { remedy: null } };
  const [data, subject] = [{ ...found, obstacle }, { ...answer.subject, name: engine.subjectOf(run) }];
  let steps: readonly LatencyStep[] | undefined;
  const path = () => steps ??= engine.mappedPath(answer);
  const present = (): Presentation => {
    const lanes = data.latency ? { ...subject, actors: engine.workingActors(run) } : subject;
    if (!obstacle) return presentLatency(lanes, data, path);
    const shown = presentVerdict(run, obstacle);
    return { ...shown, finding: `There is no latency from ${data.from} to ${data.to}, since ${shown.finding}` };
  };
  const verify = () => engine.verifyMappedLatency(answer, Budget.unlimited());
  return new Latency({ data, present, verify, explain: () => explainLatency(subject, data, path()) }, path);
}

const LEFT_OPEN = "The budget ended during complete(), which left the orders open. " +
  "Call it again with a higher timeLimit, or memoryLimit if there was time left.";

/** The methods of a mapping for static orders and contention. */
export abstract class SchedulingMethods extends ScheduledGraphMethods {
  /**
   * Makes every decision that is still open, and keeps all others: processors by pipeline stages, load balancing and
   * HEFT, routes by load, and orders by list scheduling. This is a heuristic: the fastest of up to twelve designs wins.
   * If the budget ends before a large design has its first orders, they stay open, and `warnings` says so.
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
    const task = "Completing the mapping";
    const done = withBudget(task, given, (budget) => engine.completeMapping(model, where, budget, given));
    const others = this.warnings.filter((warning) => warning !== LEFT_OPEN);
    return this.derive(done.model, done.isLate ? [...others, LEFT_OPEN] : others);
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
      const { run, proof } = engine.unlessOverdue(this.model, budget, () => {
        const run = engine.running(this.model, "liveness()", given, budget);
        return { run, proof: engine.liveness(run.graph, budget, given.method) };
      }, (run) => ({ run, proof: engine.UNKNOWN_LIVENESS }));
      const { graph, scheduled } = run;
      // Tokens on a channel that stands for an order are no remedy that a user could apply.
      const data = { ...proof, warnings: [...run.warnings, ...proof.warnings ?? []], ...scheduled && { remedy: null } };
      return new Liveness({
        data,
        present: () => presentVerdict(run, data),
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
    const answer = withBudget("Throughput", given, (budget) =>
      engine.unlessOverdue(this.model, budget, () => {
        const run = engine.running(this.model, where, given, budget);
        const translation = engine.translated(run, blockingOf(given, where), where);
        return engine.mappedThroughput(run, given.method, budget, translation);
      }, (run) => engine.unknownMappedThroughput(run, given.method)));
    return new MappingThroughput(answer);
  }

  /**
   * Finds the minimal latency from an iteration of one actor to the corresponding iteration of another, as a graph's
   * `latency()` does, but with the processors' times, the transfers and the orders. If the orders span several
   * iterations, it is the longest among those. Later inputs that an order needs first are taken to be there.
   *
   * Exact for those orders, and linear in the firings between the two, per iteration that the orders span. It leaves
   * out waiting behind earlier inputs: `simulate()` shows that, and `timing()` bounds it.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "../../../mod.ts";
   * const g = graph("pair").actor("a", { time: 3 }).actor("b", { time: 2 }).channel("a", "b");
   * const design = mapping(g, platform("duo").processors(2).bus("bus", { latency: 1 })).assign({ a: "p0", b: "p1" });
   * console.assert(String(design.latency({ from: "a", to: "b" }).latency) === "6");
   * ```
   */
  latency(options: LatencyOptions & ScheduleOptions): Latency {
    const given = check.options(options, "latency()", { ...latencyChecks, ...scheduleChecks }, endAliases);
    const { graph } = this.model;
    const { from, to } = endsOf(graph, given, "latency");
    const names = { from: graph.actors[from].name, to: graph.actors[to].name };
    return withBudget("Latency", given, (budget) => {
      const ask = () => engine.mappedLatency(engine.running(this.model, "latency()", given, budget), names, budget);
      return latencyResult(engine.unlessOverdue(this.model, budget, ask, (run) => engine.unknownLatency(run, names)));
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
    return withBudget("Simulation", given, (budget) =>
      engine.unlessOverdue(this.model, budget, () => {
        const run = engine.running(this.model, "simulate()", given, budget);
        return new MappingSimulation(run, engine.simulateMapping(run, given, budget));
      }, (run) => new MappingSimulation(run, engine.unknownSimulation(run))));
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
