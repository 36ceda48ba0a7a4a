/** What the readers refuse, so that no file can exhaust memory or the stack. docs/limits.md lists the same. */
export const FILE_LIMITS = {
  /** Bytes in one file. */
  bytes: 256 * 2 ** 20,
  /** Levels of XML elements, or of JSON arrays and objects. */
  depth: 200,
  /** XML elements, JSON arrays and objects, or lines of a text format. */
  nodes: 4_000_000,
  /** Attributes of one XML element. */
  attributes: 200,
  /** Entries of one list of rates or times, with run lengths written out. */
  phases: 1_000_000,
  /** Rates and times in one graph, with every phase written out. */
  entries: 50_000_000,
  /** How many entries a time counts for that is a fraction or beyond 2^53, and so takes more memory. */
  fractionWeight: 20,
} as const;
