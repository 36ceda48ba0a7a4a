/** A periodic schedule, written out firing by firing. */
import { LimitError } from "../../base/errors.ts";
import { bigLcm, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { planFor } from "../expansion/expand.ts";
import { countUpTo, Network } from "../expansion/network.ts";
import { execute, makespan, type Trace } from "../simulation/trace.ts";
import type { PartSchedule } from "../throughput/findings.ts";

/** The most firings that are written out. */
export const MOST_UNROLLED = 2e6;

/** The start times of a schedule of all actors. */
export class Timetable {
  /** Ticks per time unit, fine enough for all starts. */
  readonly scale: bigint;
  /** The time after which each actor's starts repeat, in ticks. */
  readonly intervals: readonly bigint[];
  /** Firings per iteration. */
  readonly perIteration: readonly number[];
  readonly #network: Network;
  readonly #serial: Int32Array;
  readonly #prologue: Trace;
  #delay = 0n;

  /** The firings of `prologue` run self-timed, and all others as soon after their end as the schedule allows. */
  constructor(readonly model: GraphModel, readonly schedule: PartSchedule, prologue: readonly bigint[]) {
    const iteration = requireIteration(model, "periodicSchedule()");
    const explicit = makeExplicit(model).model;
    this.#network = new Network(explicit, iteration);
    this.#serial =
      planFor(this.#network, { actors: [...model.actors.keys()], channels: [...explicit.channels.keys()] }).serial;
    const intervals = iteration.cycles.map((cycles, a) => schedule.period.mul(Rational.of(schedule.k[a], cycles)));
    this.scale = intervals.reduce((scale, { den }) => bigLcm(scale, den), this.#network.scale * schedule.ratio.den);
    this.intervals = intervals.map((interval) => interval.mul(this.scale).num);
    this.perIteration = iteration.firings.map(Number);
    this.#prologue = execute(model, this.#affordable(model.actors.map((_, a) => Number(prologue[a] ?? 0)))).trace;
    if (prologue.length === 0) return;
    const firsts = prologue.map((count, a) => this.#start(a, Number(count) - this.#initial(a)));
    this.#delay = makespan(this.#prologue).mul(this.scale).num - firsts.reduce((a, b) => a < b ? a : b);
  }

  /** When the periodic firings begin. */
  get begins(): Rational {
    return makespan(this.#prologue);
  }

  /** The starts of the first block of each actor after its prologue. */
  firstBlocks(): Rational[][] {
    const blocks = this.#affordable(this.schedule.k.map((cycles, a) => cycles * this.#network.phases(a)));
    return blocks.map((length, a) => {
      const first = this.#prologue.starts[a].length - this.#initial(a);
      return Array.from({ length }, (_, n) => Rational.of(this.#start(a, first + n), this.scale));
    });
  }

  /** The prologue, and after it the firings of `iterations` that start before `until`. */
  trace(iterations: number, until?: Rational): Trace {
    const [network, early] = [this.#network, this.#prologue];
    const limit = until?.mul(this.scale).ceil() ?? Infinity;
    const [starts, ends]: bigint[][][] = [early.starts, early.ends].map((times) =>
      times.map((own) => Array.from(own as ArrayLike<number | bigint>, (t) => BigInt(t) * (this.scale / early.scale)))
    );
    const counts = this.perIteration.map((count) => Math.ceil(count * iterations));
    (until ? counts : this.#affordable(counts)).forEach((count, a) => {
      for (let n = starts[a].length - this.#initial(a), last = n + count; n < last; n++) {
        const start = this.#start(a, n);
        if (start >= limit) break;
        starts[a].push(start);
        ends[a].push(start + network.durations(a).exactly(n, n) * (this.scale / network.scale));
      }
    });
    return { scale: this.scale, starts, ends };
  }

  #initial(actor: number): number {
    return this.model.actors[actor].initialTime?.length ?? 0;
  }

  #affordable(counts: number[]): number[] {
    if (sum(counts) <= MOST_UNROLLED) return counts;
    throw new LimitError(
      `periodicSchedule(): listing ${
        sum(counts)
      } firings passes the limit of ${MOST_UNROLLED}. The period is still known.`,
    );
  }

  /** The start of a cyclic firing, in ticks. */
  #start(actor: number, cyclic: number): bigint {
    const { k, firstNode, firing, sums, ratio } = this.schedule;
    const block = k[actor] * this.#network.phases(actor);
    const n = cyclic % block;
    const node = countUpTo(firing, n, firstNode[actor + 1], firstNode[actor]) - 1;
    const since = this.#serial[actor] >= 0 && n > firing[node]
      ? this.#network.durations(actor).exactly(firing[node], n - 1)
      : 0n;
    const own = (BigInt(sums[2 * node]) + since) * ratio.den - BigInt(sums[2 * node + 1]) * ratio.num;
    const unit = this.scale / (this.#network.scale * ratio.den);
    return own * unit + BigInt((cyclic - n) / block) * this.intervals[actor] + this.#delay;
  }
}
