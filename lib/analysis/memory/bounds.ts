/** The least and the most memory that an allocation can need (Desnos et al. 2015, section 4.3). */
import { LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { bigSum, largest, sum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import type { GraphModel } from "../../model/graph.ts";
import { requireIteration } from "../consistency/balance.ts";
import { isLive } from "../liveness/liveness.ts";
import { roundUp } from "./arena.ts";
import type { CliqueMethod } from "./choices.ts";
import type { Stage } from "./choices.ts";
import { type Clique, extended, heaviestClique, peel } from "./clique.ts";
import { classicClique, MOST_CLASSIC } from "./clique_classics.ts";
import { type Interval, lazyUnion } from "./division.ts";
import { Exclusions } from "./exclusion.ts";
import type { ObjectKind } from "./objects.ts";
import { heaviestOfDag, Moments, type Stop } from "./peak.ts";
import { type MemoryProblem, semanticsOf } from "./problem.ts";
import { withLastingHeads } from "./tails.ts";

/** A memory object, by name. */
export interface NamedObject {
  /** Such as `"a_0->b_1"` for the tokens from firing 0 of a to firing 1 of b. */
  readonly name: string;
  /** What it holds. */
  readonly kind: ObjectKind;
  /** In bytes. */
  readonly size: number;
}

/** The answer of `memoryBounds()`. */
export interface BoundsData extends Outcome {
  readonly stage: Stage;
  /** `null` on deadlock, like `upper`. */
  readonly lower: number | null;
  readonly upper: number | null;
  readonly objects: readonly NamedObject[];
  readonly clique: readonly string[];
  /** `null` where there are too many objects to count them. */
  readonly exclusions: number | null;
}

/** Up to this many objects, bounds list the exclusions. */
const MOST_LISTED = 10_000;
const AUTO_WORK = 2e7;

/** The sum of all blocks, each on addresses of its own. */
export function upperBound({ blocks, step }: MemoryProblem): number {
  return sum(blocks.map(({ size }) => roundUp(size, step)));
}

/** The addresses that a clique needs when merged members count once where they overlap. */
function mergedWeight({ blocks }: MemoryProblem, members: readonly number[]): number {
  const chosen = new Set(members);
  return sum(blocks.map((block) => {
    const own = block.members.filter(({ object }) => chosen.has(object));
    return sum(lazyUnion(own.map(({ offset, size }): Interval => [offset, offset + size])).map(([a, b]) => b - a));
  }));
}

/** Each size divided among the members of its block that overlap it and can be alive with it. */
function sharedSizes({ dag, blocks, exclusions }: MemoryProblem): number[] {
  const [weights, graph] = [dag.objects.map(() => 0), exclusions()];
  for (const { members } of blocks) {
    for (const p of members) {
      let covered = p.size;
      for (const q of members) {
        const overlap = Math.min(p.offset + p.size, q.offset + q.size) - Math.max(p.offset, q.offset);
        const [a, b] = [dag.objects[p.object], dag.objects[q.object]];
        const inTurn = a.consumer === b.producer || b.consumer === a.producer;
        if (overlap > 0 && !inTurn && graph.has(p.object, q.object)) covered += overlap;
      }
      weights[p.object] += covered && Math.ceil(p.size * (p.size / covered));
    }
  }
  return weights;
}

/** A clique of any exclusion graph. */
function listedClique(
  method: CliqueMethod,
  graph: Exclusions,
  sizes: readonly number[],
  budget: Budget,
): Clique & { readonly proven: boolean } {
  if (method === "heuristic") return { ...extended(graph, sizes, peel(graph, sizes).members), proven: false };
  if (method === "auto" || method === "exact") return heaviestClique(graph, sizes, budget);
  if (sizes.length <= MOST_CLASSIC) return classicClique(method, graph, sizes, budget);
  throw new LimitError(
    `memoryBounds(): the method ${show(method)} takes up to ${MOST_CLASSIC} objects, and there are ${sizes.length}. ` +
      "Leave method out.",
  );
}

/** A clique with the memory that it needs, or that the largest block needs if that is more. */
export function lowerBound(
  problem: MemoryProblem,
  method: CliqueMethod,
  budget: Budget,
): Clique & { readonly proven: boolean } {
  const { dag: { objects }, folding, discarded } = problem;
  const sizes = objects.map(({ size }) => size);
  const weigh = (members: readonly number[]) =>
    Math.max(mergedWeight(problem, members), largest(problem.blocks.map(({ size }) => size), 0));
  if (method !== "auto" && method !== "exact") {
    const { members, proven } = listedClique(method, problem.exclusions(), sizes, budget);
    return { members, weight: weigh(members), proven: proven && !folding };
  }
  let work = method === "auto" ? AUTO_WORK + 400 * problem.precedences.from.length : Infinity;
  const stop: Stop = (done) => (work -= done) < 0 || budget.tick(done);
  const { tails, precedences } = problem;
  const moments = new Moments(tails ? objects : withLastingHeads(objects, precedences), precedences);
  if (!folding) {
    return heaviestOfDag(moments, sizes, objects.length <= MOST_LISTED ? problem.exclusions() : undefined, stop);
  }
  // Which clique needs most depends on how its members overlap, so several weightings are tried.
  const [unread, merged] = [new Set(discarded), new Set(folding.matches.filter((m) => m.round).map((m) => m.target))];
  const weightings = [sizes, sharedSizes(problem), sizes.map((size, object) => merged.has(object) ? 0 : size)];
  const cliques = weightings.map((weights) => {
    const counted = weights.map((weight, object) => unread.has(object) ? 0 : weight);
    const found = moments.fullest(counted, stop);
    const { members } = extended(problem.exclusions(), sizes, found.members);
    return { members, weight: weigh(members), proven: false };
  });
  return cliques.reduce((best, clique) => clique.weight > best.weight ? clique : best);
}

/** The bounds of a graph or schedule that deadlocks. */
export function noBounds(stage: Stage): BoundsData {
  const nothing = { lower: null, upper: null, objects: [], clique: [], exclusions: null };
  return { guarantee: "exact", complete: true, semantics: semanticsOf(stage), stage, ...nothing };
}

/** Both bounds, with the clique. */
export function memoryBounds(problem: MemoryProblem, method: CliqueMethod, budget: Budget): BoundsData {
  const [{ dag: { objects }, stage, warnings }, clique] = [problem, lowerBound(problem, method, budget)];
  return {
    guarantee: clique.proven ? "exact" : "bound",
    complete: clique.proven || !budget.reason,
    semantics: semanticsOf(stage) + (problem.tails ? "" : "; delays have no tails"),
    warnings,
    stage,
    lower: clique.weight,
    upper: upperBound(problem),
    objects: objects.map(({ name, kind, size }) => ({ name, kind, size })),
    clique: clique.members.toSorted((a, b) => a - b).map((object) => objects[object].name),
    exclusions: objects.length <= MOST_LISTED ? problem.exclusions().edges : null,
  };
}

/**
 * Bounds without an expansion. Below: the delayed tokens, or the ports and working memory of one firing. Above: all
 * tokens of an iteration, the delayed ones and the working memory of every firing.
 */
export function coarseBounds(model: GraphModel, where: string, budget: Budget): BoundsData {
  const [live, { firings, cycles }] = [isLive(model, budget), requireIteration(model, where)];
  if (live === false) return noBounds("pre-scheduling");
  const held = model.actors.map(({ time, memory = 0 }) => time.map(() => memory));
  let [delayed, upper] = [0, sum(model.actors.map(({ memory = 0 }, a) => memory * Number(firings[a])))];
  for (const { from, to, produce, consume, tokens, tokenSize = 1, role, initialProduce = [] } of model.channels) {
    if (role !== undefined) continue;
    produce.forEach((rate, phase) => held[from][phase] += rate * tokenSize);
    consume.forEach((rate, phase) => held[to][phase] += rate * tokenSize);
    delayed += tokens * tokenSize;
    upper += (tokens + sum(initialProduce) + Number(cycles[from]) * sum(produce)) * tokenSize;
  }
  if (upper >= 2 ** 53) {
    throw new LimitError(`${where}: an iteration of ${show(model.name)} moves over 2^53 bytes. Count in larger units.`);
  }
  const warnings = [
    `An iteration of ${bigSum(firings)} firings is too long to expand, so the bounds come from the rates alone.`,
    ...live ? [] : ["The time ran out before the graph was known to be live."],
  ];
  const lower = largest(held.map((phases) => largest(phases)), delayed);
  return { ...noBounds("pre-scheduling"), guarantee: "bound", complete: live === true, warnings, lower, upper };
}

/** The bounds of a random exclusion graph, as in the benchmark of Desnos (2014, table 4.2). */
export function randomBounds(
  count: number,
  density: number,
  [least, most]: readonly number[],
  { seed = 1, method = "exact" }: { readonly seed?: number; readonly method?: CliqueMethod },
  budget: Budget,
): { data: BoundsData; graph: Exclusions } {
  const [random, graph] = [new Random(seed), new Exclusions(count)];
  const sizes = Array.from({ length: count }, () => random.int(least, most));
  let pairs = count * (count - 1) / 2, wanted = Math.round(density * pairs);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) if (random.next() * pairs-- < wanted) graph.set(a, b, true), wanted--;
  }
  const clique = listedClique(method, graph, sizes, budget);
  const data: BoundsData = {
    guarantee: clique.proven ? "exact" : "bound",
    complete: clique.proven || method === "heuristic",
    semantics: "a random exclusion graph",
    stage: "pre-scheduling",
    lower: clique.weight,
    upper: sum(sizes),
    objects: sizes.map((size, i) => ({ name: `m${i}`, kind: "buffer", size })),
    clique: clique.members.toSorted((a, b) => a - b).map((i) => `m${i}`),
    exclusions: graph.edges,
  };
  return { data, graph };
}
