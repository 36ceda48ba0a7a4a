/** The deadlocks that the cyclic phases do not show: among initial phases, and on channels that are switched off. */
import type { Budget } from "../../math/budget.ts";
import { bucket, buckets } from "../../math/digraph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import type { Network } from "../expansion/network.ts";
import { TokenLine } from "../expansion/token_line.ts";
import { plainOverlap } from "../simulation/program.ts";
import { type FiringCycle, stuck } from "./firing_cycle.ts";

/** How the start went. It has neither part if the budget ended. */
export interface Startup {
  readonly deadlock?: FiringCycle;
  /** The fewest firings per actor that include all initial phases and need no others. Empty without initial phases. */
  readonly prologue?: readonly bigint[];
}

/** A switched-off channel that never holds what its consumer needs, as a lone hop. */
function starvedChannel(network: Network): FiringCycle | undefined {
  for (const [c, channel] of network.model.channels.entries()) {
    if (!(channel.threshold || channel.initialConsume) || !isSwitchedOff(channel)) continue;
    const line = new TokenLine(channel, network.tokens(c));
    const producer = BigInt(channel.initialProduce?.length ?? 0);
    const consumer = line.enabledBy(producer);
    if (consumer !== undefined) return stuck([{ channel: c, producer, consumer }]);
  }
}

/**
 * Runs the initial phases, and only what they wait for. An actor that waits, through others, for its own next firing
 * closes a cycle that never moves.
 */
function runInitialPhases(network: Network, budget: Budget): Startup {
  const { actors, channels } = network.model;
  // A plain self-loop with enough tokens never blocks, but would let only one firing through at a time.
  const reader = channels.map((channel, c) =>
    plainOverlap(channel, network.tokens(c)) > 0 ? actors.length : channel.to
  );
  const inputs = buckets(actors.length + 1, reader);
  const lines: TokenLine[] = new Array(channels.length);
  /** How many firings each channel is known to allow. It is brought up to date only when that is too few. */
  const allowed: (bigint | undefined)[] = channels.map(() => 0n);
  const fired = actors.map(() => 0n);
  const waiting = new Uint8Array(actors.length);
  for (let root = 0; root < actors.length; root++) {
    const demands = [{ actor: root, firings: BigInt(actors[root].initialTime?.length ?? 0), channel: -1 }];
    while (demands.length > 0) {
      if (budget.tick()) return {};
      const { actor, firings } = demands[demands.length - 1];
      let [reach, limit] = [firings, -1];
      for (const c of bucket(inputs, actor)) {
        if ((allowed[c] ?? reach) >= reach) continue;
        lines[c] ??= new TokenLine(channels[c], network.tokens(c));
        const enabled = allowed[c] = lines[c].enabledBy(fired[channels[c].from]);
        if (enabled !== undefined && enabled < reach) [reach, limit] = [enabled, c];
      }
      const moved = reach > fired[actor];
      if (moved) fired[actor] = reach;
      waiting[actor] = Number(limit >= 0);
      if (limit < 0) demands.pop();
      if (limit < 0 || moved) continue;
      const source = channels[limit].from;
      const closes = waiting[source] === 1;
      demands.push({ actor: source, firings: lines[limit].awaitedBy(fired[actor]), channel: limit });
      if (!closes) continue;
      const cycle = demands.slice(demands.findIndex((demand) => demand.actor === source) + 1).reverse();
      const hops = cycle.map(({ channel, actor }) => ({
        channel,
        producer: fired[actor],
        consumer: fired[channels[channel].to],
      }));
      return { deadlock: stuck(hops) };
    }
  }
  return { prologue: fired };
}

/** Finds a deadlock that no cycle of the cyclic phases accounts for, or else the firings that get past the start. */
export function startUp(network: Network, budget: Budget): Startup {
  const deadlock = starvedChannel(network);
  if (deadlock) return { deadlock };
  return network.model.actors.some((actor) => actor.initialTime) ? runInitialPhases(network, budget) : { prologue: [] };
}
