/** A small part of the graph that predicts the period of the whole. */
import type { Budget } from "../../math/budget.ts";
import type { Iteration } from "../consistency/balance.ts";
import { type Probe, Prober } from "./prober.ts";
import type { Levels, SizingProblem } from "./problem.ts";

/** Below this many nodes, a probe is too quick to gain from a relaxed one before it. */
const LARGE = 300;

/** How many points in a row must share their critical channels before a prober is made for those. */
const REPEATS = 3;

/** Longer lists of channels are not worth thinning one by one. */
const MOST_CHANNELS = 24;

/**
 * Neighbouring points of a front tend to have critical cycles on the same channels. The expansion of only those is often
 * tiny, and its period is a lower bound that either refutes the levels, or leaves the whole graph one round of checking.
 */
export class Bottleneck {
  /** The prober of those channels, while it pays. */
  prober: Prober | undefined;
  #key = "";
  #repeats = 0;

  constructor(readonly problem: SizingProblem, readonly iteration: Iteration) {}

  /** Takes note of a probe of the whole graph that met its goal. */
  note(probe: Probe, levels: Levels, budget: Budget): void {
    if (!probe.channels || probe.nodes < LARGE) return;
    const ends = this.problem.model.channels;
    const channels = probe.channels.filter((c) => ends[c].from !== ends[c].to).sort((a, b) => a - b);
    const key = channels.join();
    [this.#key, this.#repeats] = [key, key === this.#key ? this.#repeats + 1 : 1];
    if (this.#repeats !== REPEATS) return;
    this.prober = channels.length <= MOST_CHANNELS ? this.#thinned(channels, probe, levels, budget) : undefined;
  }

  /** Among cycles that tie, the solver may have taken a detour, so channels are left out while the period stays. */
  #thinned(channels: readonly number[], { period, nodes }: Probe, levels: Levels, budget: Budget): Prober | undefined {
    for (const candidate of [...channels]) {
      const rest = channels.filter((c) => c !== candidate);
      if (new Prober(this.problem, this.iteration, rest).probe(levels, budget)?.period?.eq(period!)) channels = rest;
    }
    const prober = new Prober(this.problem, this.iteration, channels);
    return (prober.probe(levels, budget)?.nodes ?? Infinity) < nodes / 2 ? prober : undefined;
  }
}
