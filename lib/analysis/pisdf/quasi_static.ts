/** Quasi-static schedules: nested loops whose counts are expressions over the parameters (Desnos 2014, section 7.5.2). */
import { LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { evaluateCount } from "../../model/expression_value.ts";
import { type HierarchyModel, pathTo, type Phased } from "../../model/hierarchy.ts";
import { actorsByName } from "../../model/hierarchy_rules.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import type { Level } from "../hierarchy/level.ts";
import { configurationsOf, judge, openParameters } from "./configurations.ts";
import { Monomial } from "./monomial.ts";
import { phaseCount, symbolicCounts } from "./symbolic.ts";

/** One line of a quasi-static schedule, with the lines inside it. */
export type QuasiStaticStep =
  | {
    /** The actor or subgraph that fires once. */
    readonly fire: string;
    /** The parameters that it sets. */
    readonly sets?: readonly string[];
    /** The schedule of the subgraph, over its own parameters. */
    readonly steps?: readonly QuasiStaticStep[];
  }
  | {
    /** How often the steps run, as an expression over the parameters of their graph. */
    readonly repeat: string;
    /** The body of the loop. */
    readonly steps: readonly QuasiStaticStep[];
  };

/** The answer to the quest for a quasi-static schedule. */
export interface QuasiStaticData extends Outcome {
  readonly steps: readonly QuasiStaticStep[] | null;
  readonly reason: string | null;
  /** How many configured graphs the schedule was checked on. */
  readonly configurations: number;
}

/** The steps of one graph, and one of the configurations for which they must hold. */
export interface Claim {
  readonly steps: readonly QuasiStaticStep[];
  readonly level: Level<Instance>;
}

/** Ends the search with the reason why there is no schedule. */
class NoSchedule extends Error {}

const MOST_GRAPHS = 10_000;

/** Actors in an order that follows every channel without initial tokens, each as soon after its producers as it can. */
function firingOrder(model: HierarchyModel, levels: readonly Level<Instance>[], names: readonly string[]): string[] {
  const delayed = new Set(levels.flatMap(({ graph }) => graph.channels.filter((c) => c.tokens > 0).map((c) => c.name)));
  const edges = model.channels.flatMap(({ name, from, to, setter, getter }) => [
    ...delayed.has(name) ? [] : [[from, to]],
    ...setter ? [[setter.actor, to]] : [],
    ...getter ? [[from, getter.actor]] : [],
  ]);
  const waiting = new Map(names.map((name) => [name, 0]));
  const inner = edges.filter(([from, to]) => from !== to && waiting.has(from) && waiting.has(to));
  for (const [, to] of inner) waiting.set(to, waiting.get(to)! + 1);
  const outgoing = Map.groupBy(inner, ([from]) => from);
  const order: string[] = [];
  for (const ready = names.filter((name) => waiting.get(name) === 0).reverse(); ready.length > 0;) {
    order.push(ready.pop()!);
    for (const [, to] of outgoing.get(order.at(-1)!)?.toReversed() ?? []) {
      waiting.set(to, waiting.get(to)! - 1);
      if (waiting.get(to) === 0) ready.push(to);
    }
  }
  return [...new Set([...order, ...names])];
}

interface Looped {
  readonly step: QuasiStaticStep;
  readonly count: Monomial;
}

/** Puts neighbours into one loop for as long as their counts are multiples of the first one's. */
function nested(items: readonly Looped[]): QuasiStaticStep[] {
  const steps: QuasiStaticStep[] = [];
  for (let first = 0, last = 1; first < items.length; first = last++) {
    const { step, count } = items[first];
    if (String(count) === "1") steps.push(step);
    else if (count.coefficient.num !== 0n) {
      while (last < items.length && items[last].count.times(count, -1).isWhole) last++;
      const body = items.slice(first, last).map((item) => ({ step: item.step, count: item.count.times(count, -1) }));
      steps.push({ repeat: String(count), steps: nested(body) });
    }
  }
  return steps;
}

/** A channel that leads back to an earlier actor needs the tokens for one pass of the innermost loop round both. */
function starvedChannel({ steps, level }: Claim): string | undefined {
  const loops = new Map<string, { position: number; around: { step: QuasiStaticStep; count: number }[] }>();
  const visit = (body: readonly QuasiStaticStep[], around: { step: QuasiStaticStep; count: number }[]): void => {
    for (const step of body) {
      if ("fire" in step) loops.set(step.fire, { position: loops.size, around });
      else {visit(step.steps, [...around, {
          step,
          count: evaluateCount(step.repeat, level.instance.lookup, () => "The count"),
        }]);}
    }
  };
  visit(steps, []);
  const { actors, channels } = makeExplicit(level.graph).model;
  return channels.find(({ from, to, consume, tokens }) => {
    const [writer, reader] = [loops.get(actors[from].name), loops.get(actors[to].name)];
    if (!writer || !reader || writer.position <= reader.position) return false;
    const own = reader.around.filter(({ step }, depth) => step !== writer.around[depth]?.step);
    return own.reduce((firings, { count }) => firings * count, 1) / consume.length * sum(consume) > tokens;
  })?.name;
}

function isSequence(value: Phased | undefined): boolean {
  return typeof value === "object" && "each" in value;
}

class Search {
  readonly claims: Claim[] = [];
  readonly assumed = new Set<string>();
  stopped = false;
  readonly #budget: Budget;
  #graphs = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** The steps of the graph at `path`, which hold in all configurations of all its `uses`. */
  schedule(uses: readonly Instance[], path: string): QuasiStaticStep[] {
    if (++this.#graphs > MOST_GRAPHS) {
      throw new LimitError(
        `quasiStaticSchedule(): ${show(path)} is one of over ${MOST_GRAPHS} subgraphs. Ask one of them.`,
      );
    }
    const { definition } = uses[0];
    const place = show(path || definition.name);
    const levels = this.#levels(uses, path, place);
    if (definition.channels.some(({ produce, consume }) => isSequence(produce) || isSequence(consume))) {
      throw new NoSchedule(
        `The number of phases in ${place} depends on parameters, so its counts have no closed form.`,
      );
    }
    const counts = symbolicCounts(levels);
    if (!counts) throw new NoSchedule(`The rates of ${place} do not divide each other, so its counts are no products.`);
    const children = Map.groupBy(
      levels.flatMap(({ graph, nodes }) =>
        nodes.flatMap(({ child }, a) => child ? [{ name: graph.actors[a].name, child }] : [])
      ),
      ({ name }) => name,
    );
    const firing = (fire: string): QuasiStaticStep => {
      const inner = new Map(children.get(fire)?.map(({ child }) => [child.key, child]));
      return inner.size > 0 ? { fire, steps: this.schedule([...inner.values()], pathTo(path, fire)) } : { fire };
    };
    const setters = [...Map.groupBy(definition.parameters, ({ setBy }) => setBy)].flatMap(([name, set]) =>
      name === undefined ? [] : [{ ...firing(name), sets: set.map((parameter) => parameter.name) }]
    );
    const body = firingOrder(definition, levels, [...counts.keys()]).map((name) => {
      const phases = phaseCount(uses[0], actorsByName(definition).get(name)!);
      return { step: firing(name), count: counts.get(name)!.times(new Monomial(Rational.of(phases))) };
    });
    const steps = [...setters, ...nested(body)];
    for (const level of levels) {
      const starved = starvedChannel({ steps, level });
      if (starved) throw new NoSchedule(`In ${place}, ${show(starved)} has too few tokens for a loop per actor.`);
      this.claims.push({ steps, level });
    }
    return steps;
  }

  #levels(uses: readonly Instance[], path: string, place: string): Level<Instance>[] {
    const levels: Level<Instance>[] = [];
    for (const use of uses) {
      for (const { name, domain } of openParameters(use)) {
        if (!domain) this.assumed.add(`${pathTo(path, name)} = ${use.lookup(name)}`);
      }
      for (const instance of configurationsOf(use)) {
        const { status, reason, level } = judge(instance, this.#budget);
        this.stopped = status === "unknown" || this.#budget.spent();
        if (this.stopped) throw new NoSchedule("The search reached its limit. Raise timeLimit.");
        const values = [...instance.supplied].map(([name, value]) => ` ${name} = ${value}`).join(",");
        if (status !== "schedulable") {
          throw new NoSchedule(`${place} is not schedulable${values && ` with${values}`}. ${reason}`);
        }
        levels.push(level!);
      }
    }
    return levels;
  }
}

/** Loops in which each actor appears once, checked on every configuration of the parameters' domains. */
export function quasiStaticSchedule(model: HierarchyModel, budget: Budget): { data: QuasiStaticData; claims: Claim[] } {
  const search = new Search(budget);
  const semantics = "sequential and untimed; each actor appears once";
  try {
    const steps = search.schedule([new Instance(model)], "");
    const warnings = [...search.assumed].map((value) => `Checked only for ${value}. Give that parameter a domain.`);
    const guarantee = warnings.length > 0 ? "heuristic" : "exact";
    const { claims } = search;
    return {
      data: { guarantee, complete: true, semantics, warnings, steps, reason: null, configurations: claims.length },
      claims,
    };
  } catch (error) {
    if (!(error instanceof NoSchedule)) throw error;
    const none = { steps: null, reason: error.message, configurations: 0 };
    return { data: { guarantee: "heuristic", complete: !search.stopped, semantics, ...none }, claims: [] };
  }
}
