/** One run of a scenario model, firing by firing. */
import { LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { bigLcm } from "../../math/integer.ts";
import { delayed, NEVER, type Stamp, toStamp } from "../../math/max_plus.ts";
import type { Random } from "../../math/random.ts";
import { Rational } from "../../math/rational.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import type { Pattern } from "../../model/scenarios.ts";
import { timedAsGiven } from "./execution.ts";
import { outputEvents } from "./latency.ts";
import { type Machine, successorsOf } from "./machine.ts";
import type { Prepared } from "./prepare.ts";
import { ORIGIN } from "./unfold.ts";

/** The most firings and scenarios of one run. */
export const MOST_RUN_EVENTS = 500_000;

/** One firing of a run. */
export interface ScenarioFiring {
  /** The position of its scenario in the run, from 0. */
  readonly step: number;
  /** The scenario's name. */
  readonly scenario: string;
  /** The actor's name. */
  readonly actor: string;
  /** When it starts. */
  readonly start: Rational;
  /** When it ends. */
  readonly end: Rational;
}

/** An output of a run. */
export interface ScenarioOutput {
  /** The reward of all that comes before it. */
  readonly position: Rational;
  /** When it is ready. */
  readonly time: Rational;
}

/** What happened in a run. */
export interface ScenarioRunData extends Outcome {
  readonly sequence: readonly string[];
  readonly start: ReadonlyMap<string, Rational>;
  readonly firings: readonly ScenarioFiring[];
  readonly outputs: readonly ScenarioOutput[];
  readonly tokens: Readonly<Record<string, Rational>>;
}

/** The states of a walk that takes each open transition with equal chance. It ends only where none is. */
export function* randomWalk(
  machine: Pick<Machine, "nodes" | "from" | "to" | "initial">,
  random: Random,
): Generator<number> {
  const next = successorsOf(machine);
  for (let open = machine.initial; open.length > 0;) {
    const state = random.pick(open);
    yield state;
    open = next[state];
  }
}

function* randomWord(pattern: Pattern, random: Random): Generator<string> {
  if (pattern.kind === "scenario") yield pattern.name;
  else if (pattern.kind === "choice") yield* randomWord(random.pick(pattern.parts), random);
  else if ("parts" in pattern) { for (const part of pattern.parts) yield* randomWord(part, random); }
  else {
    const count = pattern.kind === "power" ? pattern.count : pattern.kind === "star" ? random.int(0, 3) : Infinity;
    for (let i = 0; i < count; i++) yield* randomWord(pattern.body, random);
  }
}

/** The scenarios of a run that the model allows, which may be endless. */
export function randomSequence({ model, machine }: Prepared, random: Random): IteratorObject<string> {
  if (model.expression) return randomWord(model.expression, random);
  return randomWalk(machine, random).map((state) => machine.states[state].scenario);
}

/** Executes a finite sequence that a live model allows. */
export function runScenarios(
  { scenarios, fitness, handover }: Prepared,
  names: Iterable<string>,
  start: ReadonlyMap<string, Rational>,
): ScenarioRunData {
  const scale = [...scenarios.values()].map(({ graph }) => graphTickScale(graph))
    .concat([...start.values(), ...handover?.delays.values() ?? []].map(({ den }) => den)).reduce(bigLcm, 1n);
  const parts = new Map([...scenarios].map(([name, scenario]) => {
    return [name, {
      ...scenario,
      timed: timedAsGiven(scenario, scenario.unfolding, scale),
      due: outputEvents(scenario),
    }];
  }));
  const [sequence, firings, outputs]: [string[], ScenarioFiring[], ScenarioOutput[]] = [[], [], []];
  let stamps = new Map([...start].map(([name, time]) => [name, toStamp(time, scale)]));
  let earned = Rational.ZERO;
  for (const scenario of names) {
    const { graph, unfolding, timed, due, reward } = parts.get(scenario)!;
    const step = sequence.push(scenario) - 1;
    if (step > 0 && handover?.applies(sequence[step - 1], scenario)) {
      handover.delays.forEach((delay, token) => stamps.set(token, delayed(stamps.get(token)!, toStamp(delay, scale))));
    }
    const ends = timed.ends([[ORIGIN, 0], ...unfolding.before.map((t) => [t.event, stamps.get(t.name) ?? 0] as const)]);
    unfolding.actor.forEach((a, event) => {
      if (a < 0) return;
      const end = Rational.of(ends[event], scale);
      const begun = end.sub(Rational.of(timed.durations[event], scale));
      firings.push({ step, scenario, actor: graph.actors[a].name, start: begun, end });
    });
    if (firings.length + step > MOST_RUN_EVENTS) {
      throw new LimitError(`simulate(): the run passes ${MOST_RUN_EVENTS} firings. Give it a smaller length.`);
    }
    for (const [k, events] of Map.groupBy(due, ([, position]) => position)) {
      const last = events.reduce((most: Stamp, [event]) => ends[event] > most ? ends[event] : most, NEVER);
      outputs.push({ position: earned.add(k), time: Rational.of(last, scale) });
    }
    earned = earned.add(reward);
    stamps = new Map(unfolding.after.map(({ name, event }) => [name, ends[event]]));
  }
  const tokens = Object.fromEntries([...stamps].map(([name, stamp]) => [name, Rational.of(stamp, scale)]));
  return {
    guarantee: "exact",
    complete: true,
    semantics: fitness.semantics,
    sequence,
    start,
    firings,
    outputs,
    tokens,
  };
}
