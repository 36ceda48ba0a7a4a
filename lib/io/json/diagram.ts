/** Block diagrams in our own JSON. The keys of a block or a wire are the arguments and options of its builder call. */
import type { Block, DiagramModel } from "../../model/diagram.ts";
import type { JsonObject } from "./envelope.ts";
import { present, timeToJson } from "./graph.ts";

function blockToJson(block: Block): JsonObject {
  const { kind, name, time, bestTime, sampleTime, width, type, length, tag, enabled, atomic, inner } = block;
  return present({
    kind,
    name,
    time: time && timeToJson(time),
    bestTime: bestTime && timeToJson(bestTime),
    sampleTime: sampleTime && timeToJson(sampleTime),
    ...{ width, type, length, tag, enabled, atomic },
    content: inner && diagramToJson(inner),
  });
}

/** The diagram without an envelope. */
export function diagramToJson({ name, blocks, wires }: DiagramModel): JsonObject {
  return {
    name,
    blocks: blocks.map(blockToJson),
    wires: wires.map(({ from, to, output, input, width, type }) => present({ from, to, output, input, width, type })),
  };
}
