/** The result of scheduling one iteration firing by firing. */
import type { FiringScheduleData, PlacedFiring } from "../../analysis/virtual_dag/schedule.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";

/** A processor and a start for each firing of one iteration. It draws a Gantt chart. */
export class FiringSchedule extends Result<FiringScheduleData> {
  /** When the last firing ends; `null` on deadlock, or if the time limit left firings unplaced. */
  get makespan(): Rational | null {
    return this.data.makespan;
  }

  /** No schedule is shorter: the larger of the longest path and the work per processor. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** Whether there is no schedule, because the application deadlocks. */
  get deadlock(): boolean {
    return this.data.deadlock;
  }

  /** The names of the processors. */
  get processors(): readonly string[] {
    return this.data.processors;
  }

  /** Where and when each firing runs. `rows()` has them in the order of their starts. */
  get firings(): readonly PlacedFiring[] {
    return this.data.firings;
  }
}
