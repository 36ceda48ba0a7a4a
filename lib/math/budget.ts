/** The time and memory that a search may use, and its progress reports. */
import * as check from "../base/check.ts";

/** The options of every search. */
export interface BudgetOptions {
  /** Seconds until the search stops and returns what it has, with `complete: false`. Default 30. */
  readonly timeLimit?: number;
  /** Megabytes by which the process may grow before the search stops likewise. Default 2000. */
  readonly memoryLimit?: number;
}

/** The checks of {@link BudgetOptions}, to spread into a call's own. */
export const budgetChecks = { timeLimit: check.seconds, memoryLimit: check.between(1, Infinity) };

/** One report from a search that has run for over a second. */
export interface Progress {
  /** The same for all reports of one search. */
  readonly id: number;
  /** What is being searched for. */
  readonly task: string;
  /** Where the search stands, such as "12 points, size 1204". */
  readonly status: string;
  /** Seconds since the start. */
  readonly elapsed: number;
  /** The time limit in seconds. */
  readonly timeLimit: number;
  /** True on the last report. */
  readonly done: boolean;
}

const QUIET_MS = 1000;
const REPORT_MS = 250;

/** Work that has no partial answer may go on for this many seconds after the time limit. */
const GRACE = 0.5;

/** A preparation of fewer steps always ends, so that what a small model answers does not depend on the clock. */
const QUICK_STEPS = 20_000;
const STEPS_PER_LOOK = 2000;

/** Ends a preparation. It never leaves {@link Budget.attempt}. */
class Overdue extends Error {}

let preparation: { readonly budget: Budget; stepsToLook: number } | undefined;
let isResetQueued = false;

let listener: ((progress: Progress) => void) | undefined;
let searches = 0;

/** Sets the one function that shows progress. */
export function onProgress(show: ((progress: Progress) => void) | undefined): void {
  listener = show;
}

/**
 * Announces `steps` steps of building a model or a table, each of about a microsecond. Within {@link Budget.attempt} it
 * may throw to end that attempt, so the caller must leave nothing shared half-changed. Elsewhere it does nothing.
 */
export function checkpoint(steps = 1): void {
  if (!preparation || (preparation.stepsToLook -= steps) > 0) return;
  preparation.stepsToLook = STEPS_PER_LOOK;
  if (preparation.budget.overdue()) throw new Overdue();
}

/** Ends the enclosing {@link Budget.attempt}, when a step of it has run out of budget. Elsewhere it does nothing. */
export function giveUp(): void {
  if (preparation) throw new Overdue();
}

/**
 * A notebook's interrupt and a sweep's time limit skip `finally` blocks, and would leave a preparation to end unrelated
 * work. Attempts are synchronous, so one that is still in force at the next microtask was broken off.
 */
function resetAfterThisTask(): void {
  if (isResetQueued) return;
  queueMicrotask(() => [preparation, isResetQueued] = [undefined, false]);
  isResetQueued = true;
}

/** Runs `search` on a new budget, and closes its progress report however it ends. */
export function withBudget<T>(task: string, options: BudgetOptions, search: (budget: Budget) => T): T {
  const budget = new Budget(task, options);
  try {
    return search(budget);
  } finally {
    budget.close();
  }
}

/** A running clock. A search asks {@link Budget.spent} now and then, and winds up when it is true. */
export class Budget {
  /** Describes where the search stands. It is called only when a report is due. */
  status: () => string = () => "";

  readonly #id = ++searches;
  readonly #task: string;
  readonly #start = performance.now();
  readonly #timeLimit: number;
  readonly #memoryLimit: number;
  #parent: Budget | undefined;
  #nextLook = this.#start + REPORT_MS;
  #baseMemory: number | undefined;
  #reported = false;
  #ticks = 0;
  #reason: "time" | "memory" | undefined;

  /** Starts the clock. Prefer {@link withBudget}, which also closes it. */
  constructor(task: string, { timeLimit = 30, memoryLimit = 2000 }: BudgetOptions = {}) {
    this.#task = task;
    this.#timeLimit = timeLimit;
    this.#memoryLimit = memoryLimit * 1e6;
  }

  /** A budget that never ends, for work that is bounded in another way. */
  static unlimited(): Budget {
    return new Budget("", { timeLimit: Infinity, memoryLimit: Infinity });
  }

  /** Which limit was reached, once {@link Budget.spent} has been true. */
  get reason(): "time" | "memory" | undefined {
    return this.#reason;
  }

  /** Seconds left, never negative. */
  get remaining(): number {
    return this.#reason ? 0 : Math.max(0, this.#timeLimit - (performance.now() - this.#start) / 1000);
  }

  /** Seconds until {@link Budget.overdue}, never negative. */
  get untilOverdue(): number {
    return this.#parent?.untilOverdue ??
      Math.max(0, this.#timeLimit + GRACE - (performance.now() - this.#start) / 1000);
  }

  /** The most bytes that the search may allocate. Check large arrays against it before making them. */
  get bytes(): number {
    return this.#memoryLimit;
  }

  /** A budget for one step of this search: it ends after `share` of the time that is left, or with this one. */
  part(share: number): Budget {
    const part = new Budget("", { timeLimit: this.remaining * share, memoryLimit: this.#memoryLimit / 1e6 });
    part.#parent = this;
    return part;
  }

  /** Whether a limit is reached. It reads the clock, so inner loops call {@link Budget.tick} instead. */
  spent(): boolean {
    if (this.#reason) return true;
    const now = performance.now();
    if (this.#parent?.spent()) this.#reason = this.#parent.#reason;
    else if (now - this.#start >= this.#timeLimit * 1000) this.#reason = "time";
    else if (now >= this.#nextLook && !this.#parent) this.#look(now);
    return this.#reason !== undefined;
  }

  /** Whether the whole search, of which this may be a part, has used up its memory, or its time and a moment more. */
  overdue(): boolean {
    return this.#parent?.overdue() ?? (this.spent() && (this.#reason === "memory" || this.untilOverdue === 0));
  }

  /** Whether a series of designs may start another after `steps` steps in all. A short series always ends. */
  admits(steps: number): boolean {
    return steps < QUICK_STEPS || !this.overdue();
  }

  /** Runs work that has no partial answer. Gives `undefined` if a {@link checkpoint} in it finds the search overdue. */
  attempt<T>(work: () => T): T | undefined {
    const outer = preparation;
    resetAfterThisTask();
    preparation = { budget: this, stepsToLook: QUICK_STEPS };
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Overdue)) throw error;
      this.spent();
    } finally {
      preparation = outer;
    }
  }

  /** Counts `work` cheap steps, and asks {@link Budget.spent} once per thousand of them. */
  tick(work = 1): boolean {
    if ((this.#ticks += work) < 1000) return this.#reason !== undefined;
    this.#ticks = 0;
    return this.spent();
  }

  /** Ends the progress report, if there was one. */
  close(): void {
    if (this.#reported) this.#report(performance.now(), true);
    this.#reported = false;
  }

  #look(now: number): void {
    this.#nextLook = now + REPORT_MS;
    // Reading the memory is slow, so quick searches never do, and growth counts from the first look.
    const { heapUsed, external } = Deno.memoryUsage();
    this.#baseMemory = Math.min(this.#baseMemory ?? Infinity, heapUsed + external);
    if (heapUsed + external - this.#baseMemory > this.#memoryLimit) this.#reason = "memory";
    if (this.#task && now - this.#start >= QUIET_MS) this.#report(now, false);
  }

  #report(now: number, done: boolean): void {
    this.#reported = true;
    const elapsed = (now - this.#start) / 1000;
    listener?.({ id: this.#id, task: this.#task, status: this.status(), elapsed, timeLimit: this.#timeLimit, done });
  }
}
