/** Checks a mapping that a search found: its constraints, its period, its bound and its cut. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { actorGroups } from "../../model/mapping_groups.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { partsOf, type Processor } from "../../model/platform.ts";
import { type Time, toTime } from "../../model/time.ts";
import { requireIteration } from "../consistency/balance.ts";
import { usableProcessors } from "../optimal/verify_schedule.ts";
import type { ParallelismData } from "../parallelism/parallelism.ts";
import { scheduled } from "../scheduling/scheduled.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { MappingSearchData } from "./search.ts";

function verifyDecisions(given: MappingModel, found: MappingModel): void {
  const processors = new Map(partsOf(given.platform, "processor").map((processor) => [processor.name, processor]));
  for (const actor of given.graph.actors) {
    if (given.replicas?.has(actor.name)) continue;
    const processor = processors.get(found.places.get(actor.name) ?? "");
    confirm(
      processor !== undefined && !!timeOn(actor, processor.type),
      () => `${show(actor.name)} cannot run where it is.`,
    );
    const pin = given.places.get(actor.name) ?? "";
    confirm(!processors.has(pin) || pin === processor.name, () => `${show(actor.name)} has left its processor.`);
  }
  for (const group of given.together) {
    confirm(new Set(group.map((name) => found.places.get(name))).size === 1, () => `${show(group)} are apart.`);
  }
  for (const [name, order] of given.orders) {
    const kept = found.orders.get(name);
    confirm(!!kept && formatOrder(kept) === formatOrder(order), () => `the order of ${show(name)} has changed.`);
  }
}

function verifyCut(
  { graph, places }: MappingModel,
  { overlap, unit, iterations }: ParallelismData,
  cut: Rational,
): void {
  const place = graph.actors.map(({ name }) => places.get(name));
  let twice = 0n;
  overlap.forEach((weight, i) => {
    const [one, other] = [place[i % place.length], place[Math.floor(i / place.length)]];
    if (one && other && one !== other) twice += BigInt(weight);
  });
  confirm(Rational.of(twice, 2).mul(unit).eq(cut.mul(iterations)), "the mapping has another cut.");
}

/** The period that the cycles and the work force on every mapping that keeps what is `given`. */
function forcedPeriod(given: MappingModel): Rational {
  const { graph, orders, replicas } = given;
  const [usable, { cycles }] = [usableProcessors(given), requireIteration(graph, "verify()")];
  const work = (a: number, times: readonly Time[]) => Rational.sum(times).mul(cycles[a]);
  const least = (values: Rational[]) => values.reduce((x, y) => Rational.min(x, y));
  const [actors, loads, used] = [graph.actors.slice(), new Map<unknown, Rational>(), new Set<Processor>()];
  let total = Rational.ZERO;
  for (const { actors: members, place } of actorGroups(given, "verify()")) {
    const spread = replicas?.has(actors[members[0]].name);
    const own = usable[members[0]].filter(({ name }) => spread || place !== undefined || !orders.has(name));
    const whole = least(own.map(({ type }) => Rational.sum(members.map((a) => work(a, timeOn(actors[a], type)!)))));
    for (const a of members) {
      const time = actors[a].time.map((_, n) =>
        toTime(least(own.map(({ type }) => Rational.from(timeOn(actors[a], type)![n]))))
      );
      actors[a] = { ...actors[a], time, ...!spread && { concurrency: 1 } };
    }
    const holder = own.length === 1 ? own[0] : members;
    if (!spread) loads.set(holder, whole.add(loads.get(holder) ?? 0));
    total = total.add(spread ? work(members[0], actors[members[0]].time) : whole);
    for (const processor of own) used.add(processor);
  }
  const cycle = throughput({ ...graph, actors }).period ?? Rational.ZERO;
  return [total.div(used.size || 1), ...loads.values()].reduce((x, y) => Rational.max(x, y), cycle);
}

/** Throws unless the mapping keeps all that was `given`, and has the stated period, bound and cut. */
export function verifyMappingSearch(given: MappingModel, data: MappingSearchData, parallelism?: ParallelismData): void {
  const { mapping, period, lowerBound, guarantee, cut } = data;
  verifyDecisions(given, mapping);
  if (cut && parallelism) verifyCut(mapping, parallelism, cut);
  if (period === undefined) return;
  const { graph, iterations } = scheduled(mapping, "verify()");
  const replay = throughput(graph);
  verifyThroughput(graph, replay);
  confirm(
    period ? replay.period?.eq(period.mul(iterations)) === true : !replay.period,
    "the mapping has another period.",
  );
  if (!period) return;
  confirm(lowerBound?.le(period) === true, "the bound is above the period.");
  confirm(lowerBound.le(forcedPeriod(given)), "neither a cycle nor the work gives the bound.");
  confirm(guarantee !== "exact" || lowerBound.eq(period), "an exact period meets its bound.");
}
