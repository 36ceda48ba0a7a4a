/**
 * The one graph model, for HSDF, SDF, CSDF and phased computation graphs. It is plain data that nothing changes.
 *
 * An actor first runs its initial phases once each, and then its cyclic phases for ever. Every per-phase array has
 * exactly as many entries as its actor has phases of that sort.
 */
import type { Time } from "./time.ts";

/** Actors that only rearrange tokens, which memory analyses and generated programs know. */
export const ACTOR_KINDS = ["fork", "join", "broadcast", "round-buffer"] as const;
/** An actor that only rearranges tokens. */
export type ActorKind = typeof ACTOR_KINDS[number];

/** What an actor promises about the data at one of its ports. */
export const PORT_ACCESS = ["read-only", "write-only", "unused"] as const;
/** What an actor promises about the data at one of its ports. */
export type PortAccess = typeof PORT_ACCESS[number];

/** An actor's execution time on one type of processor. */
export interface TypedTime {
  /** The processor type. */
  readonly type: string;
  /** The time of each cyclic phase. */
  readonly time: readonly Time[];
}

/** A node of the graph. */
export interface Actor {
  /** Unique among the actors. */
  readonly name: string;
  /** The execution time of each cyclic phase. Its length is the actor's number of phases. */
  readonly time: readonly Time[];
  /** The execution time of each initial phase. Absent if there are none. */
  readonly initialTime?: readonly Time[];
  /** The shortest time of each cyclic phase, where `time` is a worst case. Absent if they are equal. */
  readonly bestTime?: readonly Time[];
  /** The time per processor type. If present, the actor runs on these types only. */
  readonly times?: readonly TypedTime[];
  /** How many firings may overlap, as a self-loop with that many tokens would have it. Absent if unlimited. */
  readonly concurrency?: number;
  /** Bytes of working memory or state. */
  readonly memory?: number;
  /** Set if the actor only rearranges tokens. */
  readonly kind?: ActorKind;
  /** Why a transformation added the actor, such as "transfer". Absent on the application's own actors. */
  readonly role?: string;
}

/** One end of a channel. */
export interface Port {
  /** The port's name, unique within its actor at most. */
  readonly name?: string;
  /** An actor uses its ports by rising rank, then in channel order; ports without a rank come last. */
  readonly rank?: number;
  /** What the actor promises about the data. */
  readonly access?: PortAccess;
}

/** A FIFO queue from one actor to another, or to itself. */
export interface Channel {
  /** Unique among the channels. */
  readonly name: string;
  /** The position of the producer in `actors`. */
  readonly from: number;
  /** The position of the consumer in `actors`. */
  readonly to: number;
  /** Tokens produced per cyclic phase. The total is 0 only if that of `consume` is too: the channel is switched off. */
  readonly produce: readonly number[];
  /** Tokens consumed per cyclic phase. */
  readonly consume: readonly number[];
  /** Tokens present at the start. */
  readonly tokens: number;
  /** The most tokens that the channel holds, initial ones included. Absent if unbounded. */
  readonly capacity?: number;
  /** Bytes per token. Absent if unknown, which counts as 1. */
  readonly tokenSize?: number;
  /** Tokens that must be present for each cyclic phase to start, at least `consume`. Absent if equal to it. */
  readonly threshold?: readonly number[];
  /** Tokens produced per initial phase. Present exactly if the producer has initial phases. */
  readonly initialProduce?: readonly number[];
  /** Tokens consumed per initial phase. Present exactly if the consumer has initial phases. */
  readonly initialConsume?: readonly number[];
  /** The thresholds of the initial phases. Absent if equal to `initialConsume`. */
  readonly initialThreshold?: readonly number[];
  /** The producer's end. */
  readonly fromPort?: Port;
  /** The consumer's end. */
  readonly toPort?: Port;
  /** Why a transformation added the channel, such as "space" or "order". Such a channel stores no data. */
  readonly role?: string;
}

/** A dataflow graph. */
export interface GraphModel {
  /** The title of its figures and files. */
  readonly name: string;
  /** The actors, in the order in which they were added. */
  readonly actors: readonly Actor[];
  /** The channels, in the order in which they were added. */
  readonly channels: readonly Channel[];
  /** The limit that a builder gives to actors added without one. Analyses read only the actors' own. */
  readonly defaultConcurrency?: number;
}
