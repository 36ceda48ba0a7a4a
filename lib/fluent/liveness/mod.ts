/** Liveness, markings, normalisation and random graphs. */
export type { GenerateOptions, Range } from "../../analysis/generation/options.ts";
export type { Dependency, DependencyCycle, LivenessMethod, StarvedLink } from "../../analysis/liveness/liveness.ts";
export type { Remedy } from "../../analysis/liveness/remedy.ts";
export type { Precedence } from "../../analysis/normalisation/precedences.ts";
export { generate } from "./generate.ts";
export type { LiveCapacitiesOptions, LiveMarkingOptions, LivenessOptions } from "./graph_methods.ts";
export type { Normalisation, Precedences } from "./normalisation.ts";
export type { PrecedencesOptions } from "./normalisation_methods.ts";
export type { Liveness } from "./result.ts";
export type { LiveCapacities, LiveMarking } from "./tokens.ts";
