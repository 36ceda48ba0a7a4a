/** The precedences among a stretch of firings, when every actor runs one firing after another. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { checkpoint } from "../../math/budget.ts";
import { buckets, type Digraph } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { TokenLine } from "../expansion/token_line.ts";

/** A node per firing. The graph has a cycle exactly if these firings deadlock. */
export interface FiringDag extends Digraph {
  /** The nodes of actor a run from `firstNode[a]` up to `firstNode[a + 1]`. */
  readonly firstNode: Int32Array;
  /** The actor of each node. */
  readonly actor: Int32Array;
  /** The phase of each node; initial phase i is `-1 - i`. */
  readonly phase: Int32Array;
  /** The channel of each edge, or -1 for an edge from one firing of an actor to its next. */
  readonly channel: readonly number[];
}

/** An order takes up to two channels per firing. More would pass the limit on those, which shows only after ordering. */
const MOST_FIRINGS = 2_000_000n;

/** Whether a channel has one rate at each end, and doubles divide its tokens exactly for that many consumer firings. */
function isSimple({ produce, consume, tokens, threshold, initialProduce, initialConsume }: Channel, firings: number) {
  return produce.length === 1 && consume.length === 1 && consume[0] > 0 && !threshold && !initialProduce &&
    !initialConsume && tokens + produce[0] + firings * consume[0] < 2 ** 50;
}

/**
 * The DAG of `counts[a]` firings of each actor, after the first `skipped[a]`. `model` comes from `makeExplicit`. The
 * stretch must need no later firing, as holds for whole iterations of a graph without thresholds and initial phases.
 */
export function firingDag(
  model: GraphModel,
  counts: readonly bigint[],
  where: string,
  skipped: readonly bigint[] = counts.map(() => 0n),
): FiringDag {
  const total = bigSum(counts);
  if (total > MOST_FIRINGS) {
    throw new LimitError(
      `${where}: ordering ${show(model.name)} takes a look at ${total} firings, and the limit is ${MOST_FIRINGS}. ` +
        "Give every processor and link its order with order(), or use coarser tokens.",
    );
  }
  const nodes = Number(total);
  checkpoint(nodes);
  const [firstNode, actor, phase] = [new Int32Array(counts.length + 1), new Int32Array(nodes), new Int32Array(nodes)];
  const [from, to, channel]: number[][] = [[], [], []];
  const link = (source: number, target: number, c: number) => (from.push(source), to.push(target), channel.push(c));
  model.actors.forEach(({ time, initialTime }, a) => {
    firstNode[a + 1] = firstNode[a] + Number(counts[a]);
    let firing = Number(skipped[a]) - (initialTime?.length ?? 0);
    for (let node = firstNode[a]; node < firstNode[a + 1]; node++, firing++) {
      actor[node] = a;
      phase[node] = firing < 0 ? -1 - firing - initialTime!.length : firing % time.length;
      if (node > firstNode[a]) link(node - 1, node, -1);
    }
  });
  model.channels.forEach((data, c) => {
    const { from: source, to: target } = data;
    if (data.role === "concurrency" && data.tokens > 0 || counts[target] === 0n) return;
    checkpoint(Number(counts[target]));
    const end = skipped[target] + counts[target];
    if (skipped[source] === 0n && skipped[target] === 0n && isSimple(data, Number(end))) {
      const { produce: [made], consume: [taken], tokens } = data;
      for (let waiter = Math.floor(tokens / taken); waiter < end;) {
        const ended = Math.ceil(((waiter + 1) * taken - tokens) / made);
        link(firstNode[source] + ended - 1, firstNode[target] + waiter, c);
        waiter = Math.floor((tokens + ended * made) / taken);
      }
      return;
    }
    const line = new TokenLine(data);
    // Each step finds the first firing that the producer's firings so far do not enable.
    for (let ended = skipped[source], waiter; (waiter = line.enabledBy(ended) ?? end) < end;) {
      ended = line.awaitedBy(waiter);
      const producer = firstNode[source] + Number(ended - 1n - skipped[source]);
      link(producer, firstNode[target] + Number(waiter - skipped[target]), c);
    }
  });
  return { nodes, from, to, channel, firstNode, actor, phase };
}

/** The time of a node, as a double. */
export function nodeTime({ actors }: GraphModel, { actor, phase }: FiringDag, node: number): number {
  const { time, initialTime } = actors[actor[node]];
  const exact = phase[node] < 0 ? initialTime![-1 - phase[node]] : time[phase[node]];
  return typeof exact === "number" ? exact : Number(exact.num) / Number(exact.den);
}

/**
 * The fewest firings per actor, from `least` on, that need no later firing, and need none with `lap` added either.
 * `undefined` if they grow without end, which means deadlock.
 */
export function closure(model: GraphModel, least: readonly bigint[], lap?: readonly bigint[]): bigint[] | undefined {
  const [{ actors, channels }, done] = [model, [...least]];
  const lines = channels.map((channel) => new TokenLine(channel));
  const { start, items } = buckets(actors.length, topology(model).to);
  const open = new Set(actors.map((_, a) => actors.length - 1 - a));
  let steps = 200_000 + 100 * channels.length;
  for (const a of open) {
    open.delete(a);
    for (const c of items.subarray(start[a], start[a + 1])) {
      const source = channels[c].from;
      for (const [ahead, own] of lap ? [[0n, 0n], [lap[source], lap[a]]] : [[0n, 0n]]) {
        const wanted = done[a] + own;
        // With thresholds, an earlier firing can need more than the last one, so the first that is stuck counts too.
        for (let stuck; (stuck = lines[c].enabledBy(done[source] + ahead) ?? wanted) < wanted;) {
          const [first, last] = [stuck, wanted - 1n].map((n): bigint | undefined => lines[c].awaitedBy(n));
          if (first === undefined || last === undefined || --steps < 0) return undefined;
          done[source] = (first > last ? first : last) - ahead;
          open.add(source);
        }
      }
    }
  }
  return done;
}

/** The fewest firings per actor after which all stretches of `counts` firings have one DAG; `undefined` on deadlock. */
export function prologue(model: GraphModel, counts: readonly bigint[]): bigint[] | undefined {
  const initial = model.actors.map(({ initialTime }) => BigInt(initialTime?.length ?? 0));
  const steady = initial.every((count) => count === 0n) && model.channels.every(({ threshold }) => !threshold);
  return steady ? initial : closure(model, initial, counts);
}
