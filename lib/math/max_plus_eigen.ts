/** The largest eigenvalue of a max-plus matrix, and an eigenvector for it. */
import { maxCycleRatio, type Wholes } from "./cycle_ratio.ts";
import type { Digraph } from "./digraph.ts";
import { fromStamp, type Matrix, NEVER, shifted, type Stamp } from "./max_plus.ts";
import { longestPaths } from "./max_plus_paths.ts";
import type { Rational } from "./rational.ts";

/** The largest cycle mean, with the positions on a cycle that has it. */
export interface Eigen {
  readonly value: Rational;
  readonly cycle: readonly number[];
}

/** Finite stamps as the cycle-ratio solver takes them. */
export function toWholes(stamps: readonly Stamp[]): Wholes {
  return stamps.every((stamp) => typeof stamp === "number") ? stamps : stamps.map(BigInt);
}

/** An edge from j to i for every finite entry (i, j) of a square matrix. */
export function precedenceGraph({ rows, entries }: Matrix): Digraph & { readonly lengths: readonly Stamp[] } {
  const [from, to, lengths]: [number[], number[], Stamp[]] = [[], [], []];
  entries.forEach((entry, at) => {
    if (entry === NEVER) return;
    from.push(at % rows);
    to.push(Math.floor(at / rows));
    lengths.push(entry);
  });
  return { nodes: rows, from, to, lengths };
}

/** The largest eigenvalue of a square matrix, or `null` if its precedence graph has no cycle. */
export function eigenvalue(matrix: Matrix): Eigen | null {
  const graph = precedenceGraph(matrix);
  const height = new Float64Array(graph.lengths.length).fill(1);
  const found = maxCycleRatio({ ...graph, weight: toWholes(graph.lengths), height });
  if (found.kind !== "ratio") return null;
  return { value: found.ratio.div(matrix.scale), cycle: found.cycle.map((edge) => graph.from[edge]) };
}

/** The longest paths from the critical cycle once the eigenvalue is taken off every edge, with the largest at 0. */
export function eigenvector(matrix: Matrix, { value, cycle }: Eigen): (Rational | null)[] {
  const level = shifted(matrix, value.neg());
  const graph = precedenceGraph(level);
  const { distance } = longestPaths(graph, graph.lengths)([[cycle[0], 0]]);
  const top = fromStamp(distance.reduce((a, b) => a >= b ? a : b), level.scale)!;
  return distance.map((stamp) => fromStamp(stamp, level.scale)?.sub(top) ?? null);
}
