/** Expansion into one actor per firing. */
export type { ExpansionOptions } from "../../analysis/expansion/single_rate.ts";
