/** Homogeneous graphs for the analyses that look at every firing, and as the input of the cycle-ratio solver. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { RatioGraph, Wholes } from "../../math/cycle_ratio.ts";
import { bigSum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { requireIteration } from "../consistency/balance.ts";
import { type Expanded, homogeneous } from "./single_rate.ts";

const MOST_FIRINGS = 500_000;

/** The homogeneous form of a consistent graph, for a call that has no option to raise the limit on its size. */
export function firingGraph(model: GraphModel, where: string): Expanded {
  const firings = bigSum(requireIteration(model, where).firings);
  if (firings <= MOST_FIRINGS) return homogeneous(model, {}, where);
  throw new LimitError(
    `${where} looks at every firing of an iteration, of which ${show(model.name)} has ${firings}; the limit is ` +
      `${MOST_FIRINGS}. Use larger tokens, or ask throughput() and latency(), which need no expansion.`,
  );
}

/** The values as doubles, if those hold them exactly. */
function narrowed(values: readonly bigint[]): Wholes {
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
