/** The files that hold scenario models. */
import { type Envelope, fields } from "../../io/json/envelope.ts";
import { platformFromJson } from "../../io/json/platform.ts";
import { scenariosFromJson } from "../../io/json/scenarios.ts";
import { holdsFsmSadf, holdsMarkovSadf } from "../../io/recognise.ts";
import { at } from "../../io/source.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { type Format, jsonFormat, xmlFormat } from "../files/format.ts";
import { Platform } from "../platform/platform.ts";
import type { MappedScenarios } from "./mapped.ts";
import { Scenarios } from "./scenarios.ts";

/** The keys beside `application` and `platform` are the options of `mapTo()`. */
function mappedFromJson({ body, document }: Envelope): MappedScenarios {
  const { application, platform, ...choices } = body;
  return at(document.locate(document.value), () => {
    const scenarios = new Scenarios(scenariosFromJson(fields(application, '"application"'), document));
    return scenarios.mapTo(new Platform(platformFromJson(fields(platform, '"platform"'), document)), choices);
  });
}

/** The lines of the format table for scenario models. */
export const SCENARIO_FORMATS: readonly Format[] = [
  xmlFormat(
    "SDF3 scenario graphs (FSM-SADF)",
    (root) => holdsFsmSadf(root) || holdsMarkovSadf(root),
    (root) =>
      holdsFsmSadf(root)
        ? new Scenarios(engine.readFsmSadf(root), root.source.warnings)
        : engine.refuseMarkovSadf(root),
  ),
  jsonFormat(
    "scenarios",
    ({ body, document }, source) => new Scenarios(scenariosFromJson(body, document), source.warnings),
  ),
  jsonFormat("mapped-scenarios", mappedFromJson),
];
