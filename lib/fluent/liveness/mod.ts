/** Liveness, markings, normalisation and random graphs. */
export type { Dependency, DependencyCycle, LivenessMethod, StarvedLink } from "../../analysis/liveness/liveness.ts";
export type { Remedy } from "../../analysis/liveness/remedy.ts";
export type { LivenessOptions } from "./graph_methods.ts";
export type { Liveness } from "./result.ts";
