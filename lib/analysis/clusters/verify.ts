/** Recounts cluster memory from the graph, by the inequalities of Lesparre (2017), without the packing engine. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigGcd, largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { requireIteration } from "../consistency/balance.ts";
import type { ClusterMemoryData } from "./cluster_memory.ts";
import { type ClusterCountsData, onEqualClusters } from "./counts.ts";
import type { MemoryGraphData } from "./memory_graph.ts";
import type { PackingData } from "./packing.ts";
import type { Preparation } from "./prepared.ts";

/** A bounded buffer, with the least tokens that its halves hold and that they start with together. */
interface Buffer {
  readonly channel: Channel;
  readonly ends: readonly [string, string];
  readonly whole: number;
  readonly halves: readonly [number, number];
  readonly tokens: number;
  readonly bytes: number;
}

function buffersOf({ graph, platform: { network } }: MappingModel, { sized, period, margins }: Preparation): Buffer[] {
  const cycles = period && requireIteration(graph, "verify()").cycles;
  const chosen = new Map(Object.entries(sized));
  return graph.channels.filter(isBuffer).map((channel): Buffer => {
    const { name, produce, consume, threshold, tokens, tokenSize: bytes = 1 } = channel;
    const whole = channel.capacity ?? chosen.get(name) ?? -1;
    confirm(whole >= tokens, () => `channel ${show(name)} has no capacity for its tokens.`);
    const [source, target] = [graph.actors[channel.from], graph.actors[channel.to]];
    const written = [...produce, ...channel.initialProduce ?? []];
    const read = [...threshold ?? consume, ...channel.initialThreshold ?? channel.initialConsume ?? []];
    const common = { channel, ends: [source.name, target.name], whole, bytes } as const;
    if (sum(produce) === 0) return { ...common, halves: [whole, largest(read)], tokens };
    const all = [...written, ...read, ...consume, ...channel.initialConsume ?? []];
    const step = Number(all.reduce((divisor, rate) => bigGcd(divisor, BigInt(rate)), 0n));
    const time = Rational.from(network?.latency ?? 0).add(
      network?.bandwidth ? Rational.of(step).mul(bytes).div(network.bandwidth) : 0,
    );
    let [sending, receiving, extra] = [largest(written), largest(read), 0];
    const perTime = period && cycles && Rational.of(cycles[channel.from]).mul(sum(produce)).div(period);
    if (perTime && perTime.mul(time).le(step)) {
      const during = (duration: Rational): number => step * Number(duration.mul(perTime).div(step).ceil());
      const slack = produce.length === 1 && consume.length === 1 && !threshold ? -step : step;
      source.time.forEach((t, k) => sending = Math.max(sending, produce[k] + slack + during(time.add(t))));
      target.time.forEach((t, k) => receiving = Math.max(receiving, read[k] + slack + during(time.add(t))));
      extra = during(time);
    }
    const more = Object.hasOwn(margins, name) ? margins[name] : { producer: 0, consumer: 0, tokens: 0 };
    confirm(Object.values(more).every((count) => count >= 0), () => `${show(name)} has a negative margin.`);
    const sent = Math.max(sending + tokens % step, whole + 2 * extra - receiving) + more.producer + more.tokens;
    return { ...common, halves: [sent, receiving + more.consumer], tokens: tokens + extra + more.tokens };
  });
}

/** The bytes in each cluster that `placeOf` names. */
function recount(
  { graph }: MappingModel,
  buffers: readonly Buffer[],
  placeOf: Map<string, string>,
): Map<string, number> {
  const memory = new Map<string, number>();
  const charge = (actor: string, bytes: number): void => {
    const place = placeOf.get(actor);
    if (place !== undefined) memory.set(place, (memory.get(place) ?? 0) + bytes);
  };
  for (const actor of graph.actors) charge(actor.name, actor.memory ?? 0);
  for (const { ends, whole, halves, bytes } of buffers) {
    if (placeOf.get(ends[0]) === placeOf.get(ends[1])) charge(ends[0], whole * bytes);
    else ends.forEach((actor, side) => charge(actor, halves[side] * bytes));
  }
  return memory;
}

/** Checks that the places respect the mapping, and that exactly the actors `unplaced` have none. */
function checkPlaces(mapping: MappingModel, placeOf: Map<string, string>, unplaced: readonly string[]): void {
  const open = new Set(unplaced);
  for (const { name } of mapping.graph.actors) {
    confirm(placeOf.has(name) !== open.has(name), () => `actor ${show(name)} must be either placed or unplaced.`);
  }
  confirm(placeOf.size + open.size === mapping.graph.actors.length, "there are places for unknown actors.");
  for (const [actor, place] of mapping.places) {
    confirm(placeOf.get(actor) === place, () => `actor ${show(actor)} is pinned to ${show(place)}.`);
  }
  for (const names of mapping.together) {
    confirm(new Set(names.map((name) => placeOf.get(name))).size === 1, () => `${show(names)} must share a cluster.`);
  }
}

function overflowing({ platform }: MappingModel, memory: Map<string, number>): string[] {
  const capacity = new Map(partsOf(platform, "cluster").map(({ name, memory }) => [name, memory]));
  return [...memory].filter(([name, bytes]) => bytes > (capacity.get(name) ?? -1)).map(([name]) => name);
}

/** Checks each cluster's bytes, each cut buffer's marking, and the verdict. */
export function verifyClusterMemory(mapping: MappingModel, data: ClusterMemoryData): void {
  if (data.obstacle) return confirm(data.fits !== true, "a graph without buffer sizes cannot fit.");
  const placed = data.clusters.flatMap(({ name, actors }) => actors.map((actor) => [actor, name] as const));
  const [placeOf, buffers] = [new Map(placed), buffersOf(mapping, data)];
  confirm(placeOf.size === placed.length, "an actor is in two clusters.");
  checkPlaces(mapping, placeOf, data.unplaced);
  const memory = recount(mapping, buffers, placeOf);
  for (const { name, memory: bytes } of data.clusters) {
    confirm(memory.get(name) === bytes, () => `cluster ${show(name)} takes ${memory.get(name)} bytes, not ${bytes}.`);
  }
  confirm(data.total === sum([...memory.values()]), "the total is not the sum over the clusters.");
  const over = overflowing(mapping, memory).length;
  confirm(over === data.misfits.length, `${over} clusters overflow.`);
  confirm(Boolean(data.fits) === (over === 0 && data.unplaced.length === 0), "the verdict does not match the memory.");
  const cut = buffers.filter(({ ends }) =>
    ends.every((a) => placeOf.has(a)) && placeOf.get(ends[0]) !== placeOf.get(ends[1])
  );
  confirm(cut.length === data.cutBuffers.length, `${cut.length} buffers are cut.`);
  cut.forEach(({ channel, halves, tokens }, i) => {
    const { producer, consumer } = data.cutBuffers[i];
    const sound = [producer, consumer].every((half, side) =>
      half.capacity === halves[side] && half.tokens >= 0 && half.tokens <= half.capacity
    );
    confirm(sound && producer.tokens + consumer.tokens === tokens, () => `${show(channel.name)} is split wrongly.`);
  });
}

/** Checks that a packing fits, or that what it calls too large is. Of the lower bound, it checks the part from volume. */
export function verifyPacking(mapping: MappingModel, data: PackingData): void {
  if (data.obstacle) return confirm(data.fits !== true, "a graph without buffer sizes cannot fit.");
  const [placeOf, buffers] = [new Map(Object.entries(data.places)), buffersOf(mapping, data)];
  checkPlaces(mapping, placeOf, data.unplaced);
  const memory = recount(mapping, buffers, placeOf);
  const excused = new Set(data.misfits.map(({ cluster }) => cluster));
  for (const name of overflowing(mapping, memory)) confirm(excused.has(name), () => `cluster ${show(name)} overflows.`);
  for (const { actors, memory: bytes, capacity, excess } of data.misfits) {
    const alone = recount(mapping, buffers, new Map(actors.map((actor) => [actor, ""]))).get("") ?? 0;
    confirm(alone >= bytes && excess === bytes - capacity && excess > 0, () => `${show(actors)} take ${alone} bytes.`);
  }
  const isWhole = data.unplaced.length === 0 && data.misfits.length === 0;
  confirm(Boolean(data.fits) === isWhole, "the verdict does not match the places.");
  const uncut = sum(mapping.graph.actors.map((actor) => actor.memory ?? 0)) +
    sum(buffers.map((b) => b.whole * b.bytes));
  confirm(uncut === data.uncutMemory, `the application takes ${uncut} bytes.`);
  if (!data.fits) return;
  confirm(data.count === memory.size, `${memory.size} clusters are used.`);
  const most = largest(partsOf(mapping.platform, "cluster").map((cluster) => cluster.memory));
  confirm(data.lowerBound <= data.count && data.lowerBound * most >= uncut, "the lower bound is out of range.");
  confirm(data.guarantee !== "exact" || data.lowerBound === data.count, "the count is not proven to be the least.");
}

/** Checks the three weights of every buffer. */
export function verifyMemoryGraph(mapping: MappingModel, data: MemoryGraphData): void {
  const buffers = data.obstacle ? [] : buffersOf(mapping, data);
  confirm(buffers.length === data.buffers.length, `there are ${buffers.length} buffers.`);
  buffers.forEach(({ channel, whole, halves, bytes }, i) => {
    const { local, producer, consumer } = data.buffers[i];
    const right = local === whole * bytes && producer === halves[0] * bytes && consumer === halves[1] * bytes;
    confirm(right, () => `channel ${show(channel.name)} has other weights.`);
  });
}

/** Checks the packing behind every count. */
export function verifyClusterCounts(mapping: MappingModel, { points, packings }: ClusterCountsData): void {
  points.forEach(({ memory, count }, i) => {
    verifyPacking(onEqualClusters(mapping, memory), packings[i]);
    confirm(
      count === (packings[i].fits ? packings[i].count : null),
      `the count for ${memory} bytes is not its packing's.`,
    );
  });
}
