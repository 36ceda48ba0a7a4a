/** The mapping as users meet it. */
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
 * Starts a mapping of `application` onto `platform`, in which nothing is decided.
 *
 * @example
 * ```ts
 * import { graph, mapping, platform } from "../../../mod.ts";
 * const g = graph("pair").actor("a").actor("b").channel("a", "b");
 * console.assert(mapping(g, platform("duo").processors(2)).assign("a", "p0").places.a === "p0");
 * ```
 */
export function mapping(application: Graph, platform: Platform): Mapping {
  const graph = aGraph(application, "mapping(): the first argument").model;
  return new Mapping(openMapping(graph, aPlatform(platform, "mapping(): the second argument").model));
}
