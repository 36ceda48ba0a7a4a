/** What real-time analysis knows about processors and buses, beyond their speed. All of it is optional. */
import * as check from "../base/check.ts";
import { ModelError } from "../base/errors.ts";
import { listOf, show } from "../base/text.ts";
import { type Numeric, positiveRational } from "../math/rational.ts";
import { aDelay, type Delay, type Interval, positiveDelay } from "./delay.ts";
import { type Time, toTime } from "./time.ts";

const ARBITRATIONS = ["fcfs", "round-robin", "fixed-priority", "tdma"] as const;
/** How a bus chooses among the processors that ask for it. */
export type Arbitration = typeof ARBITRATIONS[number];

/** The software of a processor. */
export interface TileTiming<D = Interval> {
  /**
   * How applications share the processor. `"static-order"`, the default, follows its order strictly. `"round-robin"`
   * follows it within each application, and turns to the next application whenever a firing ends or blocks.
   */
  readonly scheduler?: "static-order" | "round-robin";
  /** The time to start a firing, or under round-robin to resume one. Default 0. */
  readonly schedulerTime?: D;
  /** The time that the driver takes before each attempt to read or write a channel. Default 0. */
  readonly driverTime?: D;
  /** The time per token to read or write a channel in its private memory. Default 0. */
  readonly accessTime?: D;
  /** The pause after a failed attempt. By default the processor does not poll, and sleeps until it can succeed. */
  readonly pollTime?: D;
}

/** How a bus or a DMA controller is shared, and what its words cost. */
export interface SharingTiming<D = Interval, T = Numeric> {
  /** Default `"fcfs"`: first come, first served. */
  readonly arbitration?: Arbitration;
  /** The processors by falling priority, or in the order of their turns or slots. Default: the platform's order. */
  readonly masters?: readonly string[];
  /** The length of each TDMA slot. Default: that of the longest transaction. */
  readonly slot?: T;
  /** The time that the arbiter takes for each grant. Default 0. */
  readonly arbitrationTime?: D;
  /** Bytes per word. Default: each token is one word. */
  readonly width?: number;
  /** The time to read one word. Default: what `bandwidth` gives. */
  readonly readTime?: D;
  /** The time to write one word. Default: what `bandwidth` gives. */
  readonly writeTime?: D;
}

/** How a bus moves the tokens of one firing. */
export interface BusTiming<D = Interval> {
  /** `"burst"`, the default, is one transaction for all words. With `"single-beat"`, each word is arbitrated. */
  readonly transfer?: "burst" | "single-beat";
  /** The transaction that reads a channel's fill level before each attempt. By default that needs no bus. */
  readonly checkTime?: D;
}

/** What a DMA controller adds to each of its two copies of a buffer. */
export interface DmaTiming<D = Interval> {
  /** The time that the processor takes to initialise and configure a copy. Default 0. */
  readonly setupTime?: D;
  /** The time that it takes to update its private copy. Default 0. */
  readonly updateTime?: D;
  /** The control words that are copied with each buffer. Default 0. */
  readonly header?: number;
  /** The most words of a buffer, without the header, that one copy can move. Default: unlimited. */
  readonly payload?: number;
}

/** The timing of a bus or a DMA controller, as models store it. */
export interface Protocol extends SharingTiming<Delay, Time>, BusTiming<Delay>, DmaTiming<Delay> {}

/** The checks of {@link TileTiming}. */
export const tileChecks = {
  scheduler: check.oneOf(["static-order", "round-robin"]),
  schedulerTime: aDelay,
  driverTime: aDelay,
  accessTime: aDelay,
  pollTime: positiveDelay("Leave it out for a processor that sleeps while it is blocked."),
};

const sharingChecks = {
  arbitration: check.oneOf(ARBITRATIONS),
  masters: check.list(check.name, 1),
  slot: (value: unknown, where: string): Time => toTime(positiveRational(value, where)),
  arbitrationTime: aDelay,
  width: check.positive,
  readTime: aDelay,
  writeTime: aDelay,
};

/** The checks of a bus's timing. */
export const busChecks = { ...sharingChecks, transfer: check.oneOf(["burst", "single-beat"]), checkTime: aDelay };

/** The checks of a DMA controller's timing. */
export const dmaChecks = {
  ...sharingChecks,
  setupTime: aDelay,
  updateTime: aDelay,
  header: check.natural,
  payload: check.positive,
};

const OPTIONS = Object.keys({ ...tileChecks, ...busChecks, ...dmaChecks });

/** The value of an option above. */
export type TimingValue = Delay | string | readonly string[];

/** Those of the options above that a part has, always in the same order. */
export function timingOf(part: object): [option: string, value: TimingValue][] {
  const given = new Map<string, TimingValue>(Object.entries(part));
  return OPTIONS.flatMap((option) => given.has(option) ? [[option, given.get(option)!]] : []);
}

/** Throws if the options of a bus contradict each other. */
export function requireCoherent({ slot, arbitration, masters }: Protocol, where: string): void {
  if (slot !== undefined && arbitration !== "tdma") {
    throw new ModelError(`${where} has a slot, which only TDMA uses. Add { arbitration: "tdma" }, or drop the slot.`);
  }
  const twice = masters?.filter((name, i) => masters.indexOf(name) < i).map(show) ?? [];
  if (twice.length > 0) throw new ModelError(`${where} has ${listOf(twice)} twice in masters. List each once.`);
}
