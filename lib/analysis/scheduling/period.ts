/** The throughput of a mapping, and what each kind of contention takes from it. */
import type { Outcome } from "../../base/outcome.ts";
import { type Budget, checkpoint } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import type { Translation } from "../semantics/translation.ts";
import { throughput, type ThroughputData, type ThroughputMethod, unknownThroughput } from "../throughput/throughput.ts";
import { loadsOf, type Wait, waitsAlong } from "./causes.ts";
import type { Priority } from "./choices.ts";
import { designOf } from "./design.ts";
import { type Running, runningOf, unlessOverdue, unprepared } from "./running.ts";
import { encode, orderDesign, type OrderedDesign, type Scheduled } from "./scheduled.ts";
import { withoutBypassed } from "./scheduled_graph.ts";

/** The period per iteration of the application. The critical cycle is that of the scheduled graph. */
export interface MappedThroughputData extends ThroughputData {
  /** The critical or deadlocked cycle in the user's terms. */
  readonly waits: readonly Wait[];
  /** The busy time per iteration of each processor, link and bus in use. */
  readonly loads: Readonly<Record<string, Rational>>;
  /** The orders that were followed. */
  readonly orders: Readonly<Record<string, string>>;
}

/** An answer with what proves it. */
export interface MappedThroughput {
  readonly run: Running;
  readonly data: MappedThroughputData;
  /** The answer for `run.graph` or its translation, per iteration of that graph. */
  readonly proof: ThroughputData;
  /** Present under a blocking buffer semantics. */
  readonly translation?: Translation;
}

/** The orders in force, as text. */
export function orderTexts(scheduled: Scheduled | undefined): Record<string, string> {
  return Object.fromEntries(
    scheduled?.enforced.map(({ resource }) => [resource, formatOrder(scheduled.orders.get(resource)!)]) ?? [],
  );
}

/** The answer for a mapping that was not prepared in time. */
export function unknownMappedThroughput(run: Running, method?: ThroughputMethod): MappedThroughput {
  const [proof, { semantics, warnings }] = [unknownThroughput(method), run];
  return { run, proof, data: { ...proof, semantics, warnings, waits: [], loads: {}, orders: {} } };
}

/** The exact period of a mapping, or bounds on it if the budget ends first. */
export function mappedThroughput(
  run: Running,
  method: ThroughputMethod | undefined,
  budget: Budget,
  translation?: Translation,
): MappedThroughput {
  const { graph, iterations, scheduled, semantics, warnings } = run;
  const proof = throughput(translation?.inner.model ?? graph, { method }, budget);
  const { period, lowerBound, upperBound, criticalCycle } = proof;
  const cycle = criticalCycle && (translation?.cycle(criticalCycle) ?? criticalCycle);
  const data = {
    ...proof,
    semantics: translation ? `static orders; ${translation.labels.semantics}` : semantics,
    warnings: [...warnings, ...proof.warnings ?? []],
    period: period && period.div(iterations),
    lowerBound: lowerBound && lowerBound.div(iterations),
    upperBound: upperBound && upperBound.div(iterations),
    criticalCycle: cycle && { ...cycle, iterations: cycle.iterations.mul(iterations) },
    waits: !cycle ? [] : scheduled ? waitsAlong(scheduled, cycle.steps) : cycle.links,
    loads: Object.fromEntries(scheduled ? loadsOf(scheduled.design) : []),
    orders: orderTexts(scheduled),
  };
  return { run, data, proof, translation };
}

/** One step from an ideal platform to the real one. Each includes those before it. */
export interface ContentionStage {
  /** What it adds: the processors' orders, the time of transfers, the links' orders, or the reuse of addresses. */
  readonly stage: "processors" | "transfers" | "links" | "memory";
  /** `null` on deadlock, and `undefined` if unknown. */
  readonly period: Rational | null | undefined;
  /** The actors of the scheduled graph; `null` if the budget ended before it was built. */
  readonly actors: number | null;
  /** The channels of the scheduled graph, or `null` likewise. */
  readonly channels: number | null;
}

/** The period of one design under more and more contention. */
export interface ContentionData extends Outcome {
  readonly stages: readonly ContentionStage[];
  /** The share of the throughput of the stage "transfers" that is left at the last, taken from 1. */
  readonly loss: Rational | null;
  /** The cycle that sets the last period, or that deadlocks. */
  readonly waits: readonly Wait[];
  /** The bytes that the stored buffers take in each memory. */
  readonly memories: Readonly<Record<string, number>>;
}

/** The share of the throughput that is lost from one period to another. */
export function lossBetween(free: Rational | null | undefined, real: Rational | null | undefined): Rational | null {
  if (!free || real === undefined) return null;
  return real === null ? Rational.ONE : real.num === 0n ? Rational.ZERO : Rational.ONE.sub(free.div(real));
}

/** The same orders on the processors alone, where tokens move in no time. */
function withoutTransfers({ design: { mapping, where }, orders: all }: OrderedDesign): OrderedDesign {
  const parts = mapping.platform.parts.filter(({ kind }) => kind === "processor");
  const orders = new Map(parts.flatMap(({ name }) => all.has(name) ? [[name, all.get(name)!]] : []));
  const platform = { name: mapping.platform.name, parts };
  return orderDesign(designOf({ ...mapping, platform, orders, routes: new Map(), storage: new Map() }, where));
}

const STAGES = ["processors", "transfers", "links", "memory"] as const;

/** Evaluates one set of orders after each pass of Lattuada and Ferrandi (2015). */
export function contention(
  mapping: MappingModel,
  priority: Priority | undefined,
  budget: Budget,
): { data: ContentionData; answers: MappedThroughput[] } {
  const ordered = budget.attempt(() => orderDesign(designOf(mapping, "contention()"), priority));
  // Without addresses, the last two stages are one graph.
  const placed = mapping.storage.values().some(({ address }) => address !== undefined);
  const passes = placed ? [false, false, "links", true] as const : [false, false, true] as const;
  const answers = passes.map((contention, i) => {
    const ask = () => {
      if (!ordered) return unknownMappedThroughput(unprepared(mapping));
      checkpoint(mapping.graph.actors.length);
      const settings = { contention, priority };
      const run = runningOf(encode(i === 0 ? withoutTransfers(ordered) : ordered, settings), settings);
      return mappedThroughput(run, undefined, budget.part(1 / (passes.length - i)));
    };
    return unlessOverdue(mapping, budget, ask, unknownMappedThroughput);
  });
  if (!placed) answers.push(answers[2]);
  const stages = answers.map(({ run: { scheduled }, data: { period } }, i) => {
    const graph = scheduled && withoutBypassed(scheduled);
    return { stage: STAGES[i], period, actors: graph?.actors.length ?? null, channels: graph?.channels.length ?? null };
  });
  const complete = answers.every(({ data }) => data.complete);
  const { run, data: { semantics, warnings, waits } } = answers[answers.length - 1];
  const loss = complete ? lossBetween(stages[1].period, stages[3].period) : null;
  const memories = Object.fromEntries(run.scheduled?.memories ?? []);
  return {
    answers,
    data: { guarantee: complete ? "exact" : "bound", complete, semantics, warnings, stages, loss, waits, memories },
  };
}
