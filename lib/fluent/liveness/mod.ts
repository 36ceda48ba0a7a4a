/** Liveness, markings, normalisation and random graphs. */
export type { GenerateOptions } from "../../analysis/generation/options.ts";
export { generate } from "./generate.ts";
export type { LiveCapacitiesOptions, LiveMarkingOptions, LivenessOptions } from "./graph_methods.ts";
export type { Normalisation, Precedences } from "./normalisation.ts";
export type { PrecedencesOptions } from "./normalisation_methods.ts";
export type { Liveness } from "./result.ts";
export type { LiveCapacities, LiveMarking } from "./tokens.ts";
