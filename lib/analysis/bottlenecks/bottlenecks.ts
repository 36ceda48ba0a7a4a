/** What to change for a shorter period, and what may change without harm. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { throughput, type ThroughputData, type ThroughputStatus } from "../throughput/throughput.ts";
import { capacityLever, type Lever, OutOfBudget, timeLever, withCapacity, withTime } from "./levers.ts";

/** The answer to the question of bottlenecks. */
export interface BottleneckData extends Outcome {
  readonly status: ThroughputStatus;
  readonly period: Rational | null | undefined;
  /** By falling gain, and then by rising room. */
  readonly levers: readonly Lever[];
  /** How many levers the budget left out. */
  readonly pending: number;
}

/** By what factor the quantity may get worse before the period does. */
function room(lever: Lever): number {
  const [high, low] = lever.kind === "time" ? [lever.most ?? Infinity, lever.value] : [lever.value, lever.least];
  return Number(high) === Number(low) ? 1 : Number(high) / Number(low);
}

/** `model` with the lever at its best value. */
export function pulled(model: GraphModel, lever: Lever): GraphModel {
  const named = ({ name }: { name: string }): boolean => name === lever.name;
  return lever.kind === "time"
    ? withTime(model, model.actors.findIndex(named), lever.best)
    : withCapacity(model, model.channels.findIndex(named), lever.best);
}

/** The levers of all actors and bounded channels. Those of the critical cycle, which alone can gain, are done first. */
export function bottlenecks(model: GraphModel, budget: Budget): { data: BottleneckData; base: ThroughputData } {
  const base = throughput(model, {}, budget);
  const { status, period, semantics, criticalCycle } = base;
  const [actors, channels] = [new Set(criticalCycle?.actors), new Set(criticalCycle?.channels)];
  const tasks = period === null ? [] : [
    ...model.channels.flatMap(({ name, capacity }, at) =>
      capacity === undefined ? [] : [{ find: capacityLever, at, critical: channels.has(name) }]
    ),
    ...model.actors.map(({ name }, at) => ({ find: timeLever, at, critical: actors.has(name) })),
  ].sort((a, b) => Number(b.critical) - Number(a.critical));
  const levers: Lever[] = [];
  budget.status = () => `${levers.length} of ${tasks.length} times and capacities`;
  try {
    if (period && base.complete) { for (const { find, at } of tasks) levers.push(find({ model, period, budget }, at)); }
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
  }
  levers.sort((a, b) => b.gain.compare(a.gain) || room(a) - room(b) || 0);
  const pending = tasks.length - levers.length;
  const complete = base.complete && pending === 0;
  const guarantee = complete ? "exact" : "bound";
  return { base, data: { guarantee, complete, semantics, status, period, levers, pending } };
}
