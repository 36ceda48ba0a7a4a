/** The options of buffer sizing, and their checks. */
import type { SizingOptions } from "../../analysis/buffers/problem.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric } from "../../math/rational.ts";

/** The options of `bufferFront()`. */
export interface BufferFrontOptions extends SizingOptions, BudgetOptions {
  /** Ends the front at this size. */
  readonly maxSize?: number;
}

/** The options of `minimalBuffers()`. */
export interface MinimalBuffersOptions extends SizingOptions, BudgetOptions {
  /** The longest period allowed. Default: the best that any buffers give. */
  readonly period?: Numeric;
}

const sizingChecks = {
  channels: check.list(check.name),
  unit: check.oneOf(["tokens", "bytes"]),
  existing: check.oneOf(["replace", "limit"]),
  ...budgetChecks,
};

/** The checks of {@link BufferFrontOptions}. */
export const frontChecks = { maxSize: check.natural, ...sizingChecks };

/** The checks of {@link MinimalBuffersOptions}. */
export const minimalChecks = { period: nonNegativeRational, ...sizingChecks };

/** Words that users may try, with the option that they mean. */
export const sizingAliases = {
  weight: "unit",
  weighted: "unit",
  weights: "unit",
  tokenSize: "unit",
  buffers: "channels",
} as const;
