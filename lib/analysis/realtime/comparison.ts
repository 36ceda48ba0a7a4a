/** The timing of several designs, each beside a simulation of it. */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import type { Metric } from "./observers.ts";
import type { SamplesData } from "./simulate.ts";
import { type ApplicationTiming, SHARED_BUS, type TimingData, type TimingRange } from "./timing.ts";

/** One application in one design. */
export interface ComparedTiming extends Pick<ApplicationTiming, "metric" | "baseline" | "deadline" | "meetsDeadline"> {
  readonly design: string;
  readonly application: string;
  readonly range: TimingRange;
  readonly stalls: "deadlock" | "starvation" | null;
  /** The simulated values. */
  readonly samples: readonly Rational[];
}

/** The answer. */
export interface ComparisonData extends Outcome {
  readonly entries: readonly ComparedTiming[];
}

/** A design with its answers. One that is not live is not simulated. */
export interface Examined {
  readonly design: string;
  readonly timing: TimingData;
  readonly samples?: SamplesData;
}

/** Lines up the answers, for one application or for all. */
export function comparison(designs: readonly Examined[], only: string | undefined): ComparisonData {
  const entries = designs.flatMap(({ design, timing, samples }) =>
    Object.entries(timing.applications).filter(([name]) => only === undefined || name === only).map(
      ([application, one]): ComparedTiming => {
        const { metric, baseline, deadline, meetsDeadline, starves } = one;
        const plural: Record<Metric, "periods" | "latencies"> = { period: "periods", latency: "latencies" };
        return {
          design,
          application,
          metric,
          range: one[metric],
          baseline: metric === "period" ? baseline : null,
          deadline,
          meetsDeadline,
          stalls: timing.deadlock ? "deadlock" : starves ? "starvation" : null,
          samples: samples?.applications[application][plural[metric]] ?? [],
        };
      },
    )
  );
  const complete = designs.every(({ timing }) => timing.complete);
  const warnings = [...new Set(designs.flatMap(({ timing }) => timing.warnings ?? []))];
  return { guarantee: complete ? "exact" : "bound", complete, semantics: SHARED_BUS, warnings, entries };
}

/** Throws if a simulated value lies outside its guaranteed range. */
export function verifySamples({ entries }: ComparisonData): void {
  for (const { design, metric, range: { best, worst, bound }, samples } of entries) {
    const stray = samples.find((value) => best?.gt(value) || worst?.lt(value) || bound?.lt(value));
    confirm(!stray, `a simulation of ${show(design)} has a ${metric} of ${stray}.`);
  }
}
