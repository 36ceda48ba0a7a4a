/** Reading and writing files. */
import * as check from "../../base/check.ts";
import { graphToDot } from "../../io/dot.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { graphToJson } from "../../io/json/graph.ts";
import type { Json } from "../../io/plain_json.ts";
import { writeSdf3Graph } from "../../io/sdf3/write.ts";
import { writeTurbine } from "../../io/turbine/write.ts";
import type { Presentation } from "../../view/presentation.ts";
import { ConsistencyMethods } from "../consistency/graph_methods.ts";
import type { Formats } from "../display/displayable.ts";

type GraphSource = ConstructorParameters<typeof ConsistencyMethods>[0];

/** A path that was ignored would leave the user thinking that a file had been written. */
function takeNothing(options: unknown, where: string): void {
  if (typeof options === "string" || options instanceof URL) {
    check.reject(options, `${where}: the argument`, "absent", "It returns the text; save(path) writes a file.");
  }
  check.options(options, where, {});
}

/** The methods of a graph for reading and writing files. */
export abstract class FileMethods extends ConsistencyMethods {
  #warnings: readonly string[];

  /** Wraps a model, with the warnings of the reader that made it. Users call `graph()` or `load()` instead. */
  constructor(source: GraphSource, warnings: readonly string[] = []) {
    super(source);
    this.#warnings = Object.freeze(warnings);
  }

  /** What `load()` left out or assumed, each with its file and line. A changed graph keeps them. */
  get warnings(): readonly string[] {
    return this.#warnings;
  }

  /**
   * The graph as SDF3 XML, which SDF3 and Kiter read. Capacities become reverse channels and concurrency limits become
   * self-loops, marked so that `load()` folds them back.
   *
   * @throws {ModelError} for what SDF3 cannot express: thresholds, initial phases and fractional times.
   *
   * @example
   * ```ts
   * import { graph, parse } from "@sluice/sluice";
   * const xml = graph("pair").actor("a").actor("b").channel("a", "b", { capacity: 2 }).toSDF3();
   * console.assert(parse(xml).channels[0].capacity === 2);
   * ```
   */
  toSDF3(options?: Record<string, never>): string {
    takeNothing(options, "toSDF3()");
    return writeSdf3Graph(this.model);
  }

  /**
   * The graph as a Turbine `.tur` file, with thresholds and initial phases. Capacities and concurrency limits become
   * arcs, marked so that `load()` folds them back.
   *
   * @throws {ModelError} if the graph is inconsistent, or has a time such as 1/3 that no decimal spells.
   */
  toTurbine(options?: Record<string, never>): string {
    takeNothing(options, "toTurbine()");
    return writeTurbine(this.model);
  }

  /** The graph in Graphviz's DOT language, for drawing. It cannot be loaded again. */
  toDot(options?: Record<string, never>): string {
    takeNothing(options, "toDot()");
    return graphToDot(this.model);
  }

  /**
   * The graph in Sluice's own versioned JSON, which holds every graph exactly.
   *
   * @example
   * ```ts
   * import { graph, parse } from "@sluice/sluice";
   * const text = JSON.stringify(graph("lone").actor("a", { time: "1/3" }));
   * console.assert(String(parse(text).actors[0].time) === "1/3");
   * ```
   */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("graph", graphToJson(this.model));
  }

  /** Besides figures and rows, a graph saves itself as `.json`, SDF3 `.xml`, Turbine `.tur`, and `.dot` or `.gv`. */
  protected override formats(): Formats {
    return {
      ...super.formats(),
      json: () => jsonText(this.toJSON()),
      xml: () => this.toSDF3(),
      tur: () => this.toTurbine(),
      dot: () => this.toDot(),
      gv: () => this.toDot(),
    };
  }

  /** A graph that holds `source`, with the same warnings. */
  protected override derive(source: GraphSource): this {
    const derived = super.derive(source);
    derived.#warnings = this.#warnings;
    return derived;
  }

  /** The drawing of the graph, with the warnings after the notes. */
  protected override present(): Presentation {
    const presentation = super.present();
    const warnings = this.#warnings.map((warning) => `Warning: ${warning}`);
    return { ...presentation, notes: [...presentation.notes ?? [], ...warnings] };
  }
}
