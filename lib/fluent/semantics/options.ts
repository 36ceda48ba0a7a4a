/** The option `buffers`, which several questions share. */
import { Translation } from "../../analysis/semantics/translation.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import type { Numeric } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { duration } from "../../model/time.ts";
import { type Blocking, BUFFER_SEMANTICS, type BufferSemantics } from "../../transform/implementation.ts";

/** How actors use their buffers. */
export interface BufferSemanticsOptions {
  /** Default `"claim-at-start"`. Under the other two, no actor overlaps itself. */
  readonly buffers?: BufferSemantics;
  /** For `"token-by-token"`: the time that reading one token takes. Default 0. */
  readonly readTime?: Numeric;
  /** For `"token-by-token"`: the time that writing one token takes. Default 0. */
  readonly writeTime?: Numeric;
}

/** The checks of {@link BufferSemanticsOptions}. */
export const semanticsChecks = { buffers: check.oneOf(BUFFER_SEMANTICS), readTime: duration, writeTime: duration };

type Given = check.Checked<typeof semanticsChecks>;

/** The semantics that was asked for, unless it is the default. */
export function blockingOf(
  { buffers = "claim-at-start", readTime, writeTime }: Given,
  where: string,
): Blocking | undefined {
  if (buffers !== "token-by-token" && (readTime ?? writeTime) !== undefined) {
    throw new UsageError(`${where}: readTime and writeTime are times per token, and need buffers: "token-by-token".`);
  }
  return buffers === "claim-at-start" ? undefined : { buffers, readTime, writeTime };
}

/** The graph under the semantics that was asked for, unless that is the default. */
export function translationOf(model: GraphModel, given: Given, where: string): Translation | undefined {
  const blocking = blockingOf(given, where);
  return blocking && new Translation(model, blocking, where);
}
