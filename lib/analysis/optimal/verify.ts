/** Checks optimal and fastest schedules, and their bounds. A proof by exhaustive search is not replayed. */
import { confirm } from "../../base/errors.ts";
import { Budget } from "../../math/budget.ts";
import { bigSum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { tickScale, toTime } from "../../model/time.ts";
import { requireIteration } from "../consistency/balance.ts";
import { isLive } from "../liveness/liveness.ts";
import { execute, makespan } from "../simulation/trace.ts";
import { throughput } from "../throughput/throughput.ts";
import type { Prices } from "./bounds.ts";
import type { FastestData } from "./fastest.ts";
import type { OptimalData } from "./optimal.ts";
import type { ScheduledFiring } from "./timetable.ts";
import { usableProcessors, verifyCyclic, verifyFirings } from "./verify_schedule.ts";

/** The graph with every phase at its fastest, where an actor that has one processor does not overlap itself. */
function atItsFastest(mapping: MappingModel): GraphModel {
  const [usable, grouped] = [
    usableProcessors(mapping),
    new Set(mapping.together.filter((g) => new Set(g).size > 1).flat()),
  ];
  const actors = mapping.graph.actors.map((actor, a) => {
    const options = usable[a].map(({ type }) => timeOn(actor, type)!);
    const time = actor.time.map((_, n) =>
      toTime(options.map((times) => Rational.from(times[n])).reduce((x, y) => Rational.min(x, y)))
    );
    const concurrency = usable[a].length === 1 || grouped.has(actor.name) ? 1 : actor.concurrency;
    return { name: actor.name, time, ...concurrency !== undefined && { concurrency } };
  });
  return { ...mapping.graph, actors };
}

function boundByPrices(mapping: MappingModel, prices: Prices): Rational {
  const [{ actors }, usable] = [mapping.graph, usableProcessors(mapping)];
  const priceOf = new Map(
    partsOf(mapping.platform, "processor").map((processor, p) => [processor, prices.processors[p]]),
  );
  const all = [...priceOf.values(), ...prices.actors];
  confirm(all.every((price) => price >= 0n), "a price is negative.");
  confirm(
    prices.actors.every((price, a) => price === 0n || actors[a].concurrency === 1),
    "a priced actor may overlap.",
  );
  const { cycles } = requireIteration(mapping.graph, "verify()");
  const costs = actors.flatMap((actor, a) =>
    actor.time.map((_, phase) =>
      usable[a].map((p) => Rational.from(timeOn(actor, p.type)![phase]).mul(priceOf.get(p)! + (prices.actors[a] ?? 0n)))
        .reduce((x, y) => Rational.min(x, y)).mul(cycles[a])
    )
  );
  return Rational.sum(costs).div(bigSum(all) || 1n);
}

/** Throws unless the graph is live exactly if a schedule is claimed. Timeless cycles would slip through a replay. */
function verifyVerdict({ graph }: MappingModel, claimed: boolean): void {
  confirm(isLive(graph, Budget.unlimited()) === claimed, claimed ? "the graph deadlocks." : "the graph is live.");
}

/** Throws unless the schedule runs at its period, and the bound follows from its proof. */
export function verifyOptimal(mapping: MappingModel, data: OptimalData): void {
  const { period, lowerBound, schedule, proof, prices, guarantee } = data;
  verifyVerdict(mapping, schedule !== null);
  if (!schedule) return confirm(period === null, "a deadlocked graph has no period.");
  confirm(period !== null && lowerBound !== null && lowerBound.le(period), "the bound is above the period.");
  confirm(guarantee !== "exact" || lowerBound.eq(period), "an exact period meets its bound.");
  confirm(period.mul(schedule.iterations).eq(schedule.duration), "the schedule has another period.");
  verifyCyclic(mapping, schedule);
  if (proof === "search") return;
  const shown = proof === "load" && prices ? boundByPrices(mapping, prices) : throughput(atItsFastest(mapping)).period;
  confirm(shown?.ge(lowerBound) === true, `the ${proof} bound is ${shown}, and not ${lowerBound}.`);
}

/** When the last firing ends. */
export function lastEnd(firings: readonly ScheduledFiring[]): Rational {
  return firings.reduce((latest, { end }) => Rational.max(latest, end), Rational.ZERO);
}

/** Throws unless the firings are whole iterations that end at the makespan, and a simple bound holds. */
export function verifyFastest(mapping: MappingModel, data: FastestData): void {
  const { iterations, makespan: claimed, lowerBound, firings, guarantee, searched } = data;
  verifyVerdict(mapping, claimed !== null);
  if (!claimed) return;
  const iteration = requireIteration(mapping.graph, "verify()");
  const counts = iteration.firings.map((count) => Number(count) * iterations);
  verifyFirings(mapping, firings, counts);
  confirm(lastEnd(firings).eq(claimed), "the schedule has another makespan.");
  confirm(lowerBound !== null && lowerBound.le(claimed), "the bound is above the makespan.");
  confirm(guarantee !== "exact" || lowerBound.eq(claimed), "an exact makespan meets its bound.");
  const fastest = atItsFastest(mapping);
  if (searched || makespan(execute(fastest, counts).trace).ge(lowerBound)) return;
  const work = Rational.sum(fastest.actors.map(({ time }, a) => Rational.sum(time).mul(iteration.cycles[a])));
  const scale = tickScale(
    mapping.graph.actors.flatMap(({ time, times = [] }) => [time, ...times.map((t) => t.time)].flat()),
  );
  const share = work.mul(iterations).div(new Set(usableProcessors(mapping).flat()).size);
  confirm(lowerBound.le(Rational.of(share.mul(scale).ceil(), scale)), "neither a path nor the work gives the bound.");
}
