/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The heuristics of Lesparre (2017), from the cheapest. */
export const HEURISTICS = [
  "first-fit",
  "first-fit-decreasing",
  "best-fit",
  "best-fit-decreasing",
  "sort",
  "sort-matching",
  "matching",
] as const;

/** Every way to pack clusters. */
export const PACKING_METHODS = ["auto", "exact", ...HEURISTICS] as const;

/** A way to pack clusters. */
export type PackingMethod = typeof PACKING_METHODS[number];

/** One of the heuristics. */
export type Heuristic = typeof HEURISTICS[number];
