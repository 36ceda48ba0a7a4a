/** The files of PREESM projects. */
import { deploymentFromJson } from "../../io/json/deployment.ts";
import { holdsPreesmGraph, holdsPreesmScenario, holdsSlam } from "../../io/recognise.ts";
import { preesmEngine as engine } from "../engines.ts";
import { type Format, jsonFormat, xmlFormat } from "../files/format.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { Platform } from "../platform/platform.ts";
import { PreesmScenario } from "./scenario.ts";

/** Graphs of both dialects, architectures and scenarios. */
export const PREESM_FORMATS: readonly Format[] = [
  xmlFormat("PREESM graphs", holdsPreesmGraph, (root, options) => {
    const { model, warnings } = engine.readPreesmGraph(root, options);
    return new Hierarchy(model, warnings);
  }),
  xmlFormat("PREESM architectures", holdsSlam, (root) => new Platform(engine.readSlam(root), root.source.warnings)),
  xmlFormat("PREESM scenarios", holdsPreesmScenario, (root, options) => {
    const { model, deployment, warnings } = engine.readPreesmScenario(root, options);
    return new PreesmScenario(model, warnings, deployment);
  }),
  jsonFormat("preesm-scenario", ({ body, document }, source) => {
    const { model, deployment } = deploymentFromJson(body, document);
    return new PreesmScenario(model, source.warnings, deployment);
  }),
];
