/** How a scenario model, its verdicts and its throughput show themselves. */
import type { CriticalStep, Weighted } from "../../analysis/scenarios/automaton.ts";
import { declaredMachine, type Machine } from "../../analysis/scenarios/machine.ts";
import { describeObstacle, type Fitness, type Prepared } from "../../analysis/scenarios/prepare.ts";
import type { ScenarioThroughputData } from "../../analysis/scenarios/throughput.ts";
import { plural } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { entryOf } from "../../math/max_plus.ts";
import { precedenceGraph } from "../../math/max_plus_eigen.ts";
import { Rational } from "../../math/rational.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { formatPattern } from "../../model/pattern.ts";
import type { ScenarioModel, ScenarioState } from "../../model/scenarios.ts";
import { type Figure, graphFigure, type NetworkEdge, networkFigure } from "../figures.ts";
import { scenarioPalette } from "../palette.ts";
import type { Presentation, Row } from "../presentation.ts";
import { shorten } from "../words.ts";
import { patternFigure } from "./scenarios_expression.ts";

interface Marks {
  readonly label: string;
  state(state: ScenarioState): boolean;
  transition(from: ScenarioState, to: ScenarioState): boolean;
}

function machineFigure(
  model: ScenarioModel,
  title: string,
  { states, from, to, initial }: Machine,
  marks?: Marks,
): Figure {
  const starts = new Set(initial.length < states.length ? initial : []);
  const palette = scenarioPalette(model);
  // Where every transition is there, they would say nothing and hide those that are marked.
  const free = states.length > 3 && from.length === states.length ** 2;
  return networkFigure({
    title,
    ...palette,
    unkeyed: true,
    nodes: states.map((state, q) => ({
      id: state.name,
      label: state.scenario,
      group: Object.hasOwn(palette.colors, state.scenario) ? state.scenario : undefined,
      details: state.name === state.scenario ? [] : [state.name],
      badge: starts.has(q) ? "start" : undefined,
      marked: marks?.state(state),
    })),
    edges: from.map((q, t) => ({
      from: states[q].name,
      to: states[to[t]].name,
      marked: marks?.transition(states[q], states[to[t]]),
    })).filter(({ marked }) => marked || !free),
    note: free ? "Any state may follow any state. Those transitions are left out." : undefined,
    layout: free || from.length > 4 * states.length ? "circle" : undefined,
    markLabel: marks?.label,
    nouns: ["state", "transition"],
  });
}

function pairsOf<T>(cycle: readonly T[]): [T, T][] {
  return cycle.map((step, i) => [step, cycle[(i + 1) % cycle.length]]);
}

/** The state machine with the states and transitions of a critical cycle marked. */
function criticalMachineFigure(model: ScenarioModel, machine: Machine, cycle: readonly CriticalStep[]): Figure {
  const states = new Set(cycle.map(({ state }) => state));
  const taken = new Set(pairsOf(cycle).map(([a, b]) => JSON.stringify([a.state, b.state])));
  return machineFigure(model, `Scenario sequences of ${model.name}`, machine, {
    label: "critical cycle",
    state: (state) => states.has(state.name),
    transition: (from, to) => taken.has(JSON.stringify([from.name, to.name])),
  });
}

/** The state machine or the expression, above a table of the scenarios. */
export function presentScenarios(model: ScenarioModel, warnings: readonly string[]): Presentation {
  const { name, scenarios, expression } = model;
  const machine = expression ? undefined : declaredMachine(model);
  const order = machine
    ? `${plural(machine.nodes, "state")} and ${plural(machine.from.length, "transition")}`
    : `in the order ${shorten(formatPattern(expression!), 200)}`;
  return {
    finding: `${name} has ${plural(scenarios.length, "scenario")}, ${order}.`,
    notes: warnings.map((warning) => `Warning: ${warning}`),
    figure: () =>
      machine
        ? machineFigure(model, `State machine of ${name}`, machine)
        : patternFigure(`Expression of ${name}`, expression!),
    showRows: true,
    rows: () =>
      scenarios.map(({ name, graph, reward, output }) => ({
        scenario: name,
        actors: graph.actors.length,
        channels: graph.channels.length,
        reward: output === undefined ? Rational.from(reward ?? 1) : `firings of ${output}`,
      })),
  };
}

/** Why a model cannot run, drawn where it goes wrong. */
export function presentObstacle({ model, machine, fitness }: Prepared): Presentation {
  const { conflict, mismatches, deadlock } = fitness;
  const finding = `${model.name} ${describeObstacle(fitness)}.`;
  if (conflict || mismatches.length === 0) {
    const { name, graph } = model.scenarios.find(({ name }) => name === (conflict ?? deadlock)?.scenario)!;
    const blocked = deadlock?.blocked ?? [];
    const marked = conflict ?? { actors: blocked.map(({ actor }) => actor), channels: blocked.map((b) => b.channel) };
    const markLabel = conflict ? "conflicting cycle" : "blocked";
    return {
      finding,
      figure: () => graphFigure(graph, { title: `Scenario ${name} of ${model.name}`, marked, markLabel }),
      rows: () => (conflict?.steps ?? blocked).map((step) => ({ ...step })),
    };
  }
  const wrong = new Set(mismatches.map(({ from, to }) => JSON.stringify([from, to])));
  return {
    finding,
    figure: () =>
      machineFigure(model, `Scenario sequences of ${model.name}`, machine, {
        label: "tokens do not match",
        state: () => false,
        transition: (from, to) => wrong.has(JSON.stringify([from.scenario, to.scenario])),
      }),
    showRows: true,
    rows: () => mismatches.map((m) => ({ ...m, surplus: m.surplus.join(", "), missing: m.missing.join(", ") })),
  };
}

/** The verdict on consistency or on liveness, with the tokens that each scenario takes and leaves. */
export function presentFitness(prepared: Prepared, question: "consistent" | "live"): Presentation {
  const { model, scenarios, fitness } = prepared;
  const failed: Fitness["status"][] = question === "live" ? ["inconsistent", "deadlock"] : ["inconsistent"];
  if (failed.includes(fitness.status)) return presentObstacle(prepared);
  const reason = question === "live" ? "every scenario makes all its firings" : "the tokens match on every transition";
  return {
    finding: `${model.name} is ${question}: ${reason}.`,
    rows: () =>
      [...scenarios].map(([scenario, { firings, reward, unfolding }]) => ({
        scenario,
        firings: sum(firings),
        reward,
        takes: unfolding.before.map(({ name }) => name).join(", "),
        leaves: unfolding.after.map(({ name }) => name).join(", "),
      })),
  };
}

/** The scenarios of a cycle as short text. */
export function cycleText(cycle: readonly CriticalStep[], compacted = false): string {
  const names = cycle.map(({ scenario }) => scenario);
  return shorten(compacted ? names.join(" ") : formatOrder({ prefix: [], loop: foldNames(names) }), 160);
}

/** The steps of a cycle. */
function cycleRows(cycle: readonly CriticalStep[]): Row[] {
  const switches = cycle.some(({ switching }) => switching.gt(0));
  return cycle.map(({ state, scenario, from, to, delay, switching, reward }) => ({
    state,
    scenario,
    "from token": from,
    "to token": to,
    delay,
    ...switches && { switching },
    reward,
  }));
}

/** The period, and the state machine with its critical cycle. */
export function presentScenarioThroughput(
  prepared: Prepared,
  data: Pick<ScenarioThroughputData, "status" | "period" | "cycle" | "compacted">,
  weighted: () => Weighted,
): Presentation {
  const { name } = prepared.model;
  const { status, period, cycle } = data;
  if (status === "inconsistent" || status === "deadlock") return presentObstacle(prepared);
  if (status === "unknown") {
    return { finding: `The limit came before the period of ${name} was known.`, rows: () => [] };
  }
  const sequence = cycleText(cycle, data.compacted);
  const outputs = [...prepared.scenarios.values()].some(({ output }) => output !== undefined);
  const plain = [...prepared.scenarios.values()].every(({ reward }) => reward.eq(1));
  const unit = outputs ? "output" : plain ? "scenario" : "unit of reward";
  return {
    finding: !period
      ? `${name} can stall: repeating ${sequence} takes time without any ${outputs ? "output" : "reward"}.`
      : period.eq(0)
      ? `Nothing bounds the throughput of ${name}: no cycle of tokens takes time.`
      : `${name} takes at worst ${period} per ${unit}, when it repeats ${sequence}.`,
    figure: () => criticalMachineFigure(prepared.model, weighted().machine, cycle),
    showRows: true,
    rows: () => cycleRows(cycle),
  };
}

/** The max-plus automaton as the papers draw it: a node per state and token, and a matrix per transition. */
export function presentAutomaton(
  model: ScenarioModel,
  weighted: Weighted,
  cycle: readonly CriticalStep[],
): Presentation {
  const { name } = model;
  const { machine: { states, from, to }, steps, tokens } = weighted;
  const id = (state: string, token: string): string => JSON.stringify([state, token]);
  const critical = new Set(pairsOf(cycle).map(([a, b]) => id(a.state, a.to) + id(b.state, b.to)));
  const onCycle = new Set(cycle.map((step) => id(step.state, step.to)));
  const graphs = new Map([...steps].map(([scenario, { matrix }]) => [scenario, precedenceGraph(matrix)]));
  const edges = from.flatMap((source, t) => {
    const { name, scenario } = states[to[t]];
    const [graph, { matrix }] = [graphs.get(scenario)!, steps.get(scenario)!];
    return Array.from(graph.from, (j, e): NetworkEdge => {
      const ends = { from: id(states[source].name, tokens[j]), to: id(name, tokens[graph.to[e]]) };
      return { ...ends, label: String(entryOf(matrix, graph.to[e], j)), marked: critical.has(ends.from + ends.to) };
    });
  });
  const used = new Set(edges.flatMap((edge) => [edge.from, edge.to]));
  const nodes = states.flatMap((state) =>
    tokens.map((token) => ({ id: id(state.name, token), label: `${state.name} / ${token}`, group: state.scenario }))
  ).filter((node) => used.has(node.id)).map((node) => ({ ...node, marked: onCycle.has(node.id) }));
  const labels = new Map(nodes.map((node) => [node.id, node.label]));
  return {
    finding: `The max-plus automaton of ${name} has ${plural(nodes.length, "node")} and ${
      plural(edges.length, "edge")
    }.`,
    figure: () =>
      networkFigure({
        ...scenarioPalette(model),
        title: `Max-plus automaton of ${name}`,
        nodes,
        edges,
        markLabel: "critical cycle",
      }),
    rows: () =>
      edges.map((e) => ({ from: labels.get(e.from)!, to: labels.get(e.to)!, delay: e.label!, critical: e.marked! })),
  };
}
