/** A mapping as real-time analysis reads it (Fakih 2016, chapter 4): everything by position, and times in ticks. */
import { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { Arbitration } from "../../model/platform_timing.ts";

/** A delay of `lo` to `hi` ticks, both included. */
export interface Span {
  readonly lo: number;
  readonly hi: number;
}

/** No delay. */
export const INSTANT: Span = { lo: 0, hi: 0 };

/** What a firing does at one of its ports. */
export interface Access {
  readonly channel: number;
  readonly writes: boolean;
  readonly tokens: number;
  /** The lane at the channel's other end. */
  readonly peer: number;
  /** The buses that each transaction takes in turn, and holds to its end. Empty in the tile's own memory. */
  readonly route: readonly number[];
  /** The software before each attempt. */
  readonly driver: Span;
  /** The transaction that reads the fill level. Absent if that needs no bus. */
  readonly check?: Span;
  /** The software between a transaction and the next one of the same attempt. */
  readonly prepare: Span;
  /** How many transactions move the tokens. */
  readonly beats: number;
  /** The time of each. */
  readonly data: Span;
}

/** An actor on its tile. */
export interface Task {
  readonly name: string;
  readonly lane: number;
  readonly application: number;
  /** Firings per iteration. */
  readonly firings: number;
  /** Its reads, then `undefined` for its computation, then its writes. */
  readonly steps: readonly (Access | undefined)[];
  readonly compute: Span;
}

/** A static order: that of a whole tile, or under round-robin that of one application on it. */
export interface Lane {
  readonly tile: number;
  readonly runs: readonly { readonly task: number; readonly count: number }[];
  /** The iterations that one pass spans. */
  readonly span: Rational;
}

/** A processor that has actors. */
export interface Tile {
  readonly name: string;
  readonly lanes: readonly number[];
  readonly roundRobin: boolean;
  readonly schedule: Span;
  /** Absent if it sleeps while it is blocked. */
  readonly poll?: Span;
}

/** A bus, link or DMA controller that is in use. */
export interface Interconnect {
  readonly name: string;
  readonly policy: Arbitration;
  /** Tiles by falling priority, or in the order of turns or slots. An idle processor's slot is -1. */
  readonly masters: readonly number[];
  /** Under TDMA this is 0, and part of each transaction instead. */
  readonly arbitration: Span;
  /** The length of a slot, under TDMA. */
  readonly slot: number;
}

/** A channel's buffer. */
export interface Fifo {
  readonly name: string;
  readonly application: number;
  readonly tokens: number;
  readonly capacity: number;
}

/** An application, with the tasks at which its iterations begin and end. */
export interface Observed {
  readonly name: string;
  readonly source: number;
  readonly sink: number;
  /** The time before each release. Absent if it runs freely. */
  readonly trigger?: Span;
}

/** All that is analysed. Tasks and FIFOs have the positions of their actors and channels. */
export interface System {
  /** The mapping, with a capacity on every channel. */
  readonly mapping: MappingModel;
  readonly tasks: readonly Task[];
  readonly lanes: readonly Lane[];
  readonly tiles: readonly Tile[];
  readonly buses: readonly Interconnect[];
  readonly fifos: readonly Fifo[];
  readonly applications: readonly Observed[];
  /** Ticks per time unit. */
  readonly scale: bigint;
  /** Whether every delay is fixed. */
  readonly fixed: boolean;
  readonly warnings: readonly string[];
}

/** What a tile can be doing, in the words of traces. */
export const ACTIVITIES = [
  "schedule",
  "await release",
  "driver",
  "request",
  "bus wait",
  "check",
  "prepare",
  "transfer",
  "compute",
  "poll",
  "blocked",
] as const;

/** The positions in {@link ACTIVITIES}. */
export const [SCHEDULE, AWAIT, DRIVER, REQUEST, WAIT, CHECK, PREPARE, DATA, COMPUTE, POLL, SLEEP] = ACTIVITIES.keys();

/** Ticks as a time. */
export function inUnits({ scale }: System, ticks: number): Rational {
  return Rational.of(ticks, scale);
}

/** The reads and writes of a task. */
export function accessesOf({ steps }: Task): Access[] {
  return steps.filter((step) => step !== undefined);
}

/** One successful attempt at a port without any waiting, at best or at worst. */
export function accessTime({ driver, check, prepare, beats, data }: Access, end: keyof Span): number {
  return driver[end] + (check ? check[end] + prepare[end] : 0) + beats * data[end];
}
