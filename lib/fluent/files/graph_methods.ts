/** Reading and writing files. */
import type { Presentation } from "../../view/presentation.ts";
import { ConsistencyMethods } from "../consistency/graph_methods.ts";

type GraphSource = ConstructorParameters<typeof ConsistencyMethods>[0];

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
