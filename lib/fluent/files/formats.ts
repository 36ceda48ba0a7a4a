/** The formats that `load()` and `parse()` know. A new one adds a line here, and a reader in a file of its own. */
import { graphFromJson } from "../../io/json/graph.ts";
import { hierarchyFromJson } from "../../io/json/hierarchy.ts";
import { holdsSdf3Graph, holdsSdf3Mapping } from "../../io/recognise.ts";
import { readSdf3Graph } from "../../io/sdf3/read.ts";
import type { Source } from "../../io/source.ts";
import { looksLikeTurbine, readTurbine } from "../../io/turbine/read.ts";
import type { GraphModel } from "../../model/graph.ts";
import { Graph } from "../graph/graph.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { PREESM_FORMATS } from "../preesm/formats.ts";
import { DIAGRAM_FORMAT } from "../realtime/formats.ts";
import { SCENARIO_FORMATS } from "../scenarios/formats.ts";
import { RESOURCE_FORMAT } from "../resources/formats.ts";
import { MAPPING_FORMATS } from "../scheduling/formats.ts";
import { type Format, jsonFormat, textFormat, xmlFormat } from "./format.ts";

function loadedGraph(model: GraphModel, source: Source): Graph {
  return new Graph(model, source.warnings);
}

/** The first format that recognises a document reads it. */
export const FORMATS: readonly Format[] = [
  xmlFormat(
    "SDF3 graphs",
    (root) => holdsSdf3Graph(root) && !holdsSdf3Mapping(root),
    (root, options) => loadedGraph(readSdf3Graph(root, options), root.source),
  ),
  textFormat("Turbine graphs", looksLikeTurbine, (source) => loadedGraph(readTurbine(source), source)),
  jsonFormat("graph", ({ body, document }, source) => loadedGraph(graphFromJson(body, document), source)),
  jsonFormat(
    "hierarchy",
    ({ body, document }, source) => new Hierarchy(hierarchyFromJson(body, document), source.warnings),
  ),
  RESOURCE_FORMAT,
  DIAGRAM_FORMAT,
  ...MAPPING_FORMATS,
  ...SCENARIO_FORMATS,
  ...PREESM_FORMATS,
];
