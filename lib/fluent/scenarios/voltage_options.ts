/** The options of mapped scenarios, and their checks. */
import { SCALING_METHODS, type ScalingMethod } from "../../analysis/scenarios/voltage/choices.ts";
import type { EnergyModel } from "../../analysis/scenarios/voltage/energy.ts";
import type { Choices, Mapped, Switching } from "../../analysis/scenarios/voltage/mapped.ts";
import type { Parametric, Point } from "../../analysis/scenarios/voltage/parametric.ts";
import type { Settings } from "../../analysis/scenarios/voltage/scaling.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { type Numeric, Rational, rational } from "../../math/rational.ts";
import { anOrder, type OrderItem } from "../../model/order_syntax.ts";

/** The options of `mapTo()`. */
export interface ScenarioMappingOptions {
  /** The processor of each actor, in all scenarios. Actors without one are spread by their load. */
  readonly places?: Readonly<Record<string, string>>;
  /** By scenario and processor, all its firings in order, such as `"a^2 b"`. Other orders are list-scheduled. */
  readonly orders?: Readonly<Record<string, Readonly<Record<string, string | readonly OrderItem[]>>>>;
  /** When every processor pays its `switchTime`: on a `"change"` of scenario, the default, or `"always"`. */
  readonly switching?: Switching;
}

/** One factor for all, or by scenario one for all processors or one per processor. What is left out runs fastest. */
export type Levels = Numeric | Readonly<Record<string, Numeric | Readonly<Record<string, Numeric>>>>;

/** What `scaleVoltage()` and `energyFront()` have in common. */
export interface LevelSearchOptions extends BudgetOptions {
  /**
   * `"heuristic"`, the default, resolves critical cycles one by one. `"exact"` finds the table with the least energy,
   * and `"static"` the best single level per processor. `"state-space"` builds a greedy controller.
   */
  readonly method?: ScalingMethod;
  /** The energy of one processor in one execution of a scenario. Default `({ work, level }) => work / level ** 2`. */
  readonly energy?: EnergyModel;
  /** How often each scenario occurs, in any unit. Default: as when each open transition is equally likely. */
  readonly probabilities?: Readonly<Record<string, number>>;
  /** Groups of scenarios that share their levels, which makes the table smaller. */
  readonly clusters?: readonly (readonly string[])[];
  /** What resolving a cycle minimises: the energy of the whole `"workload"`, the default, or of the `"cycle"` alone. */
  readonly weights?: "workload" | "cycle";
  /** Of equally cheap levels, keep the `"first"` scenarios and processors slow, the default, or the `"last"`. */
  readonly ties?: "first" | "last";
}

/** The options of `scaleVoltage()`. */
export interface ScalingOptions extends LevelSearchOptions {
  /** The most time per reward that any sequence may take in the long run. */
  readonly period: Numeric;
}

/** The options of `energyFront()`. */
export interface EnergyFrontOptions extends LevelSearchOptions {
  /** The periods to search at. Default: 13, from that of the fastest levels to that of the slowest. */
  readonly periods?: readonly Numeric[];
}

/** Checks the options of `mapTo()`. */
export function mappingChoices(options: unknown): Choices {
  const onePass = (value: unknown, where: string) => {
    const { prefix, loop } = anOrder(value, where);
    return prefix.length === 0 ? loop : check.reject(value, where, "the firings of one execution, without *");
  };
  return check.options(options, "mapTo()", {
    places: check.byName(check.name),
    orders: check.byName(check.byName(onePass)),
    switching: check.oneOf(["change", "always"]),
  }, { assign: "places" });
}

/** The checks of {@link LevelSearchOptions}. */
export const searchChecks = {
  ...budgetChecks,
  method: check.oneOf(SCALING_METHODS),
  energy: check.callback<EnergyModel>(),
  probabilities: check.byName(check.between(0, Number.MAX_SAFE_INTEGER)),
  clusters: check.list(check.list(check.name, 1)),
  weights: check.oneOf(["workload", "cycle"]),
  ties: check.oneOf(["first", "last"]),
};

/** Checks that the settings name scenarios of the model, and fit their method. */
export function requireFitting({ model, scenarios, fitness }: Mapped, settings: Settings, where: string): void {
  const { method, clusters, probabilities } = settings;
  const [known, members] = [indexByName(model.scenarios), clusters?.flat() ?? []];
  for (const name of [...members, ...probabilities?.keys() ?? []]) lookUp(known, name, "scenario", where);
  const refuse = (problem: string): never => {
    throw new UsageError(`${where}: ${problem}`);
  };
  const twice = members.find((name, i) => members.indexOf(name) < i);
  if (twice !== undefined) refuse(`scenario ${show(twice)} is in two clusters. Keep it in one.`);
  if (clusters && (method === "static" || method === "state-space")) {
    refuse(`the ${method} method has no clusters. Leave them out.`);
  }
  if (!probabilities) return;
  if (method === "state-space") refuse("a controller's energy follows the transitions. Leave probabilities out.");
  if (fitness.status === "live" && ![...scenarios.keys()].some((name) => probabilities.get(name))) {
    refuse("no scenario that can occur has a probability above 0. Give at least one.");
  }
}

/** The point that some {@link Levels} describe. */
export function pointOf(parametric: Parametric, levels: unknown, where: string): Point {
  const { model, hosts, scenarios } = parametric.mapped;
  const point = parametric.levels.map(() => 0);
  const entries = (value: unknown, all: Iterable<string>, place: string): Map<string, unknown> =>
    typeof value !== "object" || Rational.parse(value)
      ? new Map([...all].map((name) => [name, rational(value, place)]))
      : check.byName((item) => item)(value, place);
  const [knownScenarios, knownHosts] = [indexByName(model.scenarios), indexByName(hosts)];
  entries(levels ?? {}, scenarios.keys(), where).forEach((row, scenario) => {
    lookUp(knownScenarios, scenario, "scenario", where);
    entries(row, knownHosts.keys(), `${where}[${show(scenario)}]`).forEach((value, processor) => {
      const host = lookUp(knownHosts, processor, "processor", where);
      const place = `${where}: the level of ${show(processor)} in ${show(scenario)}`;
      const level = hosts[host].levels.findIndex((factor) => factor.eq(rational(value, place)));
      if (level < 0) check.reject(String(value), place, listOf(hosts[host].levels.map(String), 12, "or"));
      if (scenarios.has(scenario)) point[parametric.parameter(scenario, host)] = level;
    });
  });
  return point;
}
