/** Asserting worst-case timing. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { type Numeric, Rational } from "../../math/rational.ts";
import { Mapping } from "../mapping/mapping.ts";
import type { TimingOptions } from "../realtime/options.ts";
import { Timing } from "../realtime/timing.ts";
import { AssertionError } from "./claims.ts";

function timingOf(subject: unknown, deadline: Numeric | TimingOptions | undefined, where: string): Timing {
  if (subject instanceof Timing) {
    if (deadline === undefined) return subject;
    throw new UsageError(`${where}: a result has its deadline already. Give it to timing() instead.`);
  }
  if (!(subject instanceof Mapping)) {
    const remedy = "For a graph on unlimited processors, use assertLatency() or assertPeriod().";
    check.reject(subject, `${where}: the first argument`, "a mapping, or the result of its timing()", remedy);
  }
  const options = typeof deadline === "object" && !Rational.parse(deadline) ? deadline as TimingOptions : { deadline };
  check.required(options?.deadline, `${where}: the deadline`, "assertDeadline(design, 15)");
  return subject.timing(options as TimingOptions);
}

/**
 * Asserts that every run of a mapping meets its deadlines, whatever its actors take between best and worst case, and
 * however its buses are contended for. It takes a deadline, or the options of `timing()`. An unfinished search passes
 * only through a safe bound. The `result` of a failure draws the worst run.
 *
 * @example
 * ```ts
 * import { graph, mapping, platform } from "@sluice/sluice";
 * import { assertDeadline } from "@sluice/sluice/testing";
 * const g = graph("pid").actor("a", { bestTime: 1, time: 3 });
 * assertDeadline(mapping(g, platform().processors(1)).assign("a", "p0").trigger("pid", { period: 10 }), 3);
 * ```
 */
export function assertDeadline(subject: Mapping | Timing, deadline?: Numeric | TimingOptions): void {
  const where = "assertDeadline()";
  const result = timingOf(subject, deadline, where);
  if (!Object.values(result.applications).some(({ deadline }) => deadline)) {
    throw new UsageError(`${where}: no application has a deadline. Give one, as in { deadline: 15 }.`);
  }
  if (result.meetsDeadline === true) return;
  const found = result.meetsDeadline === false ? "one does not" : "that is not proven";
  throw new AssertionError([`Expected every run to meet its deadline, but ${found}.`], result);
}
