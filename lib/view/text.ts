/** Presentations as plain text. */
import type { Presentation } from "./presentation.ts";

/** The finding and its notes, a line each. */
export function toText({ finding, notes = [] }: Presentation): string {
  return [finding, ...notes].join("\n");
}
