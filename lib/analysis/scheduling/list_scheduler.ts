/** The one list scheduler, for any DAG of firings. Its times are doubles, and so exact for whole ticks up to 2^53. */
import TinyQueue from "npm:tinyqueue@3.0.0";
import { buckets, type Digraph, topologicalOrder } from "../../math/digraph.ts";
import { largest } from "../../math/integer.ts";
import { Timeline } from "./timeline.ts";

/** What to schedule, and how. Processors are numbered from 0; links count as processors here. */
export interface ListProblem {
  readonly dag: Digraph;
  readonly processors: number;
  /** The time of a node on a processor; `Infinity` if it cannot run there. For a fixed node that holds none, -1 is passed. */
  readonly time: (node: number, processor: number) => number;
  /** Higher goes first, and ties go to the lower node. */
  readonly priority: ArrayLike<number>;
  /** The processors that a node holds, all at once, and maybe none. Where absent, it takes the one that ends it first. */
  readonly fixed?: (node: number) => readonly number[] | undefined;
  /** Free nodes of one group run on the processor that the first of them takes, so they need the same eligibility. */
  readonly group?: ArrayLike<number>;
  /** The time between the ends of an edge when they run on two different processors. */
  readonly delay?: (edge: number, from: number, to: number) => number;
  /**
   * `"dispatch"`, the default, follows the clock: a free processor starts the best node that is ready (Graham 1966).
   * `"insert"` takes the best node whose predecessors are placed, and gives it the first gap that fits, as HEFT does
   * (Topcuoglu et al. 2002). `"append"` does likewise, but uses no gaps.
   */
  readonly placement?: "dispatch" | "insert" | "append";
}

/** A schedule of all nodes. */
export interface ListSchedule {
  /** The first processor that each node holds, or -1. */
  readonly processor: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The nodes of each processor in order. Together with the DAG, these orders have no cycle. */
  readonly sequences: readonly (readonly number[])[];
  readonly makespan: number;
}

/** The longest path from each node to the end, its own time included: the upward rank. All 0 if there is a cycle. */
export function upwardRanks(
  dag: Digraph,
  time: (node: number) => number,
  delay: (edge: number) => number = () => 0,
): Float64Array {
  const { start, items } = buckets(dag.nodes, dag.from);
  const rank = new Float64Array(dag.nodes);
  for (const node of topologicalOrder(dag)?.reverse() ?? []) {
    let longest = 0;
    for (let k = start[node]; k < start[node + 1]; k++) {
      longest = Math.max(longest, delay(items[k]) + rank[dag.to[items[k]]]);
    }
    rank[node] = time(node) + longest;
  }
  return rank;
}

/** The schedule so far. */
class Board {
  readonly processor: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly sequences: number[][];
  readonly timelines: Timeline[];
  /** For each node, how many were placed before it. */
  readonly turn: Int32Array;
  placed = 0;
  readonly #incoming;
  readonly #outgoing;
  readonly #waiting: Int32Array;
  readonly #alone: number[][];
  readonly #pinned = new Map<number, readonly number[]>();

  constructor(readonly problem: ListProblem) {
    const { dag: { nodes, from, to }, processors: length } = problem;
    this.processor = new Int32Array(nodes);
    this.turn = new Int32Array(nodes);
    this.start = new Float64Array(nodes);
    this.end = new Float64Array(nodes);
    this.sequences = Array.from({ length }, () => []);
    this.timelines = Array.from({ length }, () => new Timeline());
    this.#alone = Array.from({ length }, (_, p) => [p]);
    this.#outgoing = buckets(nodes, from);
    const { start } = this.#incoming = buckets(nodes, to);
    this.#waiting = this.turn.map((_, node) => start[node + 1] - start[node]);
  }

  /** Calls `visit` with each node that waits for none. */
  roots(visit: (node: number) => void): void {
    this.#waiting.forEach((count, node) => count === 0 && visit(node));
  }

  /** The sets of processors among which a node may choose. */
  choices(node: number): readonly (readonly number[])[] {
    const { fixed, group, time } = this.problem;
    const held = fixed?.(node) ?? (group && this.#pinned.get(group[node]));
    return held ? [held] : this.#alone.filter(([p]) => time(node, p) < Infinity);
  }

  /** When the inputs of a node are at `processor`; for -1, when they are made. */
  arrival(node: number, processor: number): number {
    const [{ start, items }, { dag, delay }] = [this.#incoming, this.problem];
    let latest = 0;
    for (let k = start[node]; k < start[node + 1]; k++) {
      const source = dag.from[items[k]];
      const origin = this.processor[source];
      const crosses = delay && origin !== processor && origin >= 0 && processor >= 0;
      latest = Math.max(latest, this.end[source] + (crosses ? delay(items[k], origin, processor) : 0));
    }
    return latest;
  }

  /** Puts a node where it ends first, and calls `release` with each node that waited for this one only. */
  place(node: number, choices: readonly (readonly number[])[], release: (node: number) => void): void {
    let best: readonly number[] | undefined;
    for (const held of choices) {
      const duration = this.problem.time(node, held[0] ?? -1);
      const start = this.#firstStart(held, this.arrival(node, held[0] ?? -1), duration);
      if (best && start + duration >= this.end[node]) continue;
      best = held;
      this.start[node] = start;
      this.end[node] = start + duration;
    }
    if (!best) return;
    for (const p of best) {
      this.timelines[p].reserve(this.start[node], this.end[node]);
      this.sequences[p].push(node);
    }
    this.processor[node] = best[0] ?? -1;
    this.turn[node] = this.placed++;
    const [{ start, items }, { dag, group, fixed }] = [this.#outgoing, this.problem];
    if (group && !fixed?.(node)) this.#pinned.set(group[node], best);
    for (let k = start[node]; k < start[node + 1]; k++) {
      if (--this.#waiting[dag.to[items[k]]] === 0) release(dag.to[items[k]]);
    }
  }

  #firstStart(held: readonly number[], time: number, duration: number): number {
    const gaps = this.problem.placement === "insert";
    for (let agreed = 0, i = 0; agreed < held.length; i = (i + 1) % held.length) {
      const timeline = this.timelines[held[i]];
      const next = gaps ? timeline.firstGap(time, duration) : Math.max(time, timeline.free);
      agreed = next > time ? 1 : agreed + 1;
      time = next;
    }
    return time;
  }
}

type Comparison = (a: number, b: number) => number;

function placeByPriority(board: Board, better: Comparison): void {
  const ready = new TinyQueue<number>([], better);
  const release = (node: number) => ready.push(node);
  board.roots(release);
  for (let node = ready.pop(); node !== undefined; node = ready.pop()) board.place(node, board.choices(node), release);
}

/** The ready nodes that have the same choices. */
interface Lane {
  readonly choices: readonly (readonly number[])[];
  readonly ready: TinyQueue<number>;
}

function placeByClock(board: Board, better: Comparison): void {
  const arrival = new Float64Array(board.problem.dag.nodes);
  const coming = new TinyQueue<number>([], (a, b) => arrival[a] - arrival[b]);
  const lanes = new Map<string, Lane>();
  const release = (node: number) => {
    arrival[node] = board.choices(node).reduce((t, held) => Math.min(t, board.arrival(node, held[0] ?? -1)), Infinity);
    if (arrival[node] < Infinity) coming.push(node);
  };
  const freeAt = (held: readonly number[]) => held.reduce((time, p) => Math.max(time, board.timelines[p].free), 0);
  board.roots(release);
  for (let now = 0; now < Infinity;) {
    while (coming.length > 0 && arrival[coming.peek()!] <= now) {
      const node = coming.pop()!;
      const choices = board.choices(node);
      const key = choices.length === 1 && choices[0].length === 1 ? `${choices[0][0]}` : choices.join(";");
      if (!lanes.has(key)) lanes.set(key, { choices, ready: new TinyQueue<number>([], better) });
      lanes.get(key)!.ready.push(node);
    }
    let [chosen, next]: [Lane | undefined, number] = [
      undefined,
      coming.length > 0 ? arrival[coming.peek()!] : Infinity,
    ];
    for (const lane of lanes.values()) {
      if (lane.ready.length === 0) continue;
      const free = lane.choices.reduce((time, held) => Math.min(time, freeAt(held)), Infinity);
      if (free > now) next = Math.min(next, free);
      else if (!chosen || better(lane.ready.peek()!, chosen.ready.peek()!) < 0) chosen = lane;
    }
    const node = chosen?.ready.pop();
    if (node === undefined) now = next;
    else {
      // Its group may have been pinned to a busy processor while it stood in line.
      const open = board.choices(node).filter((held) => freeAt(held) <= now);
      if (open.length > 0) board.place(node, open, release);
      else release(node);
    }
  }
}

/**
 * Schedules every node, in about O((nodes + edges) · processors + nodes · log nodes) time.
 * `undefined` if the graph has a cycle, or a node can run nowhere.
 */
export function listSchedule(problem: ListProblem): ListSchedule | undefined {
  const { dag, priority, placement = "dispatch" } = problem;
  const board = new Board(problem);
  (placement === "dispatch" ? placeByClock : placeByPriority)(board, (a, b) => priority[b] - priority[a] || a - b);
  if (board.placed < dag.nodes) return undefined;
  const { processor, start, end, sequences, turn } = board;
  if (placement === "insert") {
    for (const nodes of sequences) nodes.sort((a, b) => start[a] - start[b] || end[a] - end[b] || turn[a] - turn[b]);
  }
  return { processor, start, end, sequences, makespan: largest(end, 0) };
}
