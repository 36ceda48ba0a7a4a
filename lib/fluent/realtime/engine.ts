/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { closedForm, verifyClosedForm } from "../../analysis/realtime/closed_form.ts";
export { clusterActors } from "../../analysis/realtime/cluster.ts";
export { comparison, verifySamples } from "../../analysis/realtime/comparison.ts";
export { compile } from "../../analysis/realtime/compile.ts";
export { isolated } from "../../analysis/realtime/isolate.ts";
export { simulate } from "../../analysis/realtime/simulate.ts";
export { composeSlots, verifySlots } from "../../analysis/realtime/slots.ts";
export { timing } from "../../analysis/realtime/timing.ts";
export { verifyDeadlock, verifyTiming, verifyWitness } from "../../analysis/realtime/verify.ts";
export { verifyTrace } from "../../analysis/realtime/verify_trace.ts";
export { witnessOf } from "../../analysis/realtime/witness.ts";
export { diagramRecipe } from "../../io/source/diagram_recipe.ts";
export { automataSizes, sharedBusAutomata } from "../../io/uppaal/shared_bus.ts";
export { translateDiagram } from "../../transform/diagram.ts";
export { packTransfers } from "../../transform/pack_transfers.ts";
export { presentDiagram } from "../../view/present/diagram.ts";
export {
  presentClosedForm,
  presentSamples,
  presentSlots,
  presentTiming,
  presentWitness,
  witnessFigure,
} from "../../view/present/realtime.ts";
export { presentComparison } from "../../view/present/realtime_comparison.ts";
export { stepsIn } from "../../view/present/realtime_gantt.ts";
