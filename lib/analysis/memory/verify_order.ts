/** What is certain to happen before what, worked out afresh for the verifiers. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Stage } from "./choices.ts";
import type { BufferDag, TaskSchedule } from "./objects.ts";

/** The order among tasks that holds in every execution of a stage. */
export class Causality {
  /** All tasks in one possible order. */
  readonly sequence: number[];
  readonly #earlier: number[][];
  readonly #later: number[][];
  readonly #times?: TaskSchedule;
  #past?: { bit: Int32Array; sets: Uint32Array[] };

  /** Throws unless the schedule has every task once, and can be followed. */
  constructor(readonly dag: BufferDag, stage: Stage, schedule?: TaskSchedule) {
    const { tasks, objects, waits } = dag;
    [this.#earlier, this.#later] = [tasks.map(() => []), tasks.map(() => [])];
    const link = (a: number, b: number) => (this.#later[a].push(b), this.#earlier[b].push(a));
    for (const { kind, producer, consumer } of objects) if (kind === "buffer") link(producer, consumer);
    for (const [a, b] of waits) link(a, b);
    if (stage !== "pre-scheduling") {
      const listed = schedule!.orders.flat();
      const once = listed.length === tasks.length &&
        new Set(listed.filter((task) => tasks[task])).size === tasks.length;
      confirm(once, "the schedule does not run every firing once.");
      for (const order of schedule!.orders) order.forEach((task, i) => i > 0 && link(order[i - 1], task));
    }
    const waiting = this.#earlier.map(({ length }) => length);
    this.sequence = [...tasks.keys()].filter((task) => waiting[task] === 0);
    for (const task of this.sequence) {
      for (const next of this.#later[task]) if (--waiting[next] === 0) this.sequence.push(next);
    }
    confirm(this.sequence.length === tasks.length, "the schedule deadlocks.");
    if (stage !== "post-timing") return;
    const { start, end } = this.#times = schedule!;
    tasks.forEach(({ name }, task) => {
      const inTime = start[task] <= end[task] && this.#earlier[task].every((other) => end[other] <= start[task]);
      confirm(inTime, () => `${show(name)} starts before a firing that it waits for has ended.`);
    });
    this.sequence.sort((a, b) => start[a] - start[b] || end[a] - end[b]);
  }

  #byClock(a: number, b: number): boolean {
    const times = this.#times;
    return times !== undefined && times.end[a] <= times.start[b] && times.start[a] < times.end[b];
  }

  /** The tasks that are certain to start after one of `tasks` has ended; or with `backward`, to end before one starts. */
  beyond(tasks: readonly number[], backward = false): Set<number> {
    const next = backward ? this.#earlier : this.#later;
    const found = new Set(tasks.flatMap((task) => next[task]));
    for (const task of found) for (const other of next[task]) found.add(other);
    if (!this.#times || tasks.length === 0) return found;
    const { start, end } = this.#times;
    const lead = (a: number, b: number) =>
      backward ? start[b] - start[a] || end[b] - end[a] : end[a] - end[b] || start[a] - start[b];
    const first = tasks.reduce((a, b) => lead(a, b) <= 0 ? a : b);
    for (const task of this.sequence) {
      if (backward ? this.#byClock(task, first) : this.#byClock(first, task)) found.add(task);
    }
    return found;
  }

  /** Whether `a` is certain to end before `b` starts. Both touch memory. */
  precedes(a: number, b: number): boolean {
    if (this.#byClock(a, b)) return true;
    const { bit, sets } = this.#past ??= this.#ancestors();
    return ((sets[b][bit[a] >>> 5] ?? 0) >>> bit[a] & 1) === 1;
  }

  #ancestors(): { bit: Int32Array; sets: Uint32Array[] } {
    const [bit, sets] = [new Int32Array(this.sequence.length).fill(-1), [] as Uint32Array[]];
    const touching = new Set(this.dag.objects.flatMap(({ producer, consumer }) => [producer, consumer]));
    let count = 0;
    for (const task of this.sequence) {
      const set = sets[task] = new Uint32Array(this.#earlier[task].length > 0 ? count + 31 >>> 5 : 0);
      for (const other of this.#earlier[task]) {
        for (let theirs = sets[other], w = 0; w < theirs.length; w++) set[w] |= theirs[w];
        if (bit[other] >= 0) set[bit[other] >>> 5] |= 1 << bit[other];
      }
      if (touching.has(task)) bit[task] = count++;
    }
    return { bit, sets };
  }
}
