/** Which firings start before a given time. */
import type { Budget } from "../../math/budget.ts";
import { buckets, strongComponents } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { endlessWait } from "./deadlock.ts";
import type { Program } from "./program.ts";
import { firingsFor, linkGraph } from "./regime.ts";
import { Simulator } from "./simulator.ts";
import { advanceWithin, traceCapacity } from "./trace.ts";

/** Marks the actors on or after a cycle that takes time. Any other fires without end before some instant. */
export function pacedActors(program: Program): Uint8Array {
  const { firstPhase, initial, ticks, serial, makes, rates, off } = program;
  const graph = linkGraph(program);
  const { count, component } = strongComponents(graph);
  const takesTime = (a: number, counts: (phase: number) => boolean): boolean => {
    for (let phase = initial[a]; firstPhase[a] + phase < firstPhase[a + 1]; phase++) {
      if (ticks[firstPhase[a] + phase] > 0 && counts(phase)) return true;
    }
    return false;
  };
  const paced = new Uint8Array(count);
  serial.forEach((loop, a) => paced[component[a]] |= Number(loop >= 0 && takesTime(a, () => true)));
  for (const link of buckets(count, graph.to.map((a) => component[a])).items) {
    const [from, to] = [component[graph.from[link]], component[graph.to[link]]];
    if (off[link] === 1) continue;
    paced[to] |= from !== to
      ? paced[from]
      : Number(takesTime(graph.from[link], (phase) => rates[makes[link] + phase] > 0));
  }
  return Uint8Array.from(component, (part) => paced[part]);
}

/**
 * How many firings of each actor start before `tick`, within `mostIterations`. Actors that nothing paces get as many
 * iterations as the others need. `complete` is false if the budget or the room for a trace ended first.
 */
export function firingsBefore(
  program: Program,
  perIteration: readonly number[],
  { tick, mostIterations }: { readonly tick: bigint; readonly mostIterations: number },
  budget: Budget,
): { readonly firings: number[]; readonly complete: boolean } {
  const paced = pacedActors(program);
  const simulator = new Simulator(program);
  const { fired } = simulator;
  const room = traceCapacity(budget) / Math.max(1, sum(perIteration));
  simulator.record();
  let complete = false;
  for (let iterations = 0; !complete && iterations < room;) {
    iterations = Math.min(iterations + Math.max(1, iterations >> 3), mostIterations, room);
    const before = fired.slice();
    const targets = firingsFor(program, perIteration, iterations).map(Math.ceil);
    if (!advanceWithin(simulator, targets, budget)) break;
    const stopped = endlessWait(simulator) !== undefined;
    complete = iterations === mostIterations ||
      fired.every((count, a) =>
        simulator.ready(a) >= tick || (stopped && count === before[a]) || (paced[a] === 0 && count > 0)
      );
  }
  const firings = Array.from(fired, (count, a) => {
    // An actor that has not reached the time keeps one more try, which shows whether it is deadlocked.
    if (simulator.ready(a) < tick) return complete && simulator.waits(a) ? count + 1 : count;
    while (count > 0 && simulator.start(a, count - 1) >= tick) count--;
    return count;
  });
  return { firings, complete };
}
