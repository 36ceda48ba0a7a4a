/** From cyclo-static to synchronous dataflow. */
import { sum } from "../math/integer.ts";
import { Rational } from "../math/rational.ts";
import type { Actor, GraphModel } from "../model/graph.ts";
import { requireClass } from "../model/graph_queries.ts";
import { type Time, toTime } from "../model/time.ts";

const total = (times: readonly Time[]): Time[] => [toTime(Rational.sum(times))];

/** Makes each cycle of phases one firing, with the sums of its rates and times. Tokens and capacities stay. */
export function collapsePhases(model: GraphModel, where: string): GraphModel {
  requireClass(model, "csdf", where, "SDF cannot express that, so remove it first.");
  const actors = model.actors.map((actor): Actor => ({
    ...actor,
    time: total(actor.time),
    ...actor.bestTime && { bestTime: total(actor.bestTime) },
    ...actor.times && { times: actor.times.map(({ type, time }) => ({ type, time: total(time) })) },
  }));
  const channels = model.channels.map((channel) => {
    const { from, to, produce, consume, tokens } = channel;
    // Files limit concurrency by a self-loop that each phase takes and returns. Summed, it would block its actor.
    const limits = from === to && tokens > 0 && produce.every((rate, k) => rate === produce[0] && rate === consume[k]);
    return limits
      ? { ...channel, produce: [produce[0]], consume: [consume[0]] }
      : { ...channel, produce: [sum(produce)], consume: [sum(consume)] };
  });
  return { ...model, actors, channels };
}
