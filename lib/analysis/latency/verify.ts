/** Checks a minimal latency by counting tokens: first that the prologue is the longest, and then the trace after it. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bucket, buckets } from "../../math/digraph.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, topology } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { verifyChanged, verifyLiveness } from "../liveness/verify.ts";
import type { Trace } from "../simulation/trace.ts";
import { verifyTrace } from "../simulation/verify.ts";
import type { LatencyOutcome } from "./hold.ts";
import { type Ends, type LatencyGraph, latencyGraph } from "./latency_graph.ts";
import type { LatencyData } from "./minimal.ts";

type Fired = readonly (bigint | undefined)[];

/** The actors that some chain of channels leads to from `source`. */
function descendants({ actors, channels }: GraphModel, source: number): Set<number> {
  const used = channels.filter((channel) => !isSwitchedOff(channel));
  const outputs = buckets(actors.length, topology({ name: "", actors, channels: used }).from);
  const found = new Set([source]);
  for (const a of found) for (const c of bucket(outputs, a)) found.add(used[c].to);
  return found;
}

/** Checks every status but `"live"` in full, and returns the latency graph for that one. */
export function verifyStatus(model: GraphModel, ends: Ends, outcome: LatencyOutcome): LatencyGraph | undefined {
  const { status, obstacle, complete } = outcome;
  if (status === "unknown") return void confirm(!complete, "an unknown latency is not complete.");
  if (status === "deadlock" || status === "inconsistent") {
    confirm(obstacle?.status === status, `nothing shows the status ${show(status)}.`);
    return void verifyLiveness(model, obstacle);
  }
  verifyChanged(model);
  const depends = descendants(makeExplicit(model).model, ends.from).has(ends.to);
  confirm(depends === (status === "live"), `the destination ${depends ? "depends" : "does not depend"} on the source.`);
  return depends ? latencyGraph(model, ends, "verify()") : undefined;
}

/** The values of the phases from firing n on, and the sum of those before it. */
function splitAt<T>(n: bigint, cyclic: readonly T[], initial: readonly T[] = []) {
  const [steady, phases] = [n - BigInt(initial.length), BigInt(cyclic.length)];
  confirm(steady >= 0n, "the prologue leaves initial phases to run.");
  const phase = Number(steady % phases);
  const sum = (values: readonly T[]) => Rational.sum(values as readonly number[]);
  return {
    ahead: [...cyclic.slice(phase), ...cyclic.slice(0, phase)],
    before: () => sum(initial).add(sum(cyclic).mul(steady / phases)).add(sum(cyclic.slice(0, phase))),
  };
}

/** The channel after the firings, between the actors that `place` renumbers. */
function channelAfter(channel: Channel, fired: Fired, place: (actor: number) => number): Channel {
  const { name, from, to, produce, consume, initialProduce, initialConsume, threshold } = channel;
  const [made, taken] = [splitAt(fired[from]!, produce, initialProduce), splitAt(fired[to]!, consume, initialConsume)];
  const tokens = Number(made.before().sub(taken.before()).add(channel.tokens).num);
  confirm(tokens >= 0, () => `the prologue takes more from ${show(name)} than it gets.`);
  const asked = threshold && { threshold: splitAt(fired[to]!, threshold, initialConsume).ahead };
  return { name, from: place(from), to: place(to), produce: made.ahead, consume: taken.ahead, tokens, ...asked };
}

/**
 * Throws unless exactly the actors that depend on `src` have a number of firings, and none but `src` can exceed it.
 * Returns the graph of those actors in that state, and their positions in the latency graph.
 */
export function verifyHeld({ model, src }: LatencyGraph, fired: Fired): { rest: GraphModel; members: number[] } {
  const explicit = makeExplicit(model).model;
  const dependent = descendants(explicit, src);
  confirm(fired.every((n, a) => dependent.has(a) === (n !== undefined)), "other actors depend on the source.");
  const members = [...dependent].sort((a, b) => a - b);
  const places = new Map(members.map((a, place) => [a, place]));
  const channels = explicit.channels.filter(({ from, to }) => dependent.has(from) && dependent.has(to))
    .map((channel) => channelAfter(channel, fired, (a) => places.get(a)!));
  const blocked = new Set(channels.filter((c) => c.tokens < (c.threshold ?? c.consume)[0]).map(({ to }) => to));
  const actors = members.map((a, place) => {
    const { name, time, initialTime } = explicit.actors[a];
    confirm(a === src || blocked.has(place), () => `${show(name)} could fire once more before the release.`);
    return { name, time: splitAt(fired[a]!, time, initialTime).ahead };
  });
  return { rest: { name: model.name, actors, channels }, members };
}

/** The prologue of the latency graph. That of `dst` follows from the destination's, and that of `src` from the offset. */
function prologueOf({ model, to, src, firings }: LatencyGraph, { prologue, offset }: LatencyData): Fired {
  const fired = model.actors.slice(0, src).map(({ name }) => {
    const count = prologue?.[name] ?? undefined;
    return count === undefined ? undefined : BigInt(count);
  });
  confirm(fired[to] !== undefined && offset !== null, "the destination has no prologue.");
  const completed = (fired[to] - BigInt(model.actors[to].initialTime?.length ?? 0)) / firings[to];
  return [...fired, completed - BigInt(offset), completed];
}

/** Throws unless no actor's last firing can be left out. In a live graph, none of the others can then. */
function verifyNeeded({ actors, channels }: GraphModel, counts: readonly bigint[], dst: number): void {
  const required = new Set([dst]);
  for (const { from, to, produce, consume, threshold = consume, tokens } of channels) {
    if (counts[from] === 0n || required.has(from)) continue;
    const without = splitAt(counts[from] - 1n, produce).before().add(tokens);
    const first = counts[to] > consume.length ? counts[to] - BigInt(consume.length) : 0n;
    const [taken, asked] = [splitAt(first, consume), splitAt(first, threshold).ahead];
    let left = without.sub(taken.before());
    for (let n = 0; first + BigInt(n) < counts[to]; left = left.sub(taken.ahead[n++])) {
      if (left.lt(asked[n])) required.add(from);
    }
  }
  actors.forEach(({ name }, a) =>
    confirm(counts[a] === 0n || required.has(a), () => `the last firing of ${show(name)} is not needed.`)
  );
}

/**
 * Throws unless `fired` is the longest prologue, and the trace is the self-timed execution of just those firings after
 * it that its last completion needs, at time `latency`. Returns the graph after the prologue, and its firings.
 */
export function verifyResponse(graph: LatencyGraph, fired: Fired, trace: Trace, latency: Rational) {
  const { rest, members } = verifyHeld(graph, fired);
  const [starts, finishes] = [trace.starts, trace.ends].map((times) => members.map((a) => times[a]));
  verifyTrace(rest, { scale: trace.scale, starts, ends: finishes }, true);
  const [counts, completion] = [starts.map(({ length }) => BigInt(length)), finishes.at(-1)!.at(-1)];
  confirm(
    completion !== undefined && Rational.of(completion, trace.scale).eq(latency),
    `the completion is not at time ${latency}.`,
  );
  verifyNeeded(rest, counts, members.length - 1);
  return { rest, counts };
}

/** Throws unless the latency is that of the self-timed execution of the needed firings, after the longest prologue. */
export function verifyLatency(model: GraphModel, ends: Ends, data: LatencyData): void {
  const { latency, trace, needed, singleProcessor } = data;
  const graph = verifyStatus(model, ends, data);
  if (!graph) return confirm(!latency, "there is a latency without an execution.");
  confirm(!!latency && !!trace && !!needed && !!singleProcessor, "the execution is missing.");
  const { rest, counts } = verifyResponse(graph, prologueOf(graph, data), trace, latency);
  confirm(counts.at(-1) === 1n && counts.at(-2) === 1n, "the trace is not that of one release and one completion.");
  model.actors.forEach(({ name }, a) =>
    confirm(needed[name] === trace.starts[a].length, () => `${show(name)} needs another number of firings.`)
  );
  const work = Rational.sum(rest.actors.map(({ time }, a) => splitAt(counts[a], time).before()));
  confirm(work.eq(singleProcessor), `the needed firings take ${work} together, and not ${singleProcessor}.`);
}
