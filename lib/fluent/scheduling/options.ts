/** The options of the questions about a mapping. */
import { PRIORITIES, type Priority } from "../../analysis/scheduling/choices.ts";
import type { OrderEncoding } from "../../analysis/scheduling/scheduled_graph.ts";
import * as check from "../../base/check.ts";
import type { BudgetOptions } from "../../math/budget.ts";

/** How a mapping runs. */
export interface ScheduleOptions {
  /** The list scheduler's rule, for processors and links that have no order. Default `"critical-path"`. */
  readonly priority?: Priority;
  /** With `false`, transfers never wait for a link or an address; with `"links"`, for links only. Default true. */
  readonly contention?: boolean | "links";
}

/** The options of `scheduledGraph()`. */
export interface ScheduledGraphOptions extends ScheduleOptions {
  /** How the orders are written into the graph. Default `"direct"`, which takes any mapping. */
  readonly method?: OrderEncoding;
}

/** The options of `contention()`. */
export interface ContentionOptions extends Pick<ScheduleOptions, "priority">, BudgetOptions {}

/** The options of `complete()`. */
export interface CompleteOptions extends BudgetOptions {
  /** The list scheduler's rule. By default each is tried but `"pipelined"`, which is often faster and adds a prefix. */
  readonly priority?: Priority;
  /**
   * Also gives every buffer an address at its consumer, and the capacity that one pass of the orders needs if it has
   * none. With `"shared"`, buffers that are in use at different times take the same addresses.
   */
  readonly memory?: "separate" | "shared";
}

/** Accepts a rule of the list scheduler. */
export const priority: check.Check<Priority> = check.oneOf(PRIORITIES);

const contention: check.Check<boolean | "links"> = (value, where) =>
  typeof value === "boolean" || value === "links" ? value : check.reject(value, where, 'true, false or "links"');

/** The checks of {@link ScheduleOptions}, to spread into a call's own. */
export const scheduleChecks = { priority, contention };
