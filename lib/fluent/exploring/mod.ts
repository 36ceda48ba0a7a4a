/** Exploring designs: sweeps, bottlenecks and comparisons. */
export type { DesignPoint } from "../../analysis/sweep/readings.ts";
export type { ParameterRange, ParameterValue } from "../../analysis/sweep/space.ts";
export { compare, type CompareOptions, type Comparison } from "./compare.ts";
export type { Bottlenecks } from "./graph_methods.ts";
export type { BufferedDesign, Design } from "./measures.ts";
export { sweep, type SweepOptions, type SweepParameters } from "./sweep.ts";
export type { ParetoOptions, Sweep, SweepDrawOptions, SweepFront } from "./sweep_result.ts";
