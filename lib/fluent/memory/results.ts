/** The answers of the memory questions, apart from the allocation. */
import type { BoundsData, NamedObject } from "../../analysis/memory/bounds.ts";
import type { Exclusions } from "../../analysis/memory/exclusion.ts";
import type {
  Footprint,
  FootprintPoint,
  FootprintsData,
  ProcessorSweepData,
  Technique,
} from "../../analysis/memory/footprints.ts";
import type { BufferMatch, MergedBuffer, MergesData } from "../../analysis/memory/merges.ts";
import * as check from "../../base/check.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { Result, type ResultParts } from "../display/result.ts";

/** The least and the most shared memory that an allocation needs, with the exclusion graph behind them. */
export class MemoryBounds extends Result<BoundsData> {
  readonly #graph: () => Exclusions;
  #index?: Map<string, number>;

  /** Wraps the answer of the analysis. */
  constructor(parts: ResultParts<BoundsData>, graph: () => Exclusions) {
    super(parts);
    this.#graph = graph;
  }

  /** No allocation takes fewer bytes; `null` on deadlock. If `guarantee` is `"exact"`, no clique is heavier. */
  get lower(): number | null {
    return this.data.lower;
  }

  /** The bytes that are needed if nothing is reused; `null` on deadlock. */
  get upper(): number | null {
    return this.data.upper;
  }

  /** The vertices of the exclusion graph. */
  get objects(): readonly NamedObject[] {
    return this.data.objects;
  }

  /** The objects that all exclude each other, and give the lower bound. */
  get clique(): readonly string[] {
    return this.data.clique;
  }

  /** How many pairs of objects may not share addresses; `null` above 10,000 objects. */
  get exclusions(): number | null {
    return this.data.exclusions;
  }

  /** The share of all pairs that are exclusions; `null` likewise. */
  get density(): number | null {
    const { exclusions, objects: { length } } = this.data;
    return exclusions && 2 * exclusions / (length * (length - 1));
  }

  /** Whether two objects can be alive together, so that only a merge may let them share addresses. */
  excludes(first: string, second: string): boolean {
    const index = this.#index ??= indexByName(this.objects);
    const [a, b] = [first, second].map((name) =>
      lookUp(index, check.name(name, "excludes(): an object"), "object", "excludes()")
    );
    return this.#graph().has(a, b);
  }
}

/** The matches of a graph's scripts and special actors, and the merged buffers that they fold into. */
export class BufferMerges extends Result<MergesData> {
  /** The bytes of all objects before merging; `null` on deadlock. */
  get before(): number | null {
    return this.data.before;
  }

  /** The bytes of all objects after merging, still without any other reuse. */
  get after(): number | null {
    return this.data.after;
  }

  /** Every match, with its round or the reason why it was refused. */
  get matches(): readonly BufferMatch[] {
    return this.data.matches;
  }

  /** The buffers that now hold several. */
  get merged(): readonly MergedBuffer[] {
    return this.data.merged;
  }

  /** The buffers from a write-only port to an unused one, which may all share addresses. */
  get discarded(): readonly string[] {
    return this.data.discarded;
  }
}

/** The memory that each technique needs. */
export class MemoryFootprints extends Result<FootprintsData> {
  /** One entry per technique that applies, with its bounds. Empty on deadlock. */
  get footprints(): readonly Footprint[] {
    return this.data.footprints;
  }

  /** The footprints by technique. */
  get bytes(): Readonly<Partial<Record<Technique, number>>> {
    return Object.fromEntries(this.footprints.map(({ technique, bytes }) => [technique, bytes]));
  }
}

/** The footprint and the makespan for several numbers of processors. */
export class MemoryByProcessors extends Result<ProcessorSweepData> {
  /** By rising number of processors. Empty on deadlock. */
  get points(): readonly FootprintPoint[] {
    return this.data.points;
  }
}
