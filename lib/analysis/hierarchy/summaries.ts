/** The exact summaries of a subgraph: as one atomic actor, and as the longest paths between its ports. */
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { type Fraction, Rational } from "../../math/rational.ts";
import { type Edge, END, type Events, measure, type Path, START, type Summary } from "./events.ts";
import { LongestPaths } from "./longest_paths.ts";

/** A longest path through one iteration. */
export function criticalPath(events: Events): Path {
  return new LongestPaths(events).from(START)(END)!;
}

/** Hierarchical execution: a firing waits for all inputs, delivers at its end, and then lets its next one start. */
export function atomicSummary(via: Path): Summary {
  const edges = [{ from: 0, to: 1, ...measure(via), via }, { from: 1, to: 0, weight: 0n, height: 1n }];
  return { nodes: 2, edges, entry: () => 0, exit: () => 1 };
}

/**
 * Relaxed execution: the longest path from each entry to each exit. Without a period this is Deroui's longest-path
 * equivalent graph. With one, it also keeps the paths through later iterations that matter at that period.
 */
export function pathSummary(events: Events, period?: Fraction): Summary {
  const paths = new LongestPaths(events, period);
  const entries = new Map([...events.entries.keys()].map((port, i) => [port, i]));
  const exits = new Map([...events.exits.keys()].map((port, i) => [port, entries.size + i]));
  const edges: Edge[] = [];
  for (const [input, source] of events.entries) {
    const pathTo = paths.from(source);
    for (const [output, target] of events.exits) {
      const via = pathTo(target);
      if (via) edges.push({ from: entries.get(input)!, to: exits.get(output)!, ...measure(via), via });
    }
  }
  return { nodes: entries.size + exits.size, edges, entry: (p) => entries.get(p)!, exit: (p) => exits.get(p)! };
}

/** The cycle with the most ticks per iteration, if that is above `least`. The level must be live. */
export function slowestCycle(events: Events, least = Rational.ZERO): { period: Rational; cycle: Path } | undefined {
  const { level, edges } = events;
  if (edges.every(({ height }) => height === 0n)) return undefined;
  const [weight, height] = [edges.map((edge) => edge.weight), edges.map((edge) => edge.height)];
  const found = maxCycleRatio({ ...events, weight, height }, { atLeast: least });
  if (found.kind !== "ratio" || found.ratio.le(least)) return undefined;
  return { period: found.ratio, cycle: { level, edges: found.cycle.map((e) => edges[e]) } };
}
