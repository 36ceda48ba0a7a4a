/** Exploring designs: sweeps, bottlenecks and comparisons. */
export type { CapacityLever, Lever, TimeLever } from "../../analysis/bottlenecks/levers.ts";
export type { MeasuredDesign, Measurement } from "../../analysis/comparison/comparison.ts";
export type { Difference } from "../../analysis/comparison/differences.ts";
export type { DesignPoint, PointStatus } from "../../analysis/sweep/readings.ts";
export type { ParameterRange, ParameterValue } from "../../analysis/sweep/space.ts";
export { compare, type CompareOptions, type Comparison } from "./compare.ts";
export type { Bottlenecks } from "./graph_methods.ts";
export type { Design, LatencyEnds } from "./measures.ts";
export { sweep, type SweepOptions, type SweepParameters, type ValuesOf } from "./sweep.ts";
export type { ParetoOptions, Sweep, SweepDrawOptions, SweepFront } from "./sweep_result.ts";
