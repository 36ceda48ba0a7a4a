/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { bottlenecks, pulled } from "../../analysis/bottlenecks/bottlenecks.ts";
export { verifyBottlenecks } from "../../analysis/bottlenecks/verify.ts";
export { QUANTITIES } from "../../analysis/comparison/comparison.ts";
export { differences, factsOf } from "../../analysis/comparison/differences.ts";
export { cellOf, isQuantity, paretoPoints, sweepData, weakest } from "../../analysis/sweep/readings.ts";
export { dimensions, isScalar, spaceOf, valuesAt } from "../../analysis/sweep/space.ts";
export { verifyPareto } from "../../analysis/sweep/verify.ts";
export { presentBottlenecks } from "../../view/present/bottlenecks.ts";
export { presentComparison } from "../../view/present/comparison.ts";
export { presentSweep, presentSweepFront } from "../../view/present/sweep.ts";
