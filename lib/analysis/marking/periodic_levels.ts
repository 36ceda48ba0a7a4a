/**
 * Chooses tokens with which a one-periodic schedule reaches a given period (Lesparre 2017, after Bodin et al. 2013).
 *
 * Channels with fixed tokens get their exact precedences, so the system holds for some levels exactly if such a schedule
 * exists. Those of a sized channel are bounded by straight lines, which is exact for SDF and safe for CSDF.
 */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { ceilDiv, floorDiv, gcd } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { equalise, volumeOf } from "../../transform/normalise.ts";
import type { Levels, SizedBuffer, SizingProblem } from "../buffers/problem.ts";
import type { Iteration } from "../consistency/balance.ts";
import { Network } from "../expansion/network.ts";
import { addPrecedences, Arcs, precedenceCount } from "../expansion/precedences.ts";
import { Constraints } from "../liveness/condition.ts";
import { modelAt, MOST_LP_CONSTRAINTS, switchedOffLevels } from "./live_levels.ts";
import { solveSystem, type SystemMethod } from "./program.ts";
import type { Adjustable, Lever, System } from "./system.ts";

/** Levels that reach the period, with the first start of every cyclic phase by actor. */
export interface PeriodicLevels {
  readonly levels: Levels;
  readonly starts: readonly (readonly Rational[])[];
  readonly method: SystemMethod;
  readonly complete: boolean;
}

/** No levels reach the period. `bestPeriod` is the best that some do, if a one-periodic schedule exists at all. */
export interface OutOfReach {
  readonly bestPeriod: Rational | null;
}

/** A sized channel with more pairs of phases than this keeps the level that its straight lines need. */
const MOST_PAIRS = 10_000;

/** The precedences between start times, as `ticks` that pass less a `height` in parts of an iteration. */
class PeriodicSystem implements System {
  readonly constraints = new Constraints(0);
  readonly levers: Lever[] = [];
  /** The node of each actor's first phase. */
  readonly first: number[];
  /** Potentials per time unit. */
  readonly perTimeUnit: bigint;

  readonly #network: Network;
  readonly #times: bigint[][];
  readonly #ticks: bigint[] = [];
  readonly #heights: bigint[] = [];
  /** The parts of an iteration in all, and those of one token by channel. */
  readonly #parts: bigint;
  readonly #tokenHeights: bigint[];
  readonly #perTick: bigint;
  readonly #perPart: bigint;

  constructor(network: Network, period: Rational, sized: ReadonlyMap<number, SizedBuffer>) {
    const { model: { actors, channels }, cycles, scale } = this.#network = network;
    const { multipliers, volume } = equalise([...channels.map((c) => volumeOf(c, cycles[c.from])), ...cycles]);
    [this.#parts, this.#tokenHeights] = [volume, multipliers];
    [this.#perTick, this.#perPart] = [volume * period.den, period.num * scale];
    this.perTimeUnit = this.#perTick * scale;
    this.#times = actors.map(({ time }) => time.map((own) => toTicks(own, scale)));
    this.first = actors.map(({ time }, a) => {
      const [first, last] = [this.constraints.nodes, (this.constraints.nodes += time.length) - 1];
      for (let node = first; node < last; node++) this.#add(node, node + 1, 0n, 0n);
      if (first < last) this.#add(last, first, 0n, volume / cycles[a]);
      return first;
    });
    channels.forEach((channel, c) => {
      if (isSwitchedOff(channel)) return;
      if (sized.has(c)) this.#addSized(sized.get(c)!);
      else this.#addFixed(c);
    });
  }

  /** The least period that the fixed channels allow. */
  bestPeriod(): Rational | null {
    const movable = new Set(this.levers.map(({ edge }) => edge));
    const fixed = <T>(values: readonly T[]) => values.filter((_, edge) => !movable.has(edge));
    const { nodes, from, to } = this.constraints;
    const found = maxCycleRatio({
      nodes,
      from: fixed(from),
      to: fixed(to),
      weight: fixed(this.#ticks),
      height: fixed(this.#heights),
    });
    return found.kind === "ratio" ? found.ratio.mul(this.#parts).div(this.#network.scale) : null;
  }

  /** The level that a sized channel really needs under these start times, which its straight lines may overrate. */
  exactLevel({ channel, step }: Adjustable, potentials: readonly bigint[]): bigint | undefined {
    const { made, need, making, needing, produced, consumed } = this.#network.rates(channel);
    const lap = gcd(produced, consumed);
    if (lap === step || making.length * needing.length > MOST_PAIRS) return undefined;
    const { from, to } = this.#network.model.channels[channel];
    const perLap = BigInt(lap) * this.#tokenHeights[channel] * this.#perPart;
    let tokens = BigInt(this.#network.marking[channel]);
    const least = tokens;
    for (const k of making) {
      const end = potentials[this.first[from] + k] + this.#times[from][k] * this.#perTick;
      for (const j of needing) {
        const laps = floorDiv(potentials[this.first[to] + j] - end, perLap) + 1n;
        const needed = BigInt(need[j] - made[k]) - laps * BigInt(lap);
        if (needed > tokens) tokens = needed;
      }
    }
    return ceilDiv(tokens - least, BigInt(step));
  }

  #add(from: number, to: number, ticks: bigint, height: bigint): number {
    this.#ticks.push(ticks);
    this.#heights.push(height);
    return this.constraints.add(from, to, ticks * this.#perTick - height * this.#perPart);
  }

  #addSized(buffer: SizedBuffer): void {
    const { channel, step } = buffer;
    const { from, to } = this.#network.model.channels[channel];
    const { made, need, making, needing } = this.#network.rates(channel);
    const height = (tokens: number) => BigInt(tokens) * this.#tokenHeights[channel];
    const [put, take] = [this.constraints.nodes++, this.constraints.nodes++];
    for (const k of making) this.#add(this.first[from] + k, put, this.#times[from][k], height(made[k]));
    for (const k of needing) this.#add(take, this.first[to] + k, 0n, height(step - need[k]));
    const edge = this.#add(put, take, 0n, height(this.#network.marking[channel]));
    this.levers.push({ edge, unit: height(step) * this.#perPart, buffer });
  }

  #addFixed(channel: number): void {
    const network = this.#network;
    const { from, to } = network.model.channels[channel];
    const [rates, durations] = [network.rates(channel), network.durations(from)];
    const overtaking = durations.uniform ? undefined : durations;
    const link = { rates, marking: network.marking[channel], producerCycles: 1, consumerCycles: 1, overtaking };
    const arcs = new Arcs(precedenceCount(link));
    addPrecedences(arcs, link);
    const junctions = this.constraints.nodes;
    this.constraints.nodes += arcs.junctions;
    const node = (end: number, actor: number) => end < 0 ? junctions - 1 - end : this.first[actor] + end;
    const lap = BigInt(gcd(rates.produced, rates.consumed)) * this.#tokenHeights[channel];
    for (let arc = 0; arc < arcs.length; arc++) {
      const [producer, consumer] = [arcs.producer[arc], arcs.consumer[arc]];
      const ticks = producer < 0 ? 0n : this.#times[from][producer];
      this.#add(node(producer, from), node(consumer, to), ticks, arcs.exactLaps(arc) * lap);
    }
  }
}

/** Levels at which the cyclic phases have a one-periodic schedule of `period`. Whether they are reached is left open. */
export function periodicLevels(
  problem: SizingProblem,
  iteration: Iteration,
  period: Rational,
  wanted: SystemMethod | "auto",
  budget: Budget,
): PeriodicLevels | OutOfReach {
  const levels = switchedOffLevels(problem);
  const model = modelAt(problem, levels);
  const sized = new Map(problem.buffers.map((buffer) => [buffer.channel, buffer]));
  const system = new PeriodicSystem(new Network(model, iteration), period, sized);
  const small = system.constraints.weight.length <= MOST_LP_CONSTRAINTS;
  const method = wanted !== "auto" ? wanted : small ? "lp" : "potentials";
  const solved = solveSystem(system, method, budget);
  if (!solved) return { bestPeriod: system.bestPeriod() };
  const { potentials, complete } = solved;
  const positions = new Map(problem.buffers.map((buffer, b) => [buffer.channel, b]));
  system.levers.forEach(({ buffer }, i) => {
    const level = solved.levels[i] > 0n ? system.exactLevel(buffer, potentials) ?? solved.levels[i] : 0n;
    levels[positions.get(buffer.channel)!] = Number(level);
  });
  const own = model.actors.map(({ time }, a) => time.map((_, k) => potentials[system.first[a] + k]));
  const earliest = own.reduce((least, [start]) => start < least ? start : least, own[0]?.[0]);
  const starts = own.map((phases) => phases.map((start) => Rational.of(start - earliest, system.perTimeUnit)));
  return { levels, starts, method, complete };
}
