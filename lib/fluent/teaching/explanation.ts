/** The answer of `explain()`. */
import {
  type Derivation,
  LATEX,
  latexDocument,
  MARKDOWN,
  PLAIN,
  write,
  writeLine,
} from "../../view/explain/document.ts";
import { DISPLAY, type MimeBundle } from "../../view/jupyter.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";

/** A result derived step by step. A notebook shows it with its formulas; `save()` also writes `.md` and `.tex`. */
export class Explanation extends Displayable {
  readonly #derivation: Derivation;

  /** Wraps a derivation. */
  constructor(derivation: Derivation) {
    super();
    this.#derivation = derivation;
  }

  /** The derivation in Markdown, with formulas between dollar signs. */
  toMarkdown(): string {
    return write(this.#derivation, MARKDOWN);
  }

  /** The derivation in LaTeX, to paste into a document that loads `amsmath`. */
  toLatex(): string {
    return write(this.#derivation, LATEX);
  }

  /** The derivation as plain text. */
  override toString(): string {
    return write(this.#derivation, PLAIN).trimEnd();
  }

  /** The output of a notebook cell whose value this is. */
  override [DISPLAY](): Promise<MimeBundle> {
    return Promise.resolve({ "text/plain": this.toString(), "text/markdown": this.toMarkdown() });
  }

  /** Adds Markdown, and a whole LaTeX document. */
  protected override formats(): Formats {
    return { ...super.formats(), md: () => this.toMarkdown(), tex: () => latexDocument(this.toLatex()) };
  }

  /** The conclusion, and a row per step. */
  protected present(): Presentation {
    const { conclusion, steps } = this.#derivation;
    return {
      finding: writeLine(conclusion, PLAIN),
      rows: () => steps.map(({ title }, i) => ({ step: i + 1, title })),
    };
  }
}
