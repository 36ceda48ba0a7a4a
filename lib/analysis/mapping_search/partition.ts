/** Cuts of the parallelism graph: the greedy partition of Tang et al. (2017), and its refinement by migration. */
import { sum } from "../../math/integer.ts";
import type { ParallelismData } from "../parallelism/parallelism.ts";
import type { Assignment, AssignmentSpace } from "./space.ts";

/** The parallelism graph between units. Replicated actors have no one processor, and so no weight. */
export class CutProblem {
  /** `weights[u][v]`, with 0 on the diagonal. */
  readonly weights: Float64Array[];

  constructor(readonly space: AssignmentSpace, { overlap, executed: { actors } }: ParallelismData) {
    const members = space.units.map((unit, u) => space.isReplicated(u) ? [] : unit.actors);
    this.weights = members.map((own, u) =>
      Float64Array.from(members, (others, v) => {
        let weight = 0;
        if (u !== v) { for (const a of own) for (const b of others) weight += overlap[a * actors.length + b]; }
        return weight;
      })
    );
  }

  /** `shared[u][p]` is the weight between unit u and those on processor p. Units at -1 are not placed yet. */
  #shared(assignment: Assignment): Float64Array[] {
    const shared = this.weights.map(() => new Float64Array(this.space.processors.length));
    assignment.forEach((p, unit) => p >= 0 && this.#add(shared, unit, p, 1));
    return shared;
  }

  #add(shared: Float64Array[], unit: number, processor: number, sign: number): void {
    const weights = this.weights[unit];
    for (let v = 0; v < weights.length; v++) shared[v][processor] += sign * weights[v];
  }

  /**
   * Places the unit and processor that add most to the cut, until all are placed. Ties go to the unit with most weight
   * and the processor with least work, and then to the first. O(units² · processors).
   */
  greedy(): Assignment {
    const { space } = this;
    const open = new Set(space.movable.toSorted((u, v) => sum(this.weights[v]) - sum(this.weights[u])));
    const assignment = space.units.map(({ allowed }, u) => open.has(u) ? -1 : allowed[0]);
    const [shared, loads] = [this.#shared(assignment), space.processors.map(() => 0)];
    assignment.forEach((p, u) => p >= 0 && !space.isReplicated(u) && (loads[p] += Number(space.work(u, p))));
    while (open.size > 0) {
      let [unit, processor, most] = [-1, -1, -1];
      for (const u of open) {
        const total = sum(shared[u]);
        for (const p of space.units[u].allowed) {
          const gain = total - shared[u][p];
          if (gain > most || (gain === most && u === unit && loads[p] < loads[processor])) {
            [unit, processor, most] = [u, p, gain];
          }
        }
      }
      open.delete(unit);
      assignment[unit] = processor;
      loads[processor] += Number(space.work(unit, processor));
      this.#add(shared, unit, processor, 1);
    }
    return assignment;
  }

  /** Makes the migration that adds most to the cut, at most `moves` times, and while one adds anything. */
  refined(start: Assignment, moves = Infinity): Assignment {
    const [assignment, shared] = [start.slice(), this.#shared(start)];
    // Sums beyond 2^53 are rounded, and could let two migrations undo each other for ever.
    for (let move = 0; move < Math.min(moves, 1000 * start.length); move++) {
      let [unit, processor, most] = [-1, -1, 0];
      for (const u of this.space.movable) {
        for (const p of this.space.units[u].allowed) {
          const gain = shared[u][assignment[u]] - shared[u][p];
          if (gain > most) [unit, processor, most] = [u, p, gain];
        }
      }
      if (unit < 0) break;
      this.#add(shared, unit, assignment[unit], -1);
      this.#add(shared, unit, processor, 1);
      assignment[unit] = processor;
    }
    return assignment;
  }

  /** The weight between units on different processors. */
  cut(assignment: Assignment): number {
    let cut = 0;
    this.weights.forEach((weights, u) => {
      for (let v = 0; v < u; v++) if (assignment[u] !== assignment[v]) cut += weights[v];
    });
    return cut;
  }
}
