/** The balance equations of one graph of a hierarchy, with its interfaces (Piat et al. 2009, section 4.3). */
import { LimitError, ModelError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { weakComponents } from "../../math/digraph.ts";
import { bigGcd, bigLcm, ceilDiv, sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import type { Instance } from "../../transform/hierarchy/instance.ts";
import type { Delay, Outline, OutlineNode } from "../../transform/hierarchy/outline.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";

/**
 * A static IBSDF graph with its repetition vector.
 *
 * In `graph`, an interface fires once and moves all that the iteration needs, as in Deroui (2019); its own rate is in
 * `nodes`. A channel at a subgraph names the interface as its port, or else waits for, or holds back, the whole firing.
 */
export interface Level<Child = never> {
  /** The first use that gave this level; others with the same parameters share it. */
  readonly instance: Instance;
  readonly graph: GraphModel;
  readonly nodes: readonly OutlineNode<Child>[];
  readonly delays: readonly Delay[];
  /** Firings per iteration of this graph, where every phase counts as one. Empty if it is inconsistent. */
  readonly firings: readonly bigint[];
  readonly conflict: RateConflict | null;
  readonly idle: readonly string[];
}

/** `value` as a number of tokens on one channel. */
export function tokenCount(value: bigint, where: () => string): number {
  if (value <= Number.MAX_SAFE_INTEGER) return Number(value);
  throw new LimitError(`${where()} would hold ${value} tokens, which is over 2^53. Use larger tokens or lower rates.`);
}

/** A channel without data that makes the whole iteration of `to` wait for that of `from`. One of them fires once. */
export function orderChannel(
  { graph, firings }: Pick<Level, "graph" | "firings">,
  from: number,
  to: number,
  name: string,
): Channel {
  const rates = (actor: number, other: number) =>
    graph.actors[actor].time.map(() => tokenCount(firings[other], () => `Channel ${show(name)}`));
  return { name, from, to, produce: rates(from, to), consume: rates(to, from), tokens: 0, role: "order" };
}

function firesOnce({ type, configures }: OutlineNode): boolean {
  return type !== "actor" || configures === true;
}

/** Whether the node repeats or discards tokens, so that its channel may move more than its rate. */
function isElastic({ type }: OutlineNode, side: "from" | "to"): boolean {
  return side === "from" ? type === "input" || type === "replay" : type === "output";
}

/** Scales each connected part of the actors by the least factor that serves all its interfaces. */
function scaledCycles(
  { graph, nodes }: Outline,
  body: GraphModel,
  cycles: readonly bigint[],
  cover: boolean,
): bigint[] {
  const { count, component } = weakComponents(topology(body));
  const factors = new Array<bigint>(count).fill(1n);
  for (const { from, to, produce, consume } of graph.channels) {
    if (firesOnce(nodes[from]) === firesOnce(nodes[to])) continue;
    const [actor, own, other] = firesOnce(nodes[to]) ? [from, produce, consume] : [to, consume, produce];
    const [moved, rate] = [cycles[actor] * BigInt(sum(own)), BigInt(sum(other))];
    const [factor, needed] = [factors[component[actor]], ceilDiv(rate, moved)];
    factors[component[actor]] = !cover ? bigLcm(factor, rate / bigGcd(rate, moved)) : needed > factor ? needed : factor;
  }
  return cycles.map((least, a) => least * factors[component[a]]);
}

/** The channel with the rate at an interface raised to the iteration's total. */
function widened(instance: Instance, { graph, nodes }: Outline, cycles: readonly bigint[], channel: Channel): Channel {
  const { name, from, to } = channel;
  const [produced, consumed] = [cycles[from] * BigInt(sum(channel.produce)), cycles[to] * BigInt(sum(channel.consume))];
  if (produced === consumed) return channel;
  const [replays, discards] = [isElastic(nodes[from], "from"), isElastic(nodes[to], "to")];
  const whole = instance.totals === "multiple" ? bigLcm(produced, consumed) : produced > consumed ? produced : consumed;
  if (!nodes[to].configures && (replays || whole === produced) && (discards || whole === consumed)) {
    const total = [tokenCount(whole, () => instance.place("Channel", name))];
    return { ...channel, ...replays && { produce: total }, ...discards && { consume: total } };
  }
  const [writer, reader] = [graph.actors[from].name, graph.actors[to].name];
  throw new ModelError(
    nodes[to].configures
      ? `${instance.place("Actor", reader)} is a configuration actor, which takes all ${produced} tokens of ` +
        `${show(writer)} in its one firing (rule R2), but it consumes ${consumed}. Make the two equal.`
      : `${instance.place("Actor", writer)} writes ${produced} tokens per iteration to ${show(reader)}, which takes ` +
        `${consumed}. A setter or getter must move exactly the channel's initial tokens, so change its rate.`,
  );
}

/** Solves one graph. Its subgraphs are left as they are in the outline. */
export function solveLevel(instance: Instance, outline: Outline): Level<Instance> {
  const { graph, nodes, delays, idle } = outline;
  const inner = graph.channels.filter(({ from, to }) => !firesOnce(nodes[from]) && !firesOnce(nodes[to]));
  const body = { ...graph, channels: inner };
  const solved = balance(body);
  if ("conflict" in solved) {
    return { instance, ...outline, firings: [], conflict: describeConflict(body, solved.conflict) };
  }
  const cycles = scaledCycles(outline, body, solved.iteration.cycles, instance.totals === "cover");
  const firings = cycles.map((count, a) => count * BigInt(graph.actors[a].time.length));
  const channels = graph.channels.map((channel) => widened(instance, outline, cycles, channel));
  const fresh = nameSupply(channels.map(({ name }) => name));
  nodes.forEach(({ configures }, setter) => {
    if (!configures) return;
    const { name } = graph.actors[setter];
    if (firings[setter] > 1n) {
      const place = instance.place("Actor", name);
      throw new ModelError(`${place} is a configuration actor, which fires once (rule R1). Give it one phase.`);
    }
    nodes.forEach((node, a) => {
      if (firesOnce(node)) return;
      channels.push(orderChannel({ graph, firings }, setter, a, fresh(`${name}:before:${graph.actors[a].name}`)));
    });
  });
  const all = channels.map((_, c): Delay => delays[c] ?? { persistence: "private" });
  return { instance, graph: { ...graph, channels }, nodes, delays: all, firings, conflict: null, idle };
}
