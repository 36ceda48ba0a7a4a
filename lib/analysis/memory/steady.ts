/** The periodic part of a graph with initial phases or thresholds, as a cyclo-static graph. */
import { sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { prologue } from "../scheduling/firing_dag.ts";

function rotated<T>(values: readonly T[], firings: number): T[] {
  return values.map((_, phase) => values[(phase + firings) % values.length]);
}

function moved(initial: readonly number[] = [], cyclic: readonly number[], firings: number): number {
  const cycles = Math.floor(firings / cyclic.length);
  return sum(initial) + cycles * sum(cyclic) + sum(cyclic.slice(0, firings % cyclic.length));
}

/**
 * The graph as it stands once every actor has left its initial phases; `undefined` if it deadlocks before. A threshold
 * only makes a firing wait longer, so what is safe without it is safe with it.
 */
export function steadyState(model: GraphModel, where: string): GraphModel | undefined {
  const done = prologue(makeExplicit(model).model, requireIteration(model, where).firings);
  if (!done) return undefined;
  const cyclic = model.actors.map(({ initialTime }, a) => Number(done[a]) - (initialTime?.length ?? 0));
  const actors = model.actors.map(({ initialTime: _, bestTime: _best, times, ...actor }, a) => ({
    ...actor,
    time: rotated(actor.time, cyclic[a]),
    ...times && { times: times.map(({ type, time }) => ({ type, time: rotated(time, cyclic[a]) })) },
  }));
  const channels = model.channels.map((channel) => {
    const { threshold: _, initialThreshold: _initial, initialProduce, initialConsume, ...rest } = channel;
    const { from, to, produce, consume, tokens } = channel;
    return {
      ...rest,
      produce: rotated(produce, cyclic[from]),
      consume: rotated(consume, cyclic[to]),
      tokens: tokens + moved(initialProduce, produce, cyclic[from]) - moved(initialConsume, consume, cyclic[to]),
    };
  });
  return { name: model.name, actors, channels };
}
