/** The options of `load()` and `parse()`. */
import * as check from "../../base/check.ts";

/** How to read a file. */
export interface LoadOptions {
  /**
   * The encoding of a file without a byte-order mark, such as `"windows-1252"`. Default: the one that an XML file
   * declares, or else UTF-8.
   */
  readonly encoding?: string;
  /**
   * Whether the `<bufferSize sz>` of an SDF3 channel becomes its capacity. By default it does not, as in SDF3's own
   * analyses, and a warning says so; `false` drops that warning.
   */
  readonly bufferSizes?: boolean;
  /** Whether a fractional rate or delay in a PREESM file is rounded, as PREESM does. By default it is an error. */
  readonly roundRates?: boolean;
}

/** Checks the options of `load()` and `parse()`. */
export const loadOptions: check.Check<LoadOptions> = (value, where) =>
  check.options(value, where, { encoding: check.name, bufferSizes: check.flag, roundRates: check.flag }, {
    capacities: "bufferSizes",
  });
