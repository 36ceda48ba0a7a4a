/** Checks levers by analysing the graph on both sides of every limit, and replaying the evidence of each period. */
import { confirm } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder, channelFinder } from "../../model/graph_queries.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { BottleneckData } from "./bottlenecks.ts";
import { type CapacityLever, type TimeLever, timingOnly, withCapacity, withTime } from "./levers.ts";

function provenPeriod(model: GraphModel): Rational | null {
  const data = throughput(model);
  verifyThroughput(model, data);
  return data.period ?? null;
}

/** A convex function is linear between three points on a line, so it leaves the level exactly at `edge`. */
function leavesAt(edge: Rational, level: Rational, periodAt: (time: Rational) => Rational): boolean {
  if (!periodAt(edge).eq(level)) return false;
  for (let step = Rational.ONE, tries = 0; tries < 40; step = step.div(64), tries++) {
    const rise = periodAt(edge.add(step)).sub(level);
    if (rise.le(0)) return false;
    if (periodAt(edge.add(step.mul(2))).sub(level).eq(rise.mul(2))) return true;
  }
  return false;
}

function timeHolds(model: GraphModel, actor: number, period: Rational, lever: TimeLever): boolean {
  const { value, least, most, best, bestPeriod } = lever;
  const periodAt = (time: Rational): Rational => provenPeriod(withTime(model, actor, time))!;
  if (!value.eq(Rational.sum(model.actors[actor].time)) || !periodAt(Rational.ZERO).eq(bestPeriod)) return false;
  if (bestPeriod.lt(period)) return least.eq(value) && !!most?.eq(value) && leavesAt(best, bestPeriod, periodAt);
  const holdsAbove = most ? leavesAt(most, period, periodAt) : provenPeriod(timingOnly(model, actor))!.eq(0);
  return holdsAbove && least.eq(0) && best.eq(value);
}

function capacityHolds(model: GraphModel, channel: number, period: Rational, lever: CapacityLever): boolean {
  const { value, least, most, best, bestPeriod } = lever;
  const { tokens, capacity } = model.channels[channel];
  const gives = (size: number, level: Rational): boolean =>
    size >= Math.max(tokens, 1) && !!provenPeriod(withCapacity(model, channel, size))?.eq(level);
  const isRange = gives(least, period) && !gives(least - 1, period) && gives(most, period) &&
    (most === Infinity || !gives(most + 1, period));
  const isBest = bestPeriod.eq(period) ? best === value : best === Infinity || !gives(best - 1, bestPeriod);
  return value === capacity && isRange && isBest && gives(best, bestPeriod) && gives(Infinity, bestPeriod);
}

/** Throws unless every lever is right, none is missing, and they are ranked by gain. */
export function verifyBottlenecks(model: GraphModel, { period, levers, pending, complete }: BottleneckData): void {
  if (!complete && levers.length === 0) return;
  confirm(String(provenPeriod(model)) === String(period), "the graph has another period.");
  if (!period) return confirm(levers.length === 0, "a graph without a period has no levers.");
  const expected = model.actors.length + model.channels.filter(({ capacity }) => capacity !== undefined).length;
  const distinct = new Set(levers.map(({ kind, name }) => `${kind} ${name}`)).size;
  confirm(distinct + pending === expected, "a time or a capacity is missing.");
  const [actorAt, channelAt] = [actorFinder(model, "verify()"), channelFinder(model, "verify()")];
  levers.forEach((lever, rank) => {
    const holds = lever.kind === "time"
      ? timeHolds(model, actorAt(lever.name), period, lever)
      : capacityHolds(model, channelAt(lever.name), period, lever);
    confirm(holds && lever.gain.eq(period.sub(lever.bestPeriod)), `the ${lever.kind} of ${lever.name} acts otherwise.`);
    confirm(rank === 0 || lever.gain.le(levers[rank - 1].gain), "the levers are not ranked by gain.");
  });
}
