/** The assignments that a mapping search chooses among, and the period of each. */
import { ModelError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf, type Processor } from "../../model/platform.ts";
import { toTime } from "../../model/time.ts";
import { requireIteration } from "../consistency/balance.ts";
import { Assigner, spreadTransfers, type Unit } from "../scheduling/assign.ts";
import type { Priority } from "../scheduling/choices.ts";
import { designOf } from "../scheduling/design.ts";
import { encode, orderDesign, scheduledPeriod } from "../scheduling/scheduled.ts";
import { throughput } from "../throughput/throughput.ts";

/** The processor of each unit, by position. */
export type Assignment = readonly number[];

/** An assignment with all its orders. */
export interface Candidate {
  readonly assignment: Assignment;
  readonly mapping: MappingModel;
  /** `null` on deadlock, and `undefined` if the budget ended first. */
  readonly period: Rational | null | undefined;
}

/** The units of a mapping: groups of co-located actors, each with the processors that it may take. */
export class AssignmentSpace {
  readonly assigner: Assigner;
  readonly processors: readonly Processor[];
  readonly units: readonly Unit[];
  /** The units that have a choice. */
  readonly movable: readonly number[];
  readonly cycles: readonly bigint[];
  /** Processors have the same number here if no unit can tell them apart. */
  readonly kind: readonly number[];
  readonly #work: Map<string | undefined, Rational>[];

  constructor(readonly mapping: MappingModel, readonly where: string) {
    this.assigner = new Assigner(mapping, where);
    this.processors = partsOf(mapping.platform, "processor");
    this.units = this.assigner.units;
    this.movable = [...this.units.keys()].filter((u) => this.units[u].open && this.units[u].allowed.length > 1);
    this.cycles = requireIteration(mapping.graph, where).cycles;
    this.#work = this.units.map(() => new Map());
    const wired = mapping.platform.parts.some(({ kind }) => kind === "link" || kind === "bus") ||
      mapping.storage.size > 0;
    const taken = new Set(this.units.flatMap(({ open, allowed }) => open ? [] : allowed));
    const keys = this.processors.map(({ type }, p) => wired || taken.has(p) ? p : type);
    this.kind = keys.map((key) => keys.indexOf(key));
  }

  /** Whether a unit is spread over several processors. */
  isReplicated(unit: number): boolean {
    return this.mapping.replicas?.has(this.mapping.graph.actors[this.units[unit].actors[0]].name) ?? false;
  }

  /** The time that a unit takes per iteration on a processor. */
  work(unit: number, processor: number): Rational {
    const [{ type }, known, { actors }] = [this.processors[processor], this.#work[unit], this.mapping.graph];
    if (!known.has(type)) {
      const times = this.units[unit].actors.map((a) => Rational.sum(timeOn(actors[a], type)!).mul(this.cycles[a]));
      known.set(type, Rational.sum(times));
    }
    return known.get(type)!;
  }

  /** The work of each processor, without that of replicated actors. */
  loads(assignment: Assignment): number[] {
    const loads = this.processors.map(() => 0);
    assignment.forEach((p, u) => loads[p] += this.isReplicated(u) ? 0 : Number(this.work(u, p)));
    return loads;
  }

  /** The assignment of a mapping that places all actors. */
  assignmentOf({ places, graph }: MappingModel): Assignment {
    const position = indexByName(this.processors);
    return this.units.map(({ actors, allowed }) =>
      position.get(places.get(graph.actors[actors[0]].name) ?? "") ?? allowed[0]
    );
  }

  /** The same for assignments that differ only by a renaming of equal processors. */
  keyOf(assignment: Assignment): string {
    const renamed = new Map<number, string>();
    return assignment.map((p) => renamed.get(p) ?? renamed.set(p, `${this.kind[p]}.${renamed.size}`).get(p)).join();
  }

  /**
   * Routes and orders an assignment by the list scheduler, unless `budget` is overdue first, and finds its period within
   * `solving`. Throws a `ModelError` if a channel has no route.
   */
  evaluate(assignment: Assignment, priority: Priority, budget: Budget, solving = () => budget): Candidate {
    const placed = this.assigner.assigned((_, u) => assignment[u]);
    const ordered = budget.attempt(() =>
      orderDesign(designOf(spreadTransfers(placed, this.where), this.where), priority)
    );
    if (!ordered) return { assignment, mapping: placed, period: undefined };
    const mapping = { ...ordered.design.mapping, orders: ordered.orders };
    return { assignment, mapping, period: budget.attempt(() => scheduledPeriod(encode(ordered), solving())) };
  }

  /** The bound by a cycle, or by the work of a unit, of a processor or of all. `null` on deadlock. */
  lowerBound(budget: Budget): Rational | null {
    const { graph } = this.mapping;
    const [actors, fixed] = [graph.actors.slice(), this.processors.map(() => Rational.ZERO)];
    let [total, most] = [Rational.ZERO, Rational.ZERO];
    this.units.forEach(({ actors: members, allowed }, u) => {
      const types = [...new Set(allowed.map((p) => this.processors[p].type))];
      for (const a of members) {
        const time = actors[a].time.map((_, n) =>
          types.map((type) => timeOn(actors[a], type)![n]).reduce((x, y) => toTime(Rational.min(x, y)))
        );
        actors[a] = { ...actors[a], time, ...!this.isReplicated(u) && { concurrency: 1 } };
      }
      if (this.isReplicated(u)) {
        total = total.add(Rational.sum(actors[members[0]].time).mul(this.cycles[members[0]]));
        return;
      }
      const least = allowed.map((p) => this.work(u, p)).reduce((x, y) => Rational.min(x, y));
      if (allowed.length === 1) fixed[allowed[0]] = fixed[allowed[0]].add(least);
      [total, most] = [total.add(least), Rational.max(most, least)];
    });
    const cycle = throughput({ ...graph, actors }, {}, budget).lowerBound;
    const share = total.div(new Set(this.units.flatMap(({ allowed }) => allowed)).size || 1);
    return cycle && [most, share, ...fixed].reduce((x, y) => Rational.max(x, y), cycle);
  }
}

const [GRACE_SECONDS, MOMENT] = [5, 0.2];

/** Evaluates assignments, each once, and keeps the best. */
export class Judge {
  best: Candidate | undefined;
  /** The first complaint about an assignment, such as a missing route. */
  failure: ModelError | undefined;
  /** The period of every assignment that was evaluated; `Infinity` if it has none. */
  readonly tried = new Map<string, { readonly assignment: Assignment; readonly period: number }>();
  /** The best period after each step of a search. */
  readonly history: (Rational | null)[] = [];

  constructor(
    readonly space: AssignmentSpace,
    readonly bound: Rational | null,
    readonly priority: Priority,
    readonly budget: Budget,
  ) {}

  /** Whether the best cannot be beaten. */
  get unbeatable(): boolean {
    return this.best !== undefined && (this.bound === null || this.best.period?.le(this.bound) === true);
  }

  /** Whether there is no point in going on, or no time. */
  get done(): boolean {
    return this.unbeatable || this.budget.spent();
  }

  /** Ends a step of a search. */
  record(): void {
    this.history.push(this.best?.period ?? null);
  }

  /** The period of an assignment as a double. */
  period(assignment: Assignment): number {
    const key = this.space.keyOf(assignment);
    if (!this.tried.has(key)) this.tried.set(key, { assignment, period: this.attempt(assignment, this.priority) });
    return this.tried.get(key)!.period;
  }

  /** A mapping without its period is no answer, so the first may overrun its share, until the whole search is overdue. */
  #grace(): Budget {
    const { remaining, untilOverdue, bytes } = this.budget;
    if (this.best || remaining > GRACE_SECONDS) return this.budget;
    return new Budget("", {
      timeLimit: Math.min(GRACE_SECONDS, Math.max(MOMENT, untilOverdue)),
      memoryLimit: bytes / 1e6,
    });
  }

  /** Keeps a candidate if it is the first, or faster than the best. */
  offer(candidate: Candidate): void {
    const [{ period }, record] = [candidate, this.best?.period];
    if (!this.best || (period && (!record || period.lt(record)))) this.best = candidate;
  }

  /** Evaluates an assignment under any rule for its orders. */
  attempt(assignment: Assignment, priority: Priority): number {
    try {
      const candidate = this.space.evaluate(assignment, priority, this.budget, () => this.#grace());
      this.offer(candidate);
      return candidate.period ? Number(candidate.period) : Infinity;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.failure ??= error;
      return Infinity;
    }
  }
}
