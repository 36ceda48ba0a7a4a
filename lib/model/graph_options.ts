/** What users may say about actors and channels, and the checks that need no look at the rest of the graph. */
import * as check from "../base/check.ts";
import type { Numeric } from "../math/rational.ts";
import { ACTOR_KINDS, type ActorKind, type Port, PORT_ACCESS } from "./graph.ts";
import { duration, type Time } from "./time.ts";

/** One value for every phase, or an array with one per phase. */
export type PerPhase<T> = T | readonly T[];

/** The options of a graph. */
export interface GraphOptions {
  /** How many firings of one actor may overlap, for actors without a limit of their own. Default: unlimited. */
  readonly concurrency?: number;
}

/** The options of an actor. */
export interface ActorOptions {
  /** The execution time, in any one unit. Decimals and `"1/3"` are exact. Default: the first of `times`, or else 1. */
  readonly time?: PerPhase<Numeric>;
  /** The time per processor type, as in `{ arm: 40, dsp: 12 }`. The actor then runs on these types only. */
  readonly times?: Readonly<Record<string, PerPhase<Numeric>>> | ReadonlyMap<string, PerPhase<Numeric>>;
  /** The shortest execution time, for analyses of intervals. Default: `time`. */
  readonly bestTime?: PerPhase<Numeric>;
  /** The times of phases that run once, before the cyclic ones. An array gives the actor that many initial phases. */
  readonly initialTime?: PerPhase<Numeric>;
  /** How many firings may overlap; `Infinity` lifts the graph's limit. Default: the graph's. */
  readonly concurrency?: number;
  /** Bytes of working memory or state. */
  readonly memory?: number;
  /** Marks an actor that only rearranges tokens. */
  readonly kind?: ActorKind;
  /** Marks an actor that models something other than the application's work, such as "transfer". */
  readonly role?: string;
}

/** The options of a channel. */
export interface ChannelOptions {
  /** Default: `"a->b"` for a channel from a to b, then `"a->b#2"`. */
  readonly name?: string;
  /** Tokens produced per firing. Default 1. */
  readonly produce?: PerPhase<number>;
  /** Tokens consumed per firing. Default 1. */
  readonly consume?: PerPhase<number>;
  /** Tokens present at the start. Default 0. */
  readonly tokens?: number;
  /** The most tokens that the channel holds, initial ones included. Default: `Infinity`. */
  readonly capacity?: number;
  /** Bytes per token. Default 1. */
  readonly tokenSize?: number;
  /** Tokens that must be present for the consumer to start, at least `consume`. Default: `consume`. */
  readonly threshold?: PerPhase<number>;
  /** Tokens produced in each initial phase of the producer. Default 0. */
  readonly initialProduce?: PerPhase<number>;
  /** Tokens consumed in each initial phase of the consumer. Default 0. */
  readonly initialConsume?: PerPhase<number>;
  /** The thresholds of the consumer's initial phases. Default: `initialConsume`. */
  readonly initialThreshold?: PerPhase<number>;
  /** The producer's port: its name, or its name, rank and access. */
  readonly fromPort?: string | Port;
  /** The consumer's port: its name, or its name, rank and access. */
  readonly toPort?: string | Port;
  /** Marks a channel that stores no data, such as "order". It does not count towards buffer sizes. */
  readonly role?: string;
}

/** Accepts a limit on overlapping firings. */
export const concurrencyLimit: check.Check<number> = check.orInfinity(check.positive);

/** Accepts a capacity in tokens. */
export const capacityLimit: check.Check<number> = check.orInfinity(check.natural);

/** Checks long phase arrays without building a description of each entry's place, unless one is wrong. */
function perPhase<T>(item: check.Check<T>): check.Check<T | number[] | T[]> {
  const slow = check.oneOrList(item);
  const isPlain = (values: unknown[]): values is number[] => {
    for (const value of values) if (!Number.isSafeInteger(value) || (value as number) < 0) return false;
    return values.length > 0;
  };
  return (value, where) => Array.isArray(value) && isPlain(value) ? value.map((n) => n + 0) : slow(value, where);
}

const rate: check.Check<number> = (value, where) =>
  typeof value === "number" && Number.isFinite(value) && value > 0 && !Number.isInteger(value)
    ? check.reject(value, where, "a whole number of tokens", "Scale both rates of the channel, or use phases: [1, 0].")
    : check.natural(value, where);

const times = perPhase(duration);
const rates = perPhase(rate);

const portChecks = { name: check.name, rank: check.natural, access: check.oneOf(PORT_ACCESS) };
const port: check.Check<Port> = (value, where) =>
  typeof value === "string" ? { name: check.name(value, where) } : check.options(value, where, portChecks);

const actorChecks = {
  time: times,
  times: check.byName(times),
  bestTime: times,
  initialTime: times,
  concurrency: concurrencyLimit,
  memory: check.natural,
  kind: check.oneOf(ACTOR_KINDS),
  role: check.name,
};

const channelChecks = {
  name: check.name,
  produce: rates,
  consume: rates,
  tokens: check.natural,
  capacity: capacityLimit,
  tokenSize: check.natural,
  threshold: rates,
  initialProduce: rates,
  initialConsume: rates,
  initialThreshold: rates,
  fromPort: port,
  toPort: port,
  role: check.name,
};

const actorAliases = { duration: "time", executionTime: "time", wcet: "time", bcet: "bestTime" } as const;
const channelAliases = {
  delay: "tokens",
  initialTokens: "tokens",
  production: "produce",
  consumption: "consume",
  rate: "produce",
  buffer: "capacity",
  bufferSize: "capacity",
} as const;

/** Actor options that have passed their checks. */
export interface ActorSpec extends Omit<ActorOptions, "time" | "times" | "bestTime" | "initialTime"> {
  time?: Time | Time[];
  times?: Map<string, Time | Time[]>;
  bestTime?: Time | Time[];
  initialTime?: Time | Time[];
}

type RateField = "produce" | "consume" | "threshold" | "initialProduce" | "initialConsume" | "initialThreshold";

/** Channel options that have passed their checks. */
export type ChannelSpec =
  & Omit<ChannelOptions, RateField | "fromPort" | "toPort">
  & { [Field in RateField]?: number | number[] }
  & { fromPort?: Port; toPort?: Port };

/** Checks the options of an actor. */
export const actorSpec: check.Check<ActorSpec> = (value, where) =>
  check.options(value, where, actorChecks, actorAliases);

/** Checks the options of a channel. */
export const channelSpec: check.Check<ChannelSpec> = (value, where) =>
  check.options(value, where, channelChecks, channelAliases);
