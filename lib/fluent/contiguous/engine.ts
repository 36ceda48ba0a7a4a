/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { blockOrders, orderCount } from "../../analysis/memory/contiguous/block_orders.ts";
export {
  contiguousBuffers,
  describeSolution,
  sequentialSchedules,
} from "../../analysis/memory/contiguous/contiguous.ts";
export { interpret } from "../../analysis/memory/contiguous/interpreter.ts";
export * as operators from "../../analysis/memory/contiguous/operators.ts";
export { Packing } from "../../analysis/memory/contiguous/placement.ts";
export { compareSchemes, SCHEMES } from "../../analysis/memory/contiguous/schemes.ts";
export { verifyContiguous, verifySchemes, verifySelection } from "../../analysis/memory/contiguous/verify.ts";
export {
  presentContiguous,
  presentSchemeMap,
  presentSchemes,
  presentScript,
  presentSelection,
  presentTrace,
  scheduleText,
} from "../../view/present/contiguous.ts";
