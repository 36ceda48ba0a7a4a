/** A homogeneous graph as the input of the cycle-ratio solver. */
import type { RatioGraph, Wholes } from "../../math/cycle_ratio.ts";
import type { GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";

/** The values as doubles, if those hold them exactly. */
export function narrowed(values: readonly bigint[]): Wholes {
  return values.every((value) => value <= Number.MAX_SAFE_INTEGER) ? Float64Array.from(values, Number) : values;
}

/** Each channel weighs the time of its producer, in ticks of `scale`, and is as high as its tokens. */
export function ratioGraph(model: GraphModel, scale: bigint): RatioGraph {
  const ticks = model.actors.map(({ time }) => toTicks(time[0], scale));
  return {
    ...topology(model),
    weight: narrowed(model.channels.map(({ from }) => ticks[from])),
    height: model.channels.map(({ tokens }) => tokens),
  };
}
