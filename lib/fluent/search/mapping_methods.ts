/** Mapping search and optimal schedules. */
import { MAPPING_METHODS } from "../../analysis/mapping_search/choices.ts";
import * as check from "../../base/check.ts";
import type { UppaalOptions } from "../../io/uppaal/scheduling.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { searchEngine as engine } from "../engines.ts";
import { SchedulingMethods } from "../scheduling/mapping_methods.ts";
import { FoundMapping, MappingComparison } from "./mappings.ts";
import {
  aGoal,
  aMappingMethod,
  type CompareMappingsOptions,
  type FastestScheduleOptions,
  type FindMappingOptions,
  optimalChecks,
  type OptimalScheduleOptions,
  type ReachGoal,
  searchChecks,
} from "./options.ts";
import { FastestSchedule, OptimalSchedule, Reachability } from "./schedules.ts";
import { UppaalModel } from "./uppaal.ts";
import type { Mapping } from "../mapping/mapping.ts";

/** Beyond this many movable actors, the maximum cut would take most of a comparison's time. */
const MOST_FOR_MAX_CUT = 12;

/** The methods of a mapping for mapping search and optimal schedules. */
export abstract class SearchMethods extends SchedulingMethods {
  /**
   * Finds the schedule with the shortest period (Ahmad et al. 2014). Each firing takes any processor that its type, its
   * pin and its co-location allow, processors may idle on purpose, and the schedule may span several iterations before
   * it repeats. Capacities and concurrency limits apply; communication takes no time. For SDF and CSDF.
   *
   * Exact once a schedule meets the bound of the work or of a cycle, or a search through all states has ruled out a
   * better one. The problem is NP-hard: if a limit comes first, the result has the best schedule and a lower bound.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("ring").actor("a", { time: 3 }).actor("b", { time: 4 })
   *   .channel("a", "b").channel("b", "a", { tokens: 3 });
   * console.assert(String(mapping(g, platform("duo").processors(2)).optimalSchedule().period) === "7/2");
   * ```
   */
  optimalSchedule(options?: OptimalScheduleOptions): OptimalSchedule {
    const given = check.options(options, "optimalSchedule()", optimalChecks, { gap: "tolerance" });
    const { model } = this;
    return new OptimalSchedule(
      model,
      withBudget("Optimal schedule", given, (budget) => engine.optimalSchedule(model, given, budget)),
    );
  }

  /**
   * Finds the schedule that ends `iterations` iterations first, from the initial tokens (Ahmad et al. 2014). The
   * assumptions, the search and the guarantee are those of {@link SearchMethods.optimalSchedule}.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a", { time: 1 }).actor("b", { time: 4 }).channel("a", "b");
   * const duo = mapping(g, platform("duo").processors(2));
   * console.assert(String(duo.fastestSchedule({ iterations: 3 }).makespan) === "9");
   * ```
   */
  fastestSchedule(options?: FastestScheduleOptions): FastestSchedule {
    const checks = { iterations: check.positive, ...optimalChecks };
    const { iterations = 1, ...given } = check.options(options, "fastestSchedule()", checks, { k: "iterations" });
    const { model } = this;
    const data = withBudget(
      "Fastest schedule",
      given,
      (budget) => engine.fastestSchedule(model, iterations, given, budget),
    );
    return new FastestSchedule({
      data,
      present: () => engine.presentFastest(model, data),
      verify: () => engine.verifyFastest(model, data),
    });
  }

  /**
   * Asks whether any schedule reaches a state, with the freedom of {@link SearchMethods.optimalSchedule}. The goal is
   * `"deadlock"`, exact counts, or a function of the tokens and running firings. To check that something always holds,
   * ask for its opposite.
   *
   * Exact, by a search through the untimed states, of which there can be exponentially many, or endlessly many if a
   * channel is unbounded. If a limit comes first, `reachable` is `null`. Deadlock takes time linear in an iteration.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { capacity: 1 });
   * const duo = mapping(g, platform("duo").processors(2));
   * console.assert(!duo.reach("deadlock").reachable && !duo.reach({ running: { a: 1, b: 1 } }).reachable);
   * ```
   */
  reach(goal: ReachGoal, options?: BudgetOptions): Reachability {
    const [{ model }, checked] = [this, aGoal(goal, "reach(): the goal")];
    const data = withBudget(
      "Reachability",
      check.options(options, "reach()", budgetChecks),
      (budget) => engine.reach(model, checked, budget),
    );
    return new Reachability({
      data,
      present: () => engine.presentReach(model, checked, data),
      verify: () => engine.verifyReach(model, checked, data),
    });
  }

  /**
   * Exports the timed automata of Ahmad et al. (2014) with their queries, for the model checker UPPAAL. They allow the
   * schedules of {@link SearchMethods.optimalSchedule}. The files have not been run in UPPAAL itself.
   *
   * @throws {LimitError} if a time or a count is beyond UPPAAL's 32 bits.
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const model = mapping(graph("lone").actor("a"), platform("duo").processors(2)).toUppaal({ iterations: 3 });
   * console.assert(model.queries[0] === "E<> (counter_a == 3)" && model.xml.includes("<nta>"));
   * ```
   */
  toUppaal(options?: UppaalOptions): UppaalModel {
    const given = check.options(options, "toUppaal()", { iterations: check.positive, queries: check.list(check.name) });
    const automata = engine.schedulingAutomata(engine.eligibilityOf(this.model, "toUppaal()"), given);
    return new UppaalModel(automata, engine.presentAutomata(this.model, automata));
  }

  /**
   * Finds one processor for every actor that has none, and static orders, so that the period is short. Pins,
   * co-location, types and given orders are kept, and links count. The methods are those of Tang et al. (2017), and by
   * default a local search from the best of their quick ones.
   *
   * The period is exactly that of the mapping found, which is heuristic unless it meets the lower bound. Each mapping
   * tried costs one list schedule of an iteration and one throughput analysis.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("trio").actor("a", { time: 1 }).actor("b", { time: 2 }).actor("c", { time: 3 })
   *   .channel("a", "b").channel("b", "c");
   * const found = mapping(g, platform("duo").processors(2)).findMapping();
   * console.assert(String(found.period) === "3");
   * console.assert(String(found.mapping.throughput().period) === String(found.period));
   * ```
   */
  findMapping(this: Mapping, options?: FindMappingOptions): FoundMapping {
    const { method = "auto", ...given } = check.options(options, "findMapping()", {
      method: aMappingMethod,
      ...searchChecks,
    });
    return withBudget("Mapping search", given, (budget) => {
      const search = new engine.MappingSearch(this.model, given, "findMapping()", budget);
      const found = search.run(method, budget);
      return new FoundMapping(search, found, this.derive(found.mapping));
    });
  }

  /**
   * Runs several methods of {@link SearchMethods.findMapping}, and sets each against the upper bound on throughput.
   * That bound is the lowest of those by the slowest cycle, the busiest actor or pinned processor, and the total work.
   *
   * @example
   * ```ts
   * import { generate, mapping, platform } from "@sluice/sluice";
   * const open = mapping(generate({ actors: 6, seed: 1 }), platform("duo").processors(2));
   * console.assert(open.compareMappings({ methods: ["heft", "greedy"] }).results.length === 2);
   * ```
   */
  compareMappings(this: Mapping, options?: CompareMappingsOptions): MappingComparison {
    const checks = { methods: check.list(aMappingMethod, 1), ...searchChecks };
    const { methods, ...given } = check.options(options, "compareMappings()", checks);
    return withBudget("Comparing mapping methods", given, (budget) => {
      const search = new engine.MappingSearch(this.model, given, "compareMappings()", budget);
      const suited = MAPPING_METHODS.filter((method) =>
        (method !== "max-cut" || search.space.movable.length <= MOST_FOR_MAX_CUT) &&
        (search.small || !["greedy", "max-cut", "hybrid-genetic"].includes(method))
      );
      const data = search.compare([...new Set(methods ?? suited)], budget);
      const results = data.results.map((found) => new FoundMapping(search, found, this.derive(found.mapping)));
      return new MappingComparison(search, data, results);
    });
  }
}
