/** The two questions about buffer sizes, under the default buffer semantics. */
import type { Outcome } from "../../base/outcome.ts";
import { listOf, show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type SizingOptions, type SizingProblem, sizingProblem } from "./problem.ts";
import { type FrontRange, type FrontSearch, searchFront, unknownFront } from "./search.ts";

/** A search for a front or a part of it, with what it means. */
export interface FrontData extends FrontSearch, Outcome {
  readonly unit: "tokens" | "bytes";
  /** The size at which the front was asked to end. */
  readonly maxSize: number | null;
}

/** The answer to the question of the smallest buffers. Its only point, if it has one, is the answer. */
export interface MinimalBuffersData extends FrontData {
  /** The period that was asked for; `null` if that is the best one and there is none. */
  readonly target: Rational | null;
}

/** The default buffer semantics, in words. */
export const SPACE_SEMANTICS = "a producer claims space when it starts, and a consumer frees it when it ends";

function warningsFor(model: GraphModel, { buffers }: SizingProblem, { existing, unit }: SizingOptions): string[] {
  const sized = new Set(buffers.map(({ name }) => name));
  const channels = model.channels.filter(({ name }) => sized.has(name));
  const bounded = channels.filter(({ capacity }) => capacity !== undefined).map(({ name }) => show(name));
  const unknown = channels.filter(({ tokenSize }) => unit === "bytes" && tokenSize === undefined).map(({ name }) =>
    show(name)
  );
  const warnings: string[] = [];
  if (existing === undefined && bounded.length > 0) {
    warnings.push(
      `The capacities of ${listOf(bounded, 4)} are chosen anew. Pass existing: "limit" to stay within them, ` +
        "or channels to size only others.",
    );
  }
  if (unknown.length > 0) {
    warnings.push(`A token counts as 1 byte on ${listOf(unknown, 4)}, for lack of a tokenSize.`);
  }
  return warnings;
}

/** Searches `range` of any problem, and labels the answer. */
export function frontData(
  problem: SizingProblem,
  range: FrontRange,
  labels: Pick<FrontData, "unit" | "semantics" | "warnings">,
  budget: Budget,
): FrontData {
  const found = searchFront(problem, range, budget);
  const exact = found.status !== "unknown" && found.possible.length === 0;
  return { ...found, ...labels, maxSize: range.maxSize ?? null, guarantee: exact ? "exact" : "bound" };
}

/** The front of a graph that there was no time to look at. */
export function unknownFrontData({ unit = "tokens", maxSize }: SizingOptions & { maxSize?: number }): FrontData {
  return {
    ...unknownFront(),
    guarantee: "bound",
    semantics: SPACE_SEMANTICS,
    warnings: [],
    unit,
    maxSize: maxSize ?? null,
  };
}

/** The data of a search for the first point at `period`, as the answer to that question. */
export function asMinimalBuffers(data: FrontData, period: Rational | undefined): MinimalBuffersData {
  return { ...data, points: data.points.slice(0, 1), target: period ?? data.bestPeriod };
}

function search(
  model: GraphModel,
  options: SizingOptions,
  range: FrontRange,
  where: string,
  budget: Budget,
): FrontData {
  const problem = budget.attempt(() => sizingProblem(model, options, where));
  if (!problem) return unknownFrontData(options);
  const warnings = warningsFor(model, problem, options);
  return frontData(problem, range, { unit: options.unit ?? "tokens", semantics: SPACE_SEMANTICS, warnings }, budget);
}

/** Every Pareto point of buffer size against period, up to `maxSize`. */
export function bufferFront(
  model: GraphModel,
  options: SizingOptions & { maxSize?: number },
  budget: Budget,
): FrontData {
  return search(model, options, { maxSize: options.maxSize }, "bufferFront()", budget);
}

/** The first Pareto point whose period is at most `period`, by default the best one. */
export function minimalBuffers(
  model: GraphModel,
  options: SizingOptions & { period?: Rational },
  budget: Budget,
): MinimalBuffersData {
  const range = { period: options.period ?? "best", maxPoints: 1 } as const;
  return asMinimalBuffers(search(model, options, range, "minimalBuffers()", budget), options.period);
}
