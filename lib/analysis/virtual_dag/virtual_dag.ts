/**
 * The single-rate DAG of one iteration, without its nodes and edges (Arrestier et al. 2019, section 4).
 *
 * Firings of ordinary actors are numbered by actor, then by firing, and so on into each subgraph. Consecutive firings
 * of an actor or subgraph therefore have consecutive numbers.
 */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { type Buckets, buckets } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import type { Channel } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Execution } from "../hierarchy/choices.ts";
import { firingName } from "../hierarchy/flat_copy.ts";
import { tokenCount } from "../hierarchy/level.ts";
import { volume } from "../hierarchy/links.ts";
import { type Nest, perLevel } from "../hierarchy/resolve.ts";
import type { OutputDelays } from "./tokens.ts";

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

const NONE: ReadonlyMap<never, never> = new Map<never, never>();

function mapOf<K, V>(entries: readonly (readonly [K, V])[]): ReadonlyMap<K, V> {
  return entries.length === 0 ? NONE : new Map(entries);
}

/** Throws unless doubles count the firings and tokens of one level exactly. */
function requireCountable(level: Nest, channels: readonly Channel[]): void {
  for (const channel of channels) {
    tokenCount(volume(level, channel) + BigInt(channel.tokens), () => level.instance.place("Channel", channel.name));
  }
  const busy = level.firings.findIndex((count) => count > Number.MAX_SAFE_INTEGER);
  if (busy < 0) return;
  const place = level.instance.place("Actor", level.graph.actors[busy].name);
  throw new LimitError(`${place} fires over 2^53 times per iteration of its graph. Move part of that into a subgraph.`);
}

/** The top graph's iteration, for a settled and consistent hierarchy. The work is linear in its distinct levels. */
export function virtualDag(top: Nest): Scope {
  const planOf: (level: Nest) => Plan = perLevel((level) => {
    const { graph, nodes, delays, firings } = level;
    const { channels } = makeExplicit(graph).model;
    requireCountable(level, channels);
    const children = mapOf(nodes.flatMap(({ child }, a) => child ? [[a, planOf(child)]] : []));
    const offsets = new Float64Array(nodes.length + 1);
    nodes.forEach(({ type }, a) => {
      offsets[a + 1] = offsets[a] + (type === "actor" ? Number(firings[a]) * sizeOf(children.get(a)) : 0);
    });
    const outputs = mapOf<string | undefined, number>(
      nodes.flatMap(({ type }, a) => type === "output" ? [[graph.actors[a].name, a]] : []),
    );
    const finals = mapOf(delays.flatMap(({ get }, c) => get === undefined ? [] : [[get, c]]));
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
  const count: (level: Nest) => bigint = perLevel((level) => bigSum(shares(level)));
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
