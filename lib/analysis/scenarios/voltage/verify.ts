/** Checks the answers about mapped scenarios on the verifiers' interpreter, which runs the static orders itself. */
import { confirm } from "../../../base/errors.ts";
import { Rational } from "../../../math/rational.ts";
import type { WorstCase } from "../automaton.ts";
import type { ScenarioLatencyData } from "../latency.ts";
import type { ScenarioRunData } from "../run.ts";
import {
  type Between,
  keepsUp,
  type Replays,
  verifyCycle,
  verifyFitness,
  verifyLateness,
  verifySequence,
  verifyWalk,
} from "../verify.ts";
import { applied, type Chart, chartOf, type Times } from "../verify_language.ts";
import { replay, ZERO_TIME } from "../verify_replay.ts";
import type { Controller } from "./controller.ts";
import type { EnergyModel } from "./energy.ts";
import type { Mapped } from "./mapped.ts";
import type { CycleExpression, Grouping, LevelTable } from "./parametric.ts";
import type { ScalingData } from "./scaling.ts";

function replayAt({ scenarios, hosts }: Mapped, name: string, factors: readonly Rational[]) {
  const scenario = scenarios.get(name)!;
  hosts.forEach(({ name, levels }, p) =>
    confirm(levels.some((level) => level.eq(factors[p])), `${name} has no such level.`)
  );
  const turns = hosts.map(({ token }, p) => ({ token, actors: scenario.turns[p] }));
  return {
    ...scenario,
    ...replay(scenario, (a, phase) => factors[scenario.host[a]].mul(scenario.times[a][phase]), turns),
  };
}

function replaysAt(mapped: Mapped, levels: LevelTable): Replays {
  const factors = (scenario: string): Rational[] => mapped.hosts.map(({ name }) => levels[scenario][name]);
  return new Map([...mapped.scenarios.keys()].map((name) => [name, replayAt(mapped, name, factors(name))]));
}

/** Of an expression, the verifier takes the states as the analysis wrote them out. */
function chartFor({ model, machine: { states, from, to, initial } }: Mapped): Chart {
  if (!model.expression) return chartOf(model);
  const next = new Map(states.map(({ name }): [string, string[]] => [name, []]));
  from.forEach((state, t) => next.get(states[state].name)!.push(states[to[t]].name));
  return {
    next,
    scenarioOf: new Map(states.map((s) => [s.name, s.scenario])),
    first: initial.map((q) => states[q].name),
  };
}

function switched({ hosts }: Mapped, times: Times): Times {
  const delayed = hosts.map(({ token, switchTime }) => [token, times.get(token)!.add(switchTime)] as const);
  return new Map([...times, ...delayed]);
}

function switchingOf(mapped: Mapped, grouping: Grouping): Between {
  return (times, from, to) => grouping.switches(from, to) ? switched(mapped, times) : times;
}

function meets(mapped: Mapped, grouping: Grouping, replays: Replays, period: Rational): boolean {
  return keepsUp(chartFor(mapped), replays, period, switchingOf(mapped, grouping));
}

/** Checks why the model cannot run. It returns true if it can. */
export function verifyMapped(mapped: Mapped): boolean {
  const { model, fitness, hosts, scenarios } = mapped;
  const byOrders = fitness.deadlock?.blocked.length === 0;
  if (!verifyFitness(model, byOrders ? { ...fitness, status: "live" } : fitness)) return false;
  const finishes = (name: string): boolean => replayAt(mapped, name, hosts.map(({ levels }) => levels[0])).finished;
  if (byOrders) confirm(!finishes(fitness.deadlock!.scenario), "the static orders do not deadlock.");
  else for (const name of scenarios.keys()) confirm(finishes(name), `the static orders of ${name} deadlock.`);
  return !byOrders;
}

/** Checks the period at some levels from both sides, and that the expression of its cycle has that value. */
export function verifyLevels(
  mapped: Mapped,
  grouping: Grouping,
  levels: LevelTable,
  { period, cycle }: WorstCase,
  expression?: CycleExpression,
): void {
  const replays = replaysAt(mapped, levels);
  verifyCycle({ period, cycle }, ({ scenario, from, to }) => replays.get(scenario)?.transfer.get(to)?.get(from));
  verifyWalk(chartFor(mapped), replays, cycle);
  cycle.forEach(({ scenario, to, switching }, i) => {
    const pays = grouping.switches(scenario, cycle[(i + 1) % cycle.length].scenario);
    const delay = pays ? mapped.hosts.find(({ token }) => token === to)?.switchTime : undefined;
    confirm(switching.eq(delay ?? 0), `switching after ${scenario} takes another time.`);
  });
  confirm(!period || meets(mapped, grouping, replays, period), "some sequence is slower than the period.");
  if (!expression || !period) return;
  const work = Rational.sum(
    expression.terms.map((term) => term.coefficient.mul(levels[term.scenario][term.processor])),
  );
  confirm(work.add(expression.constant).eq(period.mul(expression.reward)), "the cycle's expression has another value.");
}

/** Checks the latency at some levels, over all the states of `mapped`. */
export function verifyLatencyAt(
  mapped: Mapped,
  grouping: Grouping,
  levels: LevelTable,
  data: ScenarioLatencyData,
): void {
  if (!verifyMapped(mapped)) return confirm(data.latency === null, "a model that cannot run has no latency.");
  verifyLateness(replaysAt(mapped, levels), chartFor(mapped), data, switchingOf(mapped, grouping));
}

/** Checks a run at some levels. */
export function verifyRunAt(mapped: Mapped, grouping: Grouping, levels: LevelTable, data: ScenarioRunData): void {
  verifySequence(replaysAt(mapped, levels), data, switchingOf(mapped, grouping));
}

/** Every move keeps the tokens within the next state's stamps, so no run ever falls further behind than those. */
function verifyController(mapped: Mapped, { tokens, states, moves }: Controller, period: Rational): void {
  const [chart, leaving] = [chartFor(mapped), Map.groupBy(moves, ({ from }) => from)];
  const replays = new Map<string, ReturnType<typeof replayAt>>();
  const covers = (position: number, open: readonly string[]): boolean =>
    open.every((state) => leaving.get(position)?.some((move) => move.state === state));
  confirm(covers(0, chart.first), "the controller has no move for a first state.");
  for (const { from, state, scenario, levels, to } of moves) {
    confirm(
      chart.scenarioOf.get(state) === scenario && covers(to, chart.next.get(state)!),
      `a move after ${state} is missing.`,
    );
    const key = `${levels} ${scenario}`;
    if (!replays.has(key)) replays.set(key, replayAt(mapped, scenario, levels));
    const { transfer, reward } = replays.get(key)!;
    const ready = new Map(tokens.map((name, i) => [name, states[from][i]]));
    const after = applied(transfer, from === 0 ? ready : switched(mapped, ready));
    after.forEach((time, name) => {
      const due = name === ZERO_TIME ? time : states[to][tokens.indexOf(name)].add(period.mul(reward));
      confirm(time.le(due), `token ${name} is later after ${state} than the controller holds.`);
    });
  }
}

/** Checks the period and the energy of the levels; of an optimum, also that no single change saves energy. */
export function verifyScaling(mapped: Mapped, grouping: Grouping, data: ScalingData, model: EnergyModel): void {
  const { levels, controller, required, period, feasible } = data;
  if (!verifyMapped(mapped)) return confirm(feasible === false, "a model that cannot run meets no period.");
  if (controller) return verifyController(mapped, controller, required);
  if (!levels) return confirm(feasible === null && !data.complete, "there are no levels.");
  verifyLevels(mapped, grouping, levels, data);
  confirm(feasible === (period?.le(required) ?? false), "the verdict does not fit the period.");
  const scenarios = [...mapped.scenarios.values()];
  const energyAt = (table: LevelTable): number =>
    scenarios.flatMap(({ name: scenario, work }) =>
      mapped.hosts.map(({ name: processor }, p) =>
        data.probabilities.get(scenario)! *
        model({ scenario, processor, level: Number(table[scenario][processor]), work: Number(work[p]) })
      )
    ).reduce((a, b) => a + b, 0);
  const energy = energyAt(levels);
  confirm(Math.abs(energy - (data.energy ?? NaN)) <= 1e-9 * energy, `the levels take the energy ${energy}.`);
  if (data.guarantee !== "exact") return;
  for (const members of Map.groupBy(scenarios.map(({ name }) => name), (name) => grouping.groupOf.get(name)).values()) {
    for (const { name, levels: factors } of mapped.hosts) {
      if (!feasible) confirm(members.every((one) => levels[one][name].eq(factors[0])), `${name} can run faster.`);
      for (const factor of feasible ? factors : []) {
        const other = {
          ...levels,
          ...Object.fromEntries(members.map((one) => [one, { ...levels[one], [name]: factor }])),
        };
        const better = energyAt(other) < energy * (1 - 1e-9) &&
          meets(mapped, grouping, replaysAt(mapped, other), required);
        confirm(!better, `${name} at ${factor} in ${members[0]} saves energy.`);
      }
    }
  }
}
