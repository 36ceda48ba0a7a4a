/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { scenarioMatrix, settle } from "../../analysis/scenarios/execution.ts";
export { presentMatrix, presentPrecedences } from "../../view/present/max_plus.ts";
