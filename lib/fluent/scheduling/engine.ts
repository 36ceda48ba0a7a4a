/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { asMinimalBuffers, bufferFront, minimalBuffers, unknownFrontData } from "../../analysis/buffers/front.ts";
export { verifyFront, verifyMinimalBuffers } from "../../analysis/buffers/verify.ts";
export { balance } from "../../analysis/consistency/balance.ts";
export { liveness, LIVENESS_METHODS, UNKNOWN_LIVENESS } from "../../analysis/liveness/liveness.ts";
export { verifyLiveness } from "../../analysis/liveness/verify.ts";
export { translated } from "../../analysis/scheduling/blocking.ts";
export { waitsAlong } from "../../analysis/scheduling/causes.ts";
export { completeMapping } from "../../analysis/scheduling/complete.ts";
export { describeDecisions, verifyDecisions } from "../../analysis/scheduling/decision_report.ts";
export { designOf } from "../../analysis/scheduling/design.ts";
export { inApplicationTerms, simulateMapping, unknownSimulation } from "../../analysis/scheduling/execution.ts";
export {
  mappedLatency,
  mappedPath,
  unknownLatency,
  verifyMappedLatency,
  workingActors,
} from "../../analysis/scheduling/latency.ts";
export { contention, mappedThroughput, unknownMappedThroughput } from "../../analysis/scheduling/period.ts";
export { isOnClusters, perIteration, running, runningOf, unlessOverdue } from "../../analysis/scheduling/running.ts";
export { encode, orderDesign } from "../../analysis/scheduling/scheduled.ts";
export {
  encodeDecisions,
  hsdfBaseline,
  ORDER_ENCODINGS,
  withoutBypassed,
} from "../../analysis/scheduling/scheduled_graph.ts";
export { idleTimes, mappedFirings } from "../../analysis/scheduling/timetable.ts";
export {
  verifyContention,
  verifyEncoding,
  verifyMappedThroughput,
  verifyRun,
} from "../../analysis/scheduling/verify.ts";
export { verifySimulation } from "../../analysis/simulation/verify.ts";
export { readSdf3Platform } from "../../io/sdf3/architecture.ts";
export { readSdf3Mapping } from "../../io/sdf3/mapping.ts";
export { presentBufferFront, presentMinimalBuffers } from "../../view/present/buffers.ts";
export { presentLiveness } from "../../view/present/liveness.ts";
export {
  presentContention,
  presentDeadlock,
  presentMappedThroughput,
  subjectOf,
} from "../../view/present/scheduling.ts";
export { presentDecisions, presentMappedSimulation } from "../../view/present/scheduling_gantt.ts";
