/** Self-timed execution under the blocking semantics, with the time that each actor spends blocked. */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Step } from "../../transform/implementation.ts";
import { balance } from "../consistency/balance.ts";
import { type Extent, simulate, type SimulationData } from "../simulation/simulate.ts";
import { execute, makespan } from "../simulation/trace.ts";
import { labelled } from "./questions.ts";
import type { Translation } from "./translation.ts";

/** A stretch in which an actor is blocked. */
export interface Stall {
  /** The actor's name. */
  readonly actor: string;
  /** The firing that it holds up, from 0. */
  readonly firing: number;
  /** Whether it waits for tokens or for space. */
  readonly kind: "read" | "write";
  /** The channel that it waits at; `null` if it waits for all its inputs or outputs at once. */
  readonly channel: string | null;
  /** When the wait begins. */
  readonly start: Rational;
  /** When it is over. On deadlock, that is cut to the end of the run. */
  readonly end: Rational;
}

/** An execution whose trace has the computations only, and that of the transformed graph behind it. */
export interface BlockingExecution {
  readonly data: SimulationData;
  readonly translation: Translation;
  readonly inner: SimulationData;
}

/** The cycles of phases that an inconsistent graph runs by default. */
const ROUNDS = 10;

/** An inconsistent graph has no iteration, so each reader and writer must be told how many tokens its actor moves. */
function runRounds({ model, inner }: Translation, { iterations = ROUNDS }: Extent, budget: Budget): SimulationData {
  const allowed = inner.model.actors.map(({ time, initialTime = [] }) => initialTime.length + iterations * time.length);
  for (const { actor, tokens } of inner.steps.flat()) if (tokens) allowed[actor] = iterations * sum(tokens);
  const { trace, complete, deadlock } = execute(inner.model, allowed, budget);
  const warnings = [`${model.name} is inconsistent, so every actor runs up to ${iterations} cycles of its phases.`];
  const endless = { period: null, periodicPhase: null, runaways: [] };
  return {
    guarantee: "exact",
    complete,
    semantics: "",
    warnings,
    trace,
    allowed,
    makespan: makespan(trace),
    deadlock,
    ...endless,
  };
}

/** Executes the transformed graph. */
export function blockingExecution(translation: Translation, extent: Extent, budget: Budget): BlockingExecution {
  const { model, inner: { model: subject } } = translation;
  const inner = "conflict" in balance(model)
    ? runRounds(translation, extent, budget)
    : { ...simulate(subject, extent, budget), warnings: [] };
  const { length } = model.actors;
  const data = labelled(translation, {
    ...inner,
    trace: { ...inner.trace, starts: inner.trace.starts.slice(0, length), ends: inner.trace.ends.slice(0, length) },
    allowed: inner.allowed.slice(0, length),
    deadlock: inner.deadlock && translation.cycle(inner.deadlock),
    runaways: inner.runaways.filter((name) => translation.owner(name) === name),
  });
  return { translation, inner, data };
}

/** A wait, or a run of reads or writes that take time, in ticks. */
export interface Stretch extends Step {
  readonly firing: number;
  readonly blocked: boolean;
  readonly start: number | bigint;
  end: number | bigint;
}

/** What actor `a` does between its computations, in order. */
export function stretchesOf({ translation, inner, data }: BlockingExecution, a: number): Stretch[] {
  const [steps, { starts, ends, scale }] = [translation.inner.steps[a], inner.trace];
  const [done, stretches]: [number[], Stretch[]] = [steps.map(() => 0), []];
  let now: number | bigint = 0;
  const spend = (step: Step, firing: number, blocked: boolean, end: number | bigint) => {
    if (end <= now) return;
    const last = stretches.at(-1);
    if (last?.actor === step.actor && last.firing === firing && last.blocked === blocked) last.end = end;
    else stretches.push({ ...step, firing, blocked, start: now, end });
    now = end;
  };
  for (let firing = 0; firing < data.allowed[a]; firing++) {
    for (const [s, step] of steps.entries()) {
      for (let left = step.tokens?.[firing % step.tokens.length] ?? 1; left > 0; left--, done[s]++) {
        if (done[s] === starts[step.actor].length) {
          const stuck = inner.deadlock && done[s] < inner.allowed[step.actor];
          if (stuck) spend(step, firing, true, inner.makespan.mul(scale).num);
          return stretches;
        }
        spend(step, firing, true, starts[step.actor][done[s]]);
        if (step.kind === "compute") now = ends[a][firing];
        else spend(step, firing, false, ends[step.actor][done[s]]);
      }
    }
  }
  return stretches;
}

/** All stalls, by rising start. */
export function stallsOf(execution: BlockingExecution): Stall[] {
  const [{ actors, channels }, { scale }] = [execution.translation.model, execution.data.trace];
  const stalls = actors.flatMap(({ name }, a) =>
    stretchesOf(execution, a).filter(({ blocked }) => blocked).map(({ firing, kind, channel, start, end }): Stall => ({
      actor: name,
      firing,
      kind: kind === "write" ? "write" : "read",
      channel: channel === undefined ? null : channels[channel].name,
      start: Rational.of(start, scale),
      end: Rational.of(end, scale),
    }))
  );
  return stalls.sort((x, y) => x.start.compare(y.start));
}
