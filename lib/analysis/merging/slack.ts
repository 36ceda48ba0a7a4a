/** Earliest start, latest finish and slack of every firing of an iteration (Ali et al. 2017). */
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { expandLive, type FiringOutcome, windows } from "./firings.ts";

/** The window in which one firing may run. */
export interface FiringSlack {
  /** Its name in `toHSDF()`; the actor's own, if all actors fire once. */
  readonly name: string;
  /** The actor's name. */
  readonly actor: string;
  /** Its execution time. */
  readonly time: Rational;
  /** When its predecessors in the iteration have ended. */
  readonly earliestStart: Rational;
  /** When it must end for the iteration to meet the latency constraint. */
  readonly latestFinish: Rational;
  /** The length of the window less the execution time. Negative if the constraint cannot be met. */
  readonly slack: Rational;
}

/** The answer to the slack question. */
export interface SlackData extends FiringOutcome {
  readonly latency: Rational | null;
  readonly criticalPath: Rational | null;
  readonly path: readonly string[];
  readonly firings: readonly FiringSlack[];
}

/** How slack and merging understand the latency constraint. */
export const ONE_ITERATION = "one iteration on unlimited processors, in which all initial tokens are there at time 0";

/** The windows under a latency constraint, by default the critical path. Linear in the size of the expansion. */
export function slack(model: GraphModel, constraint: Rational | undefined): SlackData {
  const outcome = { guarantee: "exact", complete: true, semantics: ONE_ITERATION } as const;
  const expanded = expandLive(model, "slack()");
  if ("status" in expanded) {
    return { ...outcome, obstacle: expanded, latency: constraint ?? null, criticalPath: null, path: [], firings: [] };
  }
  const [{ actors }, scale] = [expanded.model, graphTickScale(model)];
  const { time, head, tail, path, length } = windows(expanded.model, scale)!;
  const criticalPath = Rational.of(length, scale);
  const latency = constraint ?? criticalPath;
  const firings = expanded.nodes.map(({ actor }, v): FiringSlack => ({
    name: actors[v].name,
    actor: model.actors[actor].name,
    time: Rational.of(time[v], scale),
    earliestStart: Rational.of(head[v], scale),
    latestFinish: latency.sub(Rational.of(tail[v], scale)),
    slack: latency.sub(Rational.of(head[v] + time[v] + tail[v], scale)),
  }));
  return { ...outcome, obstacle: null, latency, criticalPath, path: path.map((v) => actors[v].name), firings };
}
