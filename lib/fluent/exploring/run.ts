/** One run of a sweep: resuming, choosing between this thread and workers, and saving as it goes. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { Space } from "../../analysis/sweep/space.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { exploringEngine as engine } from "../engines.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { runPool, workerObstacle } from "./pool.ts";
import { type Attempt, type PortableDesign, rebuild, remedyFor } from "./portable.ts";
import { agree, type Evaluator, takeReading } from "./reading.ts";

/** What to evaluate. */
export interface Plan {
  readonly space: Space;
  readonly design: Evaluator;
  readonly portable: PortableDesign;
  readonly checkpoint?: Checkpoint;
}

/** The pace is judged over spans of this length, so that the slow first calls soon stop counting. */
const SPAN_MS = 200;
/** Each worker loads the library and warms up, which less work than this does not repay. */
const WORTH_WORKERS_MS = 2000;
/** A resumed sweep repeats this many saved points. It stops after this time unless it has seen an outside variable. */
const RECHECK = { points: 8, ms: 300 };
/** This thread repeats the workers' points, the spread ones first, for so long plus this share of their time. */
const AUDIT = { spread: 8, ms: 100, share: 0.02 };

const DISAGREEMENT = "a worker's answer differed from this thread's. Give each entry of using the value that the " +
  "variable of its name has, and keep clocks and unseeded random numbers out of the design function.";

/** At most `most` of the items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], most: number): T[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, i) => items[Math.round(i * (items.length - 1) / (most - 1))]);
}

/** A point as in "time = 3, cores = 2". */
export function pointText({ dimensions, points }: Space, index: number): string {
  return dimensions.map(({ name, values }, d) => `${name} = ${show(values[points[index][d]])}`).join(", ");
}

/** The readings of a sweep while they come in. */
export class SweepRun {
  readonly readings: Map<number, Reading>;
  readonly warnings: string[] = [];
  /** How many workers gave readings. */
  workers = 0;
  readonly #plan: Plan;
  readonly #budget: Budget;
  /** The quickest point that this thread has read, which the workers must get right too. */
  #witness: { index: number; ms: number } | undefined;

  constructor(plan: Plan, budget: Budget) {
    [this.#plan, this.#budget] = [plan, budget];
    this.readings = new Map(plan.checkpoint?.saved);
    budget.status = () => `${this.readings.size} of ${plan.space.points.length} points`;
  }

  /** Reads the open points. Unless workers start, it never awaits, and so can be interrupted. */
  async finish(workers: number | "auto"): Promise<void> {
    if (this.#plan.checkpoint) this.#recheck(this.#plan.checkpoint);
    // This thread has warmed up by the time that workers pay, so it keeps a core rather than leave it to a cold one.
    const helps = workers === "auto", wanted = helps ? navigator.hardwareConcurrency - 1 : workers;
    if (helps) this.#here(wanted > 0);
    const open = this.#open();
    if (wanted > 0 && open.length > 0 && !this.#budget.spent()) {
      const obstacle = workerObstacle() ?? await this.#inWorkers(open, Math.min(wanted, open.length), helps);
      if (obstacle) this.warnings.push(`The sweep fell back to one core, because ${obstacle}`);
    }
    this.#here(false);
  }

  #open(): number[] {
    return [...this.#plan.space.points.keys()].filter((index) => !this.readings.has(index));
  }

  #parameters(index: number) {
    return engine.valuesAt(this.#plan.space.dimensions, this.#plan.space.points[index]);
  }

  #read(index: number): Reading {
    return takeReading(this.#plan.design, this.#parameters(index));
  }

  #keep(index: number, reading: Reading): void {
    if (this.readings.has(index)) return;
    this.readings.set(index, reading);
    this.#plan.checkpoint?.add(index, reading);
  }

  /** Reads points on this thread; with `untilSlow`, only until the rest looks worth starting workers for. */
  #here(untilSlow: boolean): void {
    const open = this.#open();
    let span = { start: performance.now(), done: 0 };
    for (let done = 0; done < open.length && !this.#budget.spent();) {
      const [index, start] = [open[done++], performance.now()];
      const reading = this.#read(index);
      this.#keep(index, reading);
      const [now, left] = [performance.now(), open.length - done];
      if (reading.status === "ok" && now - start < (this.#witness?.ms ?? Infinity)) {
        this.#witness = { index, ms: now - start };
      }
      if (!untilSlow || now - span.start < SPAN_MS) continue;
      if (left > 1 && left * (now - span.start) / (done - span.done) > WORTH_WORKERS_MS) return;
      span = { start: now, done };
    }
  }

  /**
   * Holds the workers' readings back until one that succeeded has matched the user's own function. It goes on to repeat
   * every fault, and as many other points as are cheap. One difference withdraws all that the workers gave.
   */
  async #inWorkers(open: readonly number[], workers: number, helps: boolean): Promise<string | undefined> {
    const [witness, start] = [this.#witness?.index, performance.now()];
    const held: [number, Reading][] = [], borrowed: number[] = [];
    let [trusted, auditMs] = [false, 0];
    const accept = (index: number, reading: Reading): string | undefined => {
      const [now, isOver] = [performance.now(), this.#budget.spent()];
      // A repeat takes at least as long as the quickest point, and competes with the workers for a core.
      const isDue = !isOver && auditMs + (this.#witness?.ms ?? 0) < AUDIT.ms + AUDIT.share * (now - start);
      const mustCheck = reading.faulted || (!trusted && (witness === undefined || index === witness));
      if (mustCheck && isOver && !this.readings.has(index)) return;
      if (mustCheck || (isDue && reading.status !== "incomplete")) {
        const own = this.readings.get(index) ?? this.#read(index);
        auditMs += performance.now() - now;
        if (!agree(reading, own)) return DISAGREEMENT;
        trusted ||= reading.status === "ok" && own.status === "ok";
        this.#keep(index, own);
      } else {
        held.push([index, reading]);
        borrowed.push(index);
      }
      if (trusted) { for (const entry of held.splice(0)) this.#keep(...entry); }
      this.workers = workers;
    };
    const { portable: design, space } = this.#plan;
    const indices = [...new Set([witness ?? open[0], ...spread(open, AUDIT.spread).reverse(), ...open])];
    const helper = helps ? { read: this.#read.bind(this), keep: this.#keep.bind(this) } : undefined;
    const obstacle = await runPool({ design, space, indices, workers, accept, helper }, this.#budget);
    if (obstacle === DISAGREEMENT) this.#withdraw(borrowed);
    return obstacle;
  }

  #withdraw(indices: readonly number[]): void {
    for (const index of indices) if (this.readings.delete(index)) this.#plan.checkpoint?.add(index, null);
    this.workers = 0;
  }

  /** The header of a checkpoint cannot see files or outside variables, so some saved points are read again. */
  #recheck(checkpoint: Checkpoint): void {
    const settled = [...checkpoint.saved].filter(([, { status }]) => status !== "incomplete");
    const answered = settled.filter(([, { status }]) => status === "ok");
    const start = performance.now();
    const portable = settled.length > 0 ? this.#rebuilt() : undefined;
    let missing: string | undefined;
    for (const [index, saved] of spread(answered.length > 0 ? answered : settled, RECHECK.points)) {
      if (!agree(saved, this.#read(index))) {
        const point = pointText(this.#plan.space, index);
        checkpoint.refuse(`This is the checkpoint of another sweep: the answer for ${point} has changed.`);
      }
      const attempt = missing === undefined ? portable?.(this.#parameters(index)) : undefined;
      if (attempt && "missing" in attempt) missing = attempt.missing;
      if (this.#budget.spent() || (missing === undefined && performance.now() - start > RECHECK.ms)) break;
    }
    if (missing) this.warnings.push(`The checkpoint cannot tell whether ${missing} has changed. ${remedyFor(missing)}`);
  }

  #rebuilt(): ((parameters: Parameters<Evaluator>[0]) => Attempt) | undefined {
    try {
      return rebuild(this.#plan.portable);
    } catch {
      this.warnings.push("The checkpoint cannot tell whether the design function has changed, as it has no source.");
    }
  }
}
