/** The options of the searches over pools. */
import { RESOURCE_METHODS, type ResourceMethod } from "../../analysis/resources/choices.ts";
import type { FrontSettings } from "../../analysis/resources/front.ts";
import type { Capacities } from "../../analysis/resources/grid.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { itemsByName, lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import type { ResourceModel } from "../../model/resources.ts";
import { resourcesEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `liveness()` with pools. */
export interface ResourceLivenessOptions extends BudgetOptions {
  /** How many dead ends the search for an order may meet. Default 50,000. */
  readonly stateLimit?: number;
}

/** The options of `throughput()` with pools. */
export interface ResourceSearchOptions extends BudgetOptions {
  /** `"iteration"`, `"time"`, or both as `"combined"`, which is the default. */
  readonly method?: ResourceMethod;
  /** The iterations to explore; the time-based search lets that many overlap, and goes three times as deep. Default 4. */
  readonly depth?: number;
  /**
   * The states that each method may expand for one set of capacities. Unlike `timeLimit`, it gives the same answer on
   * every machine. Default 50,000, and 5,000 in `front()`.
   */
  readonly stateLimit?: number;
}

/** The options of `front()`. */
export interface ResourceFrontOptions extends ResourceSearchOptions {
  /** `"bottleneck"`, the default, grows only pools that hold a schedule back. `"grid"` tries every combination. */
  readonly dimensioning?: "bottleneck" | "grid";
  /** The capacities to try, by pool: one, a list, or `{ from, to, step }`. */
  readonly grid?: ByName<Capacities>;
}

/** The checks of {@link ResourceLivenessOptions}. */
export const livenessChecks = { ...budgetChecks, stateLimit: check.orInfinity(check.natural) };

/** The checks of {@link ResourceSearchOptions}. */
export const searchChecks = { ...livenessChecks, method: check.oneOf(RESOURCE_METHODS), depth: check.whole(1, 256) };

/** The defaults of {@link ResourceSearchOptions}. */
export const SEARCH_DEFAULTS = { method: "combined", depth: 4, stateLimit: 50_000 } as const;

const capacities: check.Check<Capacities> = (value, where) =>
  typeof value === "object" && !Array.isArray(value)
    ? check.options(value, where, { from: check.natural, to: check.natural, step: check.positive })
    : check.oneOrList(check.natural)(value, where);

/** The checks of {@link ResourceFrontOptions}. */
export const frontChecks = {
  ...searchChecks,
  dimensioning: check.oneOf(["bottleneck", "grid"]),
  grid: check.byName(capacities),
};

/** Fills in the defaults, and checks the grid against the pools. */
export function frontSettings(
  model: ResourceModel,
  repetitions: readonly bigint[] | undefined,
  options: check.Checked<typeof frontChecks>,
): FrontSettings {
  const pools = itemsByName(model.pools);
  for (const [name, given] of options.grid ?? []) {
    const pool = lookUp(pools, name, "pool", "front(): grid");
    const refuse = (problem: string): never => {
      throw new UsageError(`front(): the grid of pool ${show(name)} ${problem}`);
    };
    const range = typeof given === "object" && !("length" in given) ? given : undefined;
    const listed = range ? [range.from ?? Infinity, range.to ?? Infinity] : [given as number | number[]].flat();
    if (listed.some((capacity) => capacity < pool.occupied)) {
      refuse(`goes below the ${pool.occupied} units that are in use at the start. Begin there or higher.`);
    }
    if (!range || !repetitions) continue;
    const span = engine.topOf(model, repetitions, pool, range) - (range.from ?? pool.occupied);
    if (span < 0) refuse(`runs from ${range.from} down to ${range.to}. Swap the two.`);
    if (range.step && span / range.step > engine.MOST_LEVELS) {
      refuse(`has over ${engine.MOST_LEVELS} capacities. Take a larger step.`);
    }
  }
  return { ...SEARCH_DEFAULTS, stateLimit: 5000, dimensioning: "bottleneck", grid: new Map(), ...options };
}
