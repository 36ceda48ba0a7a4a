/** The options of the memory questions, and their checks. */
import {
  type Allocator,
  ALLOCATORS,
  CLIQUE_METHODS,
  type CliqueMethod,
  FIT_ORDERS,
  type FitOrder,
  type Stage,
  STAGES,
} from "../../analysis/memory/choices.ts";
import type { Scheduler } from "../../analysis/memory/schedule.ts";
import type { MemoryScript } from "../../analysis/memory/scripts.ts";
import * as check from "../../base/check.ts";
import { LimitError, UsageError } from "../../base/errors.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { runsOf } from "../../model/order.ts";
import { parseOrder } from "../../model/order_syntax.ts";
import { memoryEngine as engine } from "../engines.ts";

/** The options of `bufferMerges()`, which all memory questions take. */
export interface BufferMergeOptions extends BudgetOptions {
  /** A memory script per actor name. Forks, joins, broadcasts and round buffers have theirs built in. */
  readonly scripts?: Readonly<Record<string, MemoryScript>> | ReadonlyMap<string, MemoryScript>;
  /** Every buffer starts at a multiple of this many bytes. Default 1. */
  readonly alignment?: number;
  /** The bytes per line of private caches without coherence. Buffers that could corrupt each other share no line. */
  readonly cacheLine?: number;
}

/** What may share memory, and what is taken as known. */
export interface SharedMemoryOptions extends BufferMergeOptions {
  /** Default: `"post-scheduling"` if there is a schedule, and `"pre-scheduling"` otherwise. */
  readonly stage?: Stage;
  /** Whether inputs and outputs are merged; `"broadcasts"` merges only theirs. Default: whether there are scripts. */
  readonly merge?: boolean | "broadcasts";
  /** Whether forks and joins are inserted, so that each port has one contiguous buffer. Default: whether to merge. */
  readonly forks?: boolean;
}

/** A schedule for a graph that has no mapping. */
export interface MemoryScheduleOptions {
  /** Lets the list scheduler put the firings on this many identical processors. */
  readonly processors?: number;
  /**
   * The firings of one iteration per processor, in order: `"a_0"` is the first of a, and `"a"` its next. A text such as
   * `"a^2 (b c)^3"` is the order on one processor.
   */
  readonly schedule?: string | readonly (readonly string[])[];
}

/** The options of `memoryBounds()`. */
export interface MemoryBoundsOptions extends SharedMemoryOptions {
  /** How the clique is found. Default `"auto"`. */
  readonly method?: CliqueMethod;
  /**
   * With `false`, a delay is a head and a body only, as in Desnos et al. Such a head may be rewritten while it is read,
   * so those bounds do not hold for `allocateMemory()`. Default true.
   */
  readonly tails?: boolean;
}

/** The options of `allocateMemory()`. */
export interface AllocateMemoryOptions extends SharedMemoryOptions {
  /** The allocator. Default `"auto"`. */
  readonly method?: Allocator;
  /** For first-fit and best-fit. Default `"largest-first"`. */
  readonly order?: FitOrder;
}

/** The options of `memoryFootprints()`. */
export interface MemoryFootprintsOptions extends BufferMergeOptions {
  /** Whether the techniques without merging insert forks and joins too. Default true. */
  readonly forks?: boolean;
}

/** The options of `memoryByProcessors()`. */
export interface MemoryByProcessorsOptions extends AllocateMemoryOptions {
  /** The numbers of processors to try. Default: 1 to 8. */
  readonly processors?: readonly number[];
}

const mergeMode: check.Check<boolean | "broadcasts"> = (value, where) =>
  typeof value === "boolean" || value === "broadcasts"
    ? value
    : check.reject(value, where, 'true, false or "broadcasts"');

/** The checks of {@link BufferMergeOptions}. */
export const mergeChecks = {
  scripts: check.byName(check.callback<MemoryScript>()),
  alignment: check.whole(1, 2 ** 24),
  cacheLine: check.whole(1, 2 ** 16),
  ...budgetChecks,
};

const memoryChecks = { stage: check.oneOf(STAGES), merge: mergeMode, forks: check.flag, ...mergeChecks };

/** Memory is planned for far fewer firings. This only keeps a count from being written out. */
const MOST_LISTED = 1_000_000;

const aSchedule: check.Check<string[][]> = (value, where) => {
  if (Array.isArray(value)) return check.list(check.list(check.name), 1)(value, where);
  if (typeof value !== "string") {
    const remedy = "For the orders of a mapping, ask the mapping itself.";
    check.reject(value, where, 'a text such as "a^2 b", or an array of firings per processor', remedy);
  }
  const { prefix, loop } = parseOrder(value, where);
  if (prefix.length > 0) throw new UsageError(`${where} has a prefix. List one iteration, without *.`);
  const runs = runsOf(loop, where);
  if (sum(runs.map(({ count }) => count)) > MOST_LISTED) {
    throw new LimitError(`${where} has over ${MOST_LISTED} firings. List one iteration of a smaller graph.`);
  }
  return [runs.flatMap(({ name, count }) => new Array<string>(count).fill(name))];
};

/** The checks of {@link MemoryScheduleOptions}. */
export const processorChecks = { processors: check.positive, schedule: aSchedule };

/** The checks of {@link MemoryBoundsOptions}. */
export const boundsChecks = { method: check.oneOf(CLIQUE_METHODS), tails: check.flag, ...memoryChecks };

/** The checks of {@link AllocateMemoryOptions}. */
export const allocateChecks = { method: check.oneOf(ALLOCATORS), order: check.oneOf(FIT_ORDERS), ...memoryChecks };

/** The checks of {@link MemoryFootprintsOptions}. */
export const footprintsChecks = { forks: check.flag, ...mergeChecks };

/** The scheduler that the options ask for, if any. */
export function schedulerOf(
  { processors, schedule }: check.Checked<typeof processorChecks>,
  where: string,
): Scheduler | undefined {
  if (processors && schedule) {
    throw new UsageError(`${where}: processors and schedule both give a schedule. Leave one out.`);
  }
  return schedule ? engine.inOrders(schedule, where) : processors ? engine.onProcessors(processors) : undefined;
}
