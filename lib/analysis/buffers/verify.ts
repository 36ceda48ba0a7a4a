/** Checks buffer sizes on the user's own graph, with capacities in place of the search's reverse channels. */
import { confirm, LimitError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Budget, type BudgetOptions } from "../../math/budget.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { consistency } from "../consistency/consistency.ts";
import { throughput, type ThroughputData, type ThroughputMethod } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import { capacityStep, leastCapacity } from "./bounds.ts";
import type { FrontData, MinimalBuffersData } from "./front.ts";
import type { SizingOptions } from "./problem.ts";
import {
  type Claim,
  type Measurement,
  type Referee,
  unlessTooLong,
  verifySearch,
  verifyUnknown,
} from "./verify_search.ts";

/** The effort that proving least capacities may take. */
const LEAST_EFFORT = 150_000;

const MOST_SECONDS = 300;

/** How a period is proven. Each way is tried if those before it reach their limits. */
type Ways = readonly (BudgetOptions & { readonly method: ThroughputMethod })[];

/**
 * For a period that a claim rests on. A schedule of moderate size goes first, since the replay of a simulation takes as
 * long as the iteration is.
 */
const NEEDED: Ways = [{ method: "k-iter", timeLimit: 3, memoryLimit: 100 }, {
  method: "auto",
  timeLimit: MOST_SECONDS,
}];

/** For a period that only probes whether the sizes are least. */
const PROBED: Ways = NEEDED.slice(0, 1);

/** The solver is not trusted: its answer counts only once its cycle and its schedule have been replayed. */
function provenThroughput(model: GraphModel, ways = NEEDED): ThroughputData {
  for (const way of ways) {
    const data = throughput(model, way, new Budget("", way));
    if (!data.complete) continue;
    verifyThroughput(model, data);
    return data;
  }
  throw new LimitError(
    `verify(): a period of ${show(model.name)} takes over ${
      ways.at(-1)!.timeLimit
    } seconds to prove. Use larger tokens.`,
  );
}

/** The throughput of `model` as a measurement. `bufferOf` gives the position of each sized channel, by name. */
function measurement(model: GraphModel, bufferOf: ReadonlyMap<string, number>, ways: Ways): Measurement {
  const { period, criticalCycle, evidence: { schedules, recurrences } } = provenThroughput(model, ways);
  const spaces = criticalCycle?.links.filter(({ kind }) => kind === "space") ?? [];
  const simulated = recurrences.length > 0 ? Number(consistency(model).repetitionSum) : 0;
  const nodes = schedules.reduce((total, { firing }) => total + firing.length, simulated);
  return {
    period: period ?? null,
    waitsFor: spaces.flatMap(({ name }) => bufferOf.get(name) ?? []),
    effort: 100 + nodes + model.channels.reduce((total, c) => total + 8 + c.produce.length + c.consume.length, 0),
  };
}

/** A channel and its two actors must deadlock just below the capacity at which searching starts. Returns the effort. */
function verifyLeast({ name, actors }: GraphModel, channel: Channel, least: number): number {
  if (least === channel.tokens) return 0;
  const channels = [{ ...channel, from: 0, to: 1, capacity: least - 1 }];
  const pair = { name, actors: [actors[channel.from], actors[channel.to]], channels };
  const measured = unlessTooLong(() => measurement(pair, new Map(), PROBED));
  if (!measured) return LEAST_EFFORT;
  const { period, effort } = measured;
  confirm(period === null, `${show(channel.name)} runs with a capacity below ${least}.`);
  // A deadlock has no schedule whose size would show the work, which grows with the pair's iteration.
  return effort + Math.min(Number(consistency(pair).repetitionSum), LEAST_EFFORT / 10);
}

function refereeOf(model: GraphModel, { channels: names, unit, existing }: SizingOptions): Referee {
  const named = names && new Set(names);
  const sized = model.channels.filter((channel) => isBuffer(channel) && (named?.has(channel.name) ?? true));
  const bufferOf = indexByName(sized);
  let effort = 0;
  const buffers = sized.map((channel) => {
    const least = leastCapacity(channel);
    if (effort < LEAST_EFFORT) effort += verifyLeast(model, channel, least);
    const most = existing === "limit" ? channel.capacity ?? Infinity : Infinity;
    const weight = unit === "bytes" ? channel.tokenSize ?? 1 : 1;
    return { name: channel.name, least, most, step: capacityStep(channel), weight };
  });
  const measure = (capacities: readonly number[], probing = false): Measurement => {
    const channels = model.channels.map((channel) => {
      const b = bufferOf.get(channel.name);
      return b === undefined ? channel : { ...channel, capacity: capacities[b] < Infinity ? capacities[b] : undefined };
    });
    return measurement({ ...model, channels }, bufferOf, probing ? PROBED : NEEDED);
  };
  return { buffers, measure };
}

function verify(model: GraphModel, options: SizingOptions, data: FrontData, claim: Claim): void {
  if (data.status === "unknown") return verifyUnknown(data);
  if (data.status !== "inconsistent") return verifySearch(refereeOf(model, options), data, claim);
  confirm(provenThroughput(model).status === "inconsistent" && data.points.length === 0, "the graph is consistent.");
}

/** Throws unless every point of the front holds. See {@link verifySearch} for how far minimality is checked. */
export function verifyFront(model: GraphModel, options: SizingOptions, data: FrontData): void {
  verify(model, options, data, { period: null, maxSize: data.maxSize ?? Infinity });
}

/** Throws unless the capacities reach the period, or it is out of reach as claimed. */
export function verifyMinimalBuffers(model: GraphModel, options: SizingOptions, data: MinimalBuffersData): void {
  verify(model, options, data, { period: data.target, maxSize: Infinity });
}
