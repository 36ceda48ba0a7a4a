/** A graph that is ready to have its memory counted, and what results say about how it got so. */
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { Margin, Pace } from "../../transform/split.ts";

/** A graph whose buffers all have capacities, unless there is an obstacle. */
export interface Prepared {
  readonly graph: GraphModel;
  /** The capacities that had to be chosen. */
  readonly sized: Readonly<Record<string, number>>;
  /** Absent if only liveness is kept. */
  readonly pace?: Pace & { readonly period: Rational };
  /** Why the buffers have no sizes, as a clause such as "it deadlocks". It is proven if `complete`. */
  readonly obstacle?: string;
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

/** The part of a result's data that tells how the graph was prepared. */
export interface Preparation {
  readonly sized: Readonly<Record<string, number>>;
  readonly period: Rational | null;
  /** What cut buffers got beyond the theorems' sizes to keep the period, by channel. */
  readonly margins: Readonly<Record<string, Margin>>;
  readonly obstacle: string | null;
}

/** What a result keeps of the preparation. */
export function summarise({ sized, pace, obstacle }: Prepared): Preparation {
  const margins = Object.fromEntries(pace?.margins ?? []);
  return { sized, period: pace?.period ?? null, margins, obstacle: obstacle ?? null };
}

/** The semantics of every answer about cluster memory. */
export function semanticsOf({ pace }: Prepared): string {
  const kept = pace ? `the period ${pace.period}` : "liveness";
  return `bytes of actors and of buffers at fixed capacities; cut buffers are split to keep ${kept}`;
}
