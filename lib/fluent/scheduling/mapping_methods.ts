/** Static orders and contention. */
import { completeMapping } from "../../analysis/scheduling/complete.ts";
import { PRIORITIES, type Priority } from "../../analysis/scheduling/list_orders.ts";
import { scheduled } from "../../analysis/scheduling/scheduled.ts";
import { throughput } from "../../analysis/throughput/throughput.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { toTime } from "../../model/time.ts";
import { throughputChecks } from "../throughput/graph_methods.ts";
import { Throughput, type ThroughputOptions } from "../throughput/throughput.ts";
import { DecisionMethods } from "./decisions.ts";

/** The methods of a mapping for static orders and contention. */
export abstract class SchedulingMethods extends DecisionMethods {
  /** Makes every decision that is still open, by heuristics. */
  complete(options?: BudgetOptions & { readonly priority?: Priority }): this {
    const given = check.options(options, "complete()", { priority: check.oneOf(PRIORITIES), ...budgetChecks });
    const { model } = this;
    return this.derive(
      withBudget("Completing", given, (budget) => completeMapping(model, "complete()", budget, given.priority)),
    );
  }

  /** Finds the period of the mapped application. */
  throughput(options?: ThroughputOptions): Throughput {
    const given = check.options(options, "throughput()", throughputChecks);
    const { graph, iterations, listed } = scheduled(this.model, "throughput()");
    const actors = graph.actors.map((actor) =>
      iterations === 1n ? actor : {
        ...actor,
        time: actor.time.map((time) => toTime(Rational.from(time).div(iterations))),
      }
    );
    const model = { ...graph, actors };
    const warnings = listed.length > 0 ? [`The list scheduler chose the orders of ${listed.join(", ")}.`] : [];
    return new Throughput(model, {
      ...withBudget("Throughput", given, (budget) => throughput(model, given, budget)),
      warnings,
    });
  }
}
