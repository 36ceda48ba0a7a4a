/** The answers of `throughput()` and `simulate()` under the blocking semantics. */
import { type BlockingExecution, type Stall, stallsOf } from "../../analysis/semantics/execution.ts";
import type { Translated } from "../../analysis/semantics/questions.ts";
import type { ThroughputData } from "../../analysis/throughput/throughput.ts";
import type { GraphModel } from "../../model/graph.ts";
import { stallFigure } from "../../view/present/semantics.ts";
import type { Presentation } from "../../view/presentation.ts";
import { type Occupancy, Simulation } from "../throughput/simulation.ts";
import { Throughput } from "../throughput/throughput.ts";

/** A period whose evidence is that of the transformed graph. */
export class BlockingThroughput extends Throughput {
  readonly #verify: () => void;

  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, { data, verify }: Translated<ThroughputData>) {
    super(model, data);
    this.#verify = verify;
  }

  /** Replays the critical cycle and the schedule on the transformed graph. */
  override verify(): true {
    this.#verify();
    return true;
  }
}

/** An execution in which actors block. Its `firings` are the computations, without the reads and writes round them. */
export class BlockingSimulation extends Simulation {
  readonly #execution: BlockingExecution;
  /** The execution of the transformed graph, in which the FIFOs have the names of the application's channels. */
  readonly #inner: Simulation;
  #stalls: readonly Stall[] | undefined;

  /** Wraps the execution. */
  constructor(execution: BlockingExecution) {
    const { translation, data, inner } = execution;
    super(translation.model, data);
    this.#execution = execution;
    this.#inner = new Simulation(translation.inner.model, inner);
  }

  /** The stretches in which an actor waits to read or to write, by rising start. */
  get stalls(): readonly Stall[] {
    return this.#stalls ??= stallsOf(this.#execution);
  }

  /** The most tokens in each FIFO during this run, leaving out those that pass through it within an instant. */
  override get peakOccupancy(): Readonly<Record<string, number>> {
    return this.#inner.peakOccupancy;
  }

  /** How full the named channel's FIFO is, from time 0 and at each change. */
  override occupancy(channel: string): Occupancy[] {
    return this.#execution.translation.isOwn(channel) ? this.#inner.occupancy(channel) : super.occupancy(channel);
  }

  /** Replays every read, computation and write by counting tokens. */
  override verify(): true {
    return this.#inner.verify();
  }

  /** The execution with its stalls. */
  protected override present(): Presentation {
    return { ...super.present(), figure: () => stallFigure(this.#execution) };
  }
}
