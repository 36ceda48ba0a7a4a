/** PREESM scenarios in our own JSON: the application, the platform and the constraints in one file. */
import * as check from "../../base/check.ts";
import { lookUp } from "../../base/names.ts";
import { actorsByPath, copySpeed, type Deployment } from "../../model/deployment.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { pairs } from "../../model/hierarchy_options.ts";
import { partsOf } from "../../model/platform.ts";
import { at } from "../source.ts";
import { fields, type JsonObject } from "./envelope.ts";
import { present, timeToJson } from "./graph.ts";
import { hierarchyFromJson, hierarchyToJson } from "./hierarchy.ts";
import type { JsonDocument } from "./parse.ts";
import { platformFromJson, platformToJson } from "./platform.ts";

/** The body of the file. The keys beside the two models are the options of `preesmScenario()`. */
export function deploymentToJson(model: HierarchyModel, deployment: Deployment): JsonObject {
  const { platform, allowed, special, copySpeeds } = deployment;
  // toStatic() leaves out the actors that are switched off.
  const actors = actorsByPath(model);
  const constraints = allowed.filter(([path]) => actors.has(path));
  const speeds = copySpeeds.map(([type, { setup, perByte }]) =>
    [type, { setup: timeToJson(setup), perByte: timeToJson(perByte) }] as const
  );
  return present({
    application: hierarchyToJson(model),
    platform: platformToJson(platform),
    constraints: constraints.length > 0 ? Object.fromEntries(constraints) : undefined,
    special: special.length > 0 ? special : undefined,
    copySpeeds: speeds.length > 0 ? Object.fromEntries(speeds) : undefined,
  });
}

const checks = {
  application: fields,
  platform: fields,
  constraints: pairs(check.list(check.name, 1)),
  special: check.list(check.name),
  copySpeeds: pairs(copySpeed),
};

/** Reads what {@link deploymentToJson} writes. */
export function deploymentFromJson(
  body: unknown,
  document: JsonDocument,
): { model: HierarchyModel; deployment: Deployment } {
  return at(document.locate(body), () => {
    const given = check.options(fields(body, "The scenario"), "The scenario", checks);
    const { constraints: allowed = [], special = [], copySpeeds = [] } = given;
    const model = hierarchyFromJson(fields(given.application, "The scenario's application"), document);
    const platform = platformFromJson(fields(given.platform, "The scenario's platform"), document);
    const processors = new Map(partsOf(platform, "processor").map((processor) => [processor.name, processor]));
    if (processors.size === 0) check.reject(0, "The number of processors", "1 or more");
    for (const name of [...special, ...allowed.flatMap(([, names]) => names)]) {
      lookUp(processors, name, "processor", "The scenario's constraints");
    }
    const actors = actorsByPath(model);
    for (const [path] of allowed) lookUp(actors, path, "actor", "The scenario's constraints");
    return { model, deployment: { platform, allowed, special, copySpeeds } };
  });
}
