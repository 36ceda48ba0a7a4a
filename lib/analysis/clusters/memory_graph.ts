/** The memory graph as an answer of its own. */
import type { Outcome } from "../../base/outcome.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { memoryWeights } from "./weights.ts";
import { type Preparation, type Prepared, semanticsOf, summarise } from "./prepared.ts";
import { type SlowLink, slowLinks } from "./transfers.ts";

/** The three weights of one buffer, in bytes. */
export interface BufferWeights {
  /** The channel's name. */
  readonly channel: string;
  /** The producer's name. */
  readonly from: string;
  /** The consumer's name. */
  readonly to: string;
  /** What it takes if both ends share a cluster. */
  readonly local: number;
  /** What it takes in the producer's cluster if it is cut. */
  readonly producer: number;
  /** What it takes in the consumer's cluster if it is cut. */
  readonly consumer: number;
}

/** The memory graph by names. */
export interface MemoryGraphData extends Outcome, Preparation {
  readonly buffers: readonly BufferWeights[];
  readonly slowLinks: readonly SlowLink[];
}

/** The weights of every buffer. The mapping's places play no part. */
export function memoryGraph({ platform }: MappingModel, prepared: Prepared): MemoryGraphData {
  const { graph, pace, obstacle, complete, warnings } = prepared;
  const edges = obstacle ? [] : memoryWeights(graph, platform.network, pace).edges;
  const buffers = edges.map(({ channel, from, to, local, producer, consumer }) => {
    const names = { channel: graph.channels[channel].name, from: graph.actors[from].name, to: graph.actors[to].name };
    return { ...names, local, producer, consumer };
  });
  const guarantee = obstacle && !complete ? "heuristic" : "exact";
  const outcome = { guarantee, complete, semantics: semanticsOf(prepared), warnings } as const;
  return { ...outcome, ...summarise(prepared), buffers, slowLinks: slowLinks(graph, edges) };
}
