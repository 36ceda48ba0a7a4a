/** The mapping as users meet it. */
import * as check from "../../base/check.ts";
import { combined } from "../../model/applications.ts";
import { openMapping } from "../../model/mapping.ts";
import { aGraph, type Graph } from "../graph/graph.ts";
import { aPlatform, type Platform } from "../platform/platform.ts";
import { MappedMemoryMethods } from "../memory/mapping_methods.ts";

/**
 * An immutable set of decisions that put a graph on a platform: made by the user, automatically, or both.
 *
 * Its methods are declared by topic, in the `mapping_methods.ts` files that it inherits from.
 */
export class Mapping extends MappedMemoryMethods {}

/**
 * Starts a mapping of `application` onto `platform`, in which nothing is decided. Several graphs run side by side as
 * applications; an actor or channel whose name occurs in more than one becomes `"graph.name"`.
 *
 * @example
 * ```ts
 * import { graph, mapping, platform } from "@sluice/sluice";
 * const g = graph("pair").actor("a").actor("b").channel("a", "b");
 * console.assert(mapping(g, platform("duo").processors(2)).assign("a", "p0").places.a === "p0");
 * ```
 */
export function mapping(application: Graph | readonly Graph[], platform: Platform): Mapping {
  const given = check.oneOrList(aGraph)(application, "mapping(): the first argument");
  const hardware = aPlatform(platform, "mapping(): the second argument").model;
  if (!Array.isArray(given)) return new Mapping(openMapping(given.model, hardware));
  const { graph, applications = [] } = combined(given.map(({ model }) => model), "mapping()");
  return new Mapping({ ...openMapping(graph, hardware), ...applications.length > 0 && { applications } });
}
