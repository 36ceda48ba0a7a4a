/** The weights of the memory graph (Lesparre 2017, section 6.3): what a buffer takes when local, and when cut. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import type { Speed } from "../../model/platform.ts";
import { type Pace, planSplit, type Split } from "../../transform/split.ts";

/** One buffer, by position, with its three weights in bytes. `producer + consumer` is never less than `local`. */
export interface MemoryEdge {
  readonly channel: number;
  readonly from: number;
  readonly to: number;
  readonly local: number;
  readonly producer: number;
  readonly consumer: number;
  readonly split: Split;
}

/** Everything that takes memory in a cluster. */
export interface MemoryWeights {
  /** Bytes that each actor takes itself. */
  readonly own: readonly number[];
  readonly edges: readonly MemoryEdge[];
}

/** The weights of a graph whose buffers all have capacities. Linear time. */
export function memoryWeights(graph: GraphModel, network: Speed | undefined, pace?: Pace): MemoryWeights {
  const own = graph.actors.map((actor) => actor.memory ?? 0);
  const edges: MemoryEdge[] = [];
  let total = sum(own);
  graph.channels.forEach((channel, c) => {
    if (!isBuffer(channel)) return;
    const { from, to, capacity = 0, tokenSize = 1 } = channel;
    const split = planSplit(graph, channel, network, pace);
    const [producer, consumer] = [split.producer.capacity * tokenSize, split.consumer.capacity * tokenSize];
    edges.push({ channel: c, from, to, local: capacity * tokenSize, producer, consumer, split });
    total += producer + consumer;
  });
  if (total > Number.MAX_SAFE_INTEGER) {
    throw new LimitError(
      `The actors and buffers of ${show(graph.name)} take about ${total.toPrecision(3)} bytes, and cluster memory is ` +
        `counted up to 2^53. Give token sizes and memories in a larger unit.`,
    );
  }
  return { own, edges };
}
