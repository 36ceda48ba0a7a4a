/**
 * The minimal latency of a mapping: that of its scheduled graph, between the iterations that correspond in the
 * application. Orders that overlap or span iterations can hold an output back until further inputs have come.
 */
import { confirm } from "../../base/errors.ts";
import type { Budget } from "../../math/budget.ts";
import { toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder, keyedByName } from "../../model/graph_queries.ts";
import { CUT_SHORT, type Hold, holdSource } from "../latency/hold.ts";
import type { Ends } from "../latency/latency_graph.ts";
import { type LatencyData, respond } from "../latency/minimal.ts";
import { latencyPath, type LatencyStep } from "../latency/path.ts";
import { verifyHeld, verifyResponse, verifyStatus } from "../latency/verify.ts";
import type { Trace } from "../simulation/trace.ts";
import type { Running } from "./running.ts";
import { verifyEncoding } from "./verify.ts";

const SEMANTICS = "from the release of an iteration of the source, after all that can run without it has run, until " +
  "the destination completes the corresponding iteration; later inputs are there when an order needs them";

/** An answer with what proves it. */
export interface MappedLatency {
  readonly run: Running;
  readonly data: LatencyData;
  /** The graph that the status is about: the application, unless the mapping itself deadlocks. */
  readonly subject: GraphModel;
  /** The application, and the scheduled graph, with their sources held. Present if the destination responds. */
  readonly holds?: { readonly free: Hold; readonly bound: Hold };
  /** The release that takes longest. */
  readonly slowest?: Hold;
}

function endsIn(model: GraphModel, { from, to }: Pick<LatencyData, "from" | "to">): Ends {
  const find = actorFinder(model, "latency()");
  return { from: find(from), to: find(to) };
}

/** The actors of the application and of its transfers. They come first in the scheduled graph. */
export function workingActors({ graph, scheduled }: Running): GraphModel["actors"] {
  return (scheduled?.design.graph ?? graph).actors;
}

/** Each release within one pass of the orders, once both graphs have left their start-up behind. */
function* releasesOf({ free, bound }: NonNullable<MappedLatency["holds"]>): Generator<Hold> {
  const { counter, src, dst, firings } = bound;
  const [own, ordered] = [free.held[free.src]!, bound.held[src]!];
  const [first, offset] = [own > ordered ? own : ordered, free.held[free.dst]! - own];
  for (let release = first; release < first + firings[src]; release++) {
    const held = counter.held(src, release);
    yield { ...bound, held, needed: counter.needed(held.with(dst, release + offset + 1n)) };
  }
}

/** The answer for a mapping that was not prepared in time. */
export function unknownLatency(run: Running, names: Pick<LatencyData, "from" | "to">): MappedLatency {
  const none = { obstacle: null, offset: null, singleProcessor: null, prologue: null, needed: null, trace: null };
  const labels = { semantics: `${run.semantics}; ${SEMANTICS}`, warnings: run.warnings };
  const unknown = { ...CUT_SHORT, status: "unknown", latency: undefined, lowerBound: null } as const;
  return { run, subject: run.graph, data: { ...names, ...none, ...labels, ...unknown } };
}

/** The longest of the minimal latencies of the iterations that the orders span. Linear in their needed firings. */
export function mappedLatency(run: Running, names: Pick<LatencyData, "from" | "to">, budget: Budget): MappedLatency {
  const open = (model: GraphModel, span: bigint) =>
    holdSource(model, endsIn(model, names), `${run.semantics}; ${SEMANTICS}`, "latency()", budget, span);
  // On clusters no order changes which iterations correspond, but the buffers that are sized for them may.
  const application = run.scheduled ? run.mapping.graph : run.graph;
  const mapped = open(run.graph, run.iterations);
  const stuck = mapped.outcome.obstacle !== null || !mapped.outcome.complete;
  const { outcome, hold: free } = stuck || !run.scheduled ? mapped : open(application, 1n);
  const none = { lowerBound: null, singleProcessor: null, prologue: null, needed: null, trace: null };
  const known = { ...outcome, ...none, warnings: run.warnings };
  const subject = stuck ? run.graph : application;
  if (!free) return { run, subject, data: { ...known, latency: outcome.complete ? null : undefined } };

  const holds = { free, bound: mapped.hold! };
  let worst: { hold: Hold; trace: Trace; latency: Rational } | undefined;
  for (const hold of releasesOf(holds)) {
    const { trace, latency } = respond(hold, budget);
    if (!latency || (worst && budget.spent())) {
      const lowerBound = worst?.latency ?? Rational.ZERO;
      return { run, subject, data: { ...known, ...CUT_SHORT, latency: undefined, lowerBound } };
    }
    if (!worst?.latency.ge(latency)) worst = { hold, trace, latency };
  }
  const [{ hold: slowest, trace, latency }, actors] = [worst!, workingActors(run)];
  const { held, needed } = slowest;
  const data = {
    ...known,
    latency,
    lowerBound: latency,
    prologue: keyedByName(actors, (_, a) => held[a] === undefined ? null : toCount(held[a])),
    needed: keyedByName(actors, (_, a) => toCount((needed[a] ?? 0n) - (held[a] ?? 0n))),
    trace,
  };
  return { run, subject, data, holds, slowest };
}

/** The firings and transfers whose times add up to the latency, without the timeless actors that keep the orders. */
export function mappedPath({ run, data, slowest }: MappedLatency): LatencyStep[] {
  const working = new Set(workingActors(run).map(({ name }) => name));
  return slowest && data.trace ? latencyPath(slowest, data.trace).filter(({ actor }) => working.has(actor)) : [];
}

/** Checks the response to each release as that of a graph, and that the scheduled graph runs as the mapping does. */
export function verifyMappedLatency({ run, subject, data, holds }: MappedLatency, budget: Budget): void {
  if (run.scheduled) verifyEncoding(run.scheduled);
  if (!verifyStatus(subject, endsIn(subject, data), data)) {
    return confirm(!data.latency, "there is a latency without an execution.");
  }
  confirm(!!holds && !!data.latency && data.offset !== null, "the execution is missing.");
  const { free } = holds;
  verifyHeld(free, free.held);
  confirm(free.held[free.dst]! - free.held[free.src]! === BigInt(data.offset), "other iterations correspond.");
  let [longest, releases] = [Rational.ZERO, 0n];
  for (const hold of releasesOf(holds)) {
    const [{ held, src, dst }, { trace, latency }] = [hold, respond(hold, budget)];
    const { counts } = verifyResponse(hold, held, trace, latency!);
    confirm(held[dst]! + counts.at(-1)! === held[src]! + BigInt(data.offset) + 1n, "another iteration completes.");
    [longest, releases] = [Rational.max(longest, latency!), releases + 1n];
  }
  confirm(releases === run.iterations && longest.eq(data.latency), `the slowest release takes ${longest}.`);
}
