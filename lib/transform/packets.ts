/** Tokens as the packets in which an interconnect carries them. */
import { LimitError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import type { Channel, GraphModel } from "../model/graph.ts";
import { isBuffer } from "../model/graph_queries.ts";

const PER_PHASE = ["produce", "consume", "threshold", "initialProduce", "initialConsume", "initialThreshold"] as const;

function inPackets(channel: Channel, size: number): Channel {
  const packets = Math.max(1, Math.ceil((channel.tokenSize ?? 1) / size));
  const scaled = (tokens: number): number => {
    if (Number.isSafeInteger(tokens * packets)) return tokens * packets;
    throw new LimitError(`toPackets(): channel ${show(channel.name)} would count over 2^53 packets. Use larger ones.`);
  };
  return {
    ...channel,
    ...Object.fromEntries(PER_PHASE.flatMap((key) => channel[key] ? [[key, channel[key].map(scaled)]] : [])),
    ...channel.capacity !== undefined && { capacity: scaled(channel.capacity) },
    tokens: scaled(channel.tokens),
    tokenSize: size,
  };
}

/** The graph in which each token of a buffer is as many packets of `size` bytes as it fills. */
export function toPackets(model: GraphModel, size: number): GraphModel {
  const channels = model.channels.map((channel) => isBuffer(channel) ? inPackets(channel, size) : channel);
  return { ...model, name: `${model.name} in packets`, channels };
}
