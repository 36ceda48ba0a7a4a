/** The states that a search has reached, each with the one run that reached it. */
import type { Observers, Path } from "./observers.ts";
import { grown, StateTable } from "./state_table.ts";
import { withRoom } from "./timers.ts";

/** The fields of a state: its discrete part, the next state with the same one, and the last stretch of its run. */
const [KEY, NEXT, PARENT, EVENT, EVENTS, FINISHED, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/**
 * A state is worth keeping unless, for each thing that is measured, some state with the same discrete part and a zone
 * that includes its own can show as much, and some such state as little. Measurements do not influence runs, so those
 * may be different states, and one search serves all observers without multiplying their values.
 *
 * With fixed delays only the first state with each discrete part is kept, and a `StateGraph` accounts for the others.
 */
export class Frontier {
  /** The number of states, which are numbered in order of discovery. */
  size = 0;
  /** The number of the discrete part that was last added. With fixed delays it is also that of its state. */
  reached = 0;
  /** The applications and lanes whose measurements are known to be unbounded, and so are not compared from above. */
  readonly endless: { readonly applications: boolean[]; readonly lanes: boolean[] };
  readonly #table: StateTable;
  #fields = new Int32Array(FIELDS << 8);
  /** Per discrete part, its newest state. */
  #newest = new Int32Array(1 << 8);
  /** The clocks' values and then the attempts of each state, and where those begin. */
  #numbers = new Float64Array(1 << 10);
  #starts = new Float64Array(1 << 8);
  readonly #including: number[] = [];

  constructor(readonly observers: Observers) {
    const { machine, cells, system: { applications, lanes } } = observers;
    this.#table = new StateTable([machine.cells.all, cells, machine.timers.identity]);
    this.endless = { applications: applications.map(() => false), lanes: lanes.map(() => false) };
  }

  /** The bytes in use. */
  get bytes(): number {
    return this.#table.bytes + 4 * this.#table.size + (4 * FIELDS + 8) * this.size + 8 * this.#starts[this.size];
  }

  /** Adds the working state, which `events` events from `event` on reached from `parent`. False if it is not worth it. */
  add(parent: number, event: number, events: number): boolean {
    const { machine: { timers }, attempts, finished } = this.observers;
    timers.normalise();
    const known = this.#table.size, key = this.#table.intern(), state = this.size, start = this.#starts[state];
    this.reached = key;
    if (key < known && this.observers.system.fixed) return false;
    const numbers = this.#numbers = grown(this.#numbers, start + timers.length + attempts.length);
    for (let i = 0; i < timers.length; i++) numbers[start + i] = timers.values[i];
    numbers.set(attempts, start + timers.length);
    this.#newest = grown(this.#newest, key + 1);
    if (key === known) this.#newest[key] = -1;
    else if (this.#isCovered(state, key)) return false;
    const fields = this.#fields = grown(this.#fields, FIELDS * (state + 1));
    const at = FIELDS * state;
    fields[at + KEY] = key;
    fields[at + NEXT] = this.#newest[key];
    fields[at + PARENT] = parent;
    fields[at + EVENT] = event;
    fields[at + EVENTS] = events;
    fields[at + FINISHED] = finished;
    this.#newest[key] = state;
    this.#starts = grown(this.#starts, state + 2);
    this.#starts[++this.size] = start + timers.length + attempts.length;
    return true;
  }

  /** Makes a state the working state. */
  restore(state: number): void {
    const { machine: { timers }, attempts } = this.observers;
    const start = this.#starts[state], numbers = this.#numbers;
    timers.normalise();
    this.#table.restore(this.#fields[FIELDS * state + KEY]);
    timers.length = this.#starts[state + 1] - start - attempts.length;
    const values = timers.values = withRoom(timers.values, timers.length);
    for (let i = 0; i < timers.length; i++) values[i] = numbers[start + i];
    for (let lane = 0; lane < attempts.length; lane++) attempts[lane] = numbers[start + timers.length + lane];
    this.observers.restart();
  }

  /** Forgets the working state `state` if later ones have made it needless, and says whether it did. */
  dropIfCovered(state: number): boolean {
    const fields = this.#fields, key = fields[FIELDS * state + KEY];
    if (this.#newest[key] === state || !this.#isCovered(state, key)) return false;
    let before = this.#newest[key];
    while (fields[FIELDS * before + NEXT] !== state) before = fields[FIELDS * before + NEXT];
    fields[FIELDS * before + NEXT] = fields[FIELDS * state + NEXT];
    return true;
  }

  /** The run that reached a state. */
  pathTo(state: number): Path {
    const reversed: number[] = [];
    for (let at = state; at > 0; at = this.#fields[FIELDS * at + PARENT]) {
      reversed.push(this.#fields[FIELDS * at + EVENTS], this.#fields[FIELDS * at + EVENT]);
    }
    return reversed.reverse();
  }

  /** Notes a run whose end can repeat for ever while an application completes nothing. */
  starve(application: number, path: () => Path): void {
    const { seen, system: { tasks } } = this.observers;
    seen[application].starvation = path;
    this.endless.applications[application] = true;
    for (const task of tasks) if (task.application === application) this.endless.lanes[task.lane] = true;
  }

  /** Whether the run to `state` has passed one state twice since `application` last completed an iteration. */
  loopsWithout(application: number, state: number): boolean {
    const [fields, { zoneSize }, passed] = [this.#fields, this.observers.machine.timers, new Set<string>()];
    for (let at = state; at >= 0; at = fields[FIELDS * at + PARENT]) {
      const zone = this.#numbers.subarray(this.#starts[at], this.#starts[at] + zoneSize);
      if (passed.size === passed.add(`${fields[FIELDS * at + KEY]} ${zone}`).size) return true;
      if (fields[FIELDS * at + FINISHED] === application) break;
    }
    return false;
  }

  /** `state` must be the working state. */
  #isCovered(state: number, key: number): boolean {
    const { observers, endless } = this;
    const { zoneSize, length } = observers.machine.timers;
    const numbers = this.#numbers, own = this.#starts[state], including = this.#including;
    including.length = 0;
    for (let other = this.#newest[key]; other >= 0; other = this.#fields[FIELDS * other + NEXT]) {
      // The older states did not cover it when it was added.
      if (other === state && including.length === 0) return false;
      const start = this.#starts[other];
      let i = 0;
      while (i < zoneSize && numbers[start + i] >= numbers[own + i]) i++;
      if (i === zoneSize && other !== state) including.push(start);
    }
    if (including.length === 0) return false;
    let watch = endless.applications.length;
    for (let i = 0; i < endless.applications.length; i++) {
      if (!this.#isWatchCovered(own, i, endless.applications[i])) return false;
      for (let left = observers.underWay(i); left > 0; left--) {
        if (!this.#isWatchCovered(own, watch++, endless.applications[i])) return false;
      }
    }
    for (let lane = 0; lane < endless.lanes.length; lane++) {
      let fewer = false, more = endless.lanes[lane];
      for (const start of including) {
        fewer ||= numbers[start + length + lane] <= numbers[own + length + lane];
        more ||= numbers[start + length + lane] >= numbers[own + length + lane];
      }
      if (!fewer || !more) return false;
    }
    return true;
  }

  #isWatchCovered(own: number, watch: number, endless: boolean): boolean {
    const { timers } = this.observers.machine;
    const numbers = this.#numbers, at = timers.zoneSize + watch * timers.watchSize;
    let shorter = false, longer = endless;
    for (const start of this.#including) {
      shorter ||= timers.outlasts(numbers, start + at, numbers, own + at, false);
      longer ||= timers.outlasts(numbers, start + at, numbers, own + at, true);
      if (shorter && longer) return true;
    }
    return false;
  }
}
