/** Coarser execution times. */
import { Rational } from "../math/rational.ts";
import type { GraphModel } from "../model/graph.ts";
import { type Time, toTime } from "../model/time.ts";

/** The graph with the time of every cyclic phase rounded up to a multiple of `step`, on all types of processor. */
export function quantised(model: GraphModel, step: Rational): GraphModel {
  const rounded = (times: readonly Time[]) =>
    times.map((time) => toTime(step.mul(Rational.from(time).div(step).ceil())));
  const actors = model.actors.map((actor) => ({
    ...actor,
    time: rounded(actor.time),
    ...actor.times && { times: actor.times.map(({ type, time }) => ({ type, time: rounded(time) })) },
  }));
  return { ...model, actors };
}
