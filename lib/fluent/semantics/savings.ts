/** The answer of `bufferSavings()`. */
import type { BufferPoint } from "../../analysis/buffers/search.ts";
import type { BufferSaving, SavingsData } from "../../analysis/semantics/savings.ts";
import * as check from "../../base/check.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import { BUFFER_SEMANTICS, type BufferSemantics } from "../../transform/implementation.ts";
import { Result } from "../display/result.ts";

/** The options of `bufferSavings()`. */
export interface BufferSavingsOptions extends BudgetOptions {
  /** What the factors compare token-by-token access with. Default `"stall-at-finish"`, as in the paper. */
  readonly baseline?: "stall-at-finish" | "claim-at-start";
  /** `"tokens"` (default) adds capacities up; `"bytes"` weights each by its channel's `tokenSize`. */
  readonly unit?: "tokens" | "bytes";
}

/** The buffer sizes that the three semantics need. */
export class BufferSavings extends Result<SavingsData> {
  /** The sizes and factors at 100, 80 and 50 per cent of the best throughput, and for liveness. None unless live. */
  get levels(): readonly BufferSaving[] {
    return this.data.levels;
  }

  /** The memory for a firing's tokens at both ends of every channel, which token-by-token access needs beside the FIFOs. */
  get localArrays(): number {
    return this.data.localArrays;
  }

  /** The Pareto points under one semantics. */
  points(buffers: BufferSemantics): readonly BufferPoint[] {
    return this.data.fronts[check.oneOf(BUFFER_SEMANTICS)(buffers, "points(): the semantics")].points;
  }
}
