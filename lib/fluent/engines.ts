/** The topics whose engines load on first use, which keeps the import of mod.ts quick. */
import { onDemand } from "./on_demand.ts";

export const clustersEngine = await onDemand("./clusters/engine.ts", () => import("./clusters/engine.ts"));
export const contiguousEngine = await onDemand("./contiguous/engine.ts", () => import("./contiguous/engine.ts"));
export const exploringEngine = await onDemand("./exploring/engine.ts", () => import("./exploring/engine.ts"));
export const hierarchyEngine = await onDemand("./hierarchy/engine.ts", () => import("./hierarchy/engine.ts"));
export const maxplusEngine = await onDemand("./maxplus/engine.ts", () => import("./maxplus/engine.ts"));
export const memoryEngine = await onDemand("./memory/engine.ts", () => import("./memory/engine.ts"));
export const mergingEngine = await onDemand("./merging/engine.ts", () => import("./merging/engine.ts"));
export const preesmEngine = await onDemand("./preesm/engine.ts", () => import("./preesm/engine.ts"));
export const realtimeEngine = await onDemand("./realtime/engine.ts", () => import("./realtime/engine.ts"));
export const resourcesEngine = await onDemand("./resources/engine.ts", () => import("./resources/engine.ts"));
export const scenariosEngine = await onDemand("./scenarios/engine.ts", () => import("./scenarios/engine.ts"));
export const schedulingEngine = await onDemand("./scheduling/engine.ts", () => import("./scheduling/engine.ts"));
export const searchEngine = await onDemand("./search/engine.ts", () => import("./search/engine.ts"));
export const sourceEngine = await onDemand("./source/engine.ts", () => import("./source/engine.ts"));
export const virtualDagEngine = await onDemand("./virtual_dag/engine.ts", () => import("./virtual_dag/engine.ts"));
