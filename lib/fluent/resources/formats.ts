/** The file that holds a resource-aware graph. */
import { resourcesFromJson } from "../../io/json/resources.ts";
import { type Format, jsonFormat } from "../files/format.ts";
import { Graph } from "../graph/graph.ts";
import { ResourceGraph } from "./resource_graph.ts";

/** The line of the format table. */
export const RESOURCE_FORMAT: Format = jsonFormat("resources", ({ body, document }, source) => {
  const { graph, pools } = resourcesFromJson(body, document);
  return new ResourceGraph(new Graph(graph, source.warnings), pools);
});
