/** The answers about a scenario model. */
import type { CriticalStep, Weighted } from "../../analysis/scenarios/automaton.ts";
import type { CompactionData, CompactPart } from "../../analysis/scenarios/compaction.ts";
import type { ScenarioLatencyData } from "../../analysis/scenarios/latency.ts";
import type { Fitness, Prepared, TokenMismatch } from "../../analysis/scenarios/prepare.ts";
import type { ScenarioFiring, ScenarioRunData } from "../../analysis/scenarios/run.ts";
import type { ScenarioStatus, ScenarioThroughputData } from "../../analysis/scenarios/throughput.ts";
import { Rational } from "../../math/rational.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { Result } from "../display/result.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { throughputOf } from "../throughput/period.ts";

/** An answer that says what keeps the model from running, if anything does. */
export abstract class ScenarioResult<Data extends Omit<Fitness, "status">> extends Result<Data> {
  /** The scenarios that may follow each other, but do not agree on their tokens. */
  get mismatches(): readonly TokenMismatch[] {
    return this.data.mismatches;
  }

  /** A scenario whose rates allow no iteration, with the cycle that shows it; or `null`. */
  get conflict(): Fitness["conflict"] {
    return this.data.conflict;
  }

  /** A scenario that cannot make all its firings, with the actors that are blocked; or `null`. */
  get deadlock(): Fitness["deadlock"] {
    return this.data.deadlock;
  }
}

/** Whether every scenario leaves the tokens that each next one expects. */
export class ScenarioConsistency extends ScenarioResult<Fitness> {
  /** Whether the tokens match on every transition, and every scenario that needs an iteration has one. */
  get consistent(): boolean {
    return this.data.status !== "inconsistent";
  }
}

/** Whether every scenario that can occur makes all its firings. */
export class ScenarioLiveness extends ScenarioResult<Fitness> {
  /** False on deadlock and on inconsistency. */
  get live(): boolean {
    return this.data.status === "live";
  }

  /** `"live"`, `"deadlock"` or `"inconsistent"`. */
  get status(): Fitness["status"] {
    return this.data.status;
  }
}

/** The most time per reward over all sequences of scenarios, and the sequence that takes it. */
export class ScenarioThroughput extends ScenarioResult<ScenarioThroughputData> {
  readonly #prepared: Prepared;
  readonly #weighted: () => Weighted;

  /** Wraps an answer. `weighted` gives the machine and the matrices that it came from. */
  constructor(prepared: Prepared, data: ScenarioThroughputData, weighted: () => Weighted, verify: () => void) {
    super({ data, present: () => engine.presentScenarioThroughput(prepared, data, weighted), verify });
    this.#prepared = prepared;
    this.#weighted = weighted;
  }

  /** `"live"`, `"deadlock"`, `"inconsistent"`, `"stalled"` if time can pass for ever without reward, or `"unknown"`. */
  get status(): ScenarioStatus {
    return this.data.status;
  }

  /** The time per reward: 0 if nothing bounds the throughput, `undefined` if unknown, and else `null` unless live. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** The reward per time: 0 on a deadlock or stall, and `null` if unbounded or without a period. */
  get throughput(): Rational | null {
    return throughputOf(this.period, this.status === "deadlock" || this.status === "stalled");
  }

  /** Some sequence takes this long per reward. It is `period`, or `null` without one. */
  get lowerBound(): Rational | null {
    return this.period ?? null;
  }

  /** No sequence takes longer. Likewise. */
  get upperBound(): Rational | null {
    return this.period ?? null;
  }

  /** The scenarios whose endless repetition is the worst case. Of an expression, they are its compacted parts. */
  get criticalSequence(): string[] {
    return this.data.cycle.map(({ scenario }) => scenario);
  }

  /** The steps of `criticalSequence`, with their states, tokens and delays. */
  get criticalCycle(): readonly CriticalStep[] {
    return this.data.cycle;
  }

  /** The max-plus automaton, with a node per state and token, and its critical cycle. */
  automaton(): Displayable {
    const { model, fitness } = this.#prepared;
    return new Drawing(() =>
      fitness.status === "live"
        ? engine.presentAutomaton(model, this.#weighted(), this.data.cycle)
        : engine.presentObstacle(this.#prepared)
    );
  }
}

/** How early a periodic consumer of the outputs can start. */
export class ScenarioLatency extends ScenarioResult<ScenarioLatencyData> {
  /** `"live"`, `"deadlock"`, `"inconsistent"`, `"overrun"` if the model can fall behind for ever, `"silent"` or `"unknown"`. */
  get status(): ScenarioLatencyData["status"] {
    return this.data.status;
  }

  /** The least λ such that output k, counted from 0, is always ready by λ + k × period; `undefined` if unknown, and else `null` unless live. */
  get latency(): Rational | null | undefined {
    return this.data.latency;
  }

  /** The consumer's period. */
  get period(): Rational | null {
    return this.data.period;
  }

  /** By token: the latency is at least its time at the start plus this. `null` for one that delays no output. */
  get vector(): Readonly<Record<string, Rational | null>> | null {
    return this.data.vector;
  }
}

/** One self-timed run. */
export class ScenarioRun extends Result<ScenarioRunData> {
  /** The scenarios that ran. */
  get sequence(): readonly string[] {
    return this.data.sequence;
  }

  /** The firings, scenario by scenario. */
  get firings(): readonly ScenarioFiring[] {
    return this.data.firings;
  }

  /** When the last firing ends. */
  get makespan(): Rational {
    return this.firings.reduce((last, { end }) => Rational.max(last, end), Rational.ZERO);
  }

  /** When each output is ready. */
  get outputs(): Rational[] {
    return this.data.outputs.map(({ time }) => time);
  }

  /** When each token that the last scenario leaves is ready. */
  get tokens(): Readonly<Record<string, Rational>> {
    return this.data.tokens;
  }
}

/** An expression with the same throughput, on fewer and larger scenarios. */
export class Compaction extends Result<CompactionData> {
  /** The compact expression, on the names of its parts. */
  get expression(): string {
    return this.data.expression;
  }

  /** What each of those names stands for. */
  get parts(): readonly CompactPart[] {
    return this.data.parts;
  }

  /** The tokens that the rows and columns of the parts' matrices stand for. */
  get tokens(): readonly string[] {
    return this.data.tokens;
  }
}
