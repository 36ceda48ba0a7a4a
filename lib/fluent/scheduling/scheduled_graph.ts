/** The methods that turn a mapping into a graph, and size its buffers. */
import type { FrontData } from "../../analysis/buffers/front.ts";
import type { Running } from "../../analysis/scheduling/running.ts";
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { nameIn } from "../../base/names.ts";
import { type Budget, withBudget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { explainFront, explainMinimalBuffers } from "../../view/explain/buffers.ts";
import {
  type BufferFrontOptions,
  frontChecks,
  type MinimalBuffersOptions,
  minimalChecks,
  sizingAliases,
} from "../buffers/options.ts";
import { BufferFront, MinimalBuffers } from "../buffers/result.ts";
import { schedulingEngine as engine } from "../engines.ts";
import type { ByName, TimesOptions } from "../graph/builder.ts";
import { Graph } from "../graph/graph.ts";
import { blockingOf, type BufferSemanticsOptions, semanticsChecks } from "../semantics/options.ts";
import { DecisionMethods } from "./decisions.ts";
import { scheduleChecks, type ScheduledGraphOptions, type ScheduleOptions } from "./options.ts";
import { DecisionStates } from "./results.ts";

function asGraph(model: GraphModel, { iterations, warnings }: Running): Graph {
  const span =
    `One iteration of this graph is ${iterations} of the application, so its period is ${iterations} times as long.`;
  return new Graph(model, iterations > 1n ? [...warnings, span] : [...warnings]);
}

/** The graph in which the named actors that have one time for all types have it on each type of the platform. */
function timedOnAll({ graph, platform }: MappingModel, names: unknown, type: string): Graph {
  const types = new Set(partsOf(platform, "processor").flatMap(({ type }) => type ?? []));
  nameIn(types, type, "processor type", "withTimes()");
  const named = check.byName((time) => time)(names, "withTimes(): times");
  const plain = graph.actors.filter(({ name, times }) => named.has(name) && !times);
  const usual = new Map(plain.map(({ name, time }) => [name, time.length === 1 ? time[0] : time]));
  return [...types].reduce((timed, type) => timed.withTimes(usual, { type }), new Graph(graph));
}

/** The graph whose buffers are sized, and what to add to the answer. Addresses depend on capacities, and are left out. */
function sizing(
  mapping: MappingModel,
  where: string,
  settings: ScheduleOptions & check.Checked<typeof semanticsChecks>,
  budget: Budget,
) {
  if (engine.isOnClusters(mapping)) {
    throw new ModelError(`${where}: clusters follow no orders. Size the buffers of the graph, or use clusterMemory().`);
  }
  const storage = new Map([...mapping.storage].map(([name, { memory }]) => [name, { memory }]));
  const { run, translation, ready } = engine.unlessOverdue(mapping, budget, () => {
    const run = engine.running({ ...mapping, storage }, where, settings, budget);
    return { run, translation: engine.translated(run, blockingOf(settings, where), where), ready: true };
  }, (run) => ({ run, translation: undefined, ready: false }));
  const placed = [...mapping.storage.values()].some(({ address }) => address !== undefined);
  const ignored = placed ? ["The buffers' addresses are ignored, as they depend on the capacities."] : [];
  return {
    ready,
    model: {
      ...engine.perIteration({ ...run, graph: translation?.inner.model ?? run.graph }),
      name: engine.subjectOf(run),
    },
    label: <Data extends FrontData>(data: Data): Data => ({
      ...data,
      semantics: `static orders; ${(translation?.labels ?? data).semantics}`,
      warnings: [...run.warnings, ...ignored, ...data.warnings ?? []],
    }),
    replay: () => run.scheduled && engine.verifyEncoding(run.scheduled),
  };
}

/** The methods of a mapping that make its scheduled graph, and size its buffers. */
export abstract class ScheduledGraphMethods extends DecisionMethods {
  /** The same mapping of the graph with these capacities, such as those of a point of `bufferFront()`. */
  withCapacities(capacities: ByName<number>): this {
    return this.derive({ ...this.model, graph: this.graph.withCapacities(capacities).model });
  }

  /** The same mapping of the graph with these initial tokens. */
  withTokens(tokens: ByName<number>): this {
    return this.derive({ ...this.model, graph: this.graph.withTokens(tokens).model });
  }

  /**
   * The same mapping of the graph with these execution times, on every type of processor or on `type` alone. Its places
   * and orders stay.
   *
   * @throws {ModelError} if the platform has no processor of that type.
   */
  withTimes(times: Parameters<Graph["withTimes"]>[0], options?: TimesOptions): this {
    const { type } = check.options(options, "withTimes()", { type: check.name });
    const graph = type === undefined ? this.graph : timedOnAll(this.model, times, type);
    return this.derive({ ...this.model, graph: graph.withTimes(times, { type }).model });
  }

  /**
   * The graph whose self-timed execution is that of the mapping, so that any analysis of graphs applies to it. All that
   * is added has a `role`, and counts as no buffer. If orders span several iterations, so does an iteration of this
   * graph, and its `warnings` say so.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 3 });
   * const solo = mapping(g, platform("solo").processors(1)).order("p0", "a b^3");
   * console.assert(solo.scheduledGraph({ method: "hsdf" }).actors.length === 4);
   * ```
   */
  scheduledGraph(options?: ScheduledGraphOptions): Graph {
    const where = "scheduledGraph()";
    const { method = "direct", ...settings } = check.options(options, where, {
      method: check.oneOf(engine.ORDER_ENCODINGS),
      ...scheduleChecks,
    });
    if (method === "direct" && engine.isOnClusters(this.model)) {
      const run = withBudget("Sizing buffers", {}, (budget) => engine.running(this.model, where, settings, budget));
      return asGraph(run.graph, run);
    }
    const ordered = engine.orderDesign(engine.designOf(this.model, where), settings.priority);
    const scheduled = method === "decision-states"
      ? engine.encodeDecisions(ordered, settings).scheduled
      : engine.encode(ordered, settings);
    return asGraph(
      method === "hsdf" ? engine.hsdfBaseline(scheduled) : engine.withoutBypassed(scheduled),
      engine.runningOf(scheduled, settings),
    );
  }

  /**
   * Finds where an order needs enforcing, because another actor of its processor could fire instead, and builds the
   * graph that enforces it there (Damavandpeyma et al. 2012). Exact; it walks through all firings once per order.
   *
   * @throws {ModelError} if the orders deadlock or have a prefix, or the graph has initial phases or thresholds.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * const { states } = mapping(g, platform("solo").processors(1)).order("p0", "a^3 b^2").decisionStates();
   * console.assert(states[0].position === 3 && states[0].rivals[0] === "b");
   * ```
   */
  decisionStates(options?: ScheduleOptions): DecisionStates {
    const where = "decisionStates()";
    const settings = check.options(options, where, scheduleChecks);
    const { scheduled, decisions } = engine.encodeDecisions(
      engine.orderDesign(engine.designOf(this.model, where), settings.priority),
      settings,
    );
    const run = engine.runningOf(scheduled, settings);
    const data = engine.describeDecisions(run, decisions);
    const parts = {
      data,
      present: () => engine.presentDecisions(run, data),
      verify: () => engine.verifyDecisions(scheduled),
    };
    return new DecisionStates(parts, asGraph(engine.withoutBypassed(scheduled), run));
  }

  /**
   * Finds every Pareto point of buffer size against period under the mapping's orders, as a graph's `bufferFront()`
   * does. Only the application's channels count. One that crosses a link has one capacity from end to end.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b");
   * const solo = mapping(g, platform("solo").processors(1)).order("p0", "a^4 b^4");
   * console.assert(solo.bufferFront().points[0].size === 4);
   * ```
   */
  bufferFront(options?: BufferFrontOptions & ScheduleOptions & BufferSemanticsOptions): BufferFront {
    const where = "bufferFront()";
    const given = check.options(
      options,
      where,
      { ...frontChecks, ...scheduleChecks, ...semanticsChecks },
      sizingAliases,
    );
    const { model, data, replay } = withBudget(`Buffer front of ${this.model.graph.name}`, given, (budget) => {
      const { ready, model, label, replay } = sizing(this.model, where, given, budget);
      const found = ready ? engine.bufferFront(model, given, budget) : engine.unknownFrontData(given);
      return { model, data: label(found), replay };
    });
    const verify = () => void (engine.verifyFront(model, given, data), replay());
    const explain = () => explainFront(model, data);
    return new BufferFront({ data, explain, present: () => engine.presentBufferFront(model, data), verify });
  }

  /** Finds the smallest buffers that reach `period`, by default the best one, under the mapping's orders. */
  minimalBuffers(options?: MinimalBuffersOptions & ScheduleOptions & BufferSemanticsOptions): MinimalBuffers {
    const where = "minimalBuffers()";
    const given = check.options(
      options,
      where,
      { ...minimalChecks, ...scheduleChecks, ...semanticsChecks },
      sizingAliases,
    );
    const { model, data, replay } = withBudget(`Minimal buffers of ${this.model.graph.name}`, given, (budget) => {
      const { ready, model, label, replay } = sizing(this.model, where, given, budget);
      const found = ready
        ? engine.minimalBuffers(model, given, budget)
        : engine.asMinimalBuffers(engine.unknownFrontData(given), given.period);
      return { model, data: label(found), replay };
    });
    const verify = () => void (engine.verifyMinimalBuffers(model, given, data), replay());
    const explain = () => explainMinimalBuffers(model, data);
    return new MinimalBuffers({ data, explain, present: () => engine.presentMinimalBuffers(model, data), verify });
  }
}
