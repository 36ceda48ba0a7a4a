/** The genetic algorithm of Tang et al. (2017). A chromosome is an assignment, and its fitness is its throughput. */
import { largest, sum } from "../../math/integer.ts";
import type { Random } from "../../math/random.ts";
import type { Assignment, Judge } from "./space.ts";

/** The settings of the genetic methods. */
export interface GeneticOptions {
  /** Chromosomes per generation. Default 20. */
  readonly population?: number;
  /** How many generations to breed. Default 100. */
  readonly generations?: number;
  /** The chance that two parents swap their genes after one point. Default 0.7. */
  readonly crossover?: number;
  /** The chance that a child has one gene changed. Default 0.1. */
  readonly mutation?: number;
}

/** Returns a function that draws a position with a chance in proportion to its fitness. */
function roulette(periods: readonly number[], random: Random): () => number {
  const fitness = periods.map((period) => 1 / Math.max(period, 1e-300));
  const weights = largest(fitness) > 0 ? fitness : fitness.map(() => 1);
  const total = sum(weights);
  return () => {
    let [left, i] = [random.next() * total, 0];
    while (i < weights.length - 1 && (left -= weights[i]) >= 0) i++;
    return i;
  };
}

/**
 * Evolves a random population, and has the judge record each generation. `enhance` is applied to every new
 * chromosome. As in the paper no parent survives for being the best, but the judge remembers it.
 */
export function evolve(
  judge: Judge,
  { population = 20, generations = 100, crossover = 0.7, mutation = 0.1 }: GeneticOptions,
  random: Random,
  enhance: (assignment: Assignment) => Assignment,
): void {
  const { units, movable } = judge.space;
  const mutated = (genes: Assignment) => {
    if (movable.length === 0 || random.next() >= mutation) return genes;
    const unit = random.pick(movable);
    return genes.with(unit, random.pick(units[unit].allowed.filter((p) => p !== genes[unit])));
  };
  const drawn = () => units.map(({ allowed, open }) => open ? random.pick(allowed) : allowed[0]);
  let parents = Array.from({ length: population }, () => enhance(drawn()));
  for (let generation = 0;; generation++) {
    const periods = parents.map((genes, i) => judge.done && generation + i > 0 ? Infinity : judge.period(genes));
    judge.record();
    if (generation === generations || judge.done) return;
    const [draw, children] = [roulette(periods, random), [] as Assignment[]];
    while (children.length < population) {
      const [one, other] = [parents[draw()], parents[draw()]];
      const point = random.next() < crossover ? random.int(1, Math.max(1, units.length - 1)) : 0;
      children.push(one.slice(0, point).concat(other.slice(point)), other.slice(0, point).concat(one.slice(point)));
    }
    parents = children.slice(0, population).map((genes) => enhance(mutated(genes)));
  }
}
