/** The makespan of one iteration per number of processors: a subgraph as a moldable task (Deroui 2019, section 6.2.1). */
import { confirm, LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { type ListSchedule, listSchedule, upwardRanks } from "../scheduling/list_scheduler.ts";
import type { Execution } from "./choices.ts";
import { flattenSettled } from "./flatten.ts";
import type { Nest } from "./resolve.ts";
import { settle } from "./settle.ts";

/** One iteration on a number of equal processors. */
export interface SpeedupPoint {
  /** How many processors. */
  readonly processors: number;
  /** The length of the best schedule that was found. */
  readonly makespan: Rational;
  /** No schedule is shorter: the larger of the critical path and the work per processor. */
  readonly lowerBound: Rational;
  /** The time on one processor divided by `makespan`. */
  readonly speedup: Rational;
}

/** The answer to the speed-up question. */
export interface SpeedupData extends Outcome {
  readonly points: readonly SpeedupPoint[];
  readonly maxParallelism: number;
  readonly work: Rational;
  readonly latency: Rational;
}

/** The graph with an actor per firing, and a schedule in ticks for each point. */
export interface SpeedupEvidence {
  readonly graph: GraphModel;
  readonly schedules: readonly Pick<ListSchedule, "processor" | "start">[];
}

/** The most firings that run at once. */
function peakOf({ start, end }: ListSchedule): number {
  const changes = [...start.keys()].filter((node) => end[node] > start[node])
    .flatMap((node) => [[start[node], 1], [end[node], -1]]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let running = 0;
  return largest(changes.map(([, change]) => running += change), 1);
}

/** Every count up to 16, and then about two per doubling. */
function countsUpTo(most: number): number[] {
  const counts: number[] = [];
  for (let count = 1; count < most; count = count < 16 ? count + 1 : count + 2 ** (Math.floor(Math.log2(count)) - 1)) {
    counts.push(count);
  }
  return [...counts, most];
}

/** List schedules of a live level. Firings without time hold no processor, and communication is free. */
export function speedup(
  level: Nest,
  { processors, execution }: { readonly processors?: readonly number[]; readonly execution?: Execution },
  budget: Budget,
): { data: SpeedupData; evidence: SpeedupEvidence } {
  const graph = flattenSettled(settle(level), { execution, perFiring: true });
  const scale = graphTickScale(graph);
  const ticks = graph.actors.map(({ time }) => Number(toTicks(time[0], scale)));
  if (!Number.isSafeInteger(sum(ticks))) {
    throw new LimitError(`speedup(): the times of ${show(graph.name)} add up to over 2^53 ticks. Round them.`);
  }
  const within = graph.channels.filter(({ tokens }) => tokens === 0);
  const dag = { nodes: ticks.length, from: within.map(({ from }) => from), to: within.map(({ to }) => to) };
  const time = (node: number) => ticks[node];
  const problem = { dag, time, priority: upwardRanks(dag, time) };
  const unlimited = listSchedule({ ...problem, processors: 1, fixed: () => [] })!;
  const maxParallelism = peakOf(unlimited);
  const [work, latency] = [Rational.of(sum(ticks), scale), Rational.of(unlimited.makespan, scale)];
  const counts = processors ? [...new Set(processors)].sort((a, b) => a - b) : countsUpTo(maxParallelism);
  const schedules: ListSchedule[] = [];
  for (const count of counts) {
    if (schedules.length > 0 && budget.spent()) break;
    const fixed = (node: number) => ticks[node] === 0 ? [] : undefined;
    const [found, fewer] = [
      listSchedule({ ...problem, processors: Math.min(count, maxParallelism), fixed })!,
      schedules.at(-1),
    ];
    // More processors can lengthen a list schedule (Graham 1969), but they can always be left idle.
    schedules.push(fewer && fewer.makespan < found.makespan ? fewer : found);
  }
  const points = schedules.map(({ makespan }, i): SpeedupPoint => {
    const length = Rational.of(makespan, scale);
    const lowerBound = Rational.max(latency, Rational.of(Math.ceil(sum(ticks) / counts[i]), scale));
    return {
      processors: counts[i],
      makespan: length,
      lowerBound,
      speedup: makespan === 0 ? Rational.ONE : work.div(length),
    };
  });
  const data: SpeedupData = {
    guarantee: points.every(({ makespan, lowerBound }) => makespan.eq(lowerBound)) ? "exact" : "heuristic",
    complete: points.length === counts.length,
    semantics: `one iteration on equal processors with free communication; ${execution ?? "relaxed"} execution`,
    points,
    maxParallelism,
    work,
    latency,
  };
  return { data, evidence: { graph, schedules } };
}

/** Throws unless each schedule keeps every dependency, shares no processor, and is as long as its point says. */
export function verifySpeedup({ points, work }: SpeedupData, { graph, schedules }: SpeedupEvidence): void {
  const scale = graphTickScale(graph);
  const ticks = graph.actors.map(({ time }) => Number(toTicks(time[0], scale)));
  points.forEach(({ processors, makespan, lowerBound, speedup }, i) => {
    const { start, processor } = schedules[i];
    const end = ticks.map((time, node) => start[node] + time);
    const early = graph.channels.find(({ from, to, tokens }) => tokens === 0 && start[to] < end[from]);
    confirm(!early, () => `on ${processors} processors, ${show(early?.name)} is read before it is written.`);
    const free = new Map<number, number>();
    for (const node of [...ticks.keys()].filter((node) => ticks[node] > 0).sort((a, b) => start[a] - start[b])) {
      const fits = processor[node] >= 0 && processor[node] < processors &&
        start[node] >= (free.get(processor[node]) ?? 0);
      confirm(fits, () => `on ${processors} processors, ${show(graph.actors[node].name)} has none to itself.`);
      free.set(processor[node], end[node]);
    }
    confirm(makespan.eq(Rational.of(largest(end, 0), scale)), `the schedule does not take ${makespan}.`);
    confirm(lowerBound.le(makespan) && speedup.mul(makespan).eq(work), "a bound or speed-up contradicts its schedule.");
  });
}
