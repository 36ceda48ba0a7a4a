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

/** Expanding cannot be interrupted, so it starts only if a fast machine would end in time. `bigint` is far slower. */
const ARCS_PER_SECOND = 4e6, HUGE_ARCS_PER_SECOND = 2e5, MOMENT = 0.05;

/** Whether an expansion of `size` fits the memory and the time of the budget. `huge`: its numbers pass 2^53. */
export function affordable(size: number, budget: Budget, huge = false): boolean {
  const inTime = (MOMENT + budget.remaining) * (huge ? HUGE_ARCS_PER_SECOND : ARCS_PER_SECOND);
  return size <= Math.min(MOST_ARCS, budget.bytes / BYTES_PER_ARC, inTime);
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

/** The rounds of K-Iter, one at a time. */
export class KIter {
  /** The blocks of one whole iteration of the part. */
  readonly whole: readonly number[];
  /** The arcs of all rounds so far. */
  work = 0;
  /** The best schedule so far. */
  schedule: PartSchedule | undefined;
  /** The blocks of the last round. */
  solvedBlocks: readonly number[] | undefined;
  readonly #wholeSize: number;
  #k: readonly number[];
  #size = 0;

  /** Starts from the blocks `k`, by default of one cycle each. */
  constructor(readonly plan: Plan, k?: readonly number[] | "whole") {
    this.whole = plan.network.localCycles(plan.actors).map(Number);
    this.#wholeSize = expansionSize(plan, this.whole);
    this.#k = k === "whole" ? this.whole : k ?? this.whole.map(() => 1);
    if (this.#k.every((cycles, i) => cycles === this.whole[i])) this.#k = this.whole;
  }

  /** Chooses the next round's blocks, and returns its number of arcs; `Infinity` if they do not fit the budget. */
  nextSize(budget: Budget): number {
    const huge = this.whole.some((cycles) => cycles > Number.MAX_SAFE_INTEGER);
    this.#size = this.#k === this.whole ? this.#wholeSize : expansionSize(this.plan, this.#k);
    // Once the rounds have cost about what the whole expansion does, that is the cheaper bet.
    if (this.#wholeSize <= SMALL + 2 * (this.work + this.#size) && affordable(this.#wholeSize, budget)) {
      [this.#k, this.#size] = [this.whole, this.#wholeSize];
    }
    return affordable(this.#size, budget, huge && this.work > 0) ? this.#size : Infinity;
  }

  /** Solves the round that {@link KIter.nextSize} chose. True once the part deadlocks or keeps the lower bound. */
  round(findings: Findings, budget: Budget): boolean {
    const expansion = expand(this.plan, this.#k, this.#size);
    const atLeast = findings.lower.mul(Rational.of(this.plan.network.scale, expansion.iterationHeight));
    const solved = maxCycleRatio(expansion, { atLeast, budget });
    if (solved.kind === "unfinished" || solved.kind === "acyclic") return false;
    this.work += this.#size;
    this.solvedBlocks = this.#k;
    if (solved.kind === "ratio") this.schedule = scheduleOf(expansion, solved);
    if (solved.cycle.length === 0) return true;
    const next = [...this.#k];
    if (this.#k !== this.whole && grow(next, expansion, solved.cycle)) {
      this.#k = next;
      return false;
    }
    findings.offer(firingCycle(expansion, solved.cycle));
    return true;
  }
}
