/**
 * The timed states of the schedule search. Each step starts one firing, no earlier than the one before.
 *
 * Any enabled firing may be the next, so processors may idle on purpose. Only a start after some other firing could
 * have run to its end is left out, since running that one first delays nothing (Giffler and Thompson 1960).
 */
import type { Deadlines } from "./deadlines.ts";
import { type Choice, type Marking, Markings } from "./markings.ts";
import type { Task } from "./task.ts";

/** A partial schedule. Times and ids count from the root. */
export interface State {
  readonly marking: Marking;
  /** How many iterations its marking leaves out. */
  readonly epoch: number;
  /** The earliest start of any further firing. */
  readonly now: number;
  /** Per slot, when it is free, `now` at the earliest and rising within a pool; then per slot, the id of its firing. */
  readonly slots: readonly number[];
  /** The sum of the times at which the slots are free. */
  readonly total: number;
  /** By how much it will miss a deadline at least. Negative if it has slack. */
  readonly lateness: number;
  readonly parent: State | undefined;
  /** The firing that the step from `parent` started, its pool, and its end. */
  readonly id: number;
  readonly pool: number;
  readonly end: number;
  /** The last ancestor whose marking has depth 0. */
  readonly lapStart: State | undefined;
  /** The beam keeps the lowest. */
  score: number;
  dominated: boolean;
}

const NONE = -(2 ** 40);

/** Makes the successors of states that can still keep the deadlines. */
export class StateSpace {
  readonly markings: Markings;
  readonly root: State;
  readonly #period: number;
  readonly #size: number;

  constructor(readonly task: Task, readonly deadlines: Deadlines) {
    this.markings = new Markings(task, deadlines);
    this.#period = Number(deadlines.period ?? 0);
    this.#size = task.slots;
    const slots = Array.from({ length: 2 * task.slots }, (_, i) => i < task.slots ? 0 : NONE);
    const step = { parent: undefined, id: NONE, pool: 0, end: 0, lapStart: undefined, score: 0, dominated: false };
    this.root = { marking: this.markings.root, epoch: 0, now: 0, slots, total: 0, lateness: 0, ...step };
  }

  /** Calls `visit` with each successor. */
  expand(state: State, visit: (child: State) => void): void {
    const { steps, firstSlot, pools: { length: pools }, firings: { nodes } } = this.task;
    const { marking: { choices }, slots } = state;
    const ready = choices.map((choice) => this.#ready(slots, choice, state.epoch * nodes, state.now));
    let [firstEnd, firstChoice] = [Infinity, -1];
    for (let option = 0; option < choices.length * pools; option++) {
      const index = Math.floor(option / pools), pool = option - index * pools;
      const end = Math.max(ready[index], slots[firstSlot[pool]]) + steps[choices[index].node * pools + pool];
      if (end < firstEnd) [firstEnd, firstChoice] = [end, option];
    }
    for (let option = 0; option < choices.length * pools; option++) {
      const index = Math.floor(option / pools), pool = option - index * pools;
      const start = Math.max(ready[index], slots[firstSlot[pool]]);
      const end = start + steps[choices[index].node * pools + pool];
      if (end === Infinity || (start >= firstEnd && option !== firstChoice)) continue;
      const child = this.#child(state, index, pool, start, end);
      if (child) visit(child);
    }
  }

  /**
   * The least delay of `other` at which `state`, which has the same marking, can do all that `other` can. It stops
   * early once that is known to be above `limit`.
   */
  lag(state: State, other: State, limit = Infinity): number {
    const size = this.#size, mine = state.slots, theirs = other.slots;
    let lag = state.now - other.now;
    for (let i = 0; i < size && lag <= limit; i++) lag = Math.max(lag, mine[i] - theirs[i]);
    const renaming = (other.epoch - state.epoch) * this.task.firings.nodes;
    for (let i = 0; i < size && lag <= limit; i++) {
      if (mine[i] - other.now <= lag) continue;
      const twin = theirs.indexOf(mine[size + i] + renaming, size);
      lag = Math.max(lag, mine[i] - (twin < 0 ? other.now : theirs[twin - size]));
    }
    return lag;
  }

  #ready(slots: readonly number[], { awaits }: Choice, base: number, now: number): number {
    const size = this.#size;
    for (let i = 0; i < size; i++) if (slots[i] > now && awaits.includes(slots[size + i] - base)) now = slots[i];
    return now;
  }

  #child(parent: State, index: number, pool: number, start: number, end: number): State | undefined {
    const { steps, firstSlot, pools: { length: pools }, firings: { nodes } } = this.task;
    const size = this.#size, period = this.#period, { startBy, endBy } = this.deadlines;
    const { node, lap } = parent.marking.choices[index];
    const id = (parent.epoch + lap) * nodes + node;
    const slots = parent.slots.slice();
    let at = firstSlot[pool];
    for (; at + 1 < firstSlot[pool + 1] && slots[at + 1] < end; at++) {
      slots[at] = slots[at + 1];
      slots[size + at] = slots[size + at + 1];
    }
    slots[at] = end;
    slots[size + at] = id;

    const marking = this.markings.after(parent.marking, index);
    const epoch = parent.epoch + Number(marking.depth === 0);
    const origin = epoch * period;
    let now = Infinity, lateness = end - endBy[node] - (parent.epoch + lap) * period;
    for (const choice of marking.choices) {
      let free = Infinity;
      for (let c = 0; c < pools; c++) {
        if (steps[choice.node * pools + c] < Infinity) free = Math.min(free, slots[firstSlot[c]]);
      }
      const earliest = this.#ready(slots, choice, epoch * nodes, Math.max(start, free));
      now = Math.min(now, earliest);
      lateness = Math.max(lateness, earliest - origin - startBy[choice.node] - choice.lap * period);
    }
    if (now === Infinity) now = start;
    let total = 0;
    for (let i = 0; i < size; i++) {
      if (slots[i] > now) {
        const laps = Math.floor(slots[size + i] / nodes);
        lateness = Math.max(lateness, slots[i] - endBy[slots[size + i] - laps * nodes] - laps * period);
      } else {
        slots[i] = now;
        slots[size + i] = NONE;
      }
      total += slots[i];
    }
    lateness = Math.max(lateness, overload(marking.claims, slots, origin));
    // Deadlines are doubles, so only a miss beyond their rounding counts.
    if (lateness > 1e-6 + 1e-11 * (end + period)) return undefined;
    const lapStart = parent.marking.depth === 0 ? parent : parent.lapStart;
    return { marking, epoch, now, slots, total, lateness, parent, id, pool, end, lapStart, score: 0, dominated: false };
  }
}

/** The most work per processor that does not fit before the deadline of a claim. */
function overload(claims: readonly number[], slots: readonly number[], origin: number): number {
  let most = -Infinity;
  for (let k = 0; k < claims.length; k += 4) {
    const due = claims[k + 2] + origin;
    let work = claims[k + 3];
    for (let i = claims[k]; i < claims[k + 1]; i++) work -= Math.max(0, due - slots[i]);
    most = Math.max(most, work / (claims[k + 1] - claims[k]));
  }
  return most;
}
