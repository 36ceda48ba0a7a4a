/** The load-balancing baseline (Stuijk et al. 2007, as Tang et al. 2017 describe it), for processing load alone. */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Assignment, AssignmentSpace } from "./space.ts";

/** Estimates are rounded to this many parts, and at most this many cycles are looked at. */
const [PARTS, MOST_CYCLES] = [2 ** 16, 200];

/**
 * For each actor, the mean of the slowest cycle found through it: the work of its actors over its iterations of tokens.
 * Trying all cycles takes exponential time, so the slowest is cut at its fullest channel, again and again.
 */
function cycleMeans({ mapping: { graph }, cycles }: AssignmentSpace, budget: Budget): number[] {
  const work = graph.actors.map(({ time }, a) => Number(Rational.sum(time).mul(cycles[a])));
  const [means, step] = [work.slice(), largest(work, 0) / PARTS || 1];
  let edges = makeExplicit(graph).model.channels.filter((c) => c.from !== c.to && !isSwitchedOff(c)).map((c) => {
    const laps = c.tokens / (Number(cycles[c.from]) * sum(c.produce));
    return {
      from: c.from,
      to: c.to,
      weight: Math.round(work[c.from] / step),
      height: Math.ceil(Math.min(laps, PARTS) * PARTS),
    };
  });
  for (let cut = 0; cut < Math.min(MOST_CYCLES, 1e6 / edges.length) && !budget.spent(); cut++) {
    const [from, to, weight, height] = (["from", "to", "weight", "height"] as const).map((key) =>
      edges.map((e) => e[key])
    );
    const slowest = maxCycleRatio({ nodes: work.length, from, to, weight, height });
    if (slowest.kind !== "ratio") break;
    for (const e of slowest.cycle) means[from[e]] = Math.max(means[from[e]], Number(slowest.ratio) * PARTS * step);
    edges = edges.toSpliced(slowest.cycle.reduce((most, e) => height[e] > height[most] ? e : most), 1);
  }
  return means;
}

/** Takes the units by falling cycle mean, each to the processor whose load then is least. */
export function balanceLoad(space: AssignmentSpace, budget: Budget): Assignment {
  const means = cycleMeans(space, budget);
  return space.assignmentOf(space.assigner.byLoad(({ actors }) => largest(actors.map((a) => means[a]))));
}
