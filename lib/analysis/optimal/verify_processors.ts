/** Checks the answers about the number of processors. */
import { confirm } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { requireIteration } from "../consistency/balance.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import { type Extremes, onEqualProcessors, type ProcessorFrontData, type ProcessorsNeededData } from "./processors.ts";
import { verifyOptimal } from "./verify.ts";

function verifyExtremes(graph: GraphModel, { work, selfTimedPeriod }: Extremes): void {
  const { cycles } = requireIteration(graph, "verify()");
  const times = graph.actors.flatMap(({ time }, a) => time.map((phase) => Rational.from(phase).mul(cycles[a])));
  confirm(Rational.sum(times).eq(work), "an iteration has another amount of work.");
  const free = throughput(graph);
  verifyThroughput(graph, free);
  confirm(selfTimedPeriod ? free.period?.ge(selfTimedPeriod) === true : !free.period, "the self-timed period differs.");
}

/** Throws unless every point replays, and the periods never rise. */
export function verifyProcessorFront(graph: GraphModel, data: ProcessorFrontData): void {
  verifyExtremes(graph, data);
  data.schedules.forEach((schedule, i) => {
    verifyOptimal(onEqualProcessors(graph, i + 1), schedule);
    confirm(i === 0 || schedule.period!.le(data.schedules[i - 1].period!), "the period rises with the processors.");
  });
}

/** Throws unless the schedule meets the target, and fewer processors than the lower bound cannot. */
export function verifyProcessorsNeeded(graph: GraphModel, data: ProcessorsNeededData): void {
  const { processors, lowerBound, schedule, tooFew, target, work, selfTimedPeriod: floor } = data;
  verifyExtremes(graph, data);
  if (processors === null) {
    return confirm(!floor || !target || target.lt(floor) || (target.eq(0) && work.gt(0)), "the period can be reached.");
  }
  confirm(target !== null && lowerBound !== null, "the answer lacks its target or its bound.");
  if (tooFew) verifyOptimal(onEqualProcessors(graph, lowerBound - 1), tooFew);
  const ruledOut = lowerBound <= 1 || target.mul(lowerBound - 1).lt(work) || tooFew?.lowerBound?.gt(target) === true;
  confirm(ruledOut, "fewer processors are not ruled out.");
  if (processors === undefined) return;
  confirm(schedule?.period?.le(target) === true, "the schedule misses the period.");
  confirm(data.guarantee !== "exact" || processors === lowerBound, "an exact number meets its bound.");
  verifyOptimal(onEqualProcessors(graph, processors), schedule);
}
