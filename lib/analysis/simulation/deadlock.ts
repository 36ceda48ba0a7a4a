/** Tells a simulation that is stuck from one that has only reached its targets. */
import type { Simulator } from "./simulator.ts";

/** A firing that waits for one that cannot come. Firings count from 0. */
export interface Wait {
  readonly link: number;
  readonly producer: number;
  readonly consumer: number;
}

/** After an advance: a cycle of waits, or a lone one on a switched-off channel, that never ends. */
export function endlessWait(simulator: Simulator): Wait[] | undefined {
  const { fired, program: { source, off, initial } } = simulator;
  const visitedFrom = new Int32Array(fired.length).fill(-1);
  const awaited = (a: number) => source[simulator.linkAt(a)];
  const waitOf = (a: number): Wait => ({ link: simulator.linkAt(a), producer: fired[awaited(a)], consumer: fired[a] });
  for (let root = 0; root < fired.length; root++) {
    let a = root;
    for (; visitedFrom[a] < 0 && simulator.waits(a); a = awaited(a)) {
      visitedFrom[a] = root;
      if (off[simulator.linkAt(a)] === 1 && fired[awaited(a)] >= initial[awaited(a)]) return [waitOf(a)];
    }
    if (visitedFrom[a] !== root) continue;
    const waits = [waitOf(a)];
    for (let b = awaited(a); b !== a; b = awaited(b)) waits.push(waitOf(b));
    return waits.reverse();
  }
}
