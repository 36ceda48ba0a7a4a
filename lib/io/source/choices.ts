/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The typed array of each {@link ElementType}. */
export const ARRAYS = {
  int8: "Int8Array",
  uint8: "Uint8Array",
  int16: "Int16Array",
  uint16: "Uint16Array",
  int32: "Int32Array",
  uint32: "Uint32Array",
  float32: "Float32Array",
  float64: "Float64Array",
} as const;

/** The numbers that a token consists of. */
export type ElementType = keyof typeof ARRAYS;
