/**
 * K-Iter (Bodin, Munier-Kordon and Dupont de Dinechin 2016) on one strongly connected part.
 *
 * The best K-periodic schedule bounds the period from above. If the blocks of its critical cycle hold whole iterations
 * of that cycle's actors, the cycle is real and the bound is exact. Otherwise those blocks grow until they do.
 */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio, type OptimalRatio } from "../../math/cycle_ratio.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { BYTES_PER_ARC, expand, type Expansion, expansionSize, type Plan } from "../expansion/expand.ts";
import { actorsOn, firingCycle } from "./firing_cycle.ts";
import type { Findings, PartSchedule } from "./findings.ts";

/** An expansion this small costs less than another round does. */
const SMALL = 200;

/** No expansion gets more arcs than this, whatever the memory limit, since edges are numbered in 32 bits. */
const MOST_ARCS = 5e8;

/** Whether an expansion of `size` fits the memory of the budget. */
export function affordable(size: number, budget: Budget): boolean {
  return size <= Math.min(MOST_ARCS, budget.bytes / BYTES_PER_ARC);
}

/** The schedule that the potentials of a solved expansion describe. */
export function scheduleOf(
  { plan, k, firstNode, firing, iterationHeight }: Expansion,
  solved: OptimalRatio,
): PartSchedule {
  const period = solved.ratio.mul(Rational.of(iterationHeight, plan.network.scale));
  return { actors: plan.actors, k, firstNode, firing, sums: solved.sums, ratio: solved.ratio, period };
}

/** Grows `k` to whole iterations of the cycle's actors. False if the expansion had them, so that the cycle is real. */
function grow(k: number[], expansion: Expansion, cycle: readonly number[]): boolean {
  const { network, actors } = expansion.plan;
  const places = actorsOn(expansion, cycle);
  let grown = false;
  network.localCycles(places.map((place) => actors[place])).forEach((cycles, i) => {
    const place = places[i];
    if (BigInt(expansion.k[place]) % cycles !== 0n) grown = true;
    if (Number.isSafeInteger(k[place])) k[place] = Number(bigLcm(BigInt(k[place]), cycles));
  });
  return grown;
}

/** The blocks of one whole iteration of the part. */
export function wholeIteration({ network, actors }: Plan): number[] {
  return network.localCycles(actors).map(Number);
}

/** Where the search of one part ended. */
export interface PartResult {
  /** Whether the part is known to deadlock, or to keep the lower bound. */
  readonly settled: boolean;
  /** The best schedule found. */
  readonly schedule?: PartSchedule;
  /** The blocks of the last expansion. */
  readonly k: readonly number[];
}

/** Raises the lower bound of `findings` until the part has a schedule with that period, starting from blocks `start`. */
export function kIter(plan: Plan, start: readonly number[], findings: Findings, budget: Budget): PartResult {
  const whole = wholeIteration(plan);
  const wholeSize = expansionSize(plan, whole);
  let [k, work] = [start, 0];
  let schedule: PartSchedule | undefined;
  for (;;) {
    let size = expansionSize(plan, k);
    // Once the rounds have cost about what the whole expansion does, that is the cheaper bet.
    if (wholeSize <= SMALL + 2 * (work + size) && affordable(wholeSize, budget)) [k, size] = [whole, wholeSize];
    if (!affordable(size, budget) || budget.tick(size)) return { settled: false, schedule, k: start };
    work += size;

    const expansion = expand(plan, k, size);
    const atLeast = findings.lower.mul(Rational.of(plan.network.scale, expansion.iterationHeight));
    const solved = maxCycleRatio(expansion, { atLeast, budget });
    if (solved.kind === "unfinished" || solved.kind === "acyclic") return { settled: false, schedule, k };
    if (solved.kind === "ratio") schedule = scheduleOf(expansion, solved);
    const next = [...k];
    if (solved.cycle.length > 0 && !grow(next, expansion, solved.cycle)) {
      findings.offer(firingCycle(expansion, solved.cycle));
    }
    if (findings.deadlock || schedule?.period.le(findings.lower)) return { settled: true, schedule, k };
    k = next;
  }
}
