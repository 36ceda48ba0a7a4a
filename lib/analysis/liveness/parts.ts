/** Splits a graph into the parts that can deadlock, each on its own. */
import { strongComponents } from "../../math/digraph.ts";
import { bigGcd } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, topology } from "../../model/graph_queries.ts";

/** A strongly connected component without its self-loops, or else one self-loop, which blocks whatever others do. */
export interface Part {
  /** Positions in the graph's actors. */
  readonly actors: readonly number[];
  /** Positions in the graph's channels. */
  readonly channels: readonly number[];
  /** Cycles of phases per entry of `actors` in the part's own iteration, which may be far shorter than the graph's. */
  readonly cycles: readonly bigint[];
}

/** A channel's running totals, with one entry per phase and the initial phases first. */
export interface Totals<N> {
  /** Tokens produced before each phase. A last entry follows for the end of the first cycle. */
  readonly produced: N[];
  /** Tokens that must have arrived for each phase to start: those consumed before it, plus its threshold. */
  readonly needed: N[];
  /** Tokens produced per cycle of phases. */
  readonly produce: N;
  /** Tokens consumed per cycle of phases. */
  readonly consume: N;
}

/**
 * The totals of `channel` in the number type that `lift` gives.
 *
 * The operators of `number` and `bigint` are the same, but TypeScript has no type for "one of the two throughout".
 */
export function totalsOf<N extends number | bigint>(channel: Channel, lift: (value: number) => N): Totals<N> {
  const exact = lift as (value: number) => number;
  const { initialProduce = [], initialConsume = [], initialThreshold = initialConsume } = channel;
  const produced = [exact(0)];
  for (const rate of initialProduce) produced.push(produced[produced.length - 1] + exact(rate));
  for (const rate of channel.produce) produced.push(produced[produced.length - 1] + exact(rate));
  const needed: number[] = [];
  let consumed = exact(0);
  const append = (rates: readonly number[], thresholds: readonly number[]) => {
    for (let k = 0; k < rates.length; k++) {
      needed.push(consumed + exact(thresholds[k]));
      consumed += exact(rates[k]);
    }
  };
  append(initialConsume, initialThreshold);
  const consumedInitially = consumed;
  append(channel.consume, channel.threshold ?? channel.consume);
  const produce = produced[produced.length - 1] - produced[initialProduce.length];
  return { produced, needed, produce, consume: consumed - consumedInitially } as Totals<N>;
}

/** The largest of some `bigint`s, of which there is at least one. */
export function bigMax(values: readonly bigint[]): bigint {
  return values.reduce((most, value) => value > most ? value : most);
}

/** The fewest initial tokens with which a self-loop, or a switched-off channel between two actors, never blocks. */
export function tokensNeverToBlock(channel: Channel): bigint {
  const { produced, needed } = totalsOf(channel, BigInt);
  const lacking = channel.from === channel.to ? needed.map((need, k) => need - produced[k]) : needed;
  return bigMax([0n, ...lacking]);
}

/** Whether the channel may hold its consumer up, as far as it tells on its own. */
export function canBlock(channel: Channel): boolean {
  if (channel.from !== channel.to && !isSwitchedOff(channel)) return true;
  const plain = !channel.threshold && !channel.initialConsume;
  if (plain && channel.consume.every((rate, k) => rate <= channel.tokens && rate === channel.produce[k])) return false;
  return tokensNeverToBlock(channel) > channel.tokens;
}

/** The parts of a graph without capacities, upstream ones first. `cycles` is its repetition vector. */
export function cyclicParts(model: GraphModel, cycles: readonly bigint[], matters = canBlock): Part[] {
  const links: number[] = [];
  const loops: Part[] = [];
  model.channels.forEach((channel, c) => {
    if (!matters(channel)) return;
    if (channel.from !== channel.to) links.push(c);
    else loops.push({ actors: [channel.from], channels: [c], cycles: [1n] });
  });
  const { component } = strongComponents(topology({ ...model, channels: links.map((c) => model.channels[c]) }));
  const parts = new Map<number, { actors: number[]; channels: number[] }>();
  for (const c of links) {
    const [source, target] = [component[model.channels[c].from], component[model.channels[c].to]];
    if (source !== target) continue;
    if (!parts.has(source)) parts.set(source, { actors: [], channels: [] });
    parts.get(source)!.channels.push(c);
  }
  component.forEach((id, a) => parts.get(id)?.actors.push(a));
  return loops.concat(
    [...parts].sort(([a], [b]) => a - b).map(([, { actors, channels }]) => {
      const common = actors.reduce((divisor, a) => divisor === 1n ? divisor : bigGcd(cycles[a], divisor), 0n);
      return { actors, channels, cycles: actors.map((a) => cycles[a] / common) };
    }),
  );
}
