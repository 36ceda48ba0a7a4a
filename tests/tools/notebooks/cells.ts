/** Short ways to write cells and outputs. */

import type { Cell, MimeBundle, Multiline, Output } from "../../../tools/notebooks/ipynb.ts";

/** A code cell. */
export function code(source: string, outputs: Output[] = [], tags: string[] = []): Cell {
  return { cell_type: "code", metadata: tags.length > 0 ? { tags } : {}, source, outputs };
}

/** Text on standard output. */
export function printed(text: Multiline): Output {
  return { output_type: "stream", name: "stdout", text };
}

/** A rich output. */
export function displayed(data: MimeBundle, metadata: Record<string, unknown> = {}): Output {
  return { output_type: "display_data", data, metadata };
}
