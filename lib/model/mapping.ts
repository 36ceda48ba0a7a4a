/** The one mapping model: the decisions that put a graph on a platform. Any of them may still be open. */
import type { Fraction } from "../math/rational.ts";
import type { GraphModel } from "./graph.ts";
import type { PlatformModel } from "./platform.ts";
import type { Time } from "./time.ts";

/** A name, or a sequence of terms, repeated `count` times: `a^2` or `(b c)^3`. */
export interface OrderTerm {
  readonly body: string | readonly OrderTerm[];
  readonly count: number;
}

/** A static order: `prefix` runs once, and then `loop` for ever. */
export interface StaticOrder {
  readonly prefix: readonly OrderTerm[];
  readonly loop: readonly OrderTerm[];
}

/** Where a channel's tokens are kept. */
export interface Storage {
  /** A memory, or a processor for its private memory. */
  readonly memory: string;
  /** The buffer's first byte. Absent if it overlaps no other buffer. */
  readonly address?: number;
}

/** Releases that lie from `period` to `period + jitter` apart. */
export interface Trigger {
  readonly period: Time;
  readonly jitter: Time;
}

/** What has been said about one connected part of the graph. */
export interface ApplicationNote {
  readonly name: string;
  /** One of its actors. */
  readonly actor: string;
  /** The actor whose first firing begins an iteration. */
  readonly source?: string;
  /** The actor whose last firing completes an iteration. */
  readonly sink?: string;
  /** Absent if it runs freely. */
  readonly trigger?: Trigger;
}

/** A graph on a platform. Actors, channels and parts go by name. */
export interface MappingModel {
  readonly graph: GraphModel;
  readonly platform: PlatformModel;
  /** The processor or cluster of each actor that has been given one. */
  readonly places: ReadonlyMap<string, string>;
  /** For each actor that runs on several processors, the processors that its firings take in turn. */
  readonly replicas?: ReadonlyMap<string, readonly string[]>;
  /** Groups of actors that must share a place. Groups may overlap. */
  readonly together: readonly (readonly string[])[];
  /** Per processor, the order of its actors; per link or bus, the order of its channels' transfers. */
  readonly orders: ReadonlyMap<string, StaticOrder>;
  /** The links and buses that a channel's transfers hold, for channels that do not take the shortest route. */
  readonly routes: ReadonlyMap<string, readonly string[]>;
  /** The memory of each channel that has been given one. */
  readonly storage: ReadonlyMap<string, Storage>;
  /** The period that buffers between clusters are split to keep. Absent if they keep liveness only. */
  readonly period?: Fraction;
  /** The connected parts that have been named or triggered. */
  readonly applications?: readonly ApplicationNote[];
}

/** A mapping in which nothing is decided. */
export function openMapping(graph: GraphModel, platform: PlatformModel): MappingModel {
  return { graph, platform, places: new Map(), together: [], orders: new Map(), routes: new Map(), storage: new Map() };
}
