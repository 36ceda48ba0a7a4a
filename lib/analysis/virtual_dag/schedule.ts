/** A schedule of one iteration, firing by firing, and the checks that every such schedule must pass. */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { hierarchyLiveness } from "../hierarchy/live.ts";
import type { Resolved } from "../hierarchy/resolve.ts";
import { verifyLevelVerdicts } from "../hierarchy/verify_levels.ts";

/** Where and when one firing runs. */
export interface PlacedFiring {
  /** The actor's path with firing numbers from 0, such as `filter[1]/kernel[3]`. A lone firing has no number. */
  readonly firing: string;
  /** The actor's path, such as `filter/kernel`. */
  readonly actor: string;
  /** `null` for a firing that takes no time and needs none. */
  readonly processor: string | null;
  /** When it starts. */
  readonly start: Rational;
  /** When it ends. */
  readonly end: Rational;
}

/** The answer to the question of where and when the firings of one iteration run. */
export interface FiringScheduleData extends Outcome {
  readonly deadlock: boolean;
  readonly makespan: Rational | null;
  readonly lowerBound: Rational | null;
  readonly processors: readonly string[];
  readonly firings: readonly PlacedFiring[];
}

/** The data for a hierarchy that has no schedule. */
export function deadlocked(semantics: string, processors: readonly string[]): FiringScheduleData {
  const none = { makespan: null, lowerBound: null, firings: [] };
  return { guarantee: "exact", complete: true, semantics, deadlock: true, processors, ...none };
}

/** When the last of `firings` ends. */
export function lastEnd(firings: readonly PlacedFiring[]): Rational {
  return firings.reduce((latest, { end }) => Rational.max(latest, end), Rational.ZERO);
}

/** Throws unless the evidence of the liveness analysis shows a deadlock. */
export function verifyDeadlock(resolved: Resolved): void {
  const { data, answers } = hierarchyLiveness(resolved, Budget.unlimited());
  confirm(data.live === false, "the application does not deadlock.");
  verifyLevelVerdicts(resolved, data, answers);
}

/** Throws unless no two firings share a processor, and the makespan, its bound and the guarantee agree with them. */
export function verifyOccupation({ firings, processors, makespan, lowerBound, ...data }: FiringScheduleData): void {
  const free = new Map(processors.map((name) => [name, Rational.ZERO]));
  let latest = Rational.ZERO;
  for (const { firing, processor, start, end } of firings.toSorted((a, b) => a.start.compare(b.start))) {
    confirm(start.ge(0), () => `${show(firing)} starts before time 0.`);
    if (end.gt(latest)) latest = end;
    if (end.eq(start)) continue;
    const since = free.get(processor ?? "");
    confirm(since !== undefined && since.le(start), () => `${show(firing)} has no processor to itself.`);
    free.set(processor!, end);
  }
  if (makespan === null) return confirm(!data.complete, "a complete schedule has no makespan.");
  confirm(makespan.eq(latest), `the schedule takes ${latest}, not ${makespan}.`);
  confirm(lowerBound !== null && lowerBound.le(makespan), "the schedule is shorter than its lower bound.");
  confirm(data.guarantee !== "exact" || lowerBound.eq(makespan), "the schedule is not shown to be the shortest.");
}
