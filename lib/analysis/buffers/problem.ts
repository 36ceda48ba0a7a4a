/** What the buffer search works on, and how a graph under the default buffer semantics becomes that. */
import { LimitError, UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { checkpoint } from "../../math/budget.ts";
import { strongComponents } from "../../math/digraph.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { channelFinder, isBuffer, isSwitchedOff, keyedByName, topology } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { capacityStep, leastCapacity } from "./bounds.ts";

/** A buffer whose capacity the search chooses: `least` plus a whole number of steps, which is its level. */
export interface SizedBuffer {
  /** Its key in the capacities of a result. */
  readonly name: string;
  /** The position of the channel whose initial tokens the capacity sets. No two buffers share one. */
  readonly channel: number;
  /** That channel gets the capacity minus this many tokens. */
  readonly offset: number;
  /** No smaller capacity is tried. It may be too small to run. */
  readonly least: number;
  /** No larger capacity is tried. It may be `Infinity`. */
  readonly most: number;
  /** The distance between capacities that are tried. */
  readonly step: number;
  /** What one unit of capacity adds to the size: a whole number of 0 or more. */
  readonly weight: number;
}

/**
 * Any graph in which some channels get their tokens from capacities. Other buffer semantics build their own. Leaving a
 * sized channel out must mean that its buffer is unbounded.
 */
export interface SizingProblem {
  /** A graph without capacities and concurrency limits. The tokens that it has on sized channels are ignored. */
  readonly model: GraphModel;
  readonly buffers: readonly SizedBuffer[];
}

/** Steps above the least capacity, per buffer of a problem. */
export type Levels = Float64Array;

/** Which buffers are sized, and what counts as their size. */
export interface SizingOptions {
  /** The channels to size. The others keep their capacities, and do not count. Default: all but self-loops. */
  readonly channels?: readonly string[];
  /** `"tokens"` (default) adds capacities up; `"bytes"` weights each by its channel's `tokenSize`. */
  readonly unit?: "tokens" | "bytes";
  /** What a capacity that a sized channel already has means: `"replace"` it (default), or take it as a `"limit"`. */
  readonly existing?: "replace" | "limit";
}

/** The positions of the channels to size, in the graph's order. */
function chosenChannels(model: GraphModel, names: readonly string[] | undefined, where: string): number[] {
  if (!names) return model.channels.flatMap((channel, c) => isBuffer(channel) ? [c] : []);
  const chosen = [...new Set(names.map(channelFinder(model, `${where}: channels`)))].sort((a, b) => a - b);
  const unfit = chosen.map((c) => model.channels[c]).find((channel) => !isBuffer(channel));
  if (!unfit) return chosen;
  const cause = unfit.role === undefined ? "is a self-loop" : `has the role ${show(unfit.role)}`;
  throw new UsageError(`${where}: channel ${show(unfit.name)} ${cause}, so it is no buffer. Leave it out of channels.`);
}

/** Sizing under SDF3's semantics, where a reverse channel holds the free space of each buffer. */
export function sizingProblem(model: GraphModel, options: SizingOptions, where: string): SizingProblem {
  const chosen = chosenChannels(model, options.channels, where);
  checkpoint(model.channels.length);
  const channels = [...model.channels];
  for (const c of chosen) channels[c] = { ...channels[c], capacity: channels[c].tokens };
  const explicit = makeExplicit({ ...model, channels });
  const spaceOf = new Int32Array(channels.length);
  explicit.origins.forEach((origin, c) => origin.kind === "space" && (spaceOf[origin.channel] = c));
  const buffers = chosen.map((c): SizedBuffer => {
    const channel = model.channels[c];
    return {
      name: channel.name,
      channel: spaceOf[c],
      offset: channel.tokens,
      least: leastCapacity(channel),
      most: options.existing === "limit" ? channel.capacity ?? Infinity : Infinity,
      step: capacityStep(channel),
      weight: options.unit === "bytes" ? channel.tokenSize ?? 1 : 1,
    };
  });
  return { model: explicit.model, buffers };
}

/** The highest level of a buffer; negative if it has none. */
export function topLevel({ least, most, step }: SizedBuffer): number {
  return Math.floor((most - least) / step);
}

/** The tokens that a buffer's channel has at `level`. */
export function tokensAt({ least, step, offset }: SizedBuffer, level: number): number {
  return least - offset + step * level;
}

/** The capacities at `levels`, by name. */
export function capacitiesAt({ buffers }: SizingProblem, levels: Levels): Record<string, number> {
  return keyedByName(buffers, ({ least, step }, b) => least + step * levels[b]);
}

/** The size at `levels`. */
export function sizeAt({ model, buffers }: SizingProblem, levels: Levels): number {
  const size = buffers.reduce((total, { least, step, weight }, b) => total + weight * (least + step * levels[b]), 0);
  if (size <= Number.MAX_SAFE_INTEGER) return size;
  throw new LimitError(
    `The buffers of graph ${show(model.name)} need a size of about ${size}, which is beyond 2^53. ` +
      "Count tokens or token sizes in a larger unit.",
  );
}

/** The problem in which the buffers that get a capacity have it for good. One that gets `Infinity` loses its channel. */
export function fix(problem: SizingProblem, capacityOf: (buffer: SizedBuffer) => number | undefined): SizingProblem {
  checkpoint(problem.model.channels.length);
  const all: Channel[] = [...problem.model.channels];
  const open = problem.buffers.filter((buffer) => {
    const capacity = capacityOf(buffer);
    if (capacity !== undefined) all[buffer.channel] = { ...all[buffer.channel], tokens: capacity - buffer.offset };
    return capacity === undefined;
  });
  return restrict({ model: { ...problem.model, channels: all }, buffers: open }, (c) => all[c].tokens !== Infinity);
}

/** The problem with only the channels, by position, that it `keeps`, and their buffers. */
export function restrict({ model, buffers }: SizingProblem, keeps: (channel: number) => boolean): SizingProblem {
  const channels: Channel[] = [];
  const positions = model.channels.map((channel, c) => keeps(c) ? channels.push(channel) - 1 : -1);
  return {
    model: { ...model, channels },
    buffers: buffers.map((buffer) => ({ ...buffer, channel: positions[buffer.channel] })).filter((b) => b.channel >= 0),
  };
}

/** Whether some firing that takes time lies on a cycle, so that no finite capacities give a period of 0. */
export function hasTimedCycle({ model }: SizingProblem): boolean {
  const channels = model.channels.filter((channel) => !isSwitchedOff(channel));
  const { component } = strongComponents(topology({ ...model, channels }));
  return channels.some(({ from, to, produce }) =>
    component[from] === component[to] && produce.some((rate, phase) => rate > 0 && model.actors[from].time[phase] !== 0)
  );
}
