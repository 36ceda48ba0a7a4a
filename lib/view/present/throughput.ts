/** How a throughput result shows itself. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { CycleLink } from "../../analysis/throughput/critical_cycle.ts";
import type { ThroughputData } from "../../analysis/throughput/throughput.ts";
import { listOf } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatCell } from "../words.ts";

/** A period exactly, and as a decimal too if it is a fraction. */
export function periodText(period: Rational): string {
  return period.den === 1n ? String(period) : `${period} (${formatCell(Number(period))})`;
}

/** Why a graph is inconsistent, as a clause. */
export function conflictText({ channels, gain }: RateConflict): string {
  return `the rates of ${listOf(channels)} multiply to ${gain} instead of 1`;
}

/** The way of a cycle, to follow the words "the cycle". */
export function route({ actors, steps }: { actors: readonly string[]; steps: readonly CycleLink[] }): string {
  if (steps.length > Math.min(8, actors.length)) return `through ${listOf(actors, 6)}`;
  return [...steps.map((step) => step.from), steps[steps.length - 1].to].join(" → ");
}

function linkText({ kind, name }: CycleLink): string {
  return kind === "data"
    ? `tokens on ${name}`
    : kind === "space"
    ? `space on ${name}`
    : `the concurrency limit of ${name}`;
}

function finding(
  name: string,
  { status, period, lowerBound, criticalCycle, conflict, complete }: ThroughputData,
): string {
  if (conflict) return `${name} is inconsistent, so it has no period: ${conflictText(conflict)}.`;
  if (criticalCycle && status === "deadlock") {
    return `${name} deadlocks on the cycle ${route(criticalCycle)}, so its throughput is 0.`;
  }
  if (!period) {
    return `The period of ${name} is unknown: the search reached its limit. It is at least ${lowerBound}, and ` +
      "deadlock is not ruled out.";
  }
  if (!complete) {
    return `The period of ${name} lies between ${periodText(lowerBound!)} and ${periodText(period)}: the search ` +
      "reached its limit.";
  }
  if (period.num === 0n) return `${name} has period 0: no cycle takes time, so its throughput is unbounded.`;
  if (!criticalCycle) return `${name} has period ${periodText(period)}, set by a cycle that is too long to keep.`;
  const { actors } = criticalCycle;
  const cause = actors.length === 1 ? `actor ${actors[0]}` : `the cycle ${route(criticalCycle)}`;
  return `${name} has period ${periodText(period)}, set by ${cause}.`;
}

function notes({ status, period, criticalCycle, complete }: ThroughputData): string[] {
  const lines: string[] = [];
  if (complete && period && period.num > 0n) {
    lines.push(`The throughput is ${Rational.ONE.div(period)} iterations per time unit.`);
  }
  if (criticalCycle) {
    const { links, time, iterations } = criticalCycle;
    const waits = `waits for ${listOf(links.map(linkText), 6)}`;
    const pace = iterations.eq(1)
      ? `takes ${time} per iteration`
      : iterations.num === 1n
      ? `takes ${time}, comes round ${iterations.den === 2n ? "twice" : `${iterations.den} times`} per iteration`
      : `takes ${time}, advances the graph by ${iterations} iterations`;
    lines.push(
      status === "deadlock"
        ? `The cycle ${waits}. liveness() says what would free it.`
        : `The ${complete ? "critical cycle" : "slowest cycle found"} ${pace}, and ${waits}.`,
    );
  }
  if (complete && period?.num === 0n) {
    lines.push("Actors may overlap themselves without limit; withConcurrency(1) forbids that.");
  }
  if (!complete) lines.push("Raise timeLimit or memoryLimit for the exact period.");
  return lines;
}

/** The period, over the graph with its critical cycle. The rows are the links of that cycle. */
export function presentThroughput(model: GraphModel, data: ThroughputData): Presentation {
  const { criticalCycle, conflict, status, complete, period } = data;
  const links = criticalCycle?.links ?? [];
  const critical = complete ? "critical cycle" : "slowest cycle found";
  const named = (kind: CycleLink["kind"]) =>
    new Set(links.filter((link) => link.kind === kind).map((link) => link.name));
  return {
    finding: finding(model.name, data),
    notes: notes(data),
    figure: () => {
      const [tokens, space, limited] = [named("data"), named("space"), named("concurrency")];
      return graphFigure(model, {
        title: `Throughput of ${model.name}`,
        marked: conflict ?? criticalCycle ?? undefined,
        markLabel: conflict ? "conflicting rates" : status === "deadlock" ? "deadlocked cycle" : critical,
        actorNote: ({ name }) => limited.has(name) ? "waits for itself" : undefined,
        channelNote: ({ name }) => !space.has(name) ? undefined : tokens.has(name) ? "tokens and space" : "space",
      });
    },
    rows: () => {
      if (conflict) return conflict.steps.map((step) => ({ ...step }));
      if (links.length === 0) return [{ graph: model.name, status, period: period ?? null }];
      return links.map(({ kind, name, from, to }) => ({ actor: to, waitsFor: from, kind, name }));
    },
  };
}
