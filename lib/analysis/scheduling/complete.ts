/** An automatic design: processors, routes and orders for all that a mapping leaves open. */
import { LimitError, ModelError } from "../../base/errors.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { Assigner, spreadTransfers } from "./assign.ts";
import { PRIORITIES, type Priority } from "./choices.ts";
import { type Design, designOf } from "./design.ts";
import { layOutMemory } from "./layout.ts";
import { encode, orderDesign, type OrderedDesign, scheduledPeriod } from "./scheduled.ts";

/** What to decide besides processors, routes and orders. */
export interface CompletionSettings {
  /** The list scheduler's rule. By default each but `"pipelined"` is tried. */
  readonly priority?: Priority;
  /**
   * Gives every buffer a capacity and an address too, at its consumer. With `"shared"`, buffers that are in use at
   * different times take the same addresses. By default buffers stay as they are.
   */
  readonly memory?: "separate" | "shared";
}

/**
 * Keeps every decision of `mapping`, and makes the others by heuristics: pipeline stages, load balancing and HEFT for
 * processors, and the list scheduler for orders. The fastest design tried within the budget wins. One that lacks a
 * route, or passes a memory or a limit, is an error only if all do. If the budget is overdue before the first design has
 * its orders, they stay open, for the list scheduler of each later question, and `isLate` is true.
 */
export function completeMapping(
  mapping: MappingModel,
  where: string,
  budget: Budget,
  { priority, memory }: CompletionSettings = {},
): { model: MappingModel; isLate: boolean } {
  const assigner = new Assigner(mapping, where);
  let best: { model: MappingModel; period: Rational | null | undefined } | undefined;
  let failure: ModelError | LimitError | undefined;
  let [late, unordered]: [boolean, MappingModel | undefined] = [false, undefined];
  const attempt = <T>(step: () => T): T | undefined => {
    try {
      if (late || best && budget.spent()) return undefined;
      // A layout of memory is not made up for later, so the first design that needs one takes its time.
      const done = memory && !best ? { value: step() } : budget.attempt(() => ({ value: step() }));
      late = !done;
      return done?.value;
    } catch (error) {
      if (!(error instanceof ModelError || error instanceof LimitError)) throw error;
      failure ??= error;
    }
  };
  const offer = (listed: OrderedDesign) => {
    const ordered = memory ? orderDesign(designOf(layOutMemory(listed, memory === "shared"), where)) : listed;
    const period = budget.attempt(() => scheduledPeriod(encode(ordered), budget));
    if (best && !(period && (!best.period || period.lt(best.period)))) return;
    best = { model: { ...ordered.design.mapping, orders: ordered.orders }, period };
  };
  /** Tells whether the rule had a choice. */
  const tryRule = (design: Design, rule: Priority): boolean => {
    const ordered = attempt(() => orderDesign(design, rule));
    if (ordered) attempt(() => offer(ordered));
    return Boolean(ordered?.listed.length);
  };
  // Memory planning, decision states and shared addresses all need plain loops, so a prefix must be asked for.
  const rules = priority ? [priority] : PRIORITIES.filter((rule) => rule !== "pipelined");
  const ways = [() => assigner.byStages(), () => assigner.byLoad(), () => assigner.byEarliestFinish()];
  for (const assign of assigner.open ? ways : ways.slice(0, 1)) {
    const assigned = attempt(assign);
    unordered = assigned ?? unordered;
    const design = assigned && attempt(() => designOf(spreadTransfers(assigned, where), where));
    for (const rule of rules) if (!design || !tryRule(design, rule)) break;
  }

  if (!best && !late) throw failure;
  return { model: best?.model ?? unordered ?? assigner.byStages(), isLate: !best };
}
