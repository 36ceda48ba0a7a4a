/**
 * Sluice: design and teach dataflow systems. Build or load a graph, ask a question, and the answer draws itself.
 *
 * @module
 */
import "./lib/fluent/solver.ts";

export { FileError, LimitError, ModelError, SluiceError, UsageError, VerificationError } from "./lib/base/errors.ts";
export type { Count } from "./lib/math/integer.ts";
export { type Numeric, Rational } from "./lib/math/rational.ts";

export * from "./lib/fluent/graph/mod.ts";
export * from "./lib/fluent/display/mod.ts";
export * from "./lib/fluent/consistency/mod.ts";
export * from "./lib/fluent/files/mod.ts";
export * from "./lib/fluent/expansion/mod.ts";
export * from "./lib/fluent/liveness/mod.ts";
export * from "./lib/fluent/throughput/mod.ts";
export * from "./lib/fluent/buffers/mod.ts";
export * from "./lib/fluent/hierarchy/mod.ts";
export * from "./lib/fluent/preesm/mod.ts";
export * from "./lib/fluent/virtual_dag/mod.ts";
export * from "./lib/fluent/platform/mod.ts";
export * from "./lib/fluent/mapping/mod.ts";
export * from "./lib/fluent/clusters/mod.ts";
export * from "./lib/fluent/scheduling/mod.ts";
export * from "./lib/fluent/search/mod.ts";
export * from "./lib/fluent/semantics/mod.ts";
export * from "./lib/fluent/latency/mod.ts";
export * from "./lib/fluent/merging/mod.ts";
export * from "./lib/fluent/memory/mod.ts";
export * from "./lib/fluent/contiguous/mod.ts";
export * from "./lib/fluent/source/mod.ts";
export * from "./lib/fluent/maxplus/mod.ts";
export * from "./lib/fluent/realtime/mod.ts";
export * from "./lib/fluent/scenarios/mod.ts";
export * from "./lib/fluent/resources/mod.ts";
export * from "./lib/fluent/exploring/mod.ts";
export * from "./lib/fluent/teaching/mod.ts";

import "./lib/fluent/referrals.ts";

// A sweep's design function may call any of the above, in a worker too.
import { shareWithWorkers } from "./lib/fluent/exploring/portable.ts";
import * as sluice from "./mod.ts";
shareWithWorkers(import.meta.url, sluice);
