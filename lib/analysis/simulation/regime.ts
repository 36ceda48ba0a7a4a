/** The periodic phase of a self-timed execution of any consistent graph. Its parts may each keep their own pace. */
import type { Budget } from "../../math/budget.ts";
import { strongComponents } from "../../math/digraph.ts";
import { floorDiv, sum } from "../../math/integer.ts";
import { endlessWait } from "./deadlock.ts";
import type { Program } from "./program.ts";
import { RecurrenceWatch, type Snapshot } from "./recurrence.ts";
import { Simulator } from "./simulator.ts";
import { advanceWithin } from "./trace.ts";

/** From firing `from[a]` on, each firing of actor a recurs `iterations` later, after `shifts[a]` ticks. */
export interface Regime {
  readonly iterations: number;
  readonly from: readonly number[];
  readonly shifts: readonly bigint[];
  /** The largest shift. */
  readonly duration: bigint;
  /** The first start from which on every actor that takes time repeats itself. */
  readonly start: bigint;
}

/** Looking at the state after an iteration costs about as much as this many firings. */
const STEP_COST = 40;

/** The links of a program that are not switched off, as a digraph. */
export function linkGraph({ actors, firstLink, source, off }: Program) {
  const to = source.slice();
  for (let a = 0; a < actors.length; a++) {
    for (let link = firstLink[a]; link < firstLink[a + 1]; link++) if (off[link] === 0) to[link] = a;
  }
  return { nodes: actors.length, from: source, to };
}

/** The firings of the initial phases and of `iterations`. */
export function firingsFor({ initial }: Program, perIteration: readonly number[], iterations: number): number[] {
  return perIteration.map((count, a) => initial[a] + iterations * count);
}

/** Whether every firing since `earlier` recurs after its actor's shift. One that leaves no trace in the state may not. */
function startsRecur(simulator: Simulator, earlier: Snapshot, shifts: readonly bigint[]): boolean {
  return shifts.every((shift, a) => {
    const block = (simulator.fired[a] - earlier.fired[a]) / 2;
    for (let n = earlier.fired[a]; n < earlier.fired[a] + block; n++) {
      if (BigInt(simulator.start(a, n + block)) - BigInt(simulator.start(a, n)) !== shift) return false;
    }
    return true;
  });
}

function describe(simulator: Simulator, earlier: Snapshot, iterations: number, shifts: readonly bigint[]): Regime {
  const startOf = (a: number, n: number) => BigInt(simulator.start(a, n));
  const block = shifts.map((_, a) => (simulator.fired[a] - earlier.fired[a]) / 2);
  let transient = -1n;
  const from = shifts.map((shift, a) => {
    const virtual = (n: number) => startOf(a, n + block[a]) - shift;
    let first = earlier.fired[a];
    while (first > simulator.program.initial[a] && startOf(a, first - 1) === virtual(first - 1)) first--;
    // The phase begins after the last firing that does not fit it, and after the last that it would have but lacks.
    for (const last of [first > 0 ? startOf(a, first - 1) : -1n, virtual(first - 1)]) {
      if (shift > 0n && last > transient) transient = last;
    }
    return first;
  });
  const duration = shifts.reduce((most, shift) => shift > most ? shift : most, 0n);
  let start: bigint | undefined;
  shifts.forEach((shift, a) => {
    for (let n = from[a]; shift === duration && shift > 0n && n < from[a] + block[a]; n++) {
      const next = startOf(a, n) + (floorDiv(transient - startOf(a, n), shift) + 1n) * shift;
      if (start === undefined || next < start) start = next;
    }
  });
  return { iterations, from, shifts, duration, start: start ?? 0n };
}

/**
 * Runs iteration by iteration, for at most `mostFirings`, until the regime is proven or the graph deadlocks.
 *
 * Start times are convex in earlier ones. So if the state moves twice by the same shifts, and no actor's shift is less
 * than that of one which it reads from, it moves so for ever.
 */
export function findRegime(
  program: Program,
  perIteration: readonly number[],
  mostFirings: number,
  budget: Budget,
): { readonly regime?: Regime; readonly deadlocked?: boolean; readonly iterations: number } {
  const graph = linkGraph(program);
  const { count, component } = strongComponents(graph);
  const leader = new Int32Array(count);
  component.forEach((part, a) => leader[part] = a);
  const simulator = new Simulator(program);
  const watch = new RecurrenceWatch(simulator, component.map((part) => leader[part]));
  const shiftsSince = ({ ready }: Snapshot) => ready.map((time, a) => BigInt(simulator.ready(a)) - BigInt(time));
  simulator.record();

  let trial: { earlier: Snapshot; iterations: number; shifts: bigint[] } | undefined;
  let step = 1;
  for (const most = mostFirings / (STEP_COST + sum(perIteration)); step <= most; step++) {
    if (!advanceWithin(simulator, firingsFor(program, perIteration, step), budget)) break;
    if (endlessWait(simulator)) return { deadlocked: true, iterations: step };
    if (trial && step === trial.earlier.step + 2 * trial.iterations) {
      const { earlier, iterations, shifts } = trial;
      const again = shiftsSince(earlier).every((shift, a) => shift === 2n * shifts[a]);
      if (again && watch.isBackAt(earlier, step, perIteration) && startsRecur(simulator, earlier, shifts)) {
        return { regime: describe(simulator, earlier, iterations, shifts), iterations: step };
      }
      trial = undefined;
    }
    const earlier = watch.look(step, perIteration);
    if (!earlier || trial) continue;
    const shifts = shiftsSince(earlier);
    const keepsUp = graph.from.every((source, link) => shifts[source] <= shifts[graph.to[link]]);
    if (keepsUp) trial = { earlier, iterations: step - earlier.step, shifts };
  }
  return { iterations: step - 1 };
}
