/** The description of a Gantt chart. */
import type { Grouped, Span, Value } from "./common.ts";

/** A stretch of time on a lane. One of no length is a tick. */
export interface GanttBar {
  readonly lane: string;
  readonly start: Value;
  readonly end: Value;
  /** What colours it; for a stall or idle time, the reason. By default a busy bar takes the colour of its lane. */
  readonly group?: string;
  /** Written inside, where it fits. */
  readonly label?: string;
  /** Busy is solid and the default, a stall is hatched, and idle time is a thin pale strip. */
  readonly kind?: "busy" | "stall" | "idle";
  /** Outlined, while the other bars fade. */
  readonly marked?: boolean;
}

/** An arrow from a moment on one lane to a moment on another. */
export interface GanttArrow {
  readonly from: { readonly lane: string; readonly time: Value };
  readonly to: { readonly lane: string; readonly time: Value };
  readonly label?: string;
}

/** A quantity that is `values[i]` from `times[i]` on. Times never fall. */
export interface StepCurve {
  readonly name: string;
  readonly times: ArrayLike<Value>;
  readonly values: ArrayLike<Value>;
  readonly capacity?: Value;
}

/** Lanes of bars above step curves, on one time axis. Bars that overlap stack within their lane. */
export interface GanttSpec extends Grouped {
  /** From top to bottom; by default in order of first use. */
  readonly lanes?: readonly string[];
  readonly bars: readonly GanttBar[];
  /** Shaded stretches, such as the periodic phase. */
  readonly spans?: readonly Span[];
  readonly markers?: readonly { readonly time: Value; readonly label: string }[];
  readonly arrows?: readonly GanttArrow[];
  readonly curves?: readonly StepCurve[];
  /** The heading of the curves. Default "Channel occupancy (tokens)". */
  readonly curveTitle?: string;
  /** The times shown; by default from 0 to the last event. */
  readonly domain?: readonly [Value, Value];
  /** Where the bars and curves stop, if the times shown go further. */
  readonly knownUntil?: Value;
  /** Default "Time". */
  readonly timeTitle?: string;
}
