/** Guarding designs in tests. */
export {
  assertBuffers,
  assertFits,
  assertLatency,
  assertLive,
  assertPeriod,
  type BuffersClaim,
  type FitClaim,
} from "./assertions.ts";
export { assertBaseline, type BaselineOptions, recordBaseline, type RecordOptions } from "./baseline.ts";
export { AssertionError, type Claim } from "./claims.ts";
export { assertDeadline } from "./deadline.ts";
