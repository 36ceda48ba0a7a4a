/** The files that hold scenario models. */
import { scenariosFromJson } from "../../io/json/scenarios.ts";
import { holdsFsmSadf, holdsMarkovSadf, readFsmSadf, refuseMarkovSadf } from "../../io/sdf3/scenarios.ts";
import { type Format, jsonFormat, xmlFormat } from "../files/format.ts";
import { Scenarios } from "./scenarios.ts";

/** The lines of the format table for scenario models. */
export const SCENARIO_FORMATS: readonly Format[] = [
  xmlFormat(
    "SDF3 scenario graphs (FSM-SADF)",
    (root) => holdsFsmSadf(root) || holdsMarkovSadf(root),
    (root) => holdsFsmSadf(root) ? new Scenarios(readFsmSadf(root), root.source.warnings) : refuseMarkovSadf(root),
  ),
  jsonFormat(
    "scenarios",
    ({ body, document }, source) => new Scenarios(scenariosFromJson(body, document), source.warnings),
  ),
];
