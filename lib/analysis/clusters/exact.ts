/** The integer program for the fewest clusters (Lesparre 2017, section 6.5). */
import type { Budget } from "../../math/budget.ts";
import { LinearProgram, type Term } from "../../math/linear_program.ts";
import { heaviestFirst, type Problem } from "./problem.ts";
import { isPlaced, settle, type Solution } from "./solution.ts";

/** Programs with more variables take more memory than they could repay. */
const MOST_VARIABLES = 200_000;

/** What the solver found among the packings into a given number of clusters. */
export interface ExactAnswer {
  readonly solution?: Solution;
  /** No packing has fewer clusters. One more than were allowed if there is none. */
  readonly bound: number;
  readonly complete: boolean;
}

/** `holds[slot][item]` is the variable for that placement, where the placement is possible. */
function formulate(problem: Problem, count: number): { program: LinearProgram; holds: Map<number, number>[] } {
  const { slots, pinned, alone, least, start, neighbour, saving } = problem;
  const program = new LinearProgram();
  const order = heaviestFirst(problem);
  const used = slots.slice(0, count).map((_, slot) =>
    program.variable({ lower: Number(slot < pinned), upper: 1, cost: 1, integer: true })
  );
  let twins = 0;
  const holds = used.map((inUse, slot) => {
    const { memory } = slots[slot];
    if (slot > pinned) program.atMost([[inUse, 1], [used[slot - 1], -1]], 0);
    // Equal clusters can be renumbered so that the k-th of them holds none of the k - 1 heaviest items.
    twins = slot > pinned && memory === slots[slot - 1].memory ? twins + 1 : 0;
    const here = new Map(order.slice(twins).filter((i) => least[i] <= memory).map((i) => [i, program.binary()]));
    if (slot < pinned) here.set(slot, inUse);
    const unit = Math.max(1, memory / 1000);
    const load: Term[] = [[inUse, -memory / unit]];
    for (const [item, variable] of here) {
      load.push([variable, alone[item] / unit]);
      if (variable !== inUse) program.atMost([[variable, 1], [inUse, -1]], 0);
      for (let k = start[item]; k < start[item + 1]; k++) {
        const other = here.get(neighbour[k]);
        if (other === undefined || neighbour[k] > item || saving[k] === 0) continue;
        // Sharing a cluster only saves memory, so the thesis's third inequality and integrality are not needed.
        const together = program.variable({ upper: 1 });
        for (const end of [variable, other]) program.atMost([[together, 1], [end, -1]], 0);
        load.push([together, -saving[k] / unit]);
      }
    }
    program.atMost(load, 0);
    return here;
  });
  for (const item of order) {
    program.equal(holds.flatMap((here): Term[] => here.has(item) ? [[here.get(item)!, 1]] : []), 1);
  }
  return { program, holds };
}

/** The best packing into at most `count` clusters. The solver's answer is checked in whole bytes. */
export function solveExactly(problem: Problem, count: number, budget: Budget): ExactAnswer {
  const size = count * (problem.items.length + problem.neighbour.length / 2);
  if (size > MOST_VARIABLES || budget.spent()) return { bound: 0, complete: false };
  const { program, holds } = formulate(problem, count);
  for (;;) {
    const { status, values, bound } = program.minimise(budget);
    if (status === "infeasible") return { bound: count + 1, complete: true };
    const proven = status === "failed" ? 0 : Math.min(count + 1, Math.max(0, Math.ceil(bound - 1e-4)));
    if (!values) return { bound: proven, complete: false };
    const binOf = new Int32Array(problem.items.length);
    holds.forEach((here, slot) => here.forEach((variable, item) => values[variable] > 0.5 && (binOf[item] = slot)));
    const solution = settle(problem, binOf);
    const overflows = solution.loads.some((bytes, bin) => bin < problem.pinned && bytes > problem.slots[bin].memory);
    if (isPlaced(solution) && !overflows) return { solution, bound: proven, complete: status === "optimal" };
    // The solver's tolerance has let a few bytes too many through, so this one assignment is ruled out.
    program.atMost([...binOf].map((slot, item): Term => [holds[slot].get(item)!, 1]), binOf.length - 1);
  }
}
