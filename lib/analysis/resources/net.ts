/** Channels, limits and pools as the places of one net, on which all searches work. */
import { LimitError } from "../../base/errors.ts";
import { indexByName, nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { bigSum, toCount } from "../../math/integer.ts";
import type { Stamp } from "../../math/max_plus.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import type { Pool, ResourceModel } from "../../model/resources.ts";
import { toTicks } from "../../model/time.ts";
import { makeExplicit } from "../../transform/explicit.ts";

/** Searches list every firing of an iteration. */
const MOST_FIRINGS = 1_000_000;
/** With these, token counts stay exact in doubles over the deepest search. */
const [MOST_VOLUME, MOST_TOKENS] = [2 ** 42, 2 ** 52];

/** Tokens of one place per firing. */
export interface Use {
  readonly place: number;
  readonly amount: number;
}

/** A channel, the free room of a channel or of a concurrency limit, or the free units of a pool. */
export interface Place {
  readonly name: string;
  readonly kind: "channel" | "limit" | "pool";
  readonly tokens: number;
  /** Whether several actors take from it, or give to it. Otherwise it works as a channel. */
  readonly shared: boolean;
  /** The first actor that takes from it. */
  readonly reader: number;
}

/** The net of a model. Unlimited pools constrain nothing, and are left out. */
export interface Net {
  readonly model: ResourceModel;
  readonly places: readonly Place[];
  /** The pool at place `firstPool + p` is `pools[p]`. */
  readonly pools: readonly Pool[];
  readonly firstPool: number;
  readonly takes: readonly (readonly Use[])[];
  readonly gives: readonly (readonly Use[])[];
  /** Per actor, by how much a firing lowers each shared pool that it does lower. */
  readonly keeps: readonly (readonly Use[])[];
  /** Per actor, whether a firing raises some shared pool. */
  readonly frees: readonly boolean[];
  readonly ticks: readonly Stamp[];
  readonly scale: bigint;
  readonly repetitions: readonly number[];
  /** The firings of one iteration. */
  readonly firings: number;
}

function isShared({ claim, release }: Pool): boolean {
  return claim.size > 1 || release.size > 1;
}

function checkSize({ places, takes, repetitions }: Net, where: string): void {
  const volume = places.map(() => 0);
  takes.forEach((uses, a) => uses.forEach(({ place, amount }) => volume[place] += amount * repetitions[a]));
  const large = places.find(({ tokens }, place) => tokens > MOST_TOKENS || volume[place] > MOST_VOLUME);
  if (large) {
    throw new LimitError(
      `${where}: ${show(large.name)} holds over 2^52 units, or moves over 2^42 per iteration. Count in larger units.`,
    );
  }
}

/** The net of a model whose iteration is `repetitions`. */
export function netOf(model: ResourceModel, repetitions: readonly bigint[], where: string): Net {
  const firings = bigSum(repetitions);
  if (firings > MOST_FIRINGS) {
    throw new LimitError(
      `${where}: an iteration of ${show(model.graph.name)} has ${firings} firings, and the limit is ${MOST_FIRINGS}. ` +
        `Let each firing move more tokens.`,
    );
  }
  const { model: { actors, channels }, origins } = makeExplicit(model.graph);
  const [takes, gives, keeps] = [0, 1, 2].map(() => actors.map((): Use[] => []));
  const frees = actors.map(() => false);
  const places = channels.map(({ name, from, to, produce, consume, tokens }, place): Place => {
    if (consume[0] > 0) takes[to].push({ place, amount: consume[0] });
    if (produce[0] > 0) gives[from].push({ place, amount: produce[0] });
    return { name, kind: origins[place].kind === "data" ? "channel" : "limit", tokens, shared: false, reader: to };
  });
  const position = indexByName(actors);
  const pools = model.pools.filter(({ capacity }) => capacity !== undefined);
  for (const pool of pools) {
    const { name, claim, release } = pool;
    const [place, shared] = [places.length, isShared(pool)];
    for (const actor of new Set([...claim.keys(), ...release.keys()])) {
      const [a, taken, given] = [position.get(actor)!, claim.get(actor) ?? 0, release.get(actor) ?? 0];
      if (taken > 0) takes[a].push({ place, amount: taken });
      if (given > 0) gives[a].push({ place, amount: given });
      if (shared && taken > given) keeps[a].push({ place, amount: taken - given });
      frees[a] ||= shared && given > taken;
    }
    const reader = position.get(claim.keys().next().value ?? "") ?? 0;
    places.push({ name, kind: "pool", tokens: pool.capacity! - pool.occupied, shared, reader });
  }
  const scale = graphTickScale(model.graph);
  const ticks = actors.map(({ time }) => toCount(toTicks(time[0], scale)));
  const iteration = { repetitions: repetitions.map(Number), firings: Number(firings) };
  const net = {
    model,
    places,
    pools,
    firstPool: channels.length,
    takes,
    gives,
    keeps,
    frees,
    ticks,
    scale,
    ...iteration,
  };
  checkSize(net, where);
  return net;
}

/** The graph with a channel for each pool of one claimer and one releaser. It is never slower than the model. */
export function relaxedGraph({ graph, pools }: ResourceModel): GraphModel {
  const plain = pools.filter((pool) => pool.capacity !== undefined && pool.claim.size === 1 && !isShared(pool));
  if (plain.length === 0) return graph;
  const [position, fresh] = [indexByName(graph.actors), nameSupply(graph.channels.map(({ name }) => name))];
  const added = plain.map(({ name, claim, release, capacity, occupied }): Channel => {
    const [[[claimer, claimed]], [[releaser, released]]] = [claim, release];
    const ends = { from: position.get(releaser)!, to: position.get(claimer)! };
    return { name: fresh(name), ...ends, produce: [released], consume: [claimed], tokens: capacity! - occupied };
  });
  return { ...graph, channels: graph.channels.concat(added) };
}

/** The fewest tokens that each place keeps when the actors fire one after the other in `order`. Negative if too few. */
export function slackOf({ places, takes, gives }: Net, order: readonly number[]): number[] {
  const tokens = places.map((place) => place.tokens);
  const least = tokens.slice();
  for (const actor of order) {
    for (const { place, amount } of takes[actor]) least[place] = Math.min(least[place], tokens[place] -= amount);
    for (const { place, amount } of gives[actor]) tokens[place] += amount;
  }
  return least;
}
