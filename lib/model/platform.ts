/** The one platform model. Its parts share one name space, and refer to each other by name. */
import { ModelError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import type { Fraction } from "../math/rational.ts";
import type { Delay } from "./delay.ts";
import type { Protocol, TileTiming } from "./platform_timing.ts";
import type { Time } from "./time.ts";

/** Runs one firing at a time, without preemption. */
export interface Processor extends TileTiming<Delay> {
  readonly kind: "processor";
  readonly name: string;
  /** Selects among the actors' `times`. Absent if every actor runs here in its default time. */
  readonly type?: string;
  /** Bytes of private memory. Absent if unlimited. */
  readonly memory?: number;
  /** The frequency levels, each as the factor by which it stretches execution times, rising. Absent if just 1. */
  readonly levels?: readonly Fraction[];
  /** The time that a change of level takes. */
  readonly switchTime?: Time;
}

/** A memory with as many processors as its actors need. */
export interface Cluster {
  readonly kind: "cluster";
  readonly name: string;
  /** Bytes of memory. */
  readonly memory: number;
}

/** A memory that processors reach over links and buses. */
export interface Memory {
  readonly kind: "memory";
  readonly name: string;
  /** Bytes. Absent if unlimited. */
  readonly size?: number;
  /** The time that one access adds, at worst. */
  readonly latency: Time;
  /** The same at best. Absent if they are equal. */
  readonly bestLatency?: Time;
}

/** A transfer of n bytes takes `latency + n / bandwidth`. */
export interface Speed {
  readonly latency: Time;
  /** The best case, where `latency` is the worst. Absent if they are equal. */
  readonly bestLatency?: Time;
  /** Bytes per time unit. Absent if infinite. */
  readonly bandwidth?: Fraction;
}

/** A connection between two parts that carries one transfer at a time. */
export interface Link extends Speed {
  readonly kind: "link";
  readonly name: string;
  readonly connects: readonly [string, string];
  /** True if it carries data from the first part to the second only. */
  readonly directed: boolean;
  /** Set if it joins two buses. Only the first can ask for the second, to read or to write. */
  readonly bridge?: true;
}

/** A connection among any number of parts that carries one transfer at a time. */
export interface Bus extends Speed, Protocol {
  readonly kind: "bus";
  readonly name: string;
  readonly connects: readonly string[];
  /** Set if it is a DMA controller, which copies whole buffers. */
  readonly dma?: true;
}

/** Any part of a platform. */
export type Part = Processor | Cluster | Memory | Link | Bus;

/** The hardware that graphs are mapped onto. */
export interface PlatformModel {
  readonly name: string;
  /** In the order in which they were added. */
  readonly parts: readonly Part[];
  /** The contention-free network between clusters. Absent if transfers take no time. */
  readonly network?: Speed;
}

/** The latency with its best case, as users give it. */
export function latencyOf({ latency, bestLatency }: Speed): Delay {
  return bestLatency === undefined ? latency : [bestLatency, latency];
}

/** The parts of one kind, in order. */
export function partsOf<K extends Part["kind"]>(platform: PlatformModel, kind: K): Extract<Part, { kind: K }>[] {
  return platform.parts.filter((part): part is Extract<Part, { kind: K }> => part.kind === kind);
}

/** For a question that found no processor for an actor: throws with what to call if the platform has only clusters. */
export function refuseClusters(platform: PlatformModel, where: string): void {
  if (partsOf(platform, "processor").length > 0 || partsOf(platform, "cluster").length === 0) return;
  throw new ModelError(
    `${where} is for processors, but ${show(platform.name)} has only clusters. Call packClusters() to place the ` +
      "actors, and clusterMemory() for their memory.",
  );
}
