/** The resource-aware graph as users meet it. */
import { consistency, type RateConflict } from "../../analysis/consistency/consistency.ts";
import type { Net } from "../../analysis/resources/net.ts";
import type { Relaxation, ResourceThroughputData } from "../../analysis/resources/throughput.ts";
import * as check from "../../base/check.ts";
import { LimitError, UsageError } from "../../base/errors.ts";
import { withBudget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import { runsOf } from "../../model/order.ts";
import { anOrder, type OrderItem } from "../../model/order_syntax.ts";
import { resized, type ResourceModel } from "../../model/resources.ts";
import { explainResourceConsistency } from "../../view/explain/consistency.ts";
import { resourcesEngine as engine } from "../engines.ts";
import { ResourceBuilder } from "./builder.ts";
import {
  frontChecks,
  frontSettings,
  livenessChecks,
  type ResourceFrontOptions,
  type ResourceLivenessOptions,
  type ResourceSearchOptions,
  SEARCH_DEFAULTS,
  searchChecks,
} from "./options.ts";
import { ResourceConsistency, ResourceFront, ResourceLiveness, ResourceReplay, ResourceThroughput } from "./results.ts";

const MOST_REPLAYED = 1_000_000;

/** `undefined` if the channels are inconsistent. */
function netFor(model: ResourceModel, where: string): Net | undefined {
  const repetitions = engine.requireBalancedPools(model, where);
  return repetitions && engine.netOf(model, repetitions, where);
}

function conflictOf(model: ResourceModel, net: Net | undefined): RateConflict | null {
  return net ? null : consistency(model.graph).conflict;
}

function throughputResult(
  model: ResourceModel,
  net: Net | undefined,
  data: ResourceThroughputData,
  relaxation?: Relaxation,
) {
  return new ResourceThroughput({
    data: { ...data, conflict: conflictOf(model, net) },
    present: () => engine.presentResourceThroughput(model, net, data),
    verify: () => engine.verifyResourceThroughput(model, net, data, relaxation),
  });
}

/**
 * An immutable SDF graph whose actors share pools of resources (Yang, Geilen, Basten, Stuijk and Corporaal 2011).
 *
 * Actors compete for units, so the order of firings matters. Every question but `consistency()` throws a `ModelError`
 * if a pool is unbalanced.
 */
export class ResourceGraph extends ResourceBuilder {
  /**
   * Finds the least firings per actor that restore every channel and every pool. Exact. A pool that passes units
   * between two unconnected parts ties their rates, as a channel would.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const leaky = graph().actor("a").actor("b").channel("a", "b").pool("m", { claim: { a: 2 }, release: { b: 1 } });
   * console.assert(leaky.consistency().unbalanced?.pool === "m");
   * ```
   */
  consistency(options?: Record<string, never>): ResourceConsistency {
    check.options(options, "consistency()", {});
    const { model } = this;
    const data = engine.resourceConsistency(model, "consistency()");
    return new ResourceConsistency({
      data,
      present: () => engine.presentResourceConsistency(model, data),
      verify: () => engine.verifyResourceConsistency(model, data),
      explain: () => explainResourceConsistency(model.graph, data),
    });
  }

  /**
   * Looks for an order of firings that goes on for ever, by backtracking over the actors that keep units. A verdict is
   * exact; the work can be exponential, and `live` is `null` if a limit comes first.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph().actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.sharedBuffer("memory", { capacity: 3 }).liveness().live === false);
   * ```
   */
  liveness(options?: ResourceLivenessOptions): ResourceLiveness {
    const settings = { ...SEARCH_DEFAULTS, ...check.options(options, "liveness()", livenessChecks) };
    const { model } = this;
    const net = netFor(model, "liveness()");
    const data = withBudget(
      "Order of firings",
      settings,
      (budget) => engine.resourceLiveness(net, settings.stateLimit, budget),
    );
    return new ResourceLiveness({
      data: { ...data, conflict: conflictOf(model, net) },
      present: () => engine.presentResourceLiveness(model, data),
      verify: () => engine.verifyResourceLiveness(model, net, data),
    });
  }

  /**
   * Searches the orders of firings for the shortest period at the present capacities (Yang et al. 2011). The period is
   * that of a schedule, and so an upper bound; it is `"exact"` where it meets `lowerBound`. The work is exponential in
   * the firings of an iteration, and `stateLimit` bounds it.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph().actor("a", { time: 1 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(String(g.pool("processors", { capacity: 2, hold: 1 }).throughput().period) === "2");
   * ```
   */
  throughput(options?: ResourceSearchOptions): ResourceThroughput {
    const settings = { ...SEARCH_DEFAULTS, ...check.options(options, "throughput()", searchChecks) };
    const { model } = this;
    const net = netFor(model, "throughput()");
    const found = withBudget(
      "Period with pools",
      settings,
      (budget) => engine.resourceThroughput(net, settings, budget),
    );
    return throughputResult(model, net, found.data, found.relaxation);
  }

  /**
   * Dimensions the pools: searches a grid of capacities as `throughput()` does, and keeps the Pareto points of the
   * period and all capacities (Yang et al. 2011). A pool's own capacity is by default the largest that is tried. Every
   * point has a schedule, but better points may exist. The grid grows exponentially with the number of pools.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 1 }).actor("b", { time: 3 }).channel("a", "b");
   * const { points } = g.sharedBuffer("memory").pool("processors", { hold: 1 }).front();
   * console.assert(points.map(({ period }) => period).join() === "4,3");
   * ```
   */
  front(options?: ResourceFrontOptions): ResourceFront {
    const where = "front()";
    const checked = check.options(options, where, frontChecks);
    const { model } = this;
    const repetitions = engine.requireBalancedPools(model, where);
    const settings = frontSettings(model, repetitions, checked);
    const found = withBudget(
      "Resource front",
      checked,
      (budget) => engine.resourceFront(model, repetitions, settings, where, budget),
    );
    const { data, solutions, top } = found;
    const parts = {
      data,
      present: () => engine.presentResourceFront(model, data),
      verify: () => engine.verifyResourceFront(model, found),
    };
    return new ResourceFront(parts, (index) => {
      const net = engine.netOf(resized(model, solutions[index].usage), repetitions!, where);
      const relaxation = withBudget("Lower bound", checked, (budget) => engine.relax(net, budget, top?.relaxation));
      const described = engine.describeSolution(net, solutions[index], engine.lowerBoundOf(net, relaxation));
      const effort = { complete: data.complete, states: data.states, exhaustive: described.guarantee === "exact" };
      return throughputResult(net.model, net, { ...described, ...effort }, relaxation);
    });
  }

  /**
   * Fires actors in the given order, once, each as early as it can and on units that are as new as possible. It gives
   * the max-plus state afterwards, and the truncated-search bound on the period (Yang et al. 2011). Exact.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph().actor("a", { time: 1 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(String(g.pool("cpu", { capacity: 1, hold: 1 }).replay("(a b)^2").bound?.period) === "4");
   * ```
   */
  replay(order: string | readonly OrderItem[]): ResourceReplay {
    const where = "replay()";
    const { prefix, loop } = anOrder(order, `${where}: the order`);
    if (prefix.length > 0) {
      throw new UsageError(`${where}: the order runs once. Write a count such as ^3 in place of *.`);
    }
    const { model } = this;
    const [runs, find] = [runsOf(loop, where), actorFinder(model.graph, where)];
    if (sum(runs.map(({ count }) => count)) > MOST_REPLAYED) {
      throw new LimitError(`${where}: the order has over ${MOST_REPLAYED} firings. Give a shorter one.`);
    }
    engine.requireIteration(model.graph, where);
    const net = netFor(model, where)!;
    const data = engine.replay(net, runs.flatMap(({ name, count }) => new Array<number>(count).fill(find(name))));
    return new ResourceReplay({
      data,
      present: () => engine.presentReplay(net, data),
      verify: () => engine.verifyReplay(net, data),
    });
  }
}
