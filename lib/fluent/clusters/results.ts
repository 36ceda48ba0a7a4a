/** The answers to the questions about clusters. */
import type { PackingMethod } from "../../analysis/clusters/choices.ts";
import type { ClusterLoad, ClusterMemoryData, CutBuffer } from "../../analysis/clusters/cluster_memory.ts";
import type { ClusterCount, ClusterCountsData } from "../../analysis/clusters/counts.ts";
import type { BufferWeights, MemoryGraphData } from "../../analysis/clusters/memory_graph.ts";
import type { Misfit, PackingData } from "../../analysis/clusters/packing.ts";
import type { Preparation } from "../../analysis/clusters/prepared.ts";
import type { Recheck } from "../../analysis/clusters/recheck.ts";
import type { SlowLink } from "../../analysis/clusters/transfers.ts";
import type { Outcome } from "../../base/outcome.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { clustersEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import type { Mapping } from "../mapping/mapping.ts";

/** What all answers about clusters say about the buffers that they counted. */
abstract class ClusterResult<Data extends Outcome & Preparation> extends Result<Data> {
  /** The capacities, in tokens, that were chosen for the buffers that had none. */
  get sized(): Readonly<Record<string, number>> {
    return this.data.sized;
  }

  /** The period that buffers were sized and split for; `null` if they keep liveness only. */
  get period(): Rational | null {
    return this.data.period;
  }
}

/** What a packing and a memory count both say about fitting. */
abstract class FitResult<Data extends PackingData | ClusterMemoryData> extends ClusterResult<Data> {
  /** Whether every actor has a cluster and none overflows; `null` if that is neither reached nor ruled out. */
  get fits(): boolean | null {
    return this.data.fits;
  }

  /** The groups of actors that are too large for their cluster, or for any, with the worst first. */
  get misfits(): readonly Misfit[] {
    return this.data.misfits;
  }

  /** The actors that have no cluster. */
  get unplaced(): readonly string[] {
    return this.data.unplaced;
  }

  /** The buffers that the network cannot carry within the period. A packing lists also those that it kept local. */
  get slowLinks(): readonly SlowLink[] {
    return this.data.slowLinks;
  }
}

/** An assignment of actors to few clusters, with a lower bound on their number. */
export class ClusterPacking extends FitResult<PackingData> {
  /** The mapping with the places found, and with the capacities and the period that they were found for. */
  readonly mapping: Mapping;
  readonly #count: (options?: BudgetOptions) => ClusterMemory;

  /** Wraps the answer of the analysis. */
  constructor(parts: ResultParts<PackingData>, mapping: Mapping, count: (options?: BudgetOptions) => ClusterMemory) {
    super(parts);
    this.mapping = mapping;
    this.#count = count;
  }

  /** The method that was asked for. */
  get method(): PackingMethod {
    return this.data.method;
  }

  /** The clusters used. If the application does not fit, the clusters that the method would need. */
  get count(): number {
    return this.data.count;
  }

  /** No packing of these buffers has fewer clusters. */
  get lowerBound(): number {
    return this.data.lowerBound;
  }

  /** The cluster of each actor that has one. */
  get places(): Readonly<Record<string, string>> {
    return this.data.places;
  }

  /** The bytes of the actors for which no cluster was left, plus the excess of the misfits. */
  get shortfall(): number {
    return this.data.shortfall;
  }

  /** The memory per cluster of this packing. The budget is for rechecking its throughput. */
  clusterMemory(options?: BudgetOptions): ClusterMemory {
    return this.#count(options);
  }
}

/** The parts of a memory count that are worked out only when asked for. */
export interface MappedParts {
  readonly graph: () => Graph | null;
  readonly recheck: (mapped: Graph) => Recheck;
}

/** The bytes that each cluster needs, and the graph as it runs there. */
export class ClusterMemory extends FitResult<ClusterMemoryData> {
  readonly #mapped: MappedParts;
  #graph: Graph | null | undefined;
  #recheck: Recheck | undefined;

  /** Wraps the answer of the analysis. */
  constructor(parts: ResultParts<ClusterMemoryData>, mapped: MappedParts) {
    super(parts);
    this.#mapped = mapped;
  }

  /** The clusters that hold actors, in the platform's order. `rows()` tells what their bytes are for. */
  get clusters(): readonly ClusterLoad[] {
    return this.data.clusters;
  }

  /** The bytes of all clusters together. */
  get total(): number {
    return this.data.total;
  }

  /** The buffers between two clusters, and how each is split. */
  get cutBuffers(): readonly CutBuffer[] {
    return this.data.cutBuffers;
  }

  /** The bounded graph with an actor of role `"transfer"` in each cut buffer; `null` while an actor has no cluster. */
  get graph(): Graph | null {
    return this.#graph ??= this.#mapped.graph();
  }

  /** The exact throughput of {@link ClusterMemory.graph} beside the period to keep. Found on first use or display. */
  get recheck(): Recheck | null {
    return this.graph && (this.#recheck ??= this.#mapped.recheck(this.graph));
  }

  /** The answer and its evidence, with the recheck. */
  override toJSON(): { readonly [key: string]: Json } {
    return { ...super.toJSON(), recheck: toPlainJson(this.recheck) };
  }

  /** The recheck can take long, so only reading the notes starts it. */
  protected override present(): Presentation {
    const presentation = super.present();
    const notes = (): string[] => {
      const found = this.recheck ? [engine.recheckNote(this.recheck, this.period !== null)] : [];
      return [...found, ...presentation.notes ?? []];
    };
    return Object.defineProperty({ ...presentation }, "notes", { get: notes, enumerable: true });
  }
}

/** What each buffer takes when it is local, and at each end when it is cut. */
export class MemoryGraph extends ClusterResult<MemoryGraphData> {
  /** The three weights of each buffer, in bytes. */
  get buffers(): readonly BufferWeights[] {
    return this.data.buffers;
  }

  /** The buffers that the network cannot carry within the period. */
  get slowLinks(): readonly SlowLink[] {
    return this.data.slowLinks;
  }
}

/** The clusters that each method needs, against the memory per cluster. */
export class ClusterCounts extends ClusterResult<ClusterCountsData> {
  /** One entry per size and method, by rising size. */
  get points(): readonly ClusterCount[] {
    return this.data.points;
  }
}
