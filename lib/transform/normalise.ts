/** Rescalings of channels that leave every precedence as it is (Marchetti and Munier-Kordon 2009). */
import { LimitError, ModelError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import { bigLcm, gcd, sum } from "../math/integer.ts";
import type { Channel, GraphModel } from "../model/graph.ts";

const RATES = ["produce", "consume", "threshold", "initialProduce", "initialConsume", "initialThreshold"] as const;

/** The greatest common divisor of a channel's rates and thresholds; 1 if they are all 0. Tokens matter only in steps. */
export function stepOf(channel: Channel): number {
  let step = 0;
  for (const field of RATES) {
    for (const rate of channel[field] ?? []) if ((step = gcd(rate, step)) === 1) return 1;
  }
  return step || 1;
}

/** The tokens that pass through a channel while its producer runs `cycles` cycles of phases. */
export function volumeOf(channel: Channel, cycles: bigint): bigint {
  return cycles * BigInt(sum(channel.produce));
}

/** The least multipliers that make all `volumes` the same, and that common volume. A volume of 0 gets 1. */
export function equalise(volumes: readonly bigint[]): { multipliers: bigint[]; volume: bigint } {
  let volume = 1n;
  for (const own of volumes) if (own > 0n && volume % own !== 0n) volume = bigLcm(volume, own);
  return { multipliers: volumes.map((own) => own > 0n ? volume / own : 1n), volume };
}

/** Applies `scale` to the rates, the thresholds, the tokens and the free space. */
function rescale(channel: Channel, scale: (count: number) => number): Channel {
  const rates = RATES.flatMap((field) => channel[field] ? [[field, channel[field].map(scale)]] : []);
  const tokens = scale(channel.tokens);
  const bound = channel.capacity !== undefined && { capacity: tokens + scale(channel.capacity - channel.tokens) };
  return { ...channel, ...Object.fromEntries(rates), tokens, ...bound };
}

/** Rounds tokens and free space down to whole steps. What is dropped could never have enabled a firing. */
export function keepUsefulTokens(model: GraphModel): GraphModel {
  const channels = model.channels.map((channel) => {
    const step = stepOf(channel);
    return step === 1 ? channel : rescale(channel, (count) => count - count % step);
  });
  return { ...model, channels };
}

/** Multiplies everything that counts tokens by its channel's multiplier. */
export function multiplyChannels(model: GraphModel, multipliers: readonly bigint[], where: string): GraphModel {
  const channels = model.channels.map((channel, c) => {
    const scaled = rescale(channel, (count) => count * Number(multipliers[c]));
    const totals = [scaled.capacity ?? scaled.tokens, ...RATES.map((field) => sum(scaled[field] ?? []))];
    if (totals.every(Number.isSafeInteger)) return scaled;
    throw new LimitError(
      `${where}: channel ${show(channel.name)} would be multiplied by ${multipliers[c]}, which takes it past 2^53 ` +
        "tokens. Analyses normalise with larger numbers on their own, so ask them about the graph as it is.",
    );
  });
  return { ...model, channels };
}

/** Divides each channel by its divisor, or else by its step. Tokens and free space are rounded down. */
export function divideChannels(model: GraphModel, divisors: ReadonlyMap<number, number>, where: string): GraphModel {
  const channels = model.channels.map((channel, c) => {
    const step = stepOf(channel);
    const divisor = divisors.get(c) ?? step;
    if (step % divisor === 0) return rescale(channel, (count) => (count - count % divisor) / divisor);
    throw new ModelError(
      `${where}: ${divisor} does not divide the rates of channel ${show(channel.name)}. Give a divisor of ${step}.`,
    );
  });
  return { ...model, channels };
}
