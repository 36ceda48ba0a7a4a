/** A figure that is neither a model nor an answer. */
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "./displayable.ts";

/** Shows what `present` builds, when it is asked to. */
export class Drawing extends Displayable {
  protected readonly present: () => Presentation;

  constructor(present: () => Presentation) {
    super();
    this.present = present;
  }
}
