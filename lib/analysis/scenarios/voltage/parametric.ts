/** A mapped model whose times scale with a factor per scenario and processor (Damavandpeyma et al. 2013, section II). */
import type { Budget } from "../../../math/budget.ts";
import { Rational } from "../../../math/rational.ts";
import { toTime } from "../../../model/time.ts";
import { type Weighted, type WorstCase, worstCase } from "../automaton.ts";
import { eventsOf, type Step } from "../steps.ts";
import { Timed } from "../timed.ts";
import type { Mapped } from "./mapped.ts";

const MOST_CACHED = 20_000;

/** The position of the level of each parameter, where 0 is the fastest. A parameter is a group on a processor. */
export type Point = readonly number[];

/** The factor by which each processor stretches its times, by scenario and then processor. */
export type LevelTable = Readonly<Record<string, Readonly<Record<string, Rational>>>>;

/** The work of a cycle on one processor in one scenario. */
export interface CycleTerm {
  /** The scenario's name. */
  readonly scenario: string;
  /** The processor's name. */
  readonly processor: string;
  /** The time at factor 1. */
  readonly coefficient: Rational;
}

/** The time of a cycle at any levels. Divided by the reward, it is a lower bound on the period. */
export interface CycleExpression {
  /** Each is multiplied by the factor of its scenario and processor. */
  readonly terms: readonly CycleTerm[];
  /** The switching time. */
  readonly constant: Rational;
  /** The reward of one round. */
  readonly reward: Rational;
}

/** Which scenarios share their levels, and which transitions cost the switching time. */
export interface Grouping {
  readonly groupOf: ReadonlyMap<string, number>;
  readonly groups: number;
  switches(from: string, to: string): boolean;
}

/** A group per cluster, and one for each other scenario. `fixed` puts all in one, which never switches. */
export function groupingOf(mapped: Mapped, clusters: readonly (readonly string[])[] | "fixed" = []): Grouping {
  const names = [...mapped.scenarios.keys()];
  const listed = clusters === "fixed" ? [names] : clusters;
  const groupOf = new Map(listed.flatMap((members, group) => members.map((name) => [name, group])));
  let groups = listed.length;
  for (const name of names) if (!groupOf.has(name)) groupOf.set(name, groups++);
  const always = mapped.switching === "always" && clusters !== "fixed";
  return { groupOf, groups, switches: (from, to) => always || groupOf.get(from) !== groupOf.get(to) };
}

/** Evaluates a live mapped model at points, and keeps the matrices that it has met. */
export class Parametric {
  /** The factors that each parameter can take. */
  readonly levels: readonly (readonly Rational[])[];
  readonly #cache = new Map<string, Step>();

  constructor(readonly mapped: Mapped, readonly grouping: Grouping = groupingOf(mapped)) {
    this.levels = Array.from({ length: grouping.groups }, () => mapped.hosts.map(({ levels }) => levels)).flat();
  }

  /** The parameter of a scenario on the processor at `host`. */
  parameter(scenario: string, host: number): number {
    return this.grouping.groupOf.get(scenario)! * this.mapped.hosts.length + host;
  }

  /** The level of each processor in a scenario. */
  mode(scenario: string, point: Point): number[] {
    return this.mapped.hosts.map((_, p) => point[this.parameter(scenario, p)]);
  }

  /** The point as users read it. */
  table(point: Point): LevelTable {
    const { hosts, scenarios } = this.mapped;
    const row = (mode: readonly number[]) =>
      Object.fromEntries(hosts.map(({ name, levels }, p) => [name, levels[mode[p]]]));
    return Object.fromEntries([...scenarios.keys()].map((name) => [name, row(this.mode(name, point))]));
  }

  /** The matrix of a scenario with each processor at the level of `mode`. Discard it if `budget` has ended. */
  step(name: string, mode: readonly number[], budget?: Budget): Step {
    const key = `${mode} ${name}`;
    if (!this.#cache.has(key)) {
      const { tokens, scenarios } = this.mapped;
      const { unfolding: { before, after }, reward } = scenarios.get(name)!;
      const delays = this.#timed(name, mode).square(eventsOf(tokens, after), eventsOf(tokens, before), budget);
      if (budget?.reason) return { ...delays, reward };
      if (this.#cache.size >= MOST_CACHED) this.#cache.clear();
      this.#cache.set(key, { ...delays, reward });
    }
    return this.#cache.get(key)!;
  }

  /** The machine with its matrices at a point. The paper's reconfiguration scenarios are delays on its transitions. */
  weighted(point: Point, budget?: Budget): Weighted {
    const { machine, scenarios, tokens, hosts } = this.mapped;
    const steps = new Map([...scenarios.keys()].map((name) => [name, this.step(name, this.mode(name, point), budget)]));
    const delays = tokens.map((_, i) => hosts[i - tokens.length + hosts.length]?.switchTime ?? Rational.ZERO);
    const { states, from, to } = machine;
    const applies = (t: number): boolean => this.grouping.switches(states[from[t]].scenario, states[to[t]].scenario);
    return { machine, steps, tokens, handover: { delays, applies } };
  }

  /** The period at a point, with its critical cycle. */
  worst(point: Point): WorstCase {
    return worstCase(this.weighted(point));
  }

  /** Like {@link Parametric.worst}, but `undefined` if the budget ends first. */
  worstWithin(point: Point, budget: Budget): WorstCase | undefined {
    const weighted = this.weighted(point, budget);
    return budget.reason ? undefined : worstCase(weighted, budget);
  }

  /**
   * The critical cycle of a point as a linear expression: the work on the path that wins at that point. Discard it if
   * `budget` has ended.
   */
  expression(point: Point, { cycle }: WorstCase, budget?: Budget): CycleExpression {
    const { scenarios, hosts } = this.mapped;
    const work = new Map([...scenarios.keys()].map((name) => [name, hosts.map(() => Rational.ZERO)]));
    for (const { scenario, from, to } of cycle) {
      const [{ unfolding, host, times }, own] = [scenarios.get(scenario)!, work.get(scenario)!];
      if (budget?.tick(unfolding.actor.length)) break;
      const [[source], [target]] = [eventsOf([from], unfolding.before), eventsOf([to], unfolding.after)];
      for (const event of this.#timed(scenario, this.mode(scenario, point)).path(source, target)) {
        const a = unfolding.actor[event];
        own[host[a]] = own[host[a]].add(times[a][unfolding.phase[event]]);
      }
    }
    const terms = [...work].flatMap(([scenario, own]) =>
      own.map((coefficient, p) => ({ scenario, processor: hosts[p].name, coefficient }))
    );
    return {
      terms: terms.filter(({ coefficient }) => coefficient.gt(0)),
      constant: Rational.sum(cycle.map(({ switching }) => switching)),
      reward: Rational.sum(cycle.map(({ reward }) => reward)),
    };
  }

  #timed(name: string, mode: readonly number[]): Timed {
    const { unfolding, times, host } = this.mapped.scenarios.get(name)!;
    const factors = this.mapped.hosts.map(({ levels }, p) => levels[mode[p]]);
    const stretched = times.map((phases, a) =>
      phases.map((time) => host[a] < 0 ? 0 : toTime(factors[host[a]].mul(time)))
    );
    return new Timed(unfolding, stretched);
  }
}
