/** Cycles of an expansion, read as chains of real firings. */
import type { Wholes } from "../../math/cycle_ratio.ts";
import { bigGcd, bigSum, ceilDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Expansion } from "../expansion/expand.ts";
import { countUpTo, type Network } from "../expansion/network.ts";
import type { Program } from "../simulation/program.ts";
import type { Wait } from "../simulation/deadlock.ts";

/** A firing that waits for a token of another. Firings count from 0, and initial phases come first. */
export interface Hop {
  /** The position of the channel in the explicit graph. */
  readonly channel: number;
  /** The firing of the channel's producer. */
  readonly producer: bigint;
  /** The firing of its consumer. */
  readonly consumer: bigint;
}

/**
 * A chain of firings that leads from one firing to the same firing `iterations` later. Each hop's consumer is the next
 * hop's producer, or an earlier firing of the same actor.
 */
export interface FiringCycle {
  readonly hops: readonly Hop[];
  /** Every channel that the chain depends on: those of its hops, and self-loops that make firings run back to back. */
  readonly channels: readonly number[];
  /** Zero or less in a deadlock. */
  readonly iterations: Rational;
  /** The time along the chain. */
  readonly time: Rational;
}

/** The cycle of hops in which each firing waits for the one before, so that none of them ever starts. */
export function stuck(hops: readonly Hop[]): FiringCycle {
  return { hops, channels: hops.map((hop) => hop.channel), iterations: Rational.ZERO, time: Rational.ZERO };
}

/** The deadlock that a simulation ran into. */
export function stuckCycle({ channel }: Program, waits: readonly Wait[]): FiringCycle {
  return stuck(
    waits.map((wait) => ({
      channel: channel[wait.link],
      producer: BigInt(wait.producer),
      consumer: BigInt(wait.consumer),
    })),
  );
}

/** The places in the plan of the actors that a cycle of edges visits. */
export function actorsOn({ from, firstNode, firing }: Expansion, cycle: readonly number[]): number[] {
  const places = new Set<number>();
  for (const edge of cycle) if (from[edge] < firing.length) places.add(countUpTo(firstNode, from[edge]) - 1);
  return [...places];
}

/** The total weight and height of a cycle of edges. */
export function totals({ weight, height }: Expansion, cycle: readonly number[]): [bigint, bigint] {
  const total = (values: Wholes): bigint => {
    let sum = 0, size = 0;
    for (const edge of cycle) {
      sum += Number(values[edge]);
      size += Math.abs(Number(values[edge]));
    }
    return size <= Number.MAX_SAFE_INTEGER ? BigInt(sum) : bigSum(cycle.map((edge) => BigInt(values[edge])));
  };
  return [total(weight), total(height)];
}

/** Renumbers hops between cyclic firings, moving all by as few rounds of their actors as makes none negative. */
export function fromStart(network: Network, hops: readonly Hop[]): readonly Hop[] {
  const { actors, channels } = network.model;
  const early = ({ channel, producer, consumer }: Hop) =>
    producer < 0n || consumer < 0n || channels[channel].initialProduce !== undefined;
  if (!hops.some(early)) return hops;
  const visited = [...new Set(hops.map((hop) => channels[hop.channel].from))];
  const cycles = network.localCycles(visited);
  const round = new Map(visited.map((actor, i) => [actor, cycles[i] * BigInt(network.phases(actor))]));
  let rounds = 0n;
  for (const { channel, producer, consumer } of hops) {
    if (producer >= 0n && consumer >= 0n) continue;
    const { from, to } = channels[channel];
    for (const needed of [ceilDiv(-producer, round.get(from)!), ceilDiv(-consumer, round.get(to)!)]) {
      if (needed > rounds) rounds = needed;
    }
  }
  const shift = (actor: number) => rounds * round.get(actor)! + BigInt(actors[actor].initialTime?.length ?? 0);
  return hops.map(({ channel, producer, consumer }) => ({
    channel,
    producer: producer + shift(channels[channel].from),
    consumer: consumer + shift(channels[channel].to),
  }));
}

/**
 * The firings along a cycle of edges that has an arc. They are real only if the block of each of its actors holds
 * whole iterations of the cycle's actors taken on their own.
 */
export function firingCycle(expansion: Expansion, cycle: readonly number[]): FiringCycle {
  const { plan, k, arcs, firstArc, firstNode, from, to, firing } = expansion;
  const { network, actors, source, target, serial } = plan;
  // Starting where the chain enters the first blocks keeps most shifts at zero.
  const leaves = (edge: number) => edge < arcs.length && arcs.producer[edge] >= 0;
  const lastWrap = cycle.findLastIndex((edge) => expansion.height[edge] > 0);
  const begin = Math.max(cycle.findIndex(leaves), cycle.findIndex((edge, i) => i > lastWrap && leaves(edge)));
  const hops: Hop[] = [];
  const channels = new Set<number>();
  // How far the chain has moved from the first blocks, in cycles of the actor that it is at.
  let shift = 0n;
  let producer = 0n, laps = 0n, place = 0;
  const shifted = (n: number) => shift === 0n ? BigInt(n) : BigInt(n) + shift * BigInt(network.phases(actors[place]));
  for (let i = 0; i < cycle.length; i++) {
    const edge = cycle[(begin + i) % cycle.length];
    if (edge >= arcs.length) {
      if (to[edge] === firstNode[place]) shift += BigInt(k[place]);
      if (serial[place] >= 0) channels.add(serial[place]);
      continue;
    }
    const link = countUpTo(firstArc, edge) - 1;
    if (arcs.producer[edge] >= 0) {
      place = source[link];
      producer = shifted(arcs.producer[edge]);
      laps = 0n;
      if (serial[place] >= 0 && arcs.producer[edge] > firing[from[edge]]) channels.add(serial[place]);
    }
    if (arcs.laps[edge] !== 0) laps += arcs.exactLaps(edge);
    if (arcs.consumer[edge] < 0) continue;
    const channel = plan.channels[link];
    if (shift !== 0n || laps !== 0n) {
      const produced = BigInt(network.rates(channel).produced), consumed = BigInt(network.rates(channel).consumed);
      const ahead = laps === 0n ? 0n : laps * bigGcd(BigInt(k[place]) * produced, BigInt(k[target[link]]) * consumed);
      shift = (shift * produced + ahead) / consumed;
    }
    place = target[link];
    hops.push({ channel, producer, consumer: shifted(arcs.consumer[edge]) });
    channels.add(channel);
  }
  const [ticks, height] = totals(expansion, cycle);
  return {
    hops: fromStart(network, hops),
    channels: [...channels],
    iterations: Rational.of(height, expansion.iterationHeight),
    time: Rational.of(ticks, network.scale),
  };
}

/** The cycle of a plain self-loop that lets one firing run, or that belongs to an actor with one phase. */
export function loopCycle(network: Network, channel: number): FiringCycle {
  const actor = network.model.channels[channel].from;
  const [phases, overlap] = [network.phases(actor), network.overlap(channel) ?? 1];
  const last = BigInt(phases - 1);
  return {
    hops: fromStart(network, [{ channel, producer: last, consumer: last + BigInt(overlap) }]),
    channels: [channel],
    iterations: Rational.of(overlap, network.cycles[actor]),
    time: Rational.of(network.durations(actor).exactly(0, last), network.scale),
  };
}
