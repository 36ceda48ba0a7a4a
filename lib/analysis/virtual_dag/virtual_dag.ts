/**
 * The single-rate DAG of one iteration, without its nodes and edges (Arrestier et al. 2019, section 4).
 *
 * Firings of ordinary actors are numbered by actor, then by firing, and so on into each subgraph. Consecutive firings
 * of an actor or subgraph therefore have consecutive numbers.
 */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bucket, type Buckets, buckets } from "../../math/digraph.ts";
import type { Channel } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { firingName } from "../hierarchy/flat_copy.ts";
import { tokenCount } from "../hierarchy/level.ts";
import { volume } from "../hierarchy/links.ts";
import { type Nest, perLevel, totalOver } from "../hierarchy/resolve.ts";
import type { Execution } from "../hierarchy/timing.ts";
import { firingOf, firstKept, type OutputDelays, readBy, type Stretch, tokensBefore } from "./tokens.ts";

/** What a dependency is. */
export interface DagSemantics {
  readonly execution: Execution;
  readonly outputDelays: OutputDelays;
}

/** All that is stored for a level, besides the level itself. */
export interface Plan {
  readonly level: Nest;
  /** With capacities and concurrency limits as channels. */
  readonly channels: readonly Channel[];
  readonly inputs: Buckets;
  /** The number of each actor's first firing, and then how many there are. */
  readonly offsets: Float64Array;
  /** Per actor, the plan of its subgraph. */
  readonly children: ReadonlyMap<number, Plan>;
  /** The output interfaces by name. */
  readonly outputs: ReadonlyMap<string | undefined, number>;
  /** For each node that gets the final tokens of a channel, that channel. */
  readonly finals: ReadonlyMap<number, number>;
}

/** One iteration of a level: the top graph's, or a firing of a subgraph. */
export interface Scope {
  readonly plan: Plan;
  /** The number of its first firing. */
  readonly base: number;
  readonly owner?: Firing;
}

/** One firing of an actor or subgraph. */
export interface Firing {
  readonly scope: Scope;
  readonly actor: number;
  readonly index: number;
}

/** The firings of one actor or subgraph from `index` to `last`. */
export interface Span extends Firing {
  readonly last: number;
}

/** Tokens whose writers are still to be found. */
interface Demand extends Stretch {
  readonly scope: Scope;
  readonly channel: number;
}

/** Throws unless doubles count the firings and tokens of one level exactly. */
export function requireCountable(level: Nest, channels: readonly Channel[]): void {
  for (const channel of channels) {
    tokenCount(volume(level, channel) + BigInt(channel.tokens), () => level.instance.place("Channel", channel.name));
  }
  const busy = level.firings.findIndex((count) => count > Number.MAX_SAFE_INTEGER);
  if (busy < 0) return;
  const place = level.instance.place("Actor", level.graph.actors[busy].name);
  throw new LimitError(`${place} fires over 2^53 times per iteration of its graph. Move part of that into a subgraph.`);
}

/** How many firings of ordinary actors one iteration of `top` has. */
export function firingCount(top: Nest): bigint {
  return totalOver((level, a) => level.firings[a])(top);
}

/** The top graph's iteration, for a settled and consistent hierarchy. The work is linear in its distinct levels. */
export function virtualDag(top: Nest): Scope {
  const planOf: (level: Nest) => Plan = perLevel((level) => {
    const { graph, nodes, delays, firings } = level;
    const { channels } = makeExplicit(graph).model;
    requireCountable(level, channels);
    const children = new Map(nodes.flatMap(({ child }, a) => child ? [[a, planOf(child)]] : []));
    const offsets = new Float64Array(nodes.length + 1);
    nodes.forEach(({ type }, a) => {
      offsets[a + 1] = offsets[a] + (type === "actor" ? Number(firings[a]) * sizeOf(children.get(a)) : 0);
    });
    const outputs = new Map(nodes.flatMap(({ type }, a) => type === "output" ? [[graph.actors[a].name, a]] : []));
    const finals = new Map(delays.flatMap(({ get }, c) => get === undefined ? [] : [[get, c]]));
    const inputs = buckets(nodes.length, channels.map(({ to }) => to));
    return { level, channels, inputs, offsets, children, outputs, finals };
  });
  return { plan: planOf(top), base: 0 };
}

/** The firings of ordinary actors in one iteration of a plan; 1 for an actor that has none. */
export function sizeOf(plan: Plan | undefined): number {
  return plan ? plan.offsets[plan.offsets.length - 1] : 1;
}

/** The number of a firing, or of the first one inside it. Exact while the DAG has at most 2^53 firings. */
export function numberOf({ scope: { plan, base }, actor, index }: Firing): number {
  return base + plan.offsets[actor] + index * sizeOf(plan.children.get(actor));
}

/** The iteration that a firing of a subgraph runs. */
export function inside(owner: Firing): Scope {
  return { plan: owner.scope.plan.children.get(owner.actor)!, base: numberOf(owner), owner };
}

/** Such as `filter[1]/kernel[3]`. */
export function nameOf({ scope: { plan: { level }, owner }, actor, index }: Firing): string {
  return pathTo(owner ? nameOf(owner) : "", firingName(level.graph.actors[actor].name, index, level.firings[actor]));
}

/** Each firing of an ordinary actor in a span, in the order of their numbers. */
export function* firingsIn({ scope, actor, index: first, last }: Span): Generator<Firing> {
  for (let index = first; index <= last; index++) {
    const firing = { scope, actor, index };
    if (scope.plan.children.has(actor)) yield* firingsOf(inside(firing));
    else yield firing;
  }
}

/** Each firing of an ordinary actor in a scope, in the order of their numbers. */
export function* firingsOf(scope: Scope): Generator<Firing> {
  const { offsets, level: { firings } } = scope.plan;
  for (let actor = 0; actor < firings.length; actor++) {
    if (offsets[actor + 1] > offsets[actor]) {
      yield* firingsIn({ scope, actor, index: 0, last: Number(firings[actor]) - 1 });
    }
  }
}

/** Follows tokens back to the firings that write them. The stack is explicit, since chains of interfaces may be long. */
class Search {
  readonly #open: Demand[] = [];
  #passed: Set<string> | undefined;

  constructor(readonly semantics: DagSemantics) {}

  *from(firing: Firing): Generator<Span> {
    const atomic = this.semantics.execution === "hierarchical";
    for (let { owner } = firing.scope; owner; owner = owner.scope.owner) {
      this.#readsOf(owner, ({ toPort }) => atomic || toPort?.name === undefined);
    }
    this.#readsOf(firing);
    for (let demand = this.#open.pop(); demand; demand = this.#open.pop()) {
      const span = this.#serve(demand, atomic);
      if (span) yield span;
    }
  }

  #readsOf({ scope, actor, index }: Firing, counts?: (channel: Channel) => boolean): void {
    const { channels, inputs } = scope.plan;
    for (const channel of bucket(inputs, actor)) {
      if (counts?.(channels[channel]) ?? true) this.#open.push({ scope, channel, ...readBy(channels[channel], index) });
    }
  }

  #serve(demand: Demand, atomic: boolean): Span | undefined {
    const { scope, channel, to } = demand;
    const { channels, children, level: { nodes, delays } } = scope.plan;
    const { from: actor, fromPort, produce } = channels[channel];
    const [from, setter] = [Math.max(0, demand.from), delays[channel]?.set];
    if (demand.from < Math.min(0, to) && setter !== undefined) this.#passThrough({ scope, actor: setter, index: 0 });
    if (from >= to) return;
    if (nodes[actor].type !== "actor") return void this.#passThrough({ scope, actor, index: 0 });
    const [first, last, child] = [firingOf(produce, from), firingOf(produce, to - 1), children.get(actor)];
    const output = atomic ? undefined : child?.outputs.get(fromPort?.name);
    // A phase that writes nothing is not waited for, so phases go one by one, as do firings that must be opened.
    const together = output === undefined && sizeOf(child) > 0 && !produce.includes(0);
    if (together) return { scope, actor, index: first, last };
    const [firing, start] = [{ scope, actor, index: last }, tokensBefore(produce, last)];
    if (first < last) this.#open.push({ scope, channel, from, to: start });
    if (output !== undefined) this.#descend(inside(firing), output, Math.max(0, from - start), to - start);
    else if (sizeOf(child) === 0) this.#passThrough(firing);
    else return { ...firing, last };
  }

  /** From a stretch of what an output hands over to the stretch of its own channel: equations 17 and 18. */
  #descend(scope: Scope, output: number, from: number, to: number): void {
    const { channels, inputs, finals, level } = scope.plan;
    const channel = finals.get(output) ?? bucket(inputs, output)[0];
    const kept = finals.has(output)
      ? finalTokens(scope.plan, channel).from
      : firstKept(channels[channel], level.nodes[output].rate, this.semantics.outputDelays);
    this.#open.push({ scope, channel, from: kept + from, to: kept + to });
  }

  /** An interface, or a subgraph without actors, runs nothing: to wait for it is to wait for all that it reads. */
  #passThrough(firing: Firing): void {
    const { scope, actor } = firing;
    const { level: { graph, nodes }, finals } = scope.plan;
    const key = keyOf(firing);
    if ((this.#passed ??= new Set()).has(key)) return;
    this.#passed.add(key);
    this.#readsOf(firing);
    const channel = finals.get(actor);
    if (channel !== undefined) this.#open.push({ scope, channel, ...finalTokens(scope.plan, channel) });
    if (nodes[actor].type !== "input" || !scope.owner) return;
    this.#readsOf(scope.owner, ({ toPort }) => toPort?.name === graph.actors[actor].name);
  }
}

function keyOf({ scope: { owner }, actor, index }: Firing): string {
  return `${owner ? keyOf(owner) : ""}/${actor}.${index}`;
}

/** The tokens that are left on a channel when the iteration ends. */
function finalTokens({ level, channels }: Plan, c: number): Stretch {
  const to = tokensBefore(channels[c].produce, Number(level.firings[channels[c].from]));
  return { from: to - channels[c].tokens, to };
}

/** The firings that must end before `firing` starts, found on demand. Spans may overlap. */
export function awaitedBy(firing: Firing, semantics: DagSemantics): Generator<Span> {
  return new Search(semantics).from(firing);
}

/** How many nodes and edges the DAG stores: the actors and channels of its distinct levels. */
export function storedBy(top: Plan): { nodes: number; edges: number } {
  const [plans, stored] = [new Set([top]), { nodes: 0, edges: 0 }];
  for (const { level, channels, children } of plans) {
    stored.nodes += level.nodes.length;
    stored.edges += channels.length;
    for (const child of children.values()) plans.add(child);
  }
  return stored;
}

/** The most firings for which anything is kept per firing. */
export const MOST_LISTED = 1_000_000;

/** Throws, before anything is listed, if one iteration has too many firings. Subgraphs and interfaces count too. */
export function requireSmall(top: Nest, where: string): void {
  const count: (level: Nest) => bigint = perLevel((level) => shares(level).reduce((a, b) => a + b, 0n));
  const shares = ({ nodes, firings }: Nest) =>
    nodes.map(({ child }, a) => firings[a] * (child ? count(child) || 1n : 1n));
  if (count(top) <= MOST_LISTED) return;
  const parts = shares(top);
  const largest = parts.reduce((best, part, a) => part > parts[best] ? a : best, 0);
  throw new LimitError(
    `${where}: one iteration has over ${MOST_LISTED} firings, and ${show(top.graph.actors[largest].name)} alone has ` +
      `${parts[largest]}. Ask for dependencies() or predecessors(), which list no others.`,
  );
}
