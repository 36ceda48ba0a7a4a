/** Assertions about designs. Each passes only on what is proven, and a failure explains its cause. */
import * as check from "../../base/check.ts";
import { ModelError, UsageError } from "../../base/errors.ts";
import { listOf } from "../../base/text.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric, type Rational } from "../../math/rational.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { capacityAdvice } from "../../view/present/bottlenecks.ts";
import { ClusterMemory, ClusterPacking } from "../clusters/results.ts";
import type { Result } from "../display/result.ts";
import {
  aBufferedDesign,
  type BufferedDesign,
  buffersOf,
  endChecks,
  endsOf,
  hasClusters,
  isBuffered,
  type LatencyEnds,
  latencyOf,
} from "../exploring/measures.ts";
import { Graph } from "../graph/graph.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { Latency } from "../latency/results.ts";
import { Mapping } from "../mapping/mapping.ts";
import { MemoryAllocation } from "../memory/allocation.ts";
import { Simulation } from "../throughput/simulation.ts";
import { FiringSchedule } from "../virtual_dag/schedule.ts";
import {
  asClaim,
  AssertionError,
  type Claim,
  claimAliases,
  claimChecks,
  decide,
  proofOf,
  requireClaim,
  resultOf,
} from "./claims.ts";

/** A failing test should not wait long for mere advice. */
const ADVICE_SECONDS = 2;

/**
 * Asserts that a model can run for ever. A failure names the starved cycle and the tokens that would free it.
 *
 * @example
 * ```ts
 * import { graph } from "@sluice/sluice";
 * import { assertLive } from "@sluice/sluice/testing";
 * assertLive(graph("loop").actor("a").actor("b").channel("a", "b").channel("b", "a", { tokens: 1 }));
 * ```
 */
export function assertLive(subject: { liveness(): Result } | Result, options?: BudgetOptions): void {
  const limits = check.options(options, "assertLive()", budgetChecks);
  const result = resultOf(subject, ["liveness", "live"], limits, "assertLive()");
  const live = Reflect.get(result, "live");
  if (live === true && result.guarantee !== "heuristic") return;
  const found = live === false ? "it is not" : "that is not proven";
  throw new AssertionError([`Expected the design to be live, but ${found}.`], result);
}

/**
 * Asserts the period of a model, or of a result of `throughput()`. A bare number must be equal to it. A failure names
 * the critical cycle, and for a graph the best single change.
 *
 * @example
 * ```ts
 * import { h263Decoder } from "@sluice/sluice/examples";
 * import { assertPeriod } from "@sluice/sluice/testing";
 * assertPeriod(h263Decoder, { atMost: 400_000 });
 * ```
 */
export function assertPeriod(
  subject: { throughput(): Result } | Result,
  expected: Numeric | (Claim & BudgetOptions),
): void {
  const where = "assertPeriod()";
  const given = check.options(asClaim(expected), where, { ...claimChecks, ...budgetChecks }, claimAliases);
  const { atMost, atLeast: _, equals, ...limits } = given;
  requireClaim(given, where);
  const result = resultOf(subject, ["throughput", "throughput"], limits, where);
  const period: Rational | null | undefined = Reflect.get(result, "period");
  const advice = (): string[] => {
    if (!(subject instanceof Graph && result.complete && period?.gt(atMost ?? equals ?? period))) return [];
    const { finding, levers } = subject.bottlenecks({ timeLimit: ADVICE_SECONDS });
    return [finding, ...capacityAdvice(levers)];
  };
  decide("the period", given, { ...proofOf(period, result), advice });
}

/**
 * Asserts a latency: the least from `from` to `to`, and without those the time until a design's first iteration
 * has ended. It also takes any result that has a `latency`, and the `makespan` of a `schedule()`. A bare number must
 * be equal to it.
 *
 * @example
 * ```ts
 * import { graph } from "@sluice/sluice";
 * import { assertLatency } from "@sluice/sluice/testing";
 * const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
 * assertLatency(g, { from: "a", to: "b", atMost: 5 });
 * ```
 */
export function assertLatency(
  subject: BufferedDesign | Result,
  expected: Numeric | (Claim & LatencyEnds & BudgetOptions),
): void {
  const where = "assertLatency()";
  const checks = { ...claimChecks, ...endChecks, ...budgetChecks };
  const given = check.options(asClaim(expected), where, checks, claimAliases);
  const { atMost: _most, atLeast: _least, equals: _equals, ...options } = given;
  const { from: _from, to: _to, ...limits } = options;
  requireClaim(given, where);
  if (!isBuffered(subject)) {
    const field = subject instanceof FiringSchedule ? "makespan" : "latency";
    const result = resultOf(subject, [field, field], options, where);
    return decide("the latency", given, proofOf(Reflect.get(result, field), result));
  }
  const { value, result } = latencyOf(subject, endsOf(given, where), limits);
  // A simulation's bounds are those of its period. Its makespan is exact whenever there is one.
  const proof = result instanceof Simulation ? { lower: value, upper: value, result } : proofOf(value, result);
  decide("the latency", given, { ...proof, advice: () => value ? whereTimeGoes(result) : [] });
}

function whereTimeGoes(result: Result): string[] {
  if (result instanceof Simulation) {
    const last = result.firings.findLast(({ end }) => end.eq(result.makespan));
    return last ? [`The last firing to end is of ${last.actor}, and starts at ${last.start}.`] : [];
  }
  const actors = result instanceof Latency ? [...new Set(result.path.map(({ actor }) => actor))] : [];
  return actors.length > 0 ? [`The path runs through ${listOf(actors)}.`] : [];
}

/** The options of {@link assertBuffers}. */
export interface BuffersClaim extends Claim, BudgetOptions {
  /** The period that the buffers must allow. Default: the best that the design can reach. */
  readonly period?: Numeric;
  /** What the size counts. Default `"tokens"`. */
  readonly unit?: "tokens" | "bytes";
}

/**
 * Asserts the total size of a design's buffers. Bounded channels count with their capacities, and the others with the
 * least that reaches `period`. A failure names the largest buffers.
 *
 * @example
 * ```ts
 * import { graph } from "@sluice/sluice";
 * import { assertBuffers } from "@sluice/sluice/testing";
 * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
 * assertBuffers(g, { period: 3, atMost: 2 });
 * ```
 */
export function assertBuffers(design: BufferedDesign, expected: Numeric | BuffersClaim): void {
  const where = "assertBuffers()";
  const checks = { ...claimChecks, period: nonNegativeRational, unit: check.oneOf(["tokens", "bytes"]) };
  const given = check.options(asClaim(expected), where, { ...checks, ...budgetChecks }, claimAliases);
  const { atMost: _most, atLeast: _least, equals: _equals, unit = "tokens", ...options } = given;
  requireClaim(given, where);
  const { model, fixed, result } = buffersOf(aBufferedDesign(design, `${where}: the design`), { ...options, unit });
  const advice = (): string[] => {
    const chosen = new Map(Object.entries(result.capacities ?? {}));
    const sizes = model.channels.filter(isBuffer).map(({ name, capacity, tokenSize = 1 }) => ({
      name,
      size: (capacity ?? chosen.get(name) ?? 0) * (unit === "bytes" ? tokenSize : 1),
    })).filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);
    return [
      ...fixed > 0 ? [`The channels that were bounded already add ${fixed} ${unit}.`] : [],
      ...sizes.length > 0 ? [`By size: ${listOf(sizes.map(({ name, size }) => `${name} (${size})`), 5)}.`] : [],
    ];
  };
  const [lower, upper] = [result.lowerBound, result.size].map((size) => size === null ? null : size + fixed);
  const subject = `the ${unit} of buffer space${options.period ? ` for period ${options.period}` : ""}`;
  decide(subject, given, { lower, upper, result, advice });
}

/** The options of {@link assertFits}. */
export interface FitClaim extends BudgetOptions {
  /** The size of one shared memory. Clusters have their sizes from the platform. */
  readonly bytes?: number;
}

function assertClustersHold(result: ClusterMemory | ClusterPacking): void {
  if (result.fits === true) return;
  const found = result.fits === false ? "it does not" : "that is not proven";
  throw new AssertionError([`Expected the design to fit in its clusters, but ${found}.`], result);
}

/** Memory is counted without running the whole design, so capacities or orders that deadlock need a test of their own. */
function assertNotStuck(design: Mapping, limits: BudgetOptions): void {
  let result;
  try {
    result = design.liveness(limits);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    // Some actors have no place yet.
    result = design.graph.liveness(limits);
  }
  if (result.live) return;
  const found = result.live === false ? "it does not run" : "it is not proven to run";
  throw new AssertionError([`Expected the design to fit, but ${found}.`], result);
}

/**
 * Asserts that a design fits in memory. A mapping on clusters must fit in them, and actors without a cluster are packed.
 * Any other design must have an allocation within `bytes` of shared memory. It also takes the result of
 * `clusterMemory()`, `packClusters()` or `allocateMemory()`. A failure names the overfull cluster.
 *
 * @example
 * ```ts
 * import { graph, mapping, platform } from "@sluice/sluice";
 * import { assertFits } from "@sluice/sluice/testing";
 * const g = graph("pair").actor("a", { memory: 600 }).actor("b", { memory: 600 }).channel("a", "b");
 * assertFits(mapping(g, platform("chip").clusters(2, { memory: 1000 })));
 * ```
 */
export function assertFits(
  subject: BufferedDesign | ClusterMemory | ClusterPacking | MemoryAllocation,
  options?: FitClaim,
): void {
  const where = "assertFits()";
  const checks = { bytes: check.natural, ...budgetChecks };
  const { bytes, ...limits } = check.options(options, where, checks, { memory: "bytes", atMost: "bytes" });
  const isCounted = subject instanceof ClusterMemory || subject instanceof ClusterPacking;
  if (isCounted || (subject instanceof Mapping && hasClusters(subject))) {
    if (bytes !== undefined) throw new UsageError(`${where}: clusters have their own memory. Leave out bytes.`);
    if (isCounted) return assertClustersHold(subject);
    assertNotStuck(subject, limits);
    const counted = subject.clusterMemory(limits);
    return assertClustersHold(counted.fits === null ? subject.packClusters(limits) : counted);
  }
  const design = subject instanceof MemoryAllocation ? subject : aBufferedDesign(subject, `${where}: the design`);
  const atMost = check.required(bytes, `${where}: bytes`, "{ bytes: 65_536 }");
  if (design instanceof Mapping) assertNotStuck(design, limits);
  const result = design instanceof MemoryAllocation
    ? design
    : (design instanceof Hierarchy ? design.flatten() : design).allocateMemory(limits);
  // However an allocation was found, it is there: its size proves that so much is enough.
  decide("the bytes of shared memory", { atMost }, { lower: result.lower, upper: result.bytes, result });
}
