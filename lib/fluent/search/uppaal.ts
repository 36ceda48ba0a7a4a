/** The answer of `toUppaal()`. */
import type { SchedulingAutomata } from "../../io/uppaal/scheduling.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { searchEngine as engine } from "../engines.ts";

/** A network of timed automata for UPPAAL. `save()` writes it as `.xml`, and its queries as `.q`. */
export class UppaalModel extends Displayable {
  readonly #automata: SchedulingAutomata;
  readonly #presentation: Presentation;

  /** Wraps exported automata. */
  constructor(automata: SchedulingAutomata, presentation: Presentation) {
    super();
    this.#automata = automata;
    this.#presentation = presentation;
  }

  /** The text of the model file, which includes the queries. */
  get xml(): string {
    return engine.automataXml(this.#automata);
  }

  /** The formulas to check. */
  get queries(): string[] {
    return this.#automata.queries.map(({ formula }) => formula);
  }

  /** Where the automata differ from the mapping. */
  get warnings(): readonly string[] {
    return this.#automata.warnings;
  }

  /** The queries, above what each identifier stands for. */
  protected present(): Presentation {
    return this.#presentation;
  }

  /** Adds `.xml` and `.q`. */
  protected override formats(): Formats {
    return { xml: () => this.xml, q: () => engine.queriesText(this.#automata), ...super.formats() };
  }
}
