/** What users may say about the parts of a platform, and the checks that need no look at its other parts. */
import * as check from "../base/check.ts";
import { type Numeric, positiveRational, type Rational } from "../math/rational.ts";
import { aDelay, type Delay, endsOf, type Interval } from "./delay.ts";
import type { Bus, Cluster, Memory, Processor, Speed } from "./platform.ts";
import {
  busChecks,
  type BusTiming,
  dmaChecks,
  type DmaTiming,
  requireCoherent,
  type SharingTiming,
  tileChecks,
  type TileTiming,
} from "./platform_timing.ts";
import { duration } from "./time.ts";

/** The options of a processor. */
export interface ProcessorOptions extends TileTiming {
  /** Selects among the actors' `times`; an actor with `times` runs only on those types. Default: runs every actor. */
  readonly type?: string;
  /** Bytes of private memory. Default: unlimited. */
  readonly memory?: number;
  /** The frequency levels, each as the factor by which it stretches execution times: 2 is half speed. Default `[1]`. */
  readonly levels?: readonly Numeric[];
  /** The time that a change of level takes. Default 0. */
  readonly switchTime?: Numeric;
}

/** The options of a cluster. */
export interface ClusterOptions {
  /** Bytes of memory. */
  readonly memory: number;
}

/** The options of a shared memory. */
export interface MemoryOptions {
  /** Bytes. Default: unlimited. */
  readonly size?: number;
  /** The time that one access adds. Default 0. */
  readonly latency?: Interval;
}

/** A transfer of n bytes takes `latency + n / bandwidth`. */
export interface SpeedOptions {
  /** The fixed time of a transfer. Default 0. */
  readonly latency?: Interval;
  /** Bytes per time unit. Default: infinite. */
  readonly bandwidth?: Numeric;
}

/** The options of a link. */
export interface LinkOptions extends SpeedOptions {
  /** Default: `"p0-p1"` for a link between p0 and p1, or `"p0->p1"` if it is directed. */
  readonly name?: string;
  /** Whether it carries data one way only. Default false. */
  readonly directed?: boolean;
}

/** The options of a crossbar. The speed is that of each link. */
export interface CrossbarOptions extends SpeedOptions {
  /** Whether each direction has a link of its own. Default false. */
  readonly duplex?: boolean;
}

/** The options of a mesh. The speed is that of each link. */
export interface MeshOptions extends CrossbarOptions {
  /** Processors per row. Default: as near a square as their number allows. */
  readonly columns?: number;
}

/** The options of a bus. */
export interface BusOptions extends SpeedOptions, SharingTiming, BusTiming {
  /** The parts on it. Default: all processors and memories added so far. */
  readonly connects?: readonly string[];
}

/** The options of a DMA controller. Its speed is that of each copy. */
export interface DmaOptions extends SpeedOptions, SharingTiming, DmaTiming {
  /** The processors and memories that it serves. Default: all added so far. */
  readonly connects?: readonly string[];
}

/** The options of a bridge. */
export interface BridgeOptions extends SpeedOptions {
  /** Default: `"a->b"` for a bridge from a to b. */
  readonly name?: string;
}

const levels: check.Check<Rational[]> = (value, where) =>
  check.list(positiveRational, 1)(value, where)
    .sort((a, b) => a.compare(b))
    .filter((level, i, sorted) => i === 0 || !level.eq(sorted[i - 1]));

const processorChecks = { type: check.name, memory: check.natural, levels, switchTime: duration, ...tileChecks };

/** The checks of {@link SpeedOptions}, to spread into a call's own. */
export const speedChecks = { latency: aDelay, bandwidth: positiveRational };

/** The speed that checked options describe. */
export function toSpeed({ latency, bandwidth }: { latency?: Delay; bandwidth?: Rational }): Speed {
  const [best, worst] = endsOf(latency);
  return { latency: worst, ...best !== worst && { bestLatency: best }, ...bandwidth && { bandwidth } };
}

/** The bus or DMA controller that `options` describe. `connects` is absent if they leave it open. */
export function toBus(
  name: string,
  dma: boolean,
  options: unknown,
  where: string,
): Omit<Bus, "connects"> & Partial<Bus> {
  const common = { ...speedChecks, connects: check.list(check.name) };
  const aliases = { arbiter: "arbitration", priorities: "masters", priority: "masters" } as const;
  const { latency, bandwidth, ...rest } = dma
    ? check.options(options, where, { ...common, ...dmaChecks }, aliases)
    : check.options(options, where, { ...common, ...busChecks }, aliases);
  requireCoherent(rest, where);
  return { kind: "bus", name, ...rest, ...toSpeed({ latency, bandwidth }), ...dma && { dma } };
}

/** The processor that `options` describe. */
export function toProcessor(name: string, options: unknown, where: string): Processor {
  return { kind: "processor", name, ...check.options(options, where, processorChecks) };
}

/** The cluster that `options` describe. */
export function toCluster(name: string, options: unknown, where: string): Cluster {
  const { memory } = check.options(options, where, { memory: check.natural }, { size: "memory" });
  return { kind: "cluster", name, memory: check.required(memory, `${where}: memory`, "{ memory: 2_000_000 }") };
}

/** The memory that `options` describe. */
export function toMemory(name: string, options: unknown, where: string): Memory {
  const checked = check.options(options, where, { size: check.natural, latency: aDelay }, { memory: "size" });
  return { kind: "memory", name, ...checked, ...toSpeed(checked) };
}
