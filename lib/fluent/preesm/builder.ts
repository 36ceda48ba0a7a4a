/** A scenario from models instead of files. */
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { nameIn } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Numeric } from "../../math/rational.ts";
import { copySpeed } from "../../model/deployment.ts";
import { pairs } from "../../model/hierarchy_options.ts";
import { partsOf } from "../../model/platform.ts";
import type { ByName } from "../graph/builder.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { aPlatform, type Platform } from "../platform/platform.ts";
import { PreesmScenario } from "./scenario.ts";

/** The options of `preesmScenario()`. */
export interface PreesmScenarioOptions {
  /** The processors that each named actor may take, by its path. Default: any. */
  readonly constraints?: ByName<string | readonly string[]>;
  /** The processors for forks, joins, broadcasts and round buffers without a constraint. Default: any. */
  readonly special?: readonly string[];
  /** By processor type: a copy of n bytes takes `setup + n * perByte`, if `schedule()` is told to count copies. */
  readonly copySpeeds?: ByName<{ readonly setup?: Numeric; readonly perByte?: Numeric }>;
}

/**
 * Puts a timed application on a platform, as a `.scenario` file does.
 *
 * @example
 * ```ts
 * import { hierarchy, platform, preesmScenario } from "@sluice/sluice";
 * const fan = hierarchy("fan").actor("a").actor("b", { time: 2 }).channel("a", "b", { produce: 4 });
 * const duo = preesmScenario(fan, platform("duo").processors(2), { constraints: { a: "p1" } });
 * console.assert(String(duo.schedule({ transfers: false }).makespan) === "5");
 * ```
 */
export function preesmScenario(
  application: Hierarchy,
  platform: Platform,
  options?: PreesmScenarioOptions,
): PreesmScenario {
  const where = "preesmScenario()";
  if (!(application instanceof Hierarchy)) {
    check.reject(
      application,
      `${where}: the first argument`,
      "a hierarchy",
      "A graph goes on a platform by mapping().",
    );
  }
  const { model } = aPlatform(platform, `${where}: the second argument`);
  const processors = new Set(partsOf(model, "processor").map(({ name }) => name));
  if (processors.size === 0) throw new ModelError(`${where}: ${show(model.name)} has no processor. Add one.`);
  const { constraints = {}, special = [], copySpeeds = [] } = check.options(options, where, {
    constraints: check.byName(check.oneOrList(check.name)),
    special: check.list((name, place) => nameIn(processors, check.name(name, place), "processor", place)),
    copySpeeds: pairs(copySpeed),
  });
  const deployment = { platform: model, allowed: [], special, copySpeeds };
  return new PreesmScenario(application.model, [], deployment).withConstraints(constraints);
}
