/** The answers to questions about a mapping onto processors. */
import type { Wait } from "../../analysis/scheduling/causes.ts";
import type { DecisionCount, DecisionData, DecisionState } from "../../analysis/scheduling/decision_report.ts";
import type { ContentionData, ContentionStage, MappedThroughput } from "../../analysis/scheduling/period.ts";
import type { Running } from "../../analysis/scheduling/running.ts";
import type { IdleTime, MappedFiring } from "../../analysis/scheduling/timetable.ts";
import type { SimulationData } from "../../analysis/simulation/simulate.ts";
import type { Rational } from "../../math/rational.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { schedulingEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import { Simulation } from "../throughput/simulation.ts";
import { Throughput } from "../throughput/throughput.ts";

function withWarnings(presentation: Presentation, warnings: readonly string[]): Presentation {
  return { ...presentation, notes: [...presentation.notes ?? [], ...warnings.map((warning) => `Warning: ${warning}`)] };
}

/** The time per iteration of a mapped application. Its `criticalCycle` is that of `scheduledGraph()`. */
export class MappingThroughput extends Throughput {
  readonly #answer: MappedThroughput;

  /** Wraps an answer. */
  constructor(answer: MappedThroughput) {
    super(answer.run.graph, answer.data);
    this.#answer = answer;
  }

  /** The critical or deadlocked cycle, as what each actor and transfer on it waits for. */
  get waits(): readonly Wait[] {
    return this.#answer.data.waits;
  }

  /** The busy time per iteration of each processor, link and bus in use. Empty on clusters. */
  get loads(): Readonly<Record<string, Rational>> {
    return this.#answer.data.loads;
  }

  /** The orders that were followed, including those that the list scheduler chose. */
  get orders(): Readonly<Record<string, string>> {
    return this.#answer.data.orders;
  }

  /** Checks the period from both sides, and replays the orders with a program counter per resource. */
  override verify(): true {
    engine.verifyMappedThroughput(this.#answer);
    return true;
  }

  /** The cycle on the mapped graph, and the loads. */
  protected override present(): Presentation {
    return withWarnings(engine.presentMappedThroughput(this.#answer), this.warnings);
  }
}

/** A self-timed execution of a mapped application. */
export class MappingSimulation extends Simulation {
  readonly #run: Running;
  readonly #proof: SimulationData;
  #firings: readonly MappedFiring[] | undefined;
  #idle: readonly IdleTime[] | undefined;

  /** Wraps the execution of `run.graph`. */
  constructor(run: Running, proof: SimulationData) {
    super(run.graph, engine.inApplicationTerms(run, proof));
    this.#run = run;
    this.#proof = proof;
  }

  /** The firings of the actors and the transfers of tokens, by rising start, each with the resources that it holds. */
  override get firings(): readonly MappedFiring[] {
    return this.#firings ??= engine.mappedFirings(this.#run, this.data.trace);
  }

  /** The idle stretches of each processor, link and bus, and what they wait for. */
  get idle(): readonly IdleTime[] {
    return this.#idle ??= this.#run.scheduled ? engine.idleTimes(this.#run.scheduled, this.data.trace) : [];
  }

  /** Replays the trace against tokens, capacities, processors, orders and addresses. */
  override verify(): true {
    const { graph, scheduled } = this.#run;
    engine.verifySimulation(graph, this.#proof);
    if (scheduled) engine.verifyRun(scheduled, this.data.trace);
    return true;
  }

  /** A lane per resource. */
  protected override present(): Presentation {
    return withWarnings(engine.presentMappedSimulation(this.#run, this.data), this.warnings);
  }
}

/** The period of one design with and without contention. */
export class Contention extends Result<ContentionData> {
  /** The period and the size of the scheduled graph after each of the four passes. */
  get stages(): readonly ContentionStage[] {
    return this.data.stages;
  }

  /** The period with all contention: `null` if the design is infeasible, and `undefined` if unknown. */
  get period(): Rational | null | undefined {
    return this.data.stages[3].period;
  }

  /** The period if transfers took their time, but never waited for a link or an address. */
  get uncontendedPeriod(): Rational | null | undefined {
    return this.data.stages[1].period;
  }

  /** The share of the throughput that contention takes, from 0 to 1. `null` if there is none to take, or if unknown. */
  get loss(): Rational | null {
    return this.data.loss;
  }

  /** The cycle that sets `period`, or that deadlocks. */
  get waits(): readonly Wait[] {
    return this.data.waits;
  }

  /** The bytes that the stored buffers take in each memory, which is the least size that it may have. */
  get memories(): Readonly<Record<string, number>> {
    return this.data.memories;
  }
}

/** The places at which static orders need enforcing, and the graph that enforces them. */
export class DecisionStates extends Result<DecisionData> {
  /** The graph with self-edges, barriers and decision actors, each with that `role`. */
  readonly graph: Graph;

  /** Wraps an answer. */
  constructor(parts: ResultParts<DecisionData>, graph: Graph) {
    super(parts);
    this.graph = graph;
  }

  /** The states that are left after reduction and folding. */
  get states(): readonly DecisionState[] {
    return this.data.states;
  }

  /** For each order with several users, how many states each step leaves. */
  get counts(): readonly DecisionCount[] {
    return this.data.counts;
  }
}
