/** Finds a processor for every actor, so that the period under list-scheduled static orders is short. */
import type { Outcome } from "../../base/outcome.ts";
import { listOf } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { bigSum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import type { Rational } from "../../math/rational.ts";
import { unusedTiming } from "../../model/applications.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { BufferRule } from "../parallelism/choices.ts";
import { cutOf, MOST_ACTORS, parallelism, type ParallelismData } from "../parallelism/parallelism.ts";
import { PRIORITIES, type Priority } from "../scheduling/choices.ts";
import { MAPPING_METHODS, type MappingMethod } from "./choices.ts";
import { descend } from "./descent.ts";
import { evolve, type GeneticOptions } from "./genetic.ts";
import { balanceLoad } from "./load_balancing.ts";
import { maximumCut } from "./max_cut.ts";
import { CutProblem } from "./partition.ts";
import { type Assignment, AssignmentSpace, Judge } from "./space.ts";

/** The settings that all methods take. */
export interface SearchSettings extends GeneticOptions {
  /** The same seed gives the same mapping, unless a limit ends the search. Default 1. */
  readonly seed?: number;
  /** The list scheduler's rule for the orders. Default `"heft"`; `"auto"` then also tries all others. */
  readonly priority?: Priority;
  /** How the parallelism graph bounds channels that have no capacity. Default `"iterations"`. */
  readonly sizing?: BufferRule;
}

/** What one method found. */
export interface MappingSearchData extends Outcome {
  readonly method: MappingMethod;
  readonly mapping: MappingModel;
  /** `null` on deadlock, and `undefined` if the budget ended before any was known. */
  readonly period: Rational | null | undefined;
  /** No mapping has a shorter period. `null` if the graph itself deadlocks. */
  readonly lowerBound: Rational | null;
  /** The time per iteration for which actors on different processors run side by side; `null` if not computed. */
  readonly cut: Rational | null;
  /** Whether no assignment has a larger cut. */
  readonly largestCut: boolean;
  readonly evaluations: number;
  readonly history: readonly (Rational | null)[];
}

/** What several methods found. */
export interface ComparisonData extends Outcome {
  readonly results: readonly MappingSearchData[];
  readonly lowerBound: Rational | null;
}

const SEMANTICS = "one processor per actor; self-timed under static orders from the list scheduler";

/** `"auto"` evaluates this many assignments at most, and fewer where they would order over this many firings. */
const [MOST_EVALUATIONS, MOST_FIRINGS] = [600, 240_000];

/** A pipelined evaluation costs about as much as this many plain ones. */
const PIPELINED_COST = 5;

/** Runs methods on one mapping. They share its bound and its parallelism graph. */
export class MappingSearch {
  readonly space: AssignmentSpace;
  readonly lowerBound: Rational | null;
  parallelism: ParallelismData | undefined;
  #cuts: CutProblem | undefined;

  constructor(
    readonly mapping: MappingModel,
    readonly settings: SearchSettings,
    readonly where: string,
    budget: Budget,
  ) {
    this.space = new AssignmentSpace(mapping, where);
    this.lowerBound = this.space.lowerBound(budget.part(0.3));
  }

  /** The cut problem, made on first use. */
  cuts(budget: Budget): CutProblem {
    this.parallelism ??= parallelism(
      this.mapping.graph,
      this.settings.sizing ?? "iterations",
      this.where,
      budget.part(0.4),
    );
    return this.#cuts ??= new CutProblem(this.space, this.parallelism);
  }

  get #firings(): number {
    return Number(bigSum(this.mapping.graph.actors.map(({ time }, a) => this.space.cycles[a] * BigInt(time.length))));
  }

  /** Whether the graph is small enough for a parallelism graph. */
  get small(): boolean {
    return this.mapping.graph.actors.length <= MOST_ACTORS;
  }

  /** Runs one method. Throws if no assignment that it tries has routes for all channels. */
  run(method: MappingMethod, budget: Budget): MappingSearchData {
    const judge = new Judge(this.space, this.lowerBound, this.settings.priority ?? "heft", budget);
    budget.status = () =>
      `${judge.tried.size} mappings, period ${Number(judge.best?.period ?? Infinity).toPrecision(6)}`;
    const largestCut = this.#search(method, judge);
    const { best, unbeatable, tried, history } = judge;
    if (!best) throw judge.failure;
    if (history.length === 0 || history.at(-1) !== (best.period ?? null)) judge.record();
    const pg = this.parallelism;
    const places = this.mapping.graph.actors.map(({ name }) => best.mapping.places.get(name));
    const finished = (unbeatable || !budget.reason) && best.period !== undefined;
    return {
      guarantee: unbeatable ? "exact" : "heuristic",
      complete: finished && (method !== "max-cut" || largestCut),
      semantics: SEMANTICS,
      warnings: [...pg?.warnings ?? [], ...unusedTiming(this.mapping)],
      method,
      mapping: best.mapping,
      period: this.lowerBound === null ? null : best.period,
      lowerBound: this.lowerBound,
      cut: pg ? cutOf(pg, places).div(pg.iterations || 1) : null,
      largestCut,
      evaluations: tried.size,
      history,
    };
  }

  /** Tells whether the cut is proven to be the largest. */
  #search(method: MappingMethod, judge: Judge): boolean {
    const [{ budget }, random] = [judge, new Random(this.settings.seed ?? 1)];
    if (method === "max-cut") {
      const { assignment, proven } = maximumCut(this.cuts(budget), this.#quick("greedy", budget), budget.part(0.9));
      judge.period(assignment);
      return proven;
    }
    if (method === "auto") this.#auto(judge, random);
    else if (method === "genetic") evolve(judge, this.settings, random, (genes) => genes);
    else if (method === "hybrid-genetic") {
      evolve(judge, this.settings, random, (genes) => this.cuts(budget).refined(genes, 1));
    } else judge.period(this.#quick(method, budget));
    return false;
  }

  #quick(method: "load-balancing" | "heft" | "greedy", budget: Budget): Assignment {
    const { space } = this;
    if (method === "load-balancing") return balanceLoad(space, budget.part(0.3));
    if (method === "greedy") return this.cuts(budget).refined(this.cuts(budget).greedy());
    return space.assignmentOf(budget.attempt(() => space.assigner.byEarliestFinish()) ?? space.assigner.byLoad());
  }

  #auto(judge: Judge, random: Random): void {
    const { space, settings } = this;
    judge.period(space.assignmentOf(space.assigner.byLoad()));
    for (const method of ["load-balancing", "heft", ...this.small ? ["greedy"] as const : []] as const) {
      if (!judge.done) judge.period(this.#quick(method, judge.budget));
    }
    // Where links are slow or missing, it can be best to use one processor.
    for (const p of new Set(space.kind)) {
      if (!judge.done) {
        judge.period(space.units.map(({ allowed, open }) => open && allowed.includes(p) ? p : allowed[0]));
      }
    }
    judge.record();
    const evaluations = Math.min(MOST_EVALUATIONS, Math.ceil(MOST_FIRINGS / this.#firings));
    const overlapped = settings.priority ? undefined : this.#pipelined(judge, evaluations / PIPELINED_COST, random);
    if (!overlapped?.unbeatable) descend(judge, evaluations, random);
    const leaders = [...judge.tried.values()].sort((x, y) => x.period - y.period).slice(0, 5);
    for (const { assignment } of settings.priority ? [] : leaders) {
      for (const rule of PRIORITIES) if (rule !== judge.priority && !judge.done) judge.attempt(assignment, rule);
    }
    if (overlapped?.best?.period) judge.offer(overlapped.best);
    for (const [key, entry] of overlapped?.tried ?? []) if (!judge.tried.has(key)) judge.tried.set(key, entry);
  }

  /** A search of its own with orders that overlap iterations, under which other assignments are the best. */
  #pipelined(plain: Judge, evaluations: number, random: Random): Judge | undefined {
    if (plain.done || !plain.best) return undefined;
    const judge = new Judge(this.space, this.lowerBound, "pipelined", plain.budget);
    judge.offer(plain.best);
    for (const { assignment } of plain.tried.values()) if (!judge.done) judge.period(assignment);
    descend(judge, evaluations, random);
    return judge;
  }

  /** Runs the methods in turn. Each may use its share of the time that is left, and none starts when it is overdue. */
  compare(methods: readonly MappingMethod[], budget: Budget): ComparisonData {
    if (this.small) this.cuts(budget);
    const slow = (method: MappingMethod) => MAPPING_METHODS.indexOf(method) > MAPPING_METHODS.indexOf("greedy");
    const results: MappingSearchData[] = [];
    for (const [i, method] of methods.entries()) {
      if (!budget.admits(i * this.#firings)) break;
      budget.status = () => method;
      results.push(this.run(method, budget.part(1 / (1 + methods.slice(i + 1).filter(slow).length))));
    }
    const left = methods.slice(results.length);
    return {
      guarantee: "heuristic",
      complete: left.length === 0 && results.every(({ complete }) => complete),
      semantics: SEMANTICS,
      warnings: [
        ...this.parallelism?.warnings ?? [],
        ...unusedTiming(this.mapping),
        ...left.length > 0 ? [`The budget ended before ${listOf(left)} could start. Raise timeLimit.`] : [],
      ],
      results,
      lowerBound: this.lowerBound,
    };
  }
}
