/** The hierarchy as users meet it. */
import type { GenerateHierarchyOptions } from "../../analysis/hierarchy/generate.ts";
import type { Nest } from "../../analysis/hierarchy/resolve.ts";
import * as check from "../../base/check.ts";
import { SluiceError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { hierarchyToJson } from "../../io/json/hierarchy.ts";
import type { Json } from "../../io/plain_json.ts";
import type { Recipe } from "../../io/source/recipe.ts";
import { withBudget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { concurrencyLimit } from "../../model/graph_options.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { depthOf } from "../../model/hierarchy.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import { type HierarchyOptions, semanticsChecks } from "../../model/hierarchy_options.ts";
import type { Presentation } from "../../view/presentation.ts";
import type { Displayable, Formats } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { hierarchyEngine as engine } from "../engines.ts";
import { LoopedCodeMethods } from "../source/hierarchy_methods.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";

/** The options of `draw()`. */
export interface HierarchyDrawOptions {
  /** How many levels of subgraphs to open. Default: as many as stay readable. */
  readonly depth?: number;
  /** Whether to draw the parameters, and show rates as expressions. Default: if the drawing is small. */
  readonly parameters?: boolean;
}

/**
 * An immutable hierarchical or parameterised dataflow graph: IBSDF or PiSDF.
 *
 * Its methods are declared by topic, in the classes that it inherits from.
 */
export class Hierarchy extends LoopedCodeMethods {
  /** The number of levels; 1 without subgraphs. */
  get depth(): number {
    return depthOf(this.model);
  }

  /** The values of the top graph's parameters. */
  get parameters(): Readonly<Record<string, Rational>> {
    const { lookup } = new engine.Instance(this.model);
    return keyedByName(this.model.parameters, ({ name }) => Rational.from(lookup(name)));
  }

  /** What `load()` left out or assumed, and the timings that match no actor. */
  get warnings(): readonly string[] {
    return [...this.loadWarnings, ...engine.strayTimings(this.model)];
  }

  /** The nested drawing, to a chosen depth. */
  draw(options?: HierarchyDrawOptions): Displayable {
    const drawing = check.options(options, "draw()", {
      depth: check.orInfinity(check.natural),
      parameters: check.flag,
    });
    return new Drawing(() => engine.presentHierarchy(this.model, () => this.#evaluated(), this.warnings, drawing));
  }

  /**
   * The hierarchy in Sluice's own versioned JSON. A subgraph that is used many times is written once.
   *
   * @example
   * ```ts
   * import { type Hierarchy, hierarchy, parse } from "@sluice/sluice";
   * const text = JSON.stringify(hierarchy("lone").parameter("N", "2^5"));
   * console.assert(parse<Hierarchy>(text).parameters.N.eq(32));
   * ```
   */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("hierarchy", hierarchyToJson(this.model));
  }

  /** A TypeScript module whose builder calls rebuild this hierarchy exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(this.recipe(), options);
  }

  /** The builder calls behind {@link Hierarchy.toSource}. */
  protected recipe(): Recipe {
    return engine.hierarchyRecipe(this.model);
  }

  /** The files that `save()` can write; the JSON is the model, which `load()` reads. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The nested drawing. */
  protected present(): Presentation {
    return engine.presentHierarchy(this.model, () => this.#evaluated(), this.warnings);
  }

  /** A hierarchy that is still being built, or lacks values, draws itself without them. Its analyses say what is wrong. */
  #evaluated(): Nest | undefined {
    try {
      return engine.resolve(this.model).top;
    } catch (error) {
      if (error instanceof SluiceError) return undefined;
      throw error;
    }
  }
}

/**
 * Starts an empty graph that may have parameters, interfaces and subgraphs. It serves as a top graph and as a subgraph.
 *
 * @example
 * ```ts
 * import { hierarchy } from "@sluice/sluice";
 * const filter = hierarchy("filter")
 *   .configInput("size").parameter("slices", 4)
 *   .input("in", { rate: "size" }).output("out", { rate: "size" })
 *   .actor("kernel", { time: "size / slices" })
 *   .channel("in", "kernel", { consume: "size / slices" })
 *   .channel("kernel", "out", { produce: "size / slices" });
 * const app = hierarchy("app").parameter("size", 64)
 *   .actor("read").subgraph("f", filter).actor("show")
 *   .channel("read", "f", { produce: "size" })
 *   .channel("f", "show", { consume: "size" });
 * console.assert(app.consistency().repetitions?.["f/kernel"] === 4);
 * ```
 */
export function hierarchy(name = "hierarchy", options?: HierarchyOptions): Hierarchy {
  const where = `hierarchy(${show(check.name(name, "hierarchy(): the name"))})`;
  const checked = check.options(options, where, { concurrency: concurrencyLimit, ...semanticsChecks });
  return new Hierarchy(new HierarchyDraft({ name, ...checked }).freeze());
}

/**
 * Makes a random live IBSDF graph. Each level is a strongly connected graph from `generate()`.
 *
 * @example
 * ```ts
 * import { generateHierarchy } from "@sluice/sluice";
 * console.assert(generateHierarchy({ levels: 4, actors: 6, seed: 2 }).liveness().live === true);
 * ```
 */
export function generateHierarchy(options?: GenerateHierarchyOptions): Hierarchy {
  const given = check.options(options, "generateHierarchy()", engine.generateHierarchyChecks, { depth: "levels" });
  return new Hierarchy(withBudget("Random hierarchy", given, (budget) => engine.randomHierarchy(given, budget)));
}
