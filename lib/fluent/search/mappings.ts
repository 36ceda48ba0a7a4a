/** The answers of `findMapping()` and `compareMappings()`. */
import type { MappingMethod } from "../../analysis/mapping_search/choices.ts";
import type { ComparisonData, MappingSearch, MappingSearchData } from "../../analysis/mapping_search/search.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";
import { searchEngine as engine } from "../engines.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { throughputOf } from "../throughput/period.ts";

/** The answer with its mapping as plain decisions, as JSON holds it. */
type Found = Omit<MappingSearchData, "mapping"> & Pick<Mapping, "places" | "orders">;

/** A mapping that a search found. Its rows are the work of each actor on its processor. */
export class FoundMapping extends Result<Found> {
  /** The mapping with all its processors, routes and orders, for further questions. */
  readonly mapping: Mapping;

  /** Wraps one answer of `search`. `mapping` holds the model that was found. */
  constructor({ mapping: given, parallelism }: MappingSearch, answer: MappingSearchData, mapping: Mapping) {
    const { mapping: _model, ...rest } = answer;
    super({
      data: { ...rest, places: mapping.places, orders: mapping.orders },
      present: () => engine.presentMappingSearch(answer),
      verify: () => engine.verifyMappingSearch(given, answer, parallelism),
    });
    this.mapping = mapping;
  }

  /** The method that found it. */
  get method(): MappingMethod {
    return this.data.method;
  }

  /** The processor of each actor. */
  get places(): Readonly<Record<string, string>> {
    return this.data.places;
  }

  /** The exact period of this mapping. `null` on deadlock, and `undefined` if a limit came before it was known. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** Iterations per time unit: 0 on deadlock, and `null` if that is unbounded or unknown. */
  get throughput(): Rational | null {
    return throughputOf(this.period, this.period === null);
  }

  /** No mapping has a shorter period; if this one has it, `guarantee` is `"exact"`. `null` if the graph deadlocks. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** The weight per iteration that it cuts in the parallelism graph; `null` if the method needed no such graph. */
  get cut(): Rational | null {
    return this.data.cut;
  }

  /** How many different assignments were evaluated. */
  get evaluations(): number {
    return this.data.evaluations;
  }

  /** The best period after each generation, or after each stretch of the local search. */
  get history(): readonly (Rational | null)[] {
    return this.data.history;
  }
}

/** Several methods on one problem, against the upper bound on throughput. */
export class MappingComparison
  extends Result<Omit<ComparisonData, "results"> & { readonly results: readonly FoundMapping[] }> {
  /** Wraps the answer of `search`. `results` are its own, wrapped. */
  constructor({ mapping }: MappingSearch, answer: ComparisonData, results: readonly FoundMapping[]) {
    super({
      data: { ...answer, results },
      present: () => engine.presentComparison(mapping, answer),
      verify: () => results.forEach((result) => result.verify()),
    });
  }

  /** What each method found, in the order in which they were asked for. */
  get results(): readonly FoundMapping[] {
    return this.data.results;
  }

  /** The first of those with the shortest period. */
  get best(): FoundMapping {
    return this.results.reduce((best, one) => one.period && !best.period?.le(one.period) ? one : best);
  }

  /** No mapping has a shorter period, so its inverse is the upper bound on throughput. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }
}
