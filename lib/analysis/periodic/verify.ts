/** Checks that a periodic schedule is valid, and that a cycle of constraints rules out any better one. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigGcd, ceilDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { verifyConflict } from "../consistency/verify.ts";
import { throughput } from "../throughput/throughput.ts";
import { timetableOf, verifyThroughput } from "../throughput/verify.ts";
import { cyclicMarking, linkFinder, Repeating, type Subject, subjectOf } from "../throughput/verify_basics.ts";
import { verifyCycle } from "../throughput/verify_cycle.ts";
import { verifyChannel, verifyOrder } from "../throughput/verify_schedule.ts";
import { verifyStart } from "../throughput/verify_start.ts";
import type { ConstraintStep } from "./constraint_cycle.ts";
import type { PeriodicData } from "./periodic.ts";

/** Adds up the constraints of a cycle into `period * iterations >= time`. */
function addUp(subject: Subject, k: readonly bigint[], steps: readonly ConstraintStep[]) {
  const { cycles, times, serial, scale } = subject;
  const find = linkFinder(subject);
  let [ticks, iterations] = [0n, Rational.ZERO];
  steps.forEach((step, i) => {
    const [channel, next] = [find(step), steps[(i + 1) % steps.length]];
    const { from, to, threshold = channel.consume } = channel;
    const [made, taken] = [new Repeating(channel.produce), new Repeating(channel.consume)];
    const [producer, consumer, block] = [BigInt(step.fromFiring), BigInt(step.toFiring), k[to] * taken.length];
    const within = [consumer, BigInt(next.fromFiring)].every((firing) => firing >= 0n && firing < block);
    confirm(
      find(next).from === to && within && made.at(producer) > 0n,
      () => `the cycle breaks at ${show(step.name)}.`,
    );

    const lap = bigGcd(k[from] * made.total, k[to] * taken.total);
    const lastNeeded = taken.before(consumer) + BigInt(threshold[Number(consumer % taken.length)]) - 1n;
    const ahead = ceilDiv(cyclicMarking(channel) + made.before(producer) - lastNeeded, lap) * lap;
    const wraps = next.fromFiring < step.toFiring;
    const leaving = BigInt(next.fromFiring) + (wraps ? block : 0n);
    iterations = iterations.add(Rational.of(ahead + (wraps ? k[to] * taken.total : 0n), cycles[to] * taken.total));
    ticks += times[to].before(leaving + 1n) - times[to].before(serial[to] ? consumer : leaving);
  });
  return { time: Rational.of(ticks, scale), iterations };
}

function takesTime(model: GraphModel): boolean {
  const proof = throughput(model);
  verifyThroughput(model, proof);
  return !proof.lowerBound?.eq(0);
}

/** Throws unless the schedule is valid and the best with its blocks, or there is none as claimed. */
export function verifyPeriodic(model: GraphModel, data: PeriodicData): void {
  const { status, period, schedule, conflict, deadlock, criticalCycle } = data;
  if (status === "unknown") return confirm(period === undefined && !data.complete, "an unknown period has no value.");
  confirm((status === "feasible") === (period !== null), "only a feasible schedule has a period.");
  if (conflict) return verifyConflict(model, conflict);
  const subject = subjectOf(model);
  if (deadlock) return confirm(verifyCycle(subject, deadlock) === null, "the cycle does not deadlock.");
  const k = model.actors.map(({ name }) => BigInt(data.k[name]));
  const { time, iterations } = addUp(subject, k, criticalCycle?.steps ?? []);
  if (!period) {
    const contradicts = time.num > 0n ? iterations.num <= 0n : iterations.num < 0n && takesTime(model);
    return confirm(contradicts, "the constraints do not contradict each other.");
  }
  const least = iterations.num > 0n ? time.div(iterations) : Rational.ZERO;
  confirm(least.eq(period), `the constraints need period ${least}, and not ${period}.`);
  confirm(schedule !== null && period.eq(schedule.period), "the period is not that of the schedule.");
  const tables = model.actors.map((_, a) => timetableOf(schedule, a));
  tables.forEach((table, a) => {
    confirm(table.k === k[a] && table.starts[0] >= 0n, "the schedule has other blocks, or starts before time 0.");
    verifyOrder(subject, a, table);
  });
  for (const channel of subject.model.channels) {
    if (!isSwitchedOff(channel)) verifyChannel(subject, channel, tables[channel.from], tables[channel.to]);
  }
  verifyStart(subject);
}
