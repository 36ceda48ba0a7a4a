/** Checks a period from both sides: no execution beats the critical cycle, and a schedule keeps up with it. */
import { confirm } from "../../base/errors.ts";
import { strongComponents } from "../../math/digraph.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, topology } from "../../model/graph_queries.ts";
import { verifyConflict } from "../consistency/verify.ts";
import type { Evidence } from "./evaluator.ts";
import type { PartSchedule } from "./findings.ts";
import type { ThroughputData } from "./throughput.ts";
import { type Subject, subjectOf } from "./verify_basics.ts";
import { verifyCycle } from "./verify_cycle.ts";
import { verifyRecurrence } from "./verify_recurrence.ts";
import { type Timetable, verifyChannel, verifyOrder } from "./verify_schedule.ts";
import { verifyStart } from "./verify_start.ts";

/** The starts that a schedule gives the actor at `place`. */
export function timetableOf({ k, firstNode, firing, sums, ratio, period }: PartSchedule, place: number): Timetable {
  const [firings, starts]: bigint[][] = [[], []];
  for (let node = firstNode[place]; node < firstNode[place + 1]; node++) {
    firings.push(BigInt(firing[node]));
    starts.push(BigInt(sums[2 * node]) * ratio.den - BigInt(sums[2 * node + 1]) * ratio.num);
  }
  return { k: BigInt(k[place]), period, divisor: ratio.den, firings, starts };
}

/** Each strongly connected part needs a schedule of its own only, since a channel between two can delay the second. */
function verifyUpperBound(subject: Subject, { schedules, recurrences }: Evidence, bound: Rational): void {
  const { model } = subject;
  const plain: Timetable = { k: 1n, period: bound, divisor: 1n, firings: [0n], starts: [0n] };
  const tables = model.actors.map(() => plain);
  for (const schedule of schedules) {
    confirm(bound.ge(schedule.period), `a part's schedule is slower than ${bound}.`);
    for (let i = 0; i < schedule.actors.length; i++) tables[schedule.actors[i]] = timetableOf(schedule, i);
  }
  tables.forEach((table, actor) => verifyOrder(subject, actor, table));
  const channels = model.channels.filter((channel) => !isSwitchedOff(channel));
  const { component } = strongComponents(topology({ ...model, channels }));
  const replayed = new Set<number>();
  for (const { actors, period } of recurrences) {
    confirm(bound.ge(period), `a part runs slower than ${bound}.`);
    const members = new Set(Array.from(actors));
    const own = component[actors[0]];
    confirm(component.every((part, a) => (part === own) === members.has(a)), "a recurrence covers no whole part.");
    replayed.add(own);
  }
  for (const channel of channels) {
    if (component[channel.from] !== component[channel.to] || replayed.has(component[channel.from])) continue;
    verifyChannel(subject, channel, tables[channel.from], tables[channel.to]);
  }
  verifyStart(subject);
}

/** Throws unless the evidence proves the bounds, the deadlock or the conflict that `data` claims. */
export function verifyThroughput(model: GraphModel, data: ThroughputData): void {
  const { status, period, lowerBound, upperBound, criticalCycle, conflict } = data;
  if (status === "inconsistent") {
    confirm(conflict !== null && period === null, "an inconsistent graph has a conflicting cycle and no period.");
    return verifyConflict(model, conflict);
  }
  const subject = subjectOf(model);
  const cycle = criticalCycle ? verifyCycle(subject, criticalCycle) : Rational.ZERO;
  if (status === "deadlock") return confirm(cycle === null && period === null, "the cycle does not deadlock.");
  confirm(cycle !== null, "the cycle deadlocks.");
  const { recurrences } = data.evidence;
  for (const recurrence of recurrences) verifyRecurrence(subject, recurrence);
  const proven = criticalCycle ? cycle : recurrences.reduce((most, { period }) => Rational.max(most, period), cycle);
  confirm(lowerBound !== null && proven.eq(lowerBound), `the cycle does not prove ${lowerBound}.`);
  if (status === "unknown") return confirm(period === undefined && !data.complete, "an unknown period has no value.");
  confirm(upperBound !== null && !!period && upperBound.eq(period), "the period is not that of the schedule.");
  const claimsExact = data.complete || data.guarantee === "exact";
  confirm(!claimsExact || proven.eq(period), `the cycle proves ${proven}, and not ${period}.`);
  verifyUpperBound(subject, data.evidence, upperBound);
}
