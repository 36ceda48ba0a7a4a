/** Checks a mapping that a search found: its constraints, its period and its cut. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { partsOf } from "../../model/platform.ts";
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

/** Throws unless the mapping keeps all that was `given`, and has the stated period and cut. */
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
  confirm(guarantee !== "exact" || lowerBound.eq(period), "an exact period meets its bound.");
}
