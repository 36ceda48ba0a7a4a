/** How much buffer space token-by-token access saves (Mirzazad et al.). */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { BUFFER_SEMANTICS, type BufferSemantics, implement } from "../../transform/implementation.ts";
import { bufferFront, type FrontData, unknownFrontData } from "../buffers/front.ts";
import { verifyFront } from "../buffers/verify.ts";
import { verifyUnknown } from "../buffers/verify_search.ts";

/** The semantics that token-by-token access can be compared with. */
export const BASELINES = ["stall-at-finish", "claim-at-start"] as const;

/** The least sizes for one level of throughput. A size or a factor is `null` if a limit left it unknown. */
export interface BufferSaving {
  /** The least share of the best throughput, in per cent; 0 asks only that the graph is live. */
  readonly percent: number;
  /** The longest period that this allows; `null` for any. */
  readonly period: Rational | null;
  /** The size under each semantics. */
  readonly sizes: Readonly<Record<BufferSemantics, number | null>>;
  /** The baseline's size over that of token-by-token access. */
  readonly factor: Rational | null;
  /** `factor`, with the local arrays added to the size under token-by-token access. */
  readonly factorWithLocalArrays: Rational | null;
}

/** Three fronts, and what they say about four levels of throughput. */
export interface SavingsData extends Outcome {
  readonly baseline: typeof BASELINES[number];
  readonly unit: "tokens" | "bytes";
  readonly fronts: Readonly<Record<BufferSemantics, FrontData>>;
  readonly localArrays: number;
  readonly levels: readonly BufferSaving[];
}

const PERCENTS = [100, 80, 50, 0];

function subjectOf(model: GraphModel, buffers: BufferSemantics): GraphModel {
  if (buffers !== "claim-at-start") return implement(model, { buffers }, "bufferSavings()").model;
  return { ...model, actors: model.actors.map((actor) => ({ ...actor, concurrency: 1 })) };
}

function bySemantics<T>(value: (buffers: BufferSemantics, i: number) => T): Record<BufferSemantics, T> {
  return Object.fromEntries(BUFFER_SEMANTICS.map((buffers, i) => [buffers, value(buffers, i)])) as Record<
    BufferSemantics,
    T
  >;
}

/** Finds the three fronts with one core per actor, and reads the sizes off them. */
export function bufferSavings(
  model: GraphModel,
  { baseline = "stall-at-finish", unit = "tokens" }: Partial<Pick<SavingsData, "baseline" | "unit">>,
  budget: Budget,
): SavingsData {
  const subjects = bySemantics((buffers) => budget.attempt(() => subjectOf(model, buffers)));
  const fronts = bySemantics((buffers, i) => {
    const [subject, share] = [subjects[buffers], budget.part(1 / (BUFFER_SEMANTICS.length - i))];
    return subject ? bufferFront(subject, { unit, existing: "replace" }, share) : unknownFrontData({ unit });
  });
  const localArrays = sum(
    model.channels.filter(isBuffer).map(({ produce, consume, tokenSize = 1 }) =>
      (largest(produce) + largest(consume)) * (unit === "bytes" ? tokenSize : 1)
    ),
  );
  const { bestPeriod, warnings } = fronts[baseline];
  const levels = (bestPeriod ? PERCENTS : []).map((percent): BufferSaving => {
    const period = percent === 0 ? null : bestPeriod!.mul(100).div(percent);
    const sizes = bySemantics((buffers) =>
      fronts[buffers].points.find((p) => p.period.le(period ?? p.period))?.size ?? null
    );
    const [plain, aware] = [sizes[baseline], sizes["token-by-token"]];
    const factor = (more: number) => plain === null || !aware ? null : Rational.of(plain, aware + more);
    return { percent, period, sizes, factor: factor(0), factorWithLocalArrays: factor(localArrays) };
  });
  const complete = Object.values(fronts).every((front) => front.complete);
  const semantics = `token-by-token against ${baseline}; no actor overlaps itself`;
  return {
    guarantee: complete ? "exact" : "bound",
    complete,
    semantics,
    warnings,
    baseline,
    unit,
    fronts,
    localArrays,
    levels,
  };
}

/** Throws unless all three fronts hold, and each size is the least on its front. */
export function verifySavings(model: GraphModel, { fronts, levels, unit, baseline, localArrays }: SavingsData): void {
  for (const buffers of BUFFER_SEMANTICS) {
    if (fronts[buffers].status === "unknown") verifyUnknown(fronts[buffers]);
    else verifyFront(subjectOf(model, buffers), { unit }, fronts[buffers]);
    for (const { period, sizes } of levels) {
      const enough = fronts[buffers].points.filter((point) => !period?.lt(point.period));
      const least = enough.reduce((size, point) => Math.min(size, point.size), Infinity);
      confirm(least === (sizes[buffers] ?? Infinity), `${buffers} needs ${least}, and not ${sizes[buffers]}.`);
    }
  }
  for (const { sizes, factor, factorWithLocalArrays: whole } of levels) {
    const [plain, aware] = [sizes[baseline]!, sizes["token-by-token"]!];
    confirm(
      !factor || (factor.mul(aware).eq(plain) && !!whole?.mul(aware + localArrays).eq(plain)),
      "a factor is wrong.",
    );
  }
}
