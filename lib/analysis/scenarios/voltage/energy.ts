/** The energy model, and how often each scenario occurs. Energies are doubles; only times are exact. */
import * as check from "../../../base/check.ts";
import { show } from "../../../base/text.ts";
import { bucket, buckets, type Digraph, strongComponents } from "../../../math/digraph.ts";
import { sum } from "../../../math/integer.ts";
import type { Rational } from "../../../math/rational.ts";
import type { Mapped } from "./mapped.ts";

const MOST_WORK = 30_000_000;

/** What one processor does in one execution of a scenario. */
export interface EnergyUse {
  /** The scenario's name. */
  readonly scenario: string;
  /** The processor's name. */
  readonly processor: string;
  /** The factor by which it stretches times. Its relative frequency is the inverse. */
  readonly level: number;
  /** The time of its firings at factor 1. */
  readonly work: number;
}

/** The energy that a use takes, in any unit. */
export type EnergyModel = (use: EnergyUse) => number;

/** The voltage follows the frequency, and a cycle's energy its square. Idling and switching are free. */
export const quadraticEnergy: EnergyModel = ({ work, level }) => work / level ** 2;

/** The energy of `work`, by default all of it, on the processor at `host` at each of its levels. */
export function energiesOf(
  mapped: Mapped,
  model: EnergyModel,
  scenario: string,
  host: number,
  work?: Rational,
): number[] {
  const { name: processor, levels } = mapped.hosts[host];
  const amount = Number(work ?? mapped.scenarios.get(scenario)!.work[host]);
  return levels.map((level) => {
    const energy = model({ scenario, processor, level: Number(level), work: amount });
    if (Number.isFinite(energy) && energy >= 0) return energy;
    const where = `The energy of ${show(processor)} in ${show(scenario)} at level ${level}`;
    return check.reject(energy, where, "a finite number of 0 or more", "Correct the option energy.");
  });
}

/** The edges that an endless walk can take. */
export function endlessEdges({ nodes, from, to }: Digraph): number[] {
  const incoming = buckets(nodes, to);
  const open = new Int32Array(nodes);
  for (let e = 0; e < from.length; e++) open[from[e]]++;
  const dead = [...open.keys()].filter((node) => open[node] === 0);
  for (const node of dead) for (const e of bucket(incoming, node)) if (--open[from[e]] === 0) dead.push(from[e]);
  return Array.from(from, (_, e) => e).filter((e) => open[to[e]] > 0);
}

/** The long-run share of each edge in a walk that takes every endless one from a node with equal chance. */
export function edgeShares(graph: Digraph, initial: readonly number[]): { shares: Float64Array; settled: boolean } {
  const { nodes, from, to } = graph;
  const edges = endlessEdges(graph);
  const degree = new Int32Array(nodes);
  for (const e of edges) degree[from[e]]++;
  // Where all nodes reach each other the start does not matter, and an even one is exact at once on a ring.
  const starts = (strongComponents(graph).count === 1 ? [...degree.keys()] : initial).filter((node) =>
    degree[node] > 0
  );
  let mass = new Float64Array(nodes);
  for (const node of starts) mass[node] = 1 / starts.length;
  let change = Infinity;
  for (let work = 0; change > 1e-14 && work < MOST_WORK; work += 10 + nodes + edges.length) {
    // Half the mass stays, so that a periodic machine settles too.
    const [last, next] = [mass, mass.map((share) => share / 2)];
    for (const e of edges) next[to[e]] += last[from[e]] / 2 / degree[from[e]];
    change = next.reduce((total, share, node) => total + Math.abs(share - last[node]), 0);
    mass = next;
  }
  const shares = new Float64Array(from.length);
  for (const e of edges) shares[e] = mass[from[e]] / degree[from[e]];
  return { shares, settled: change < 1e-9 };
}

/** The share of each scenario among the executions: as `given`, scaled to a sum of 1, or that of a random walk. */
export function scenarioShares({ machine, scenarios }: Mapped, given?: ReadonlyMap<string, number>) {
  const shares = new Map([...scenarios.keys()].map((name) => [name, given?.get(name) ?? 0]));
  const walk = given ? undefined : edgeShares(machine, machine.initial);
  walk?.shares.forEach((share, t) => {
    const { scenario } = machine.states[machine.to[t]];
    shares.set(scenario, shares.get(scenario)! + share);
  });
  const total = sum([...shares.values()]) || 1;
  return { shares: new Map([...shares].map(([name, share]) => [name, share / total])), settled: walk?.settled ?? true };
}
