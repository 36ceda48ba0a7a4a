/** The answers that a virtual DAG gives. */
import type { DependencyData, DependencyInterval } from "../../analysis/virtual_dag/dependencies.ts";
import type { ComparisonData, VariantCost } from "../../analysis/virtual_dag/variants.ts";
import { Result } from "../display/result.ts";

/** Which firings write the tokens that each firing of an actor reads. It draws the matrix. */
export class DependencyMatrix extends Result<DependencyData> {
  /** The actor's input channels: the rows. */
  get channels(): readonly string[] {
    return this.data.channels;
  }

  /** The actor's firings, from 0: the columns. */
  get firings(): readonly number[] {
    return this.data.firings;
  }

  /** By channel and then by firing. `null` where a phase reads nothing. */
  get intervals(): readonly (readonly (DependencyInterval | null)[])[] {
    return this.data.intervals;
  }
}

/** What the three variants of the greedy scheduler store, how long they take, and what they find. */
export class DagComparison extends Result<ComparisonData> {
  /** The explicit, the standard and the relaxed variant. */
  get variants(): readonly VariantCost[] {
    return this.data.variants;
  }
}
