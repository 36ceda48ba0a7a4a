/** Designs side by side. */
import type { ComparisonData, MeasuredDesign } from "../../analysis/comparison/comparison.ts";
import type { Difference } from "../../analysis/comparison/differences.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { Displayable } from "../display/displayable.ts";
import { Result } from "../display/result.ts";
import { exploringEngine as engine } from "../engines.ts";
import {
  aDesign,
  definitions,
  describe,
  type Design,
  endChecks,
  endsOf,
  type LatencyEnds,
  measure,
  type Measured,
  nameOf,
} from "./measures.ts";

/** The options of {@link compare}. The limits are for all designs together. */
export interface CompareOptions extends LatencyEnds, BudgetOptions {}

/** What differs between designs, and their periods, latencies and memory. */
export class Comparison extends Result<ComparisonData> {
  /** The quantities of each design, in the given order. */
  get designs(): readonly MeasuredDesign[] {
    return this.data.designs;
  }

  /** Every property in which the designs differ. Actors, channels and processors are matched by name. */
  get differences(): readonly Difference[] {
    return this.data.differences;
  }
}

/** The designs by label, and the options that follow them. */
function split(given: readonly unknown[]): [Map<string, Design>, unknown] {
  const [first, last] = [given[0], given.at(-1)];
  const isListed = first instanceof Displayable || typeof first !== "object";
  if (!isListed && given.length > 2) {
    throw new UsageError("compare() takes only options after a collection of designs.");
  }
  if (!isListed && !Array.isArray(first)) return [check.byName(aDesign)(first, "compare(): the designs"), given[1]];
  const hasOptions = given.length > 1 && (last === undefined || Object(last).constructor === Object);
  const items = Array.isArray(first) ? first : hasOptions ? given.slice(0, -1) : given;
  const fresh = nameSupply();
  const designs = items.map((item, i) => aDesign(item, `compare(): design ${i + 1}`));
  return [
    new Map(designs.map((design) => [fresh(nameOf(design)), design])),
    hasOptions || !isListed ? given.slice(1).at(-1) : undefined,
  ];
}

/**
 * Shows models of any kind side by side: what differs, and the effect on period, latency and memory. The
 * first design is the reference. Give them as arguments, as an array, or as an object whose keys label them.
 *
 * Latency is the time until the first iteration has ended, or the minimal latency with `from` and `to`. Memory is
 * that of the actors and buffers, with unbounded buffers as small as the design's period allows; on clusters it is the
 * total of `clusterMemory()`. Each value has the guarantee and the cost of its analysis.
 *
 * A block diagram counts as its `toGraph()`. A scenario model has its own `latency()` and no memory, and a graph with
 * pools has a period only.
 *
 * @example
 * ```ts
 * import { compare, graph } from "@sluice/sluice";
 * const before = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
 * const { designs, differences } = compare({ before, after: before.withTimes({ b: 1 }) });
 * console.assert(String(designs[1].period.value) === "2" && differences[0].what === "actor b: time");
 * ```
 */
export function compare(
  ...designs:
    | Design[]
    | [...Design[], CompareOptions]
    | [readonly Design[] | Readonly<Record<string, Design>>, CompareOptions?]
): Comparison {
  const [labelled, options] = split(designs);
  const given = check.options(options, "compare()", { ...endChecks, ...budgetChecks });
  const ends = endsOf(given, "compare()");
  if (labelled.size < 2) throw new UsageError("compare() needs two designs or more, as in compare({ before, after }).");
  const found = withBudget(
    "",
    given,
    (budget) =>
      Array.from(labelled.values(), (design, d) => measure(design, ends, budget.part(1 / (labelled.size - d)))),
  );
  const all = found.flatMap((design) => engine.QUANTITIES.map((quantity) => design[quantity]));
  const plain = ({ result: _, ...measurement }: Measured) => measurement;
  const data: ComparisonData = {
    guarantee: engine.weakest(all.map(({ guarantee }) => guarantee)),
    complete: all.every(({ complete }) => complete),
    semantics: definitions([...labelled.values()], ends),
    designs: Array.from(labelled.keys(), (name, d) => {
      const { period, latency, memory } = found[d];
      return { name, period: plain(period), latency: plain(latency), memory: plain(memory) };
    }),
    differences: engine.differences(Array.from(labelled.values(), (design) => engine.factsOf(describe(design)))),
  };
  const verify = () => new Set(all.map(({ result }) => result)).forEach((result) => result?.verify());
  return new Comparison({ data, present: () => engine.presentComparison(data), verify });
}
