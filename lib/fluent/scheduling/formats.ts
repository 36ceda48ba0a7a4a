/** The files that hold platforms and mappings. */
import { mappingFromJson } from "../../io/json/mapping.ts";
import { platformFromJson } from "../../io/json/platform.ts";
import { holdsSdf3Architecture, holdsSdf3Mapping } from "../../io/recognise.ts";
import { schedulingEngine as engine } from "../engines.ts";
import { type Format, jsonFormat, xmlFormat } from "../files/format.ts";
import { Mapping } from "../mapping/mapping.ts";
import { Platform } from "../platform/platform.ts";

/** The lines of the format table for platforms and mappings. */
export const MAPPING_FORMATS: readonly Format[] = [
  xmlFormat(
    "SDF3 mappings",
    holdsSdf3Mapping,
    (root, options) => new Mapping(engine.readSdf3Mapping(root, options), root.source.warnings),
  ),
  xmlFormat(
    "SDF3 architectures",
    holdsSdf3Architecture,
    (root) => new Platform(engine.readSdf3Platform(root), root.source.warnings),
  ),
  jsonFormat("platform", ({ body, document }) => new Platform(platformFromJson(body, document))),
  jsonFormat("mapping", ({ body, document }, source) => new Mapping(mappingFromJson(body, document), source.warnings)),
];
