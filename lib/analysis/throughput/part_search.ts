/** Settles one strongly connected part, by one method or by both in turn. */
import type { Budget } from "../../math/budget.ts";
import { type Plan, planFor } from "../expansion/expand.ts";
import type { Network, Part } from "../expansion/network.ts";
import { countGroups } from "../simulation/shortcuts.ts";
import type { Findings, PartSchedule } from "./findings.ts";
import { KIter } from "./k_iter.ts";
import { iterationWork, StateSpaceSearch } from "./state_space.ts";

/** The ways to find the period. All are exact. */
export const THROUGHPUT_METHODS = ["auto", "k-iter", "cycle-ratio", "state-space"] as const;

/** A way to find the period. */
export type ThroughputMethod = typeof THROUGHPUT_METHODS[number];

/** An arc of an expansion costs about as much as this many steps of a simulation. */
const ARC_WORK = 40;

/** Smaller expansions are solved before a simulation would have been set up. */
const WORTH_SIMULATING = 5000;

/** Simulation pays where an iteration is so long, in work per channel, that the start is forgotten within a few. */
const LONG = 30, PATIENCE = 4;

const MOST_GROUP_ARCS = 1e6;

/** Where the search of one part ended. */
export interface PartResult {
  /** Whether the state space gave the answer. */
  readonly simulated: boolean;
  /** Otherwise, the best schedule found. */
  readonly schedule?: PartSchedule;
  /** The blocks of the last expansion. */
  readonly k?: readonly number[];
}

/** Solves each group of actors with related repetition counts on its own: a cheap lower bound where the whole is not. */
function offerGroups(
  { network, actors }: Plan,
  part: Part,
  cycles: readonly number[],
  findings: Findings,
  budget: Budget,
): void {
  const { channels } = network.model;
  for (const group of countGroups(cycles)) {
    const members = new Set(Array.from(actors).filter((_, a) => group.includes(cycles[a])));
    const inner = [...part.channels].filter((c) => members.has(channels[c].from) && members.has(channels[c].to));
    const kIter = new KIter(planFor(network, { actors: [...members], channels: inner }), "whole");
    if (kIter.nextSize(budget) <= MOST_GROUP_ARCS && !budget.spent()) kIter.round(findings, budget);
  }
}

/**
 * Raises the lower bound of `findings` to the part's period, starting K-Iter from the blocks `k`.
 *
 * Neither method is always the faster: K-Iter wins where few actors decide, and simulation where the critical cycle
 * winds through a long iteration. So `"auto"` gives the simulation as much work as the expansions are about to have had.
 */
export function searchPart(
  network: Network,
  part: Part,
  { method, k }: { readonly method: ThroughputMethod; readonly k?: readonly number[] },
  findings: Findings,
  budget: Budget,
): PartResult {
  const plan = planFor(network, part);
  const kIter = new KIter(plan, method === "cycle-ratio" ? "whole" : k);
  const work = iterationWork(plan, kIter.whole);
  let search: StateSpaceSearch | undefined;
  const simulate = (allowance: number): boolean => {
    if (!(work < Math.min(allowance, 2 ** 50))) return false;
    const running = search ??= new StateSpaceSearch(plan, part, kIter.whole, budget);
    budget.status = () => `period at least ${findings.lower}, ${running.iterations.toFixed(2)} iterations executed`;
    return running.run(findings, budget, allowance);
  };
  if (method === "state-space") return { simulated: simulate(Infinity) };

  for (let settled = false; !settled;) {
    const size = kIter.nextSize(budget);
    if (size === Infinity) offerGroups(plan, part, kIter.whole, findings, budget);
    if (findings.deadlock) break;
    const allowance = size === Infinity ? Infinity : Math.min(ARC_WORK * (kIter.work + size), PATIENCE * work);
    const promising = size === Infinity || size > WORTH_SIMULATING && work > LONG * part.channels.length;
    if (method === "auto" && promising && simulate(allowance)) return { simulated: true };
    if (size === Infinity || budget.tick(size)) break;
    settled = kIter.round(findings, budget);
  }
  return { simulated: false, schedule: kIter.schedule, k: kIter.solvedBlocks };
}
