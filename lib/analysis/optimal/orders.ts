/** A cyclic schedule as replicas and static orders. */
import { indexByName } from "../../base/names.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel, StaticOrder } from "../../model/mapping.ts";
import { MappingDraft } from "../../model/mapping_draft.ts";
import { foldNames } from "../../model/order.ts";
import { firingsOf, requireFewFirings } from "./firings.ts";
import { type CyclicSchedule, type ScheduledFiring, unrolled } from "./timetable.ts";

/** The rounds after which every processor is back in its own part. */
function roundsPerLoop({ handover }: CyclicSchedule): number {
  const heirs = new Map(Object.entries(handover));
  let rounds = 1n;
  for (const [first, next] of heirs) {
    let length = 1n;
    for (let heir = next; heir !== first; heir = heirs.get(heir)!) length++;
    rounds = bigLcm(rounds, length);
  }
  return Number(rounds);
}

/** Compares firings by their times, and timeless ones at one instant by what they wait for. */
function runningOrder(graph: GraphModel, where: string): (x: ScheduledFiring, y: ScheduledFiring) => number {
  const [firings, index] = [firingsOf(graph, where), indexByName(graph.actors)];
  const ranks = new Int32Array(firings.nodes);
  topologicalOrder(firings.withinLap())!.forEach((node, rank) => ranks[node] = rank);
  const turnOf = ({ actor, firing }: ScheduledFiring) => {
    const a = index.get(actor)!;
    return firings.lapOf(a, firing) * firings.nodes + ranks[firings.nodeOf(a, firing)];
  };
  return (x, y) => x.start.compare(y.start) || x.end.compare(y.end) || turnOf(x) - turnOf(y);
}

/** The shortest list whose repetition gives the same endless sequence. */
function shortestCycle(names: readonly string[]): readonly string[] {
  const repeatsAfter = (n: number) => names.length % n === 0 && names.every((name, i) => name === names[i % n]);
  return names.slice(0, names.findIndex((_, i) => repeatsAfter(i + 1)) + 1);
}

/** The order that runs the first `length` of `names` once and the rest for ever, with the shortest prefix. */
function orderOf(names: readonly string[], length: number): StaticOrder {
  const span = names.length - length;
  while (length > 0 && names[length - 1] === names[length - 1 + span]) length--;
  return { prefix: foldNames(names.slice(0, length)), loop: foldNames(names.slice(length, length + span)) };
}

/** `mapping` with the processors and the sequences of `schedule` in place of its own. The start times are not kept. */
export function withSchedule(mapping: MappingModel, schedule: CyclicSchedule, where: string): MappingModel {
  const { firings, duration } = schedule;
  const rounds = roundsPerLoop(schedule);
  // Rounds overlap, so the sequences repeat only from the last start of the first round.
  const steady = firings.at(-1)?.start ?? Rational.ZERO;
  const end = steady.add(duration.mul(rounds));
  const needed = duration.eq(0) ? rounds : Number(end.div(duration).ceil());
  requireFewFirings(needed * firings.length, "the schedule, until its orders repeat,", where);
  const all = unrolled(schedule, needed).sort(runningOrder(mapping.graph, where));

  const draft = new MappingDraft({ ...mapping, orders: new Map() });
  for (const [actor, own] of Map.groupBy(all, (firing) => firing.actor)) {
    const turns = own.sort((x, y) => x.firing - y.firing).slice(0, own.length / needed * rounds);
    draft.replicate(actor, shortestCycle(turns.map(({ processor }) => processor)), where);
  }
  const listed = Map.groupBy(duration.eq(0) ? all : all.filter(({ start }) => start.lt(end)), (one) => one.processor);
  for (const { name } of mapping.platform.parts.filter((part) => listed.has(part.name))) {
    const own = listed.get(name)!;
    const once = own.filter(({ start }) => start.lt(steady)).length;
    draft.order(name, orderOf(own.map(({ actor }) => actor), once), where);
  }
  return draft.freeze();
}
