/** An automatic design: processors, routes and orders for all that a mapping leaves open. */
import { ModelError } from "../../base/errors.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { Assigner, spreadTransfers } from "./assign.ts";
import { type Design, designOf } from "./design.ts";
import { PRIORITIES, type Priority } from "./list_orders.ts";
import { encode, orderDesign, scheduledPeriod } from "./scheduled.ts";

/** The designs worth trying. One that lacks a route is an error only if all do. */
function* designs(mapping: MappingModel, where: string): Generator<Design> {
  const assigner = new Assigner(mapping, where);
  const ways = assigner.open ? [() => assigner.byLoad(), () => assigner.byEarliestFinish()] : [() => assigner.byLoad()];
  let [failure, found]: [ModelError | undefined, boolean] = [undefined, false];
  for (const way of ways) {
    try {
      const assigned = way();
      if (!assigned) continue;
      yield designOf(spreadTransfers(assigned, where), where);
      found = true;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      failure ??= error;
    }
  }
  if (!found) throw failure;
}

/**
 * Keeps every decision of `mapping`, and makes the others by heuristics: load balancing and HEFT for processors, and
 * `priority`, or else each rule in turn, for orders. The fastest design tried within the budget wins.
 */
export function completeMapping(
  mapping: MappingModel,
  where: string,
  budget: Budget,
  priority?: Priority,
): MappingModel {
  let best: { model: MappingModel; period: Rational | null | undefined } | undefined;
  for (const design of designs(mapping, where)) {
    for (const rule of priority ? [priority] : PRIORITIES) {
      if (best && budget.spent()) return best.model;
      const ordered = orderDesign(design, rule);
      const period = scheduledPeriod(encode(ordered), budget);
      if (!best || period && (!best.period || period.lt(best.period))) {
        best = { model: { ...design.mapping, orders: ordered.orders }, period };
      }
      if (ordered.listed.length === 0) break;
    }
  }
  return best!.model;
}
