/** Minimal latency (Ghamarian et al. 2007), for any live graph. */
import type { Budget } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale, keyedByName } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { execute, makespan, type Ticks, type Trace } from "../simulation/trace.ts";
import { advanced, totalOver } from "./counts.ts";
import { CUT_SHORT, type Hold, holdSource, type LatencyOutcome, type Opening } from "./hold.ts";
import type { Ends } from "./latency_graph.ts";

/** The answer to the latency question. */
export interface LatencyData extends LatencyOutcome {
  /** `null` if there is none, and `undefined` if a limit came first. */
  readonly latency: Rational | null | undefined;
  readonly lowerBound: Rational | null;
  /** The total time of the needed firings, which is the minimal latency on one processor. */
  readonly singleProcessor: Rational | null;
  /** The firings before the release; `null` for an actor that does not depend on the source. */
  readonly prologue: Readonly<Record<string, Count | null>> | null;
  /** The firings between the release and the completion. */
  readonly needed: Readonly<Record<string, Count>> | null;
  /** When those run, by actor of the latency graph. */
  readonly trace: Trace | null;
}

const SEMANTICS = "from the release of an iteration of the source, after all that can run without it has run, " +
  "until the destination completes its next iteration, on unlimited processors";

/** The time that the needed firings take together. */
function neededWork({ explicit, held, needed }: Hold): Rational {
  const scale = graphTickScale(explicit);
  const work = explicit.actors.reduce((total, { time, initialTime = [] }, a) => {
    if (needed[a] === held[a]) return total;
    const [cyclic, initial] = [time, initialTime].map((times) => times.map((t) => toTicks(t, scale)));
    return total + totalOver(needed[a]!, cyclic, initial) - totalOver(held[a]!, cyclic, initial);
  }, 0n);
  return Rational.of(work, scale);
}

/** The needed firings, self-timed from the release. `latency` is absent if the budget ends before they do. */
export function respond(hold: Hold, budget: Budget): { trace: Trace; latency?: Rational } {
  const { held, needed, dst } = hold;
  const { model, position } = advanced(hold.explicit, held);
  const allowed = held.flatMap((count, a) => count === undefined ? [] : Number(needed[a]! - count));
  const { starts, ends, scale } = execute(model, allowed, budget).trace;
  const none = new Float64Array(0);
  const spread = (times: readonly Ticks[]) => Array.from(position, (place) => times[place] ?? none);
  const trace = { scale, starts: spread(starts), ends: spread(ends) };
  const completion = trace.ends[dst][Number(needed[dst]! - held[dst]!) - 1];
  return { trace, latency: completion === undefined ? undefined : Rational.of(completion, scale) };
}

/** The minimal latency, in time linear in the firings that it needs. The hold is for `latencyPath`. */
export function minimalLatency(model: GraphModel, ends: Ends, budget: Budget): { data: LatencyData } & Opening {
  const opening = holdSource(model, ends, SEMANTICS, "latency()", budget);
  const { outcome, hold } = opening;
  if (!hold) {
    const latency = outcome.complete ? null : undefined;
    const nothing = { lowerBound: null, singleProcessor: null, prologue: null, needed: null, trace: null };
    return { ...opening, data: { ...outcome, latency, ...nothing } };
  }
  const { held, needed } = hold;
  const { trace, latency } = respond(hold, budget);
  const data = {
    ...outcome,
    ...!latency && CUT_SHORT,
    latency,
    lowerBound: latency ?? makespan({ ...trace, ends: trace.starts }),
    singleProcessor: neededWork(hold),
    prologue: keyedByName(model.actors, (_, a) => held[a] === undefined ? null : toCount(held[a])),
    needed: keyedByName(model.actors, (_, a) => toCount((needed[a] ?? 0n) - (held[a] ?? 0n))),
    trace: latency ? trace : null,
  };
  return { ...opening, data };
}
