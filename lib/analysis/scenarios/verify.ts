/** Checks the answers about scenario models on an interpreter of its own. Only the filling in of defaults is shared. */
import { confirm } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import { factsOf, operandsOf, scenariosIn } from "../../model/pattern.ts";
import { parsePattern } from "../../model/pattern_syntax.ts";
import type { Pattern, ScenarioModel } from "../../model/scenarios.ts";
import { verifyConsistency } from "../consistency/verify.ts";
import type { CriticalStep, WorstCase } from "./automaton.ts";
import type { CompactionData } from "./compaction.ts";
import { carryingStarts, settle, type Settled } from "./execution.ts";
import type { ScenarioLatencyData } from "./latency.ts";
import type { Fitness } from "./prepare.ts";
import type { ScenarioRunData } from "./run.ts";
import type { ScenarioThroughputData } from "./throughput.ts";
import { applied, type Chart, chartOf, earlier, latestTimes, type Times, worstTransfer } from "./verify_language.ts";
import {
  type Form,
  formOf,
  latest,
  named,
  replay,
  type Replayed,
  type Transfer,
  valueAt,
  ZERO_TIME,
} from "./verify_replay.ts";

/** The name of the latest lateness of an output so far. No token has a blank name. */
const LATENESS = " ";
/** Far less than the gap between two cycle ratios of any model that fits in memory. */
const HAIR = Rational.of(1n, 1n << 400n);

/** Each scenario that can occur, with what it did. */
export type Replays = ReadonlyMap<string, Settled & Replayed>;

/** Delays the tokens from one scenario to the next. */
export type Between = (times: Times, from: string, to: string) => Times;

type Verdict = Omit<Fitness, "status"> & { readonly status: string };

function replayAll(model: ScenarioModel): Replays {
  const used = model.expression ? scenariosIn(model.expression) : new Set(chartOf(model).scenarioOf.values());
  const settled = model.scenarios.filter(({ name }) => used.has(name)).map((scenario) => settle(scenario, "verify()"));
  return new Map(carryingStarts(settled).map((scenario) => [scenario.name, { ...scenario, ...replay(scenario) }]));
}

/** Calls `meet` for every two scenarios that may be neighbours, and returns those that may come first and last. */
function neighbours(pattern: Pattern, meet: (from: string, to: string) => void): [Set<string>, Set<string>] {
  if (pattern.kind === "scenario") return [new Set([pattern.name]), new Set([pattern.name])];
  let [first, last, open] = [new Set<string>(), new Set<string>(), true];
  for (const operand of "parts" in pattern ? pattern.parts : [pattern.body]) {
    const [head, tail] = neighbours(operand, meet);
    const [choice, { nullable }] = [pattern.kind === "choice", factsOf(operand)];
    if (!choice) { for (const from of "parts" in pattern ? last : tail) for (const to of head) meet(from, to); }
    if (open || choice) first = first.union(head);
    last = choice || nullable ? last.union(tail) : tail;
    open &&= nullable;
  }
  return [first, last];
}

/** Checks a verdict on consistency and liveness, and returns the replays if the model runs. */
export function verifyFitness(model: ScenarioModel, verdict: Verdict): Replays | undefined {
  const { conflict, mismatches, deadlock, status } = verdict;
  const inconsistent = conflict !== null || mismatches.length > 0;
  confirm(inconsistent === (status === "inconsistent"), "the verdict on consistency does not fit its evidence.");
  if (conflict) {
    const { graph } = model.scenarios.find(({ name }) => name === conflict.scenario)!;
    const none = { repetitions: null, cycles: null, repetitionSum: null };
    return void verifyConsistency(graph, { ...verdict, ...none, consistent: false, conflict });
  }
  const replays = replayAll(model);
  const claimed = new Set(mismatches.map(({ from, to }) => JSON.stringify([from, to])));
  const found = new Set<string>();
  const meet = (from: string, to: string): void => {
    const [a, b] = [replays.get(from)!, replays.get(to)!];
    const left = new Set([...a.after.flat(), ...a.starts.values()]);
    const expected = new Set([...b.before.flat(), ...b.starts.values()]);
    if (left.symmetricDifference(expected).size > 0) found.add(JSON.stringify([from, to]));
  };
  if (model.expression) neighbours(model.expression, meet);
  else {
    const { next, scenarioOf } = chartOf(model);
    next.forEach((targets, state) => targets.forEach((to) => meet(scenarioOf.get(state)!, scenarioOf.get(to)!)));
  }
  confirm(found.symmetricDifference(claimed).size === 0, "other scenarios disagree on their tokens than those named.");
  if (inconsistent) return undefined;
  if (status === "deadlock") {
    return void confirm(replays.get(deadlock?.scenario ?? "")?.finished === false, "the scenario does not deadlock.");
  }
  replays.forEach(({ finished }, name) => confirm(finished, `scenario ${name} deadlocks.`));
  return replays;
}

/** The names of all times that the replays read or write. */
function namesOf(replays: Replays): string[] {
  const all = [...replays.values()].flatMap(({ transfer, before }) => [...transfer.keys(), ...before.flat()]);
  return [...new Set([ZERO_TIME, ...all])];
}

/** Checks that the steps close, that `delayOf` confirms each, and that they take the period per reward. */
export function verifyCycle({ period, cycle }: WorstCase, delayOf: (step: CriticalStep) => Rational | undefined): void {
  cycle.forEach((step, i) => {
    confirm(step.to === cycle[(i + 1) % cycle.length].from, "the critical cycle does not close.");
    confirm(delayOf(step)?.eq(step.delay) === true, `${step.scenario} has another delay to ${step.to}.`);
  });
  const time = Rational.sum(cycle.map(({ delay, switching }) => delay.add(switching)));
  const reward = Rational.sum(cycle.map((step) => step.reward));
  if (!period) confirm(time.gt(0) && reward.eq(0), "the cycle does not take time without a reward.");
  else confirm(period.eq(0) || (reward.gt(0) && time.div(reward).eq(period)), "the cycle has another period.");
}

/** The transfer of each scenario, less `period` per reward. */
function transfersAt(replays: Replays, period: Rational): Map<string, Transfer> {
  return new Map([...replays].map(([name, { transfer, reward }]) => [name, earlier(transfer, period.mul(reward))]));
}

/** Checks a period from below by its cycle, and from above by showing that no run falls behind it for ever. */
export function verifyScenarioThroughput(model: ScenarioModel, data: ScenarioThroughputData): void {
  const replays = verifyFitness(model, data);
  const { period, cycle } = data;
  if (!replays || period === undefined) return confirm(!period, "a model that cannot run has no period.");
  const [names, plain] = [namesOf(replays), transfersAt(replays, Rational.ZERO)];
  verifyCycle({ period, cycle }, ({ scenario, from, to }) => {
    const part = data.compacted && worstTransfer(parsePattern(scenario, new Map(), "verify()"), plain, names);
    return (part || plain.get(scenario))?.get(to)?.get(from);
  });
  if (model.expression) {
    const loops = (part: Pattern): Pattern[] => part.kind === "omega" ? [part] : operandsOf(part).flatMap(loops);
    const keeps = (pace: Rational): boolean =>
      loops(model.expression!).every((loop) => worstTransfer(loop, transfersAt(replays, pace), names));
    confirm(!period || keeps(period), "some sequence is slower than the period.");
    return confirm(period?.eq(0) || !keeps(period?.sub(HAIR) ?? Rational.ONE.div(HAIR)), "no sequence is that slow.");
  }
  const chart = chartOf(model);
  verifyWalk(chart, replays, cycle);
  confirm(!period || keepsUp(chart, replays, period), "some sequence is slower than the period.");
}

/** Checks that the machine allows the states of a cycle in that order. */
export function verifyWalk(chart: Chart, replays: Replays, cycle: readonly CriticalStep[]): void {
  cycle.forEach(({ state, scenario, reward }, i) => {
    const allowed = chart.scenarioOf.get(state) === scenario && replays.get(scenario)!.reward.eq(reward) &&
      chart.next.get(state)!.includes(cycle[(i + 1) % cycle.length].state);
    confirm(allowed, `the state machine does not allow the cycle at ${state}.`);
  });
}

/** Whether no run falls behind `period` for ever. `between` delays the tokens from one scenario to the next. */
export function keepsUp(
  chart: Chart,
  replays: Replays,
  period: Rational,
  between: Between = (times) => times,
): boolean {
  const [paced, start] = [transfersAt(replays, period), new Map(namesOf(replays).map((name) => [name, Rational.ZERO]))];
  const scenarioOf = (state: string): string => chart.scenarioOf.get(state)!;
  return latestTimes(chart, start, (state, times, previous) => {
    const handed = previous === undefined ? times : between(times, scenarioOf(previous), scenarioOf(state));
    return applied(paced.get(scenarioOf(state))!, handed);
  }) !== null;
}

function outputsOf({ ends, output, reward }: Settled & Replayed): readonly Form[] {
  if (output !== undefined) return ends[output].map(formOf);
  return reward.eq(0) ? [] : [latest([named(ZERO_TIME), formOf(latest(ends.flat()))])];
}

/** Checks the latency of a model without processors. */
export function verifyScenarioLatency(model: ScenarioModel, data: ScenarioLatencyData): void {
  const replays = verifyFitness(model, data);
  if (!replays) return confirm(data.latency === null, "a model that cannot run has no latency.");
  verifyLateness(replays, model.expression ?? chartOf(model), data);
}

/** Works the latency out forwards, as one more token that collects the lateness of every output. */
export function verifyLateness(
  replays: Replays,
  runs: Pattern | Chart,
  data: ScenarioLatencyData,
  between: Between = (times) => times,
): void {
  if (data.status === "unknown") return confirm(!data.complete && !data.latency, "an unknown latency has no value.");
  const period = data.period ?? Rational.ONE.div(HAIR);
  const transfers = new Map([...transfersAt(replays, period)].map(([name, transfer]) => {
    const late = outputsOf(replays.get(name)!).map((form, k) => latest([form], period.mul(-k)));
    return [name, new Map(transfer).set(LATENESS, latest([named(LATENESS), ...late]))];
  }));
  const names = namesOf(replays);
  const start = new Map(names.map((name) => [name, data.start.get(name) ?? Rational.ZERO]));
  let endings: Times[] | undefined;
  if ("kind" in runs) {
    const whole = worstTransfer(runs, transfers, [...names, LATENESS]);
    endings = whole ? [applied(whole, start)] : undefined;
  } else {
    const scenarioOf = (state: string): string => runs.scenarioOf.get(state)!;
    endings = latestTimes(runs, start, (state, times, previous) => {
      const handed = previous === undefined ? times : between(times, scenarioOf(previous), scenarioOf(state));
      return applied(transfers.get(scenarioOf(state))!, handed);
    })?.values().toArray();
  }
  confirm(!endings === (data.status === "overrun"), "the model keeps up with another period than stated.");
  const worst = latest(endings ?? []).get(LATENESS) ?? null;
  confirm(String(worst) === String(data.latency), `the latency is ${worst}.`);
}

/** Checks a run of a model without processors. */
export function verifyScenarioRun(model: ScenarioModel, data: ScenarioRunData): void {
  verifySequence(replayAll(model), data);
}

/** Replays a run, and compares its firings, outputs and last tokens. */
export function verifySequence(replays: Replays, data: ScenarioRunData, between: Between = (times) => times): void {
  let times: Times = new Map(namesOf(replays).map((name) => [name, data.start.get(name) ?? Rational.ZERO]));
  const steps = Map.groupBy(data.firings, ({ step }) => step);
  const outputs = data.sequence.flatMap((name, step) => {
    const [scenario, now] = [replays.get(name)!, step > 0 ? between(times, data.sequence[step - 1], name) : times];
    const at = (form: Form): string => String(valueAt(form, (token) => now.get(token)));
    const byActor = Map.groupBy(steps.get(step) ?? [], ({ actor }) => actor);
    scenario.graph.actors.forEach((actor, a) => {
      const claimed = (byActor.get(actor.name) ?? []).map(({ end }) => end);
      confirm(
        claimed.join() === scenario.ends[a].map((end) => at(formOf(end))).join(),
        `${actor.name} fires otherwise in step ${step}.`,
      );
    });
    times = applied(scenario.transfer, now);
    return outputsOf(scenario).map(at);
  });
  confirm(outputs.join() === data.outputs.map(({ time }) => time).join(), "the outputs come at other times.");
  for (const [name, time] of Object.entries(data.tokens)) {
    confirm(times.get(name)?.eq(time) === true, `${name} is off.`);
  }
}

/** Works out the matrix of each merged part anew. */
export function verifyCompaction(model: ScenarioModel, { parts, tokens }: CompactionData): void {
  const replays = replayAll(model);
  for (const { name, expression, entries } of parts) {
    const pattern = parsePattern(expression, new Map(), "verify()");
    const transfer = worstTransfer(pattern, transfersAt(replays, Rational.ZERO), namesOf(replays));
    const expected = tokens.map((to) => tokens.map((from) => transfer?.get(to)?.get(from) ?? null));
    confirm(expected.join() === entries.join(), `part ${name} has another matrix.`);
  }
}
