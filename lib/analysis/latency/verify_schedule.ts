/** Checks latency fronts and schedules. The hold comes from the solver as a claim, and is checked before it is used. */
import { confirm } from "../../base/errors.ts";
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { homogeneous } from "../expansion/single_rate.ts";
import type { Trace } from "../simulation/trace.ts";
import { verifyTrace } from "../simulation/verify.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { LatencyFrontData } from "./front.ts";
import type { LatencyOutcome } from "./hold.ts";
import type { Ends, LatencyGraph } from "./latency_graph.ts";
import { minimalLatency } from "./minimal.ts";
import type { LatencyScheduleData } from "./schedule.ts";
import { verifyHeld, verifyLatency, verifyStatus } from "./verify.ts";
import { earliestStarts } from "./verify_starts.ts";

/** The two optima, each replayed from its own evidence, and the least latency as a function of the period. */
function provenLimits(model: GraphModel, graph: LatencyGraph, { offset }: LatencyOutcome) {
  const { data, hold } = minimalLatency(model, graph, Budget.unlimited());
  verifyLatency(model, graph, data);
  confirm(data.offset === offset, `the offset is ${data.offset}, and not ${offset}.`);
  const fastest = throughput(model, { method: "k-iter" });
  verifyThroughput(model, fastest);
  let expanded: GraphModel | undefined;
  const leastAt = (period: Rational): Rational => {
    expanded ??= homogeneous(verifyHeld(graph, hold!.held).rest, {}, "verify()").model;
    const starts = earliestStarts(expanded, period);
    confirm(starts !== null, `the graph cannot keep a period of ${period}.`);
    return starts[starts.length - 1];
  };
  return { minimal: data.latency!, work: data.singleProcessor!, best: fastest.period!, leastAt };
}

/** Throws unless the curve is right at every period. It is convex, so three right points prove a straight stretch. */
export function verifyLatencyFront(model: GraphModel, ends: Ends, data: LatencyFrontData): void {
  const { points } = data;
  const graph = verifyStatus(model, ends, data);
  if (!graph) return confirm(points.length === 0, "there are points without an execution.");
  const { minimal, best, leastAt } = provenLimits(model, graph, data);
  confirm(points[0]?.period.eq(best) ?? false, `the front does not start at the best period, ${best}.`);
  confirm(points[points.length - 1].latency.eq(minimal), `the front does not end at the minimal latency, ${minimal}.`);
  points.forEach(({ period, latency }, i) => {
    confirm(leastAt(period).eq(latency), `the least latency at period ${period} is not ${latency}.`);
    if (i === 0) return;
    const before = points[i - 1];
    const straight = leastAt(period.add(before.period).div(2)).eq(latency.add(before.latency).div(2));
    confirm(period.gt(before.period) && straight, `a corner is missing before period ${period}.`);
  });
}

function verifyOneProcessor({ starts, ends }: Trace): void {
  const firings = starts.flatMap((own, a) => [...own].map((start, n) => [BigInt(start), BigInt(ends[a][n])]));
  firings.sort((x, y) => Number(x[0] - y[0] || x[1] - y[1]));
  firings.forEach(([start], i) =>
    confirm(start === (firings[i - 1]?.[1] ?? 0n), "the processor is idle or overloaded.")
  );
}

/** Throws unless the trace ends in a stretch in which no actor is slower than `period`, and some actor is that slow. */
function verifyPace({ firings }: LatencyGraph, { starts, scale }: Trace, period: Rational): void {
  const rounds = starts.reduce((least, { length }, a) => Math.min(least, length / Number(firings[a])), Infinity);
  for (let block = 1; block < rounds; block++) {
    const shifts = starts.map((own, a) => {
      const last = own.length - 1;
      return Rational.of(BigInt(own[last]) - BigInt(own[last - block * Number(firings[a])]), scale);
    });
    if (shifts.reduce((most, shift) => Rational.max(most, shift)).eq(period.mul(block))) return;
  }
  confirm(false, `the execution does not settle into period ${period}.`);
}

/** Throws unless the trace is an execution with these responses and this period, and is optimal where it claims so. */
export function verifyLatencySchedule(model: GraphModel, ends: Ends, data: LatencyScheduleData): void {
  const { method, latency, period, trace, responses, target } = data;
  const graph = verifyStatus(model, ends, data);
  if (!graph) return confirm(!latency, "there is a latency without an execution.");
  confirm(!!trace && !!period && responses.length > 1, "the execution is missing.");
  const { minimal, work, best, leastAt } = provenLimits(model, graph, data);
  confirm(!!data.bestLatency?.eq(minimal) && !!data.bestPeriod?.eq(best), "the optima are other ones.");
  verifyTrace(graph.model, trace, false);
  if (data.order !== null) verifyOneProcessor(trace);
  const at = (actor: number, n: number) => Rational.of(trace.ends[actor][n], trace.scale);
  const measured = responses.map(({ release, completion, latency }, k) => {
    const listed = release.eq(at(graph.src, k)) && completion.eq(at(graph.dst, k + Number(data.offset)));
    confirm(listed && latency.eq(completion.sub(release)), `response ${k} is not that of the trace.`);
    return latency;
  });
  const grows = measured.some((value) => value.lt(measured[measured.length - 1]));
  const worst = measured.reduce((most, value) => Rational.max(most, value));
  confirm(latency ? worst.eq(latency) : method === "self-timed" && grows, `the latency is ${worst}.`);

  const optimum =
    { "single-processor": work, "four-phase": minimal, "unlimited-processors": minimal }[method as string];
  confirm(
    worst.eq(method === "periodic" ? leastAt(period) : optimum ?? worst),
    `a latency of ${worst} is not the least.`,
  );
  if (method === "periodic" || method === "heuristic" || method === "self-timed") {
    confirm(period.eq(Rational.max(best, target ?? best)), `the period is not ${period}.`);
  }
  if (method !== "periodic") return verifyPace(graph, trace, period);
  responses.forEach(({ release }, k) =>
    confirm(release.eq(responses[0].release.add(period.mul(k))), `release ${k} is out of step.`)
  );
}
