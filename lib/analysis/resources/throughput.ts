/** The shortest period that the searches find for given capacities, and a bound that no schedule beats. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { throughput, type ThroughputData, type ThroughputStatus } from "../throughput/throughput.ts";
import type { ResourceMethod } from "./choices.ts";
import { close, type ResourceSchedule, type Solution } from "./closing.ts";
import { explore } from "./explore.ts";
import { Guide } from "./guide.ts";
import { findOrder, type Order, type Shortage, type Verdict } from "./liveness.ts";
import { type Net, relaxedGraph } from "./net.ts";

/** The semantics of every timed answer about pools. */
export const POOLED =
  "tokens and units are taken at a firing's start and given at its end; firings may wait on purpose";

/** The first order runs twice, and more often while that keeps within this many firings. */
const MOST_REPEATED = 25_000;

/** How far to search. */
export interface SearchSettings {
  readonly method: ResourceMethod;
  readonly depth: number;
  readonly stateLimit: number;
}

/** The throughput of the graph without its shared pools. */
export interface Relaxation {
  readonly graph: GraphModel;
  readonly data: ThroughputData;
}

/** What the searches found for one set of capacities. */
export interface Findings {
  readonly best: Solution | undefined;
  readonly lowerBound: Rational;
  readonly states: number;
  readonly exhaustive: boolean;
}

/** The answer to the throughput question. */
export interface ResourceThroughputData extends Outcome {
  readonly status: ThroughputStatus;
  readonly period: Rational | null | undefined;
  readonly lowerBound: Rational | null;
  readonly schedule: ResourceSchedule | null;
  readonly usage: Readonly<Record<string, number>> | null;
  readonly bottlenecks: readonly string[];
  readonly shortages: readonly Shortage[];
  readonly states: number;
  readonly exhaustive: boolean;
}

/** Solves the graph without its shared pools, unless `known` is the same graph. */
export function relax(net: Net, budget: Budget, known?: Relaxation): Relaxation {
  const graph = relaxedGraph(net.model);
  return graph === known?.graph ? known : { graph, data: throughput(graph, {}, budget.part(0.3)) };
}

/** The relaxed period, or the work per unit of a pool whose units each stay with one firing, whichever is longer. */
export function lowerBoundOf({ model, pools, repetitions }: Net, { data }: Relaxation): Rational {
  let bound = data.lowerBound ?? Rational.ZERO;
  for (const { claim, release, capacity, occupied } of pools) {
    const held = claim.size === release.size && [...claim].every(([actor, amount]) => release.get(actor) === amount);
    if (!held || capacity === occupied) continue;
    const work = model.graph.actors.map(({ name, time }, a) =>
      Rational.from(time[0]).mul(repetitions[a]).mul(claim.get(name) ?? 0)
    );
    bound = Rational.max(bound, Rational.sum(work).div(capacity! - occupied));
  }
  return bound;
}

/** Repeats a known order, as often as `depth` and the size allow, and closes the last repeat and the last half. */
function* repeatsOf(net: Net, { prefix, cycle }: Order, depth: number, budget: Budget): Generator<Solution> {
  const repeats = Math.min(depth, Math.max(2, Math.floor(MOST_REPEATED / (cycle.length || 1))));
  const moves = prefix.concat(Array.from({ length: repeats }, () => cycle).flat()).map((actor) => ({ actor }));
  for (const closed of new Set([1, Math.ceil(repeats / 2)])) {
    const solution = close(net, moves, moves.length - closed * cycle.length, budget);
    if (solution) yield solution;
  }
}

/** Searches a live net, starting from `order`. `collect` gets every schedule, also those that are not the fastest. */
export function searchSchedules(
  net: Net,
  { order, lowerBound }: { readonly order: Order | null; readonly lowerBound: Rational },
  { method, depth, stateLimit }: SearchSettings,
  budget: Budget,
  collect: (solution: Solution) => void = () => {},
): Findings {
  let best: Solution | undefined;
  const proven = () => best !== undefined && best.period.le(lowerBound);
  const offer = (solution: Solution) => {
    collect(solution);
    if (!best || solution.period.lt(best.period)) best = solution;
    return proven();
  };
  for (const solution of order ? repeatsOf(net, order, depth, budget) : []) if (offer(solution)) break;
  const guide = new Guide(
    net,
    order?.prefix.length === 0 && order.cycle.length === net.firings ? order.cycle : undefined,
  );
  const methods = method === "combined" ? ["iteration", "time"] as const : [method];
  let [states, exhaustive] = [0, true];
  for (const method of methods) {
    if (proven()) break;
    const done = explore({ net, guide, method, depth, stateLimit, offer, budget });
    states += done.states;
    exhaustive &&= done.exhaustive;
  }
  return { best, lowerBound, states, exhaustive: exhaustive || proven() };
}

/** Says so if the state limit ends the narrowest search before its depth. */
export function depthWarnings({ firings }: Net, { depth, stateLimit }: SearchSettings): string[] {
  if (firings * depth <= stateLimit) return [];
  return [
    `An iteration has ${firings} firings, so depth ${depth} needs a stateLimit of ${
      firings * depth
    } or more. That may find shorter periods.`,
  ];
}

/** A schedule as the answer to the throughput question. */
export function describeSolution({ pools }: Net, solution: Solution, lowerBound: Rational) {
  return {
    guarantee: solution.period.le(lowerBound) ? "exact" : "bound",
    semantics: POOLED,
    status: "live",
    period: solution.period,
    lowerBound,
    schedule: solution.schedule(),
    usage: keyedByName(pools, (_, p) => solution.usage[p]),
    bottlenecks: solution.bottlenecks.map((p) => pools[p].name),
    shortages: [],
  } as const;
}

function without(status: Exclude<ThroughputStatus, "live">, shortages: Verdict["shortages"]): ResourceThroughputData {
  const known = status !== "unknown";
  const outcome = { guarantee: known ? "exact" : "bound", complete: known, semantics: POOLED } as const;
  const none = { lowerBound: null, schedule: null, usage: null, bottlenecks: [], states: 0 };
  return { ...outcome, ...none, status, period: known ? null : undefined, shortages, exhaustive: known };
}

/** The best schedule found. Without a net, the channels are inconsistent. The relaxation is for the verifier. */
export function resourceThroughput(
  net: Net | undefined,
  settings: SearchSettings,
  budget: Budget,
): { data: ResourceThroughputData; relaxation?: Relaxation } {
  if (!net) return { data: without("inconsistent", []) };
  const { status, order, shortages } = findOrder(net, settings.stateLimit, budget);
  if (status === "deadlock") return { data: without(status, shortages) };
  const relaxation = relax(net, budget);
  const start = { order, lowerBound: lowerBoundOf(net, relaxation) };
  let fastest: Rational | undefined;
  budget.status = () => fastest ? `period ${fastest}, at least ${start.lowerBound}` : "no schedule yet";
  const note = ({ period }: Solution) => fastest = Rational.min(fastest ?? period, period);
  const { best, lowerBound, ...effort } = searchSchedules(net, start, settings, budget, note);
  const data = best
    ? { ...describeSolution(net, best, lowerBound), ...effort, complete: effort.exhaustive || !budget.spent() }
    : { ...without("unknown", shortages), lowerBound, states: effort.states };
  return { data: effort.exhaustive ? data : { ...data, warnings: depthWarnings(net, settings) }, relaxation };
}
