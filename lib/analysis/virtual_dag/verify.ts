/** Checks of the closed forms against traced tokens, and of each kind of schedule against the other kind of DAG. */
import { confirm, LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bucket, buckets, topologicalOrder } from "../../math/digraph.ts";
import { bigSum, floorDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Nest } from "../hierarchy/resolve.ts";
import type { DependencyData, Descent, FiringPath, Located } from "./dependencies.ts";
import type { ExplicitDag } from "./explicit.ts";
import { type FiringScheduleData, type PlacedFiring, verifyOccupation } from "./schedule.ts";
import { awaitedBy } from "./search.ts";
import { type DagSemantics, firingsOf, nameOf, numberOf, type Scope } from "./virtual_dag.ts";

const MOST_PAIRS = 100_000_000;

/** Throws unless the virtual DAG gives each firing the predecessors that it has in `traced`. */
export function verifyPredecessors(top: Scope, semantics: DagSemantics, count: bigint, traced: ExplicitDag): void {
  const { nodes, edges, firings } = traced;
  confirm(BigInt(firings.length) === count, `one iteration has ${firings.length} firings, not ${count}.`);
  const incoming = buckets(nodes.length, edges.map(({ to }) => to));
  let pairs = 0;
  for (const firing of firingsOf(top)) {
    const node = firings[numberOf(firing)];
    const [free, expected, claimed] = [new Set([node]), new Set<number>(), new Set<number>()];
    for (const later of free) {
      for (const edge of bucket(incoming, later)) {
        (nodes[edges[edge].from].role ? free : expected).add(edges[edge].from);
      }
    }
    for (const span of awaitedBy(firing, semantics)) {
      for (let n = numberOf(span), end = numberOf({ ...span, index: span.last + 1 }); n < end; n++) {
        claimed.add(firings[n]);
      }
    }
    confirm(nodes[node].name === nameOf(firing), () => `${show(nodes[node].name)} has another number.`);
    const same = claimed.size === expected.size && claimed.isSubsetOf(expected);
    confirm(same, () => `${show(nodes[node].name)} reads the tokens of other firings than its predecessors.`);
    if ((pairs += expected.size) <= MOST_PAIRS) continue;
    throw new LimitError(`verify(): there are over ${MOST_PAIRS} dependencies to compare. Verify a schedule instead.`);
  }
}

/** The placed firings by their names, which can repeat where an actor's own name looks like a firing's. */
function placements(data: FiringScheduleData, names: readonly string[]): (PlacedFiring | undefined)[] {
  const byName = Map.groupBy(data.firings.toReversed(), ({ firing }) => firing);
  const placed = names.map((name) => byName.get(name)?.pop());
  const count = placed.filter(Boolean).length;
  confirm(count === data.firings.length, "the schedule holds a firing twice, or one that does not exist.");
  confirm(count === names.length || data.makespan === null, "the schedule lacks a firing.");
  return placed;
}

/** Throws unless the schedule keeps every edge and time of `traced`. */
export function verifyOnEdges(data: FiringScheduleData, { nodes, edges, firings }: ExplicitDag): void {
  verifyOccupation(data);
  const placed = new Map(placements(data, firings.map((node) => nodes[node].name)).map((p, n) => [firings[n], p]));
  const [from, to] = [edges.map((edge) => edge.from), edges.map((edge) => edge.to)];
  const [order, incoming] = [topologicalOrder({ nodes: nodes.length, from, to }), buckets(nodes.length, to)];
  confirm(order !== null, "the firings wait for each other.");
  const ends = new Array<Rational | undefined>(nodes.length);
  for (const node of order) {
    const before = Array.from(bucket(incoming, node), (edge) => ends[from[edge]]);
    const ready = before.reduce((latest, end) => latest && end && Rational.max(latest, end), Rational.ZERO);
    const [{ name, time, role }, firing] = [nodes[node], placed.get(node)];
    ends[node] = role ? ready : firing?.end;
    if (!firing) continue;
    confirm(ready !== undefined && ready.le(firing.start), () => `${show(name)} starts before its tokens are written.`);
    confirm(firing.end.sub(firing.start).eq(time), () => `${show(name)} does not take ${Rational.from(time)}.`);
  }
}

/** Throws unless the schedule keeps the dependencies and times of the virtual DAG. */
export function verifyOnClosedForms(data: FiringScheduleData, top: Scope, semantics: DagSemantics): void {
  verifyOccupation(data);
  const firings = [...firingsOf(top)];
  const placed = placements(data, firings.map(nameOf));
  const latest = new Map<string, Rational | undefined>();
  const endOf = (from: number, to: number) => {
    const later = (end?: Rational, firing?: PlacedFiring) => end && firing && Rational.max(end, firing.end);
    if (!latest.has(`${from} ${to}`)) latest.set(`${from} ${to}`, placed.slice(from, to).reduce(later, Rational.ZERO));
    return latest.get(`${from} ${to}`);
  };
  firings.forEach((firing, n) => {
    if (!placed[n]) return;
    const [{ firing: name, start, end }, { time }] = [placed[n], firing.scope.plan.level.graph.actors[firing.actor]];
    confirm(end.sub(start).eq(time[firing.index % time.length]), () => `${show(name)} does not take its time.`);
    for (const span of awaitedBy(firing, semantics)) {
      const ready = endOf(numberOf(span), numberOf({ ...span, index: span.last + 1 }));
      confirm(ready !== undefined && ready.le(start), () => `${show(name)} starts before its tokens are written.`);
    }
  });
}

/** The tokens that the first `firings` move. */
function moved(rates: readonly number[], firings: number | bigint): bigint {
  const cycles = floorDiv(BigInt(firings), BigInt(rates.length));
  const rest = Number(BigInt(firings) - cycles * BigInt(rates.length));
  return cycles * bigSum(rates.map(BigInt)) + bigSum(rates.slice(0, rest).map(BigInt));
}

/** Whether `path` writes `token` of channel `c`. Inside a subgraph, tokens are counted from the end, as in the paper. */
function writes(level: Nest, c: number, token: bigint, path: FiringPath, { depth, outputDelays }: Descent): boolean {
  const { from, fromPort, produce } = level.graph.channels[c];
  const [[name, ...actors], [firing, ...firings]] = [path.actors, path.firings];
  if (name !== level.graph.actors[from].name || !Number.isInteger(firing)) return false;
  const fromEnd = moved(produce, firing + 1) - token;
  if (fromEnd <= 0n || token < moved(produce, firing)) return false;
  const { child } = level.nodes[from];
  if (!child || depth === 0 || token < 0n) return actors.length === 0;
  const inner = child.graph.channels.findIndex(({ to }) => child.graph.actors[to].name === fromPort?.name);
  const last = lastLeaving(child, inner, outputDelays);
  return writes(child, inner, last + 1n - fromEnd, { actors, firings }, { depth: depth - 1, outputDelays });
}

function lastLeaving(level: Nest, c: number, outputDelays: Descent["outputDelays"]): bigint {
  const { from, produce, tokens } = level.graph.channels[c];
  return moved(produce, level.firings[from]) - 1n - BigInt(outputDelays === "fifo" ? tokens : 0);
}

/** Throws unless the two ends of each interval write the first and the last token that its firing reads. */
export function verifyDependencies(data: DependencyData, { level, actor }: Located, descent: Descent): void {
  const { channels } = level.graph;
  const inputs = [...channels.keys()].filter((c) => channels[c].to === actor && !channels[c].role);
  confirm(inputs.length === data.intervals.length, "the matrix does not have a row per input.");
  inputs.forEach((c, row) =>
    data.firings.forEach((firing, column) => {
      const [{ name, consume, tokens }, { type, rate }] = [channels[c], level.nodes[actor]];
      const last = type === "output"
        ? lastLeaving(level, c, descent.outputDelays)
        : moved(consume, firing + 1) - BigInt(tokens) - 1n;
      const first = last + 1n - BigInt(type === "output" ? rate : consume[firing % consume.length]);
      const interval = data.intervals[row][column];
      const holds = interval
        ? writes(level, c, first, interval.first, descent) && writes(level, c, last, interval.last, descent)
        : first > last;
      confirm(holds, () => `firing ${firing} reads the tokens of other firings from ${show(name)}.`);
    })
  );
}
