/** Longest paths in a homogeneous graph by plain relaxation, for verifiers. */
import { bucket, buckets, topologicalOrder } from "../../math/digraph.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale, topology } from "../../model/graph_queries.ts";

/**
 * The earliest start of each actor from time 0, if all repeat with `period`. Without one, channels with tokens do not
 * count. `null` if the graph deadlocks, or a cycle is too slow for the period.
 */
export function earliestStarts(model: GraphModel, period: Rational | null): Rational[] | null {
  const { actors, channels } = model;
  const order = topologicalOrder(topology({ ...model, channels: channels.filter(({ tokens }) => tokens === 0) }));
  if (!order) return null;
  const scale = graphTickScale(model) * (period?.den ?? 1n);
  const [ticks, lap] = [actors.map(({ time }) => Rational.from(time[0]).mul(scale).num), period?.mul(scale).num];
  const outputs = buckets(actors.length, topology(model).from);
  const [starts, cause] = [actors.map(() => 0n), actors.map(() => -1)];
  for (let changed = true; changed;) {
    changed = false;
    for (const a of order) {
      for (const c of bucket(outputs, a)) {
        const { to, tokens } = channels[c];
        if (tokens > 0 && lap === undefined) continue;
        const start = starts[a] + ticks[a] - BigInt(tokens) * (lap ?? 0n);
        if (start <= starts[to]) continue;
        [starts[to], cause[to]] = [start, a];
        changed ||= tokens > 0;
      }
    }
    // Actors that delay each other in a ring do so for ever.
    const delayed = [...cause.keys()].filter((a) => cause[a] >= 0);
    if (!topologicalOrder({ nodes: actors.length, from: delayed.map((a) => cause[a]), to: delayed })) return null;
  }
  return starts.map((start) => Rational.of(start, scale));
}
