/** Reads a cycle of firings as a walk whose reach depends on the levels. */
import { checkpoint } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { Network } from "../expansion/network.ts";
import type { FiringCycle } from "../throughput/firing_cycle.ts";
import type { Levels, SizedBuffer } from "./problem.ts";
import { append, EXACT, shiftPeriod, type Stage } from "./stages.ts";
import type { Walk } from "./walk_cut.ts";

/** A firing as a count and a phase. The count is of firings if its actor's phases are all alike, and else of cycles. */
interface Position {
  readonly count: number;
  readonly phase: number;
}

/** Per actor, how many counts make one cycle: all its phases if they are alike in time and rates, and else 1. */
function countsPerCycle(network: Network): Int32Array {
  const { actors, channels } = network.model;
  const counts = Int32Array.from(
    actors,
    ({ time }, a) => time.length > 1 && network.durations(a).uniform ? time.length : 1,
  );
  const varies = (rates: readonly number[] = []): boolean => rates.some((rate) => rate !== rates[0]);
  for (const { from, to, produce, consume, threshold } of channels) {
    if (counts[from] > 1 && varies(produce)) counts[from] = 1;
    if (counts[to] > 1 && (varies(consume) || varies(threshold))) counts[to] = 1;
  }
  return counts;
}

/** See the top of this file. */
export class Tracer {
  /** The buffer that sets each channel's tokens, or -1. */
  readonly bufferOf: Int32Array;
  readonly #network: Network;
  /** The tokens that one level adds to each channel. */
  readonly #steps: Float64Array;
  readonly #counts: Int32Array;

  /** `positions` tells where each of `buffers` is among the levels. */
  constructor(network: Network, buffers: readonly SizedBuffer[], positions: readonly number[]) {
    this.#network = network;
    this.#counts = countsPerCycle(network);
    this.bufferOf = new Int32Array(network.model.channels.length).fill(-1);
    this.#steps = new Float64Array(this.bufferOf.length);
    buffers.forEach(({ channel, step }, b) => [this.bufferOf[channel], this.#steps[channel]] = [positions[b], step]);
  }

  /** For each sized channel between two actors whose phases are alike, the walk over it and a channel straight back. */
  pairs(levels: Levels): Walk[] {
    const { actors, channels } = this.#network.model;
    const plain = (actor: number): boolean => this.#counts[actor] === actors[actor].time.length;
    const links = [...channels.keys()].filter((c) => {
      const { from, to, produce } = channels[c];
      return from !== to && produce[0] > 0 && plain(from) && plain(to);
    });
    const between = new Map(links.map((c) => [channels[c].from * actors.length + channels[c].to, c]));
    return links.flatMap((c) => {
      checkpoint();
      const { from, to } = channels[c];
      const back = this.bufferOf[c] < 0 ? undefined : between.get(to * actors.length + from);
      const stages: Stage[] = [];
      if (back === undefined || ![c, back].every((link) => append(stages, this.#stage(link, 0, 0, 0, levels)))) {
        return [];
      }
      return this.#walk(stages, from, 0, Rational.from(actors[from].time[0]).add(actors[to].time[0])) ?? [];
    });
  }

  /** The walk of a cycle among cyclic phases, at the network's present `levels`; `undefined` if its numbers are too large. */
  trace({ hops, channels: used, time, iterations }: FiringCycle, levels: Levels): Walk | undefined {
    const { model: { channels }, cycles } = this.#network;
    const looped = new Set(used.filter((c) => channels[c].from === channels[c].to).map((c) => channels[c].from));
    const perIteration = (actor: number): number => Number(cycles[actor]) * this.#counts[actor];
    // Rounding to whole laps loses least at the actor that fires least.
    let [first, anchor] = [0, channels[hops[0].channel].from];
    hops.forEach(({ channel }, i) => {
      const { from } = channels[channel];
      if (from !== anchor && perIteration(from) < perIteration(anchor)) [first, anchor] = [i, from];
    });
    const stages: Stage[] = [];
    const start = this.#position(anchor, hops[first].producer);
    let source = start;
    for (let i = 0; i < hops.length; i++) {
      const at = (first + i) % hops.length;
      const [hop, next] = [hops[at], hops[(at + 1) % hops.length]];
      const actor = channels[hop.channel].to;
      const [target, onward] = [this.#position(actor, hop.consumer), this.#position(actor, next.producer)];
      if (!(target.count < EXACT && onward.count < EXACT)) return undefined;
      // The last hop ends some iterations after the first one starts.
      const ahead = at === hops.length - 1 ? Number(iterations.mul(cycles[actor])) * this.#counts[actor] : 0;
      // Firings that a self-loop runs back to back count in the walk's time. Others can be skipped.
      const run = looped.has(actor)
        ? onward.count + Math.round(ahead) - target.count
        : Number(onward.phase < target.phase);
      if (!append(stages, this.#stage(hop.channel, source.phase, target.phase, run, levels))) return undefined;
      source = onward;
    }
    return this.#walk(stages, anchor, start.count, time);
  }

  #walk(stages: Stage[], anchor: number, start: number, time: Rational): Walk | undefined {
    const lap = shiftPeriod(stages);
    if (lap === Infinity) return undefined;
    const work = time.mul(Rational.of(this.#network.cycles[anchor] * BigInt(this.#counts[anchor]), lap));
    return { stages, start, lap, work };
  }

  #position(actor: number, firing: bigint): Position {
    const { time, initialTime } = this.#network.model.actors[actor];
    const cyclic = Number(firing) - (initialTime?.length ?? 0);
    if (cyclic >= EXACT) return { count: Infinity, phase: 0 };
    if (this.#counts[actor] === time.length) return { count: cyclic, phase: 0 };
    return { count: Math.floor(cyclic / time.length), phase: cyclic % time.length };
  }

  /** From a producer's count to the first count at which the consumer needs its tokens, and then `run` further. */
  #stage(channel: number, sourcePhase: number, targetPhase: number, run: number, levels: Levels): Stage {
    const network = this.#network;
    const { from, to } = network.model.channels[channel];
    const { made, need, produced, consumed } = network.rates(channel);
    const divisor = consumed / this.#counts[to];
    const b = this.bufferOf[channel];
    const step = this.#steps[channel];
    const [supply, demand] = [network.marking[channel] + made[sourcePhase], need[targetPhase]];
    const exact = Math.abs(supply) + demand + (run + 1) * divisor < EXACT;
    return {
      gain: produced / this.#counts[from],
      divisor,
      offset: exact ? supply - (b < 0 ? 0 : step * levels[b]) - demand + (run + 1) * divisor : Infinity,
      terms: b < 0 ? undefined : new Map([[b, step]]),
    };
  }
}
