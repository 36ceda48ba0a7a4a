/** The answer of `simulate()`. */
import { occupancy } from "../../analysis/simulation/occupancy.ts";
import type { PeriodicPhase, SimulationData } from "../../analysis/simulation/simulate.ts";
import { type Firing, firingsOf } from "../../analysis/simulation/trace.ts";
import { verifySimulation } from "../../analysis/simulation/verify.ts";
import type { CriticalCycle } from "../../analysis/throughput/critical_cycle.ts";
import * as check from "../../base/check.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import { largest } from "../../math/integer.ts";
import { type Numeric, Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { channelFinder, isBuffer, keyedByName } from "../../model/graph_queries.ts";
import { presentSimulation } from "../../view/present/simulation.ts";
import { Result } from "../display/result.ts";

/** The options of `simulate()`. By default it runs through the transient and two periodic phases. */
export interface SimulationOptions extends BudgetOptions {
  /** Lets each actor run its initial phases and at most this many iterations. */
  readonly iterations?: number;
  /** Runs the firings that start before this time. */
  readonly until?: Numeric;
}

/** How full a channel is from one instant to the next, after all events of that instant. */
export interface Occupancy {
  /** The instant. */
  readonly time: Rational;
  /** The tokens that have been delivered and not yet taken. */
  readonly tokens: number;
  /** The space in use, from a producer's start to a consumer's end. This is what a capacity bounds. */
  readonly space: number;
}

/** A stretch of self-timed execution. */
export class Simulation extends Result<SimulationData> {
  readonly #model: GraphModel;
  #firings: readonly Firing[] | undefined;
  #peaks: Readonly<Record<string, number>> | undefined;

  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, data: SimulationData) {
    super({ data, present: () => presentSimulation(model, data), verify: () => verifySimulation(model, data) });
    this.#model = model;
  }

  /** All firings, by rising start. */
  get firings(): readonly Firing[] {
    return this.#firings ??= firingsOf(this.#model, this.data.trace);
  }

  /** When the last firing ends. */
  get makespan(): Rational {
    return this.data.makespan;
  }

  /** The time per iteration: `null` on deadlock or inconsistency, `undefined` if the periodic phase was not reached. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** When the transient ends and what repeats from then on; `null` without a period. */
  get periodicPhase(): PeriodicPhase | null {
    return this.data.periodicPhase;
  }

  /** The cycle on which actors stop for good during this run; `null` if none do. */
  get deadlock(): CriticalCycle | null {
    return this.data.deadlock;
  }

  /** The actors that run faster than the period, so that channels behind them may fill without bound. */
  get runaways(): readonly string[] {
    return this.data.runaways;
  }

  /** The most space in use during this run, for each channel that stores data between two actors. */
  get peakOccupancy(): Readonly<Record<string, number>> {
    return this.#peaks ??= keyedByName(
      this.#model.channels.filter(isBuffer),
      (channel) => largest(occupancy(channel, this.data.trace).space, channel.tokens),
    );
  }

  /** How full the named channel is, from time 0 and at each change. */
  occupancy(channel: string): Occupancy[] {
    const position = channelFinder(this.#model, "occupancy()")(check.name(channel, "occupancy(): the channel's name"));
    const { trace } = this.data;
    const { ticks, tokens, space } = occupancy(this.#model.channels[position], trace);
    return ticks.map((tick, i) => ({ time: Rational.of(tick, trace.scale), tokens: tokens[i], space: space[i] }));
  }
}
