/** The base of everything that shows itself. */
import type { Presentation, Row } from "../../view/presentation.ts";
import { toText } from "../../view/text.ts";

/** A value that draws itself in a notebook and prints readably in a terminal. */
export abstract class Displayable {
  /** What there is to show. */
  protected abstract present(): Presentation;

  /** The data behind the figure, for your own plots. */
  rows(): Row[] {
    return this.present().rows();
  }

  /** The finding and its details as plain text. */
  toString(): string {
    return toText(this.present());
  }

  /** Prints as {@link Displayable.toString}. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }
}
