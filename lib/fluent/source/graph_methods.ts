/** Generated source code. */
import type { Formats } from "../display/displayable.ts";
import { ContiguousMethods } from "../contiguous/graph_methods.ts";
import { sourceEngine as engine } from "../engines.ts";
import { savedAs, sourceOf, type SourceOptions } from "./to_source.ts";

/** The methods of a graph for generated source code. */
export abstract class SourceMethods extends ContiguousMethods {
  /**
   * A TypeScript module whose builder calls rebuild this graph exactly. The graph is its default export.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const source = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2 }).toSource();
   * console.assert(source.includes('.channel("a", "b", { produce: 2 })'));
   * ```
   */
  toSource(options?: SourceOptions): string {
    return sourceOf(engine.graphRecipe(this.model), options);
  }

  /** As `.ts`, a graph saves its builder code. */
  protected override formats(): Formats {
    return { ...super.formats(), ts: (_, file) => this.toSource(savedAs(file)) };
  }
}
