/** Access-contiguous buffers on one processor. */
import { SELECTION_RULES } from "../../analysis/memory/contiguous/choices.ts";
import type { LevelSettings } from "../../analysis/memory/contiguous/optimise.ts";
import type { SelectionSettings } from "../../analysis/memory/contiguous/selection.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { OrderTerm } from "../../model/mapping.ts";
import { anOrder, type OrderItem } from "../../model/order_syntax.ts";
import { contiguousEngine as engine } from "../engines.ts";
import { MemoryMethods } from "../memory/graph_methods.ts";
import { ContiguousLayout } from "./layout.ts";
import { SequentialSchedules } from "./results.ts";

/** The options of `sequentialSchedules()`. */
export interface SequentialSchedulesOptions extends SelectionSettings, BudgetOptions {}

/** The options of `contiguousBuffers()`. */
export interface ContiguousBuffersOptions extends SequentialSchedulesOptions, LevelSettings {
  /**
   * The firings of whole iterations, as in `"a^2 (b c)^3"`. Names of one letter may run together: `"ABCC"`, `"2A3B"`.
   * Default: the best of `sequentialSchedules()`.
   */
  readonly schedule?: string | readonly OrderItem[];
}

const selectionChecks = { rule: check.oneOf(SELECTION_RULES), maxSchedules: check.whole(1, 10_000), ...budgetChecks };

function aSchedule({ actors }: GraphModel): check.Check<readonly OrderTerm[]> {
  return (value, where) => {
    const joined = typeof value === "string" && /^(?:(?:[1-9]\d*)?\p{L})+$/u.test(value) &&
      actors.every(({ name }) => /^\p{L}$/u.test(name));
    const spaced = joined ? value.replace(/(\d*)(\p{L})/gu, (_, count, name) => `${name}^${count || 1} `) : value;
    const { prefix, loop } = anOrder(spaced, where);
    if (prefix.length === 0) return loop;
    throw new UsageError(`${where} has firings before its loop, but a script repeats as a whole. Leave out the *.`);
  };
}

/** The methods of a graph for one processor with very little memory. */
export abstract class ContiguousMethods extends MemoryMethods {
  /**
   * Selects the one-iteration schedules on one processor that hold the fewest tokens between firings, and prefers those
   * with short runs of one actor (Hahn and Chou 2007). For SDF and CSDF; capacities are respected.
   *
   * It explores the token states breadth first, which are exponentially many at worst. Exact under the rule if all were
   * visited; a large graph gets a beam search or a greedy schedule, which is heuristic.
   *
   * @throws {ModelError} if the graph is inconsistent.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2 });
   * console.assert(g.sequentialSchedules().schedules[0] === "a b a b^2");
   * ```
   */
  sequentialSchedules(options?: SequentialSchedulesOptions): SequentialSchedules {
    const given = check.options(options, "sequentialSchedules()", selectionChecks, { maxNS: "maxSchedules" });
    const { model } = this;
    const data = withBudget("Schedule selection", given, (budget) => engine.sequentialSchedules(model, given, budget));
    return new SequentialSchedules({
      data,
      present: () => engine.presentSelection(model, data),
      verify: () => engine.verifySelection(model, data),
    });
  }

  /**
   * Lays all channels out in one shared array, such that the tokens of each access lie side by side, upwards or
   * downwards (Hahn and Chou 2007). A firing then needs one pointer per port. A token or a pointer takes one cell.
   * For SDF and CSDF on one processor, with up to 500,000 tokens per schedule.
   *
   * A heuristic with a fixed effort per level. It is exact where the depth meets the given schedule's peak, or without
   * a schedule the needs of one firing.
   *
   * @throws {ModelError} if the graph is inconsistent, or the schedule cannot run.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("chain").addActors(["A", "B", "C"])
   *   .channel("A", "B", { produce: 3, consume: 2 })
   *   .channel("B", "C", { produce: 2 });
   * console.assert(g.contiguousBuffers({ schedule: "ABCACBCBCCC" }).depth === 6);
   * ```
   */
  contiguousBuffers(options?: ContiguousBuffersOptions): ContiguousLayout {
    const [where, { model }] = ["contiguousBuffers()", this];
    const checks = { schedule: aSchedule(model), level: check.whole(0, 5), copies: check.flag, ...selectionChecks };
    const given = check.options(options, where, checks, { order: "schedule", method: "level", maxNS: "maxSchedules" });
    if (given.schedule && (given.rule ?? given.maxSchedules) !== undefined) {
      throw new UsageError(`${where}: rule and maxSchedules choose a schedule. Leave out either them or the schedule.`);
    }
    return new ContiguousLayout(
      withBudget("Buffer layout", given, (budget) => engine.contiguousBuffers(model, given, budget)),
    );
  }
}
