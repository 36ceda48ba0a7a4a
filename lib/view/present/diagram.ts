/** How a block diagram shows itself. */
import { plural } from "../../base/text.ts";
import type { Block, DiagramModel } from "../../model/diagram.ts";
import { networkFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { delayText } from "./platform.ts";

function blockLines({ time, bestTime = time, width, type, length, tag, inner, enabled, atomic }: Block): string[] {
  return [
    time !== undefined && `t = ${delayText([bestTime!, time])}`,
    (width || type) && [width && `${width} ×`, type ?? "values"].filter(Boolean).join(" "),
    length && plural(length, "step"),
    tag && `tag ${tag}`,
    inner &&
    [plural(inner.blocks.length, "block"), enabled && "enabled", atomic && "atomic"].filter(Boolean).join(", "),
  ].filter((line) => typeof line === "string");
}

/** The top level as a drawing, and a row per block. */
export function presentDiagram({ name, blocks, wires }: DiagramModel): Presentation {
  const routing = ({ kind }: Block) =>
    kind === "goto" || kind === "from" || kind.startsWith("bus") ? "routing" : kind.endsWith("port") ? "port" : kind;
  const gotos = Map.groupBy(blocks.filter(({ kind }) => kind === "goto"), ({ tag }) => tag);
  const tagged = blocks.filter(({ kind }) => kind === "from")
    .flatMap(({ name, tag }) =>
      (gotos.get(tag) ?? []).map((source) => ({ from: source.name, to: name, dashed: true }))
    );
  return {
    finding: `${name}: block diagram of ${plural(blocks.length, "block")} and ${plural(wires.length, "wire")}.`,
    figure: () =>
      networkFigure({
        title: name,
        nodes: blocks.map((block) => ({ id: block.name, details: blockLines(block), group: routing(block) })),
        edges: [
          ...wires.map(({ from, to, output, input }) => ({
            from,
            to,
            label: [output, input === from ? "" : input].filter(Boolean).join(" → "),
          })),
          ...tagged,
        ],
        colors: { block: "blue", subsystem: "green", delay: "orange", routing: "grey", port: "sky" },
        nouns: ["block", "wire"],
      }),
    rows: () => blocks.map((block) => ({ block: block.name, kind: block.kind, details: blockLines(block).join("; ") })),
  };
}
