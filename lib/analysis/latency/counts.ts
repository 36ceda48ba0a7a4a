/** How far actors get and must get, counted without executing them. All graphs here are explicit and live. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bucket, type Buckets, buckets } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { TokenLine } from "../expansion/token_line.ts";

/** Firings per actor, initial phases included; `undefined` where there is no limit. */
export type Counts = readonly (bigint | undefined)[];

/**
 * Follows limits on firings along the channels, in both directions. A live cycle never tightens its own limit, so each
 * pass is a shortest-path search, whose cost does not depend on the number of firings.
 */
export class Counter {
  readonly #channels: readonly Channel[];
  readonly #lines: readonly TokenLine[];
  readonly #inputs: Buckets;
  readonly #outputs: Buckets;

  constructor(model: GraphModel) {
    const { nodes, from, to } = topology(model);
    this.#channels = model.channels;
    this.#lines = model.channels.map((channel) => new TokenLine(channel));
    [this.#inputs, this.#outputs] = [buckets(nodes, to), buckets(nodes, from)];
  }

  /** The most firings of every actor while `actor` stops after `firings`. */
  held(actor: number, firings: bigint): Counts {
    const counts = new Array<bigint | undefined>(this.#inputs.start.length - 1).fill(undefined);
    counts[actor] = firings;
    const open = new Set([actor]);
    for (const a of open) {
      open.delete(a);
      for (const c of bucket(this.#outputs, a)) {
        const [{ to }, enabled] = [this.#channels[c], this.#lines[c].enabledBy(counts[a]!)];
        if (enabled === undefined || enabled >= (counts[to] ?? Infinity)) continue;
        counts[to] = enabled;
        open.add(to);
      }
    }
    return counts;
  }

  /** The fewest firings of every actor that include `wanted`. Actors for which that is `undefined` stay so. */
  needed<T extends bigint | undefined>(wanted: readonly T[]): T[] {
    const counts: (bigint | undefined)[] = [...wanted];
    const open = new Set(counts.map((_, a) => counts.length - 1 - a));
    for (const a of open) {
      open.delete(a);
      for (const { producer, firings } of counts[a] ? this.awaited(a, counts[a] - 1n) : []) {
        if (firings <= (counts[producer] ?? Infinity)) continue;
        counts[producer] = firings;
        open.add(producer);
      }
    }
    return counts as T[];
  }

  /** For each input of `actor`, how many firings of its producer must end before `firing` starts. */
  awaited(actor: number, firing: bigint): { channel: number; producer: number; firings: bigint }[] {
    return Array.from(bucket(this.#inputs, actor), (channel) => ({
      channel,
      producer: this.#channels[channel].from,
      firings: this.#awaitedOn(channel, firing),
    }));
  }

  /** A threshold in the cycle of phases before can ask for more than any since. */
  #awaitedOn(channel: number, firing: bigint): bigint {
    const [{ threshold, initialConsume = [] }, line] = [this.#channels[channel], this.#lines[channel]];
    const own = line.awaitedBy(firing);
    const cyclic = threshold ? firing - BigInt(initialConsume.length) : 0n;
    if (!threshold || cyclic < threshold.length) return own;
    const earlier = line.awaitedBy(firing - cyclic % BigInt(threshold.length) - 1n);
    return earlier > own ? earlier : own;
  }
}

/** The total of a per-phase quantity over the first `firings`, which include all initial phases. */
export function totalOver(firings: bigint, cyclic: readonly bigint[], initial: readonly bigint[] = []): bigint {
  const [steady, phases] = [firings - BigInt(initial.length), BigInt(cyclic.length)];
  const [cycles, rest] = [steady / phases, Number(steady % phases)];
  const opening = bigSum(initial);
  return cyclic.reduce((total, value, phase) => total + value * (phase < rest ? cycles + 1n : cycles), opening);
}

/** A graph that has run for a while. */
export interface Advanced {
  readonly model: GraphModel;
  /** The position in `model` of each original actor, or -1. */
  readonly position: Int32Array;
}

/** The graph as it stands after `counts`, which include all initial phases. Actors without a limit are left out. */
export function advanced({ name, actors, channels }: GraphModel, counts: Counts): Advanced {
  const rotated = <T>(values: readonly T[], a: number): readonly T[] => {
    if (values.length === 1) return values;
    const phase = Number((counts[a]! - BigInt(actors[a].initialTime?.length ?? 0)) % BigInt(values.length));
    return values.slice(phase).concat(values.slice(0, phase));
  };
  const moved = (a: number, cyclic: readonly number[], initial?: readonly number[]) =>
    totalOver(counts[a]!, cyclic.map(BigInt), initial?.map(BigInt));
  let kept = 0;
  const position = Int32Array.from(counts, (count) => count === undefined ? -1 : kept++);
  const left = channels.filter(({ from, to }) => position[from] >= 0 && position[to] >= 0).map((channel): Channel => {
    const { from, to, produce, consume, threshold, initialProduce, initialConsume } = channel;
    const tokens = BigInt(channel.tokens) + moved(from, produce, initialProduce) - moved(to, consume, initialConsume);
    if (tokens > Number.MAX_SAFE_INTEGER) {
      throw new LimitError(`Channel ${show(channel.name)} comes to hold over 2^53 tokens. Use larger tokens.`);
    }
    return {
      name: channel.name,
      from: position[from],
      to: position[to],
      produce: rotated(produce, from),
      consume: rotated(consume, to),
      tokens: Number(tokens),
      ...threshold && { threshold: rotated(threshold, to) },
    };
  });
  const running = actors.flatMap(({ name, time }, a) => position[a] < 0 ? [] : { name, time: rotated(time, a) });
  return { model: { name, actors: running, channels: left }, position };
}
