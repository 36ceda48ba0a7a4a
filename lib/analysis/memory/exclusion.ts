/** The memory exclusion graph, as a matrix of bits (Desnos et al. 2015, section 4.2). */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { buckets, type Digraph, topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { requireIteration } from "../consistency/balance.ts";
import { isLive } from "../liveness/liveness.ts";
import { isTooLong } from "./buffer_dag.ts";
import { type BufferDag, NONE } from "./objects.ts";

/** The most objects whose exclusions are listed: the matrix then takes 112 MB. */
const MOST_OBJECTS = 30_000;

function ones(word: number): number {
  word -= word >>> 1 & 0x55555555;
  word = (word & 0x33333333) + (word >>> 2 & 0x33333333);
  return Math.imul(word + (word >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** An undirected graph without loops. Two vertices are adjacent if they may not share an address. */
export class Exclusions {
  /** The 32-bit words per row. */
  readonly words: number;
  readonly bits: Int32Array;

  /** Starts without edges. */
  constructor(readonly count: number) {
    this.words = count + 31 >>> 5;
    this.bits = new Int32Array(count * this.words);
  }

  /** Whether the two exclude each other. */
  has(a: number, b: number): boolean {
    return (this.bits[a * this.words + (b >>> 5)] >>> b & 1) === 1;
  }

  /** Adds or removes an edge. */
  set(a: number, b: number, excluded: boolean): void {
    const [ab, ba] = [a * this.words + (b >>> 5), b * this.words + (a >>> 5)];
    if (excluded) this.bits[ab] |= 1 << b, this.bits[ba] |= 1 << a;
    else this.bits[ab] &= ~(1 << b), this.bits[ba] &= ~(1 << a);
  }

  /** The neighbours of a vertex, as a view. */
  row(vertex: number): Int32Array {
    return this.bits.subarray(vertex * this.words, (vertex + 1) * this.words);
  }

  /** The number of edges. */
  get edges(): number {
    let total = 0;
    for (let i = 0; i < this.bits.length; i++) total += ones(this.bits[i]);
    return total / 2;
  }

  /** Turns every edge into none, and the reverse. */
  invert(): this {
    const { bits, words, count } = this;
    for (let i = 0; i < bits.length; i++) bits[i] = ~bits[i];
    for (let vertex = 0; vertex < count; vertex++) {
      this.set(vertex, vertex, false);
      if (count % 32) bits[(vertex + 1) * words - 1] &= (1 << count % 32) - 1;
    }
    return this;
  }
}

/**
 * Calls `visit` for every node with the set of `marks` of the nodes that strictly precede it. A set is dropped once
 * its node's successors have it, so memory follows the width of the graph.
 */
function sweep(graph: Digraph, marks: readonly number[], visit: (node: number, set: Int32Array) => void): void {
  const words = marks.length + 31 >>> 5;
  const [out, marked] = [buckets(graph.nodes, graph.from), buckets(graph.nodes + 1, marks.map((node) => node + 1))];
  const sets = new Array<Int32Array | undefined>(graph.nodes);
  for (const node of topologicalOrder(graph)!) {
    const set = sets[node] ?? new Int32Array(words);
    sets[node] = undefined;
    visit(node, set);
    for (let k = marked.start[node + 1]; k < marked.start[node + 2]; k++) {
      set[marked.items[k] >>> 5] |= 1 << marked.items[k];
    }
    for (let k = out.start[node]; k < out.start[node + 1]; k++) {
      const next = graph.to[out.items[k]], theirs = sets[next];
      if (!theirs) sets[next] = k === out.start[node + 1] - 1 ? set : set.slice();
      else for (let w = 0; w < words; w++) theirs[w] |= set[w];
    }
  }
}

function tooManyObjects({ name }: GraphModel, objects: string, where: string): LimitError {
  return new LimitError(
    `${where}: an iteration of ${show(name)} has ${objects} memory objects, and the limit is ${MOST_OBJECTS}. ` +
      "Use coarser tokens, or ask memoryBounds(), which lists no exclusions.",
  );
}

/**
 * Refuses, without expanding it, a graph that clearly has too many objects: at the busier end of a channel, every cycle
 * of phases has a buffer of its own. A deadlock is an answer at any size, so a graph with one passes.
 */
export function requireFewObjects(model: GraphModel, where: string, budget: Budget): void {
  if (isTooLong(model, where)) return;
  const cycles = requireIteration(model, where).cycles.map(Number);
  const buffers = model.channels.filter((channel) => channel.role === undefined && !isSwitchedOff(channel));
  const least = sum(buffers.map(({ from, to }) => Math.max(cycles[from], cycles[to])));
  if (least > MOST_OBJECTS && isLive(model, budget) !== false) throw tooManyObjects(model, `at least ${least}`, where);
}

/**
 * The exclusions under `precedences`. Two objects may share if the consumer of one strictly precedes the producer of
 * the other. A head may share only with what lives strictly between its consumer and its producer. `discarded`
 * buffers may share with each other. O(objects × edges / 32).
 */
export function exclusionGraph(
  { model, objects }: BufferDag,
  precedences: Digraph,
  where: string,
  discarded: readonly number[] = [],
): Exclusions {
  if (objects.length > MOST_OBJECTS) throw tooManyObjects(model, String(objects.length), where);
  const sharing = new Exclusions(objects.length);
  const heads = [...objects.keys()].filter((object) => objects[object].kind === "head");
  const pass = (graph: Digraph, own: "producer" | "consumer", other: "producer" | "consumer") => {
    const at = buckets(graph.nodes + 1, objects.map((object) => object[own] + 1));
    const marks = objects.map((object) => object.kind === "head" ? NONE : object[other]);
    sweep(graph, marks, (node, set) => {
      for (let k = at.start[node + 1]; k < at.start[node + 2]; k++) {
        const [row, { kind, producer }] = [sharing.row(at.items[k]), objects[at.items[k]]];
        if (kind === "head" && own === "consumer" && producer !== NONE) {
          for (let w = 0; w < row.length; w++) row[w] &= set[w];
        } else for (let w = 0; w < row.length; w++) row[w] |= set[w];
      }
    });
  };
  pass(precedences, "producer", "consumer");
  pass({ nodes: precedences.nodes, from: precedences.to, to: precedences.from }, "consumer", "producer");
  for (const head of heads) {
    // Tails are alive at the boundary, when every head is filled.
    objects.forEach(({ kind }, object) => sharing.has(head, object) && sharing.set(head, object, kind !== "tail"));
  }
  for (const a of discarded) for (const b of discarded) sharing.set(a, b, true);
  return sharing.invert();
}
