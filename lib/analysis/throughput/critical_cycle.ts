/** A cycle of firings in the user's names. */
import { type Count, toCount } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import type { ExplicitGraph } from "../../transform/explicit.ts";
import type { FiringCycle } from "./firing_cycle.ts";

/** Something that makes one actor wait for another, or for itself. */
export interface CycleLink {
  /** What is waited for: the tokens of a channel, the free space of a bounded one, or an actor's concurrency limit. */
  readonly kind: "data" | "space" | "concurrency";
  /** The name of the channel, or of the actor for a concurrency limit. */
  readonly name: string;
  /** The actor that is waited for. For space, that is the channel's consumer. */
  readonly from: string;
  /** The actor that waits. */
  readonly to: string;
}

/** One firing that waits for another. Firings count from 0, and every phase is one. */
export interface CycleStep extends CycleLink {
  /** The firing of `from` that must end first. */
  readonly fromFiring: Count;
  /** The firing of `to` that waits. The next step leaves from it, or from a later firing of the same actor. */
  readonly toFiring: Count;
}

/** A chain of firings that repeats for ever, and so sets the pace: the period is at least `time / iterations`. */
export interface CriticalCycle {
  /** The names of its actors, each once, in the order of their first visit. */
  readonly actors: readonly string[];
  /** The names of the channels whose tokens or space it waits for, each once. */
  readonly channels: readonly string[];
  /** Everything that it waits for, each once. Only a change to these, or to the actors' times, can speed it up. */
  readonly links: readonly CycleLink[];
  /** The chain itself. */
  readonly steps: readonly CycleStep[];
  /** The execution time along the chain. */
  readonly time: Rational;
  /** By how many iterations the chain's end is ahead of its start. Zero or less is a deadlock. */
  readonly iterations: Rational;
}

/** What a channel of the explicit graph stands for. */
export function describeLink({ model, origins }: ExplicitGraph, channel: number): CycleLink {
  const origin = origins[channel];
  const { from, to } = model.channels[channel];
  const { name } = origin.kind === "concurrency" ? model.actors[origin.actor] : model.channels[origin.channel];
  return { kind: origin.kind, name, from: model.actors[from].name, to: model.actors[to].name };
}

/** Names a cycle of the explicit graph. */
export function describeCycle(
  explicit: ExplicitGraph,
  { hops, channels, time, iterations }: FiringCycle,
): CriticalCycle {
  const links = new Map(channels.map((channel) => [channel, describeLink(explicit, channel)]));
  const steps = hops.map(({ channel, producer, consumer }): CycleStep => {
    const { kind, name, from, to } = links.get(channel)!;
    return { kind, name, from, to, fromFiring: toCount(producer), toFiring: toCount(consumer) };
  });
  const named = [...links.values()].filter((link) => link.kind !== "concurrency").map((link) => link.name);
  const actors = [...new Set(steps.map((step) => step.from))];
  return { actors, channels: [...new Set(named)], links: [...links.values()], steps, time, iterations };
}
