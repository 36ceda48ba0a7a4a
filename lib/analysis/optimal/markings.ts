/** The untimed part of a search state: how many firings of each actor have started, and all that follows from it. */
import { Random } from "../../math/random.ts";
import type { Deadlines } from "./deadlines.ts";
import type { Precedence } from "./firings.ts";
import type { State } from "./states.ts";
import type { Task } from "./task.ts";

/** A firing whose predecessors have all started. A firing's id is `lap * nodes + node`. */
export interface Choice {
  readonly node: number;
  readonly lap: number;
  /** The ids of the firings whose end it waits for. */
  readonly awaits: readonly number[];
}

/** Counts are taken modulo whole iterations, and so are the laps, ids and deadlines in it. */
export interface Marking {
  readonly counts: readonly number[];
  /** The firings since the root, modulo those of an iteration. */
  readonly depth: number;
  readonly choices: readonly Choice[];
  /** The marking after each choice, once it has been needed. */
  readonly next: (Marking | undefined)[];
  /** The tightest claims on processors, four numbers each: first slot, end slot, a deadline, the work due by then. */
  readonly claims: readonly number[];
  /** The sum of the deadlines of the started firings, and of their times. */
  readonly urgency: number;
  readonly work: number;
  /** The states with this marking that no other dominates. */
  front: State[];
  readonly sameHash: Marking | undefined;
}

/** How many coming firings a claim looks at, and how many claims are kept per set of processors. */
const [HORIZON, CLAIMS] = [200, 3];

/** Creates each marking once. */
export class Markings {
  readonly root: Marking;
  size = 0;
  readonly #known = new Map<number, Marking>();
  readonly #weights: number[];
  readonly #period: number;
  readonly #choices = new Map<number, Choice>();
  readonly #before: Precedence[][] = [];
  /** The nodes by their deadline modulo the period, each one's place in that list, and the periods taken off. */
  readonly #byDeadline: number[];
  readonly #rank: Int32Array;
  readonly #offset: Float64Array;
  /** The only pool of each node, or -1. */
  readonly #onlyPool: Int32Array;

  constructor(readonly task: Task, readonly deadlines: Deadlines) {
    const { firings, least, steps, pools } = task;
    const random = new Random(1);
    this.#weights = firings.counts.map(() => random.int(1, 2 ** 30));
    const period = this.#period = Number(deadlines.period ?? 0);
    const due = deadlines.startBy.map((start, node) => start + least[node]);
    const offset = this.#offset = due.map((time) => period > 0 ? Math.floor(time / period) : 0);
    this.#byDeadline = [...due.keys()].sort((u, v) => due[u] - offset[u] * period - (due[v] - offset[v] * period));
    this.#rank = new Int32Array(firings.nodes);
    this.#byDeadline.forEach((node, rank) => this.#rank[node] = rank);
    this.#onlyPool = this.#rank.map((_, node) => {
      const usable = [...pools.keys()].filter((c) => steps[node * pools.length + c] < Infinity);
      return pools.length > 1 && usable.length === 1 ? usable[0] : -1;
    });
    this.root = this.#intern(deadlines.done.slice(), 0, 0, 0);
  }

  /** The marking after the choice at `index`. */
  after(marking: Marking, index: number): Marking {
    const known = marking.next[index];
    if (known) return known;
    const [{ firings, least }, { node, lap }] = [this.task, marking.choices[index]];
    const counts = marking.counts.slice();
    counts[firings.actor[node]]++;
    const wraps = this.deadlines.period !== undefined && marking.depth + 1 === firings.nodes;
    if (wraps) firings.counts.forEach((count, a) => counts[a] -= count);
    const urgency = marking.urgency + this.deadlines.startBy[node] + lap * this.#period;
    const next = this.#intern(counts, wraps ? 0 : marking.depth + 1, urgency, marking.work + least[node]);
    return marking.next[index] = next;
  }

  #intern(counts: number[], depth: number, urgency: number, work: number): Marking {
    let hash = 0;
    for (let a = 0; a < counts.length; a++) hash = (hash + Math.imul(counts[a], this.#weights[a])) & 0x3fffffff;
    const sameHash = this.#known.get(hash);
    for (let other = sameHash; other; other = other.sameHash) {
      if (other.counts.every((count, a) => count === counts[a])) return other;
    }
    // Totals along the path would differ from lap to lap, so each lap starts them anew.
    if (depth === 0) [urgency, work] = this.#totals(counts);
    const [choices, claims] = [this.#choicesAt(counts), this.#claimsAt(counts)];
    const next = new Array<Marking | undefined>(choices.length);
    const marking = { counts, depth, choices, next, claims, urgency, work, front: [], sameHash };
    this.#known.set(hash, marking);
    this.size++;
    return marking;
  }

  #totals(counts: readonly number[]): [urgency: number, work: number] {
    const [{ firings, least }, { done, startBy }] = [this.task, this.deadlines];
    let [urgency, work] = [0, 0];
    counts.forEach((count, a) => {
      const sign = Math.sign(count - done[a]);
      for (let n = Math.min(count, done[a]); n < Math.max(count, done[a]); n++) {
        urgency += sign * (startBy[firings.nodeOf(a, n)] + firings.lapOf(a, n) * this.#period);
        work += sign * least[firings.nodeOf(a, n)];
      }
    });
    return [urgency, work];
  }

  #choicesAt(counts: readonly number[]): Choice[] {
    const { firings } = this.task;
    const choices: Choice[] = [];
    actors: for (let a = 0; a < counts.length; a++) {
      if (!this.deadlines.period && counts[a] === firings.counts[a]) continue;
      const [node, lap] = [firings.nodeOf(a, counts[a]), firings.lapOf(a, counts[a])];
      const before = this.#before[node] ??= firings.before(node);
      for (const { from, laps } of before) {
        if (firings.firingOf(from, lap - laps) >= counts[firings.actor[from]]) continue actors;
      }
      const id = lap * firings.nodes + node;
      if (!this.#choices.has(id)) {
        const awaits = before.filter(({ afterEnd }) => afterEnd).map(({ from, laps }) =>
          (lap - laps) * firings.nodes + from
        );
        this.#choices.set(id, { node, lap, awaits });
      }
      choices.push(this.#choices.get(id)!);
    }
    return choices.slice();
  }

  /** Walks the firings that have not started by rising deadline, and adds up their work (Jackson 1955). */
  #claimsAt(counts: readonly number[]): number[] {
    const { firings, least, firstSlot, pools, slots } = this.task;
    const { nodes } = firings;
    const cyclic = this.deadlines.period !== undefined;
    let first = Infinity;
    for (let a = 0; a < counts.length; a++) {
      if (!cyclic && counts[a] === firings.counts[a]) continue;
      const node = firings.nodeOf(a, counts[a]);
      first = Math.min(first, (firings.lapOf(a, counts[a]) + this.#offset[node]) * nodes + this.#rank[node]);
    }
    const end = cyclic ? first + Math.min(2 * nodes, HORIZON) : Math.min(nodes, first + 5 * HORIZON);
    const all = new Claims(0, slots);
    const own = pools.length > 1 ? pools.map((_, c) => new Claims(firstSlot[c], firstSlot[c + 1])) : [];
    for (let at = first; at < end && first < Infinity; at++) {
      const round = Math.floor(at / nodes);
      const node = this.#byDeadline[at - round * nodes];
      const lap = round - this.#offset[node];
      if (firings.firingOf(node, lap) < counts[firings.actor[node]]) continue;
      const due = this.deadlines.startBy[node] + least[node] + lap * this.#period;
      all.add(due, least[node]);
      if (this.#onlyPool[node] >= 0) own[this.#onlyPool[node]].add(due, least[node]);
    }
    return own.reduce((claims, pool) => claims.concat(pool.tightest()), all.tightest());
  }
}

/** Work that some processors must do by rising deadlines. A claim that a later one is tighter than is dropped. */
class Claims {
  readonly #kept: number[] = [];
  #work = 0;

  constructor(readonly firstSlot: number, readonly endSlot: number) {}

  add(due: number, time: number): void {
    const [kept, size] = [this.#kept, this.endSlot - this.firstSlot];
    const work = this.#work += time;
    let top = kept.length;
    while (top > 0 && kept[top - 1] - size * kept[top - 2] <= work - size * due) top -= 4;
    if (top < kept.length) kept.length = top;
    if (top < 4 * CLAIMS) kept.push(this.firstSlot, this.endSlot, due, work);
  }

  tightest(): number[] {
    return this.#kept.slice();
  }
}
