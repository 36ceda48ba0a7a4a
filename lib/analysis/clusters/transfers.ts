/** What users should know about the buffers that cross between clusters. */
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { clusterPerActor } from "./places.ts";
import type { Prepared } from "./prepared.ts";
import { type MemoryEdge, memoryWeights } from "./weights.ts";

/** A buffer whose data the network cannot carry within the period, however much memory it gets. */
export interface SlowLink {
  /** The channel's name. */
  readonly channel: string;
  /** The duration of one transfer. */
  readonly time: Rational;
  /** The longest duration that the period allows. */
  readonly allowedTime: Rational;
}

/** The buffers between two clusters, in channel order; `undefined` unless all have sizes and every actor a cluster. */
export function cutEdges(mapping: MappingModel, prepared: Prepared, where: string): MemoryEdge[] | undefined {
  const clusterOf = clusterPerActor(mapping, where);
  if (prepared.obstacle || clusterOf.includes(undefined)) return undefined;
  const { edges } = memoryWeights(prepared.graph, mapping.platform.network, prepared.pace);
  return edges.filter(({ from, to }) => clusterOf[from] !== clusterOf[to]);
}

/** Those of `edges` for which the network is too slow. */
export function slowLinks({ channels }: GraphModel, edges: readonly MemoryEdge[]): SlowLink[] {
  return edges.flatMap(({ channel, split: { time, allowedTime } }) =>
    allowedTime === undefined
      ? []
      : [{ channel: channels[channel].name, time: Rational.from(time), allowedTime: Rational.from(allowedTime) }]
  );
}

/** The data tokens that cutting `edge` adds to those of the application. */
export function addedTokens({ channels }: GraphModel, { channel, split }: MemoryEdge): number {
  return split.producer.tokens + split.consumer.tokens - channels[channel].tokens;
}

/** The caveats of cutting the buffers `cut`. */
export function splitWarnings(graph: GraphModel, cut: readonly MemoryEdge[]): string[] {
  const warnings: string[] = [];
  const slow = slowLinks(graph, cut).map(({ channel, time, allowedTime }) =>
    `${channel} (a transfer takes ${time}, and ${allowedTime} is allowed)`
  );
  if (slow.length > 0) {
    warnings.push(
      `The network is too slow to keep the period across ${listOf(slow, 3)}, whatever the memory. ` +
        `Put both ends in one cluster, or choose a longer period or a faster network.`,
    );
  }
  const delayed = cut.filter((edge) => addedTokens(graph, edge) > 0)
    .map((edge) => `${graph.channels[edge.channel].name} (${plural(addedTokens(graph, edge), "token")})`);
  if (delayed.length > 0) {
    warnings.push(
      `Keeping the period adds data tokens to ${listOf(delayed, 3)}, which can change what the application computes. ` +
        `Where it must not, keep the two ends together with colocate().`,
    );
  }
  return warnings;
}
