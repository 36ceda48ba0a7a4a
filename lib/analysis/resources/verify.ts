/** Checks answers about pools by substitution and replay, with none of the searches' code. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigSum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { ResourceModel } from "../../model/resources.ts";
import { consistency } from "../consistency/consistency.ts";
import { verifyConsistency } from "../consistency/verify.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { ResourceConsistencyData } from "./consistency.ts";
import type { ResourceFrontEvidence } from "./front.ts";
import type { Order, ResourceLivenessData } from "./liveness.ts";
import type { Net } from "./net.ts";
import type { ReplayData } from "./replay.ts";
import type { Relaxation, ResourceThroughputData } from "./throughput.ts";
import { countersOf, verifyFirings, verifySchedule } from "./verify_schedule.ts";

/** The counters that the check of a deadlock may look at. */
const DEADLOCK_EFFORT = 2_000_000;

function verifyInconsistent({ graph }: ResourceModel): void {
  const data = consistency(graph);
  confirm(!data.consistent, "the channels are consistent.");
  verifyConsistency(graph, data);
}

/** Throws unless the repetitions restore everything, or the conflict or the imbalance is real. */
export function verifyResourceConsistency(model: ResourceModel, data: ResourceConsistencyData): void {
  const { conflict, unbalanced } = data;
  if (conflict) return verifyConsistency(model.graph, data);
  const repetitions = unbalanced ? consistency(model.graph).repetitions : data.repetitions;
  confirm(repetitions !== null && data.consistent === !unbalanced, "the verdict lacks its evidence.");
  confirm(model.graph.actors.every(({ name }) => repetitions[name] > 0), "an actor never fires.");
  const total = (amounts: ReadonlyMap<string, number>) =>
    bigSum([...amounts].map(([actor, amount]) => BigInt(repetitions[actor]) * BigInt(amount)));
  const uneven = countersOf(model).filter(({ down, up }) => total(down) !== total(up));
  if (unbalanced) confirm(uneven.length > 0, `pool ${show(unbalanced.pool)} does balance.`);
  else confirm(uneven.length === 0, () => `${uneven[0].label} does not balance.`);
}

/** Tries all orders of one iteration, up to a fixed effort, and throws if one of them gets through. */
function verifyDeadlock({ model, repetitions }: Net): void {
  const counters = countersOf(model);
  const names = model.graph.actors.map(({ name }) => name);
  const open = [{ left: repetitions, levels: counters.map(({ initial }) => initial) }];
  const seen = new Set<string>();
  for (let effort = 0; open.length > 0 && (effort += names.length * counters.length) < DEADLOCK_EFFORT;) {
    const { left, levels } = open.pop()!;
    confirm(left.some((count) => count > 0), "an order completes an iteration.");
    names.forEach((name, a) => {
      if (left[a] === 0 || counters.some(({ down }, c) => levels[c] < (down.get(name) ?? 0))) return;
      const next = left.with(a, left[a] - 1);
      if (seen.size === seen.add(next.join()).size) return;
      open.push({
        left: next,
        levels: counters.map(({ down, up }, c) => levels[c] - (down.get(name) ?? 0) + (up.get(name) ?? 0)),
      });
    });
  }
}

/** Runs the order with one firing at a time, each taking one time unit. */
function verifyOrder({ graph, pools }: ResourceModel, { prefix, cycle }: Order<string>): void {
  const firing = new Set(cycle);
  confirm(graph.actors.every(({ name }) => firing.has(name)), "an actor is missing from the order.");
  const firings = prefix.concat(cycle).map((actor, i) => ({ actor, start: Rational.of(i), end: Rational.of(i + 1) }));
  const unitTimes = { graph: { ...graph, actors: graph.actors.map((actor) => ({ ...actor, time: [1] })) }, pools };
  verifyFirings(unitTimes, firings.slice(0, prefix.length), firings.slice(prefix.length), Rational.of(cycle.length));
}

/** Throws unless the order runs for ever, or no order is found to. */
export function verifyResourceLiveness(model: ResourceModel, net: Net | undefined, data: ResourceLivenessData): void {
  if (!net || data.status === "inconsistent") return verifyInconsistent(model);
  if (data.status === "deadlock") verifyDeadlock(net);
  if (data.status !== "live") return;
  confirm(data.order !== null, "a live graph needs an order.");
  verifyOrder(model, data.order);
}

/** The bound must follow from the graph without shared pools, or from the time for which firings hold a pool. */
function verifyLowerBound({ model, repetitions }: Net, { graph, data }: Relaxation, bound: Rational): void {
  const covered = model.pools.some(({ capacity, occupied, claim, release }) => {
    if (capacity === undefined || [...release].some(([actor, amount]) => amount !== claim.get(actor))) return false;
    const work = model.graph.actors.map(({ name, time }, a) =>
      Rational.of(repetitions[a]).mul(release.get(name) ?? 0).mul(time[0])
    );
    return capacity > occupied && bound.mul(capacity - occupied).le(Rational.sum(work));
  });
  if (covered || bound.eq(0)) return;
  confirm(data.lowerBound !== null && bound.le(data.lowerBound), `nothing supports the lower bound ${bound}.`);
  verifyThroughput(graph, data);
}

/** The model with the units that a schedule claims to need, which must be within the capacities. */
function narrowed(model: ResourceModel, usage: Readonly<Record<string, number>>): ResourceModel {
  const pools = model.pools.map((pool) => {
    if (pool.capacity === undefined) return pool;
    const capacity = usage[pool.name];
    confirm(capacity >= pool.occupied && capacity <= pool.capacity, `the usage does not fit pool ${show(pool.name)}.`);
    return { ...pool, capacity };
  });
  return { ...model, pools };
}

/** Throws unless the schedule reaches the period within its usage, and the bound or the deadlock holds. */
export function verifyResourceThroughput(
  model: ResourceModel,
  net: Net | undefined,
  data: ResourceThroughputData,
  relaxation: Relaxation | undefined,
): void {
  const { status, period, lowerBound, schedule, usage } = data;
  if (!net || status === "inconsistent") return verifyInconsistent(model);
  if (status === "deadlock") return verifyDeadlock(net);
  if (status === "unknown") return;
  confirm(!!period && !!schedule && !!usage && !!lowerBound && !!relaxation, "a period needs a schedule and a bound.");
  verifySchedule(narrowed(net.model, usage), net.repetitions, schedule, period);
  confirm(data.guarantee === "exact" ? period.eq(lowerBound) : period.ge(lowerBound), "the bounds do not agree.");
  verifyLowerBound(net, relaxation, lowerBound);
}

/** Throws unless every point has a schedule within its capacities, and no point is as good as another. */
export function verifyResourceFront(model: ResourceModel, { data, solutions, top }: ResourceFrontEvidence): void {
  const { status, points, lowerBound } = data;
  if (status === "unknown") return;
  if (!top || status === "inconsistent") return verifyInconsistent(model);
  if (status === "deadlock") return verifyDeadlock(top.net);
  confirm(lowerBound !== null && points.length === solutions.length, "every point needs a schedule.");
  points.forEach(({ period, capacities }, i) => {
    verifySchedule(narrowed(top.net.model, capacities), top.net.repetitions, solutions[i].schedule(), period);
    const beaten = points.some((other, j) =>
      j !== i && other.period.le(period) && model.pools.every(({ name }) => other.capacities[name] <= capacities[name])
    );
    confirm(!beaten && period.ge(lowerBound), `point ${i} is dominated, or faster than the lower bound.`);
  });
  verifyLowerBound(top.net, top.relaxation, lowerBound);
}

/** Throws unless the firings fit their usage, and the iterations behind the bound can repeat at its period. */
export function verifyReplay({ model, repetitions, firings: size }: Net, { firings, usage, bound }: ReplayData): void {
  verifyFirings(narrowed(model, usage), firings);
  if (!bound) return;
  const { period, after, iterations } = bound;
  const [prefix, cycle] = [firings.slice(0, after * size), firings.slice(after * size, (after + iterations) * size)];
  verifySchedule(
    narrowed(model, usage),
    repetitions,
    { prefix, cycle, iterations, duration: period.mul(iterations) },
    period,
  );
}
