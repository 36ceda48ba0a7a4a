/** The answers of `bufferFront()` and `minimalBuffers()`. */
import type { FrontData, MinimalBuffersData } from "../../analysis/buffers/front.ts";
import type { BufferPoint, FrontCorner, SizingStatus } from "../../analysis/buffers/search.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";

/** What every answer about buffer sizes has. */
export abstract class BufferSizing<Data extends FrontData> extends Result<Data> {
  /** `"live"` if large enough buffers let the graph run. If `"deadlock"` or `"inconsistent"`, no buffers do. */
  get status(): SizingStatus {
    return this.data.status;
  }

  /** The period with the largest buffers allowed, which no capacities beat; `null` unless the graph is live. */
  get bestPeriod(): Rational | null {
    return this.data.bestPeriod;
  }

  /** What sizes count: `"tokens"` or `"bytes"`. */
  get unit(): "tokens" | "bytes" {
    return this.data.unit;
  }
}

/** The trade-off between buffer size and period. */
export class BufferFront extends BufferSizing<FrontData> {
  /** The Pareto points by rising size. If the budget ended first, the best capacities found; their periods are exact. */
  get points(): readonly BufferPoint[] {
    return this.data.points;
  }

  /** How many of the first points are proven Pareto points, with none missing between them. All, if complete. */
  get proven(): number {
    return this.data.proven;
  }

  /** If the budget ended first: whatever is faster than the proven points is no better than one of these corners. */
  get possible(): readonly FrontCorner[] {
    return this.data.possible;
  }

  /** Whether the front never ends, because nothing but the buffers limits the throughput. */
  get endless(): boolean {
    return this.data.endless;
  }
}

/** The smallest buffers for a period. */
export class MinimalBuffers extends BufferSizing<MinimalBuffersData> {
  /** Whether any capacities reach the period; `null` if the budget ended before that was clear. */
  get feasible(): boolean | null {
    const { status, points, possible } = this.data;
    return status === "unknown" ? null : points.length + possible.length > 0;
  }

  /** The capacities, as `withCapacities()` takes them; `null` if there are none or none were found in time. */
  get capacities(): Readonly<Record<string, number>> | null {
    return this.data.points[0]?.capacities ?? null;
  }

  /** Their size. */
  get size(): number | null {
    return this.data.points[0]?.size ?? null;
  }

  /** Their exact period, which is at most the one asked for. */
  get period(): Rational | null {
    return this.data.points[0]?.period ?? null;
  }

  /** No smaller size reaches the period. It equals `size` if the search is complete. */
  get lowerBound(): number | null {
    const { points, possible } = this.data;
    const least = Math.min(points[0]?.size ?? Infinity, possible[0]?.size ?? Infinity);
    return least === Infinity ? null : least;
  }
}
