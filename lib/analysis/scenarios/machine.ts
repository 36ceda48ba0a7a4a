/** State machines over scenarios: a model's own, and that of an expression. */
import { LimitError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { bucket, buckets, type Digraph } from "../../math/digraph.ts";
import { operandsOf } from "../../model/pattern.ts";
import type { Pattern, ScenarioModel, ScenarioState } from "../../model/scenarios.ts";

const MOST_STATES = 100_000;
const MOST_TRANSITIONS = 1_000_000;

/** The states as nodes, and the transitions as edges. */
export interface Machine extends Digraph {
  readonly states: readonly ScenarioState[];
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** The states that a run may start in. */
  readonly initial: readonly number[];
}

/** All states and transitions of a model without an expression, with the defaults filled in. */
export function declaredMachine(model: ScenarioModel): Machine {
  const states = model.states.length > 0 ? model.states : model.scenarios.map(({ name }) => ({ name, scenario: name }));
  const [index, all] = [indexByName(states), [...states.keys()]];
  const free = model.transitions.length === 0;
  if (free) requireSmall(0, all.length ** 2);
  const pairs = free
    ? all.flatMap((from) => all.map((to) => [from, to]))
    : model.transitions.map((pair) => pair.map((name) => index.get(name)!));
  const initial = model.initial === undefined ? all : [index.get(model.initial)!];
  return { nodes: states.length, states, from: pairs.map(([q]) => q), to: pairs.map(([, q]) => q), initial };
}

/** The machine without the states that `keeps` refuses. */
export function restricted(machine: Machine, keeps: (state: number) => boolean): Machine {
  const kept = [...machine.states.keys()].filter(keeps);
  const position = new Map(kept.map((state, i) => [state, i]));
  const edges = [...machine.from.keys()].filter((e) => keeps(machine.from[e]) && keeps(machine.to[e]));
  return {
    nodes: kept.length,
    states: kept.map((state) => machine.states[state]),
    from: edges.map((e) => position.get(machine.from[e])!),
    to: edges.map((e) => position.get(machine.to[e])!),
    initial: machine.initial.filter(keeps).map((state) => position.get(state)!),
  };
}

/** The states that may follow each one. */
export function successorsOf({ nodes, from, to }: Digraph): number[][] {
  const outgoing = buckets(nodes, from);
  return Array.from({ length: nodes }, (_, state) => Array.from(bucket(outgoing, state), (edge) => to[edge]));
}

/** The part of the machine that a run can reach. */
export function reachable(machine: Machine): Machine {
  const [next, seen] = [successorsOf(machine), new Set(machine.initial)];
  for (const state of seen) for (const successor of next[state]) seen.add(successor);
  return seen.size === machine.nodes ? machine : restricted(machine, (state) => seen.has(state));
}

function requireSmall(states: number, transitions: number): void {
  if (states <= MOST_STATES && transitions <= MOST_TRANSITIONS) return;
  throw new LimitError(
    `The state machine passes the limit of ${MOST_STATES} states or ${MOST_TRANSITIONS} transitions. A power is ` +
      "written out where it cannot be compacted: lower it, or give all sides of its choices one reward.",
  );
}

interface Ends {
  readonly first: readonly number[];
  readonly last: readonly number[];
  readonly nullable: boolean;
}

/**
 * The machine without empty transitions that has a state per occurrence of a scenario (Glushkov 1961). With `folded`
 * it has one per scenario instead, and tells only which scenario may follow which.
 */
export function machineOfPattern(pattern: Pattern, folded = false): Machine {
  const states: ScenarioState[] = [];
  const [from, to]: number[][] = [[], []];
  const [byScenario, linked] = [new Map<string, number>(), new Set<number>()];
  const union = (a: readonly number[], b: readonly number[]): number[] => [...new Set(a.concat(b))];
  const link = (sources: readonly number[], targets: readonly number[]): void => {
    for (const source of sources) {
      for (const target of targets) {
        if (linked.size === linked.add(source * 2 * MOST_STATES + target).size) continue;
        from.push(source);
        requireSmall(0, to.push(target));
      }
    }
  };
  const follow = (a: Ends, b: Ends): Ends => {
    link(a.last, b.first);
    const [first, last] = [a.nullable ? union(a.first, b.first) : a.first, b.nullable ? union(a.last, b.last) : b.last];
    return { first, last, nullable: a.nullable && b.nullable };
  };
  const build = (part: Pattern): Ends => {
    if (part.kind === "scenario") {
      const state = (folded ? byScenario.get(part.name) : undefined) ??
        states.push({ name: `q${states.length + 1}`, scenario: part.name }) - 1;
      byScenario.set(part.name, state);
      requireSmall(states.length, 0);
      return { first: [state], last: [state], nullable: false };
    }
    const operands = operandsOf(part).map(build);
    if (part.kind === "sequence") return operands.reduce(follow, { first: [], last: [], nullable: true });
    if (part.kind === "choice") {
      const all = (end: "first" | "last"): number[] => union(operands.flatMap((side) => side[end]), []);
      return { first: all("first"), last: all("last"), nullable: operands.some((side) => side.nullable) };
    }
    let [ends] = operands;
    if (part.kind === "power" && !folded) {
      for (let i = 1; i < part.count; i++) {
        ends = follow(ends, build(part.body));
      }
    } else link(ends.last, ends.first);
    return part.kind === "star" ? { ...ends, nullable: true } : ends;
  };
  const { first } = build(pattern);
  return { nodes: states.length, states, from, to, initial: first };
}

/** The parts of an expression that repeat for ever, as a choice. What comes before them passes, and sets no period. */
export function endlessPart(pattern: Pattern): Pattern {
  const loops = (part: Pattern): Pattern[] => part.kind === "omega" ? [part] : operandsOf(part).flatMap(loops);
  const parts = loops(pattern);
  return parts.length === 1 ? parts[0] : { kind: "choice", parts };
}
