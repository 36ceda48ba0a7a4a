/** The largest cut of the parallelism graph, by a 0-1 program. */
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import { LinearProgram, type Term } from "../../math/linear_program.ts";
import type { CutProblem } from "./partition.ts";
import type { Assignment } from "./space.ts";

/** The most redundant constraints of each family, and the most constraints of all that the solver is given. */
const [MOST_EXTRA, MOST_ROWS] = [6000, 300_000];

/** All rising lists of `size` numbers below `count`; none if there are over {@link MOST_EXTRA}. */
function subsets(count: number, size: number): number[][] {
  let lists: number[][] = [[]];
  for (let left = size; left > 0; left--) {
    lists = lists.flatMap((list) => {
      const first = (list.at(-1) ?? -1) + 1;
      return Array.from({ length: Math.max(0, count - left + 1 - first) }, (_, i) => [...list, first + i]);
    });
    if (lists.length > MOST_EXTRA) return [];
  }
  return lists;
}

/** Of equal processors, the n-th unit that may take them is offered only the first n. */
function choicesOf({ space, weights }: CutProblem): number[][] {
  const [choices, offered]: [number[][], Map<number, number>] = [[], new Map()];
  for (const u of [...weights.keys()].sort((x, y) => sum(weights[y]) - sum(weights[x]))) {
    const { allowed, open } = space.units[u];
    choices[u] = !open ? [allowed[0]] : [...Map.groupBy(allowed, (p) => space.kind[p])].flatMap(([kind, equals]) => {
      offered.set(kind, (offered.get(kind) ?? 0) + 1);
      return equals.slice(0, offered.get(kind));
    });
  }
  return choices;
}

/**
 * The assignment with the largest cut, or one no worse than `start` if the budget ends first.
 *
 * The paper marks separated pairs, and ties them to the assignment by big-M constraints. Marking the pairs that share
 * a processor needs none. Two redundant families tighten the relaxation (Chopra and Rao 1993): sharing is transitive,
 * and among one unit more than there are processors, some pair shares.
 */
export function maximumCut(
  problem: CutProblem,
  start: Assignment,
  budget: Budget,
): { assignment: Assignment; proven: boolean } {
  const { weights, space } = problem, count = weights.length;
  const heaviest = largest(weights.map((row) => largest(row)), 0);
  const total = sum(weights.map(sum)) / 2;
  if (space.movable.length === 0 || problem.cut(start) === total) return { assignment: start, proven: true };
  if (count * count * space.processors.length / 2 > MOST_ROWS) return { assignment: start, proven: false };
  const program = new LinearProgram();
  const on = choicesOf(problem).map((own) => new Map(own.map((p) => [p, program.binary()])));
  for (const own of on) program.equal([...own.values()].map((x) => [x, 1]), 1);
  // Whole costs let the solver round its bounds, but it loses precision on very large ones.
  const scale = Math.min(1, 1e9 / heaviest);
  const shares = weights.map((row, u) => Array.from({ length: u }, (_, v) => program.binary(row[v] * scale)));
  const together = (u: number, v: number, sign = 1): Term => [u > v ? shares[u][v] : shares[v][u], sign];
  on.forEach((own, u) => {
    for (let v = 0; v < u; v++) {
      for (const [p, x] of own) if (on[v].has(p)) program.atMost([[x, 1], [on[v].get(p)!, 1], together(u, v, -1)], 1);
    }
  });
  for (const [u, v, w] of subsets(count, 3)) {
    for (const [hub, x, y] of [[u, v, w], [v, u, w], [w, u, v]]) {
      program.atMost([together(hub, x), together(hub, y), together(x, y, -1)], 1);
    }
  }
  for (const clique of subsets(count, space.processors.length + 1)) {
    program.atLeast(clique.flatMap((u, i) => clique.slice(0, i).map((v) => together(u, v))), 1);
  }
  const { status, values } = program.minimise(budget);
  const found = values ? on.map((own) => [...own].find(([, x]) => values[x] === 1)![0]) : start;
  return {
    assignment: problem.cut(found) > problem.cut(start) ? found : start,
    proven: status === "optimal" && scale === 1,
  };
}
