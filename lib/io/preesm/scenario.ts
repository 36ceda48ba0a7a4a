/** A PREESM scenario: a graph, an architecture, and the numbers and constraints that join them. */
import { listOf, show, suggest } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { actorsByPath, type CopySpeed, type Deployment } from "../../model/deployment.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { descend } from "../../model/hierarchy_rules.ts";
import { partsOf, type Processor } from "../../model/platform.ts";
import { toTime } from "../../model/time.ts";
import { readTime } from "../numbers.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { checkApplication, withSizes } from "./application.ts";
import { ownPath } from "./paths.ts";
import { type PreesmOptions, Project } from "./project.ts";
import { readSettings, readTimings, readTokenSizes } from "./scenario_values.ts";
import { readSlam } from "./slam.ts";

const SECTIONS = [
  ...["flags", "files", "constraints", "relativeconstraints", "timings", "simuParams", "variables"],
  ...["parameterValues", "papifyConfigs", "energyConfigs"],
];
const SIMULATION = [
  ...["mainCore", "mainComNode", "averageDataSize", "dataTypes", "specialVertexOperators", "numberOfTopExecutions"],
];

type Processors = ReadonlyMap<string, Processor>;

/** Whether the platform has the processor `name`. PREESM keeps those of an earlier architecture in the file. */
function exists(processors: Processors, name: string, element: XmlElement): boolean {
  if (processors.has(name)) return true;
  element.warn(
    `There is no processor ${show(name)}, so it is ignored. ${suggest(name, processors.keys(), "processors")}`,
  );
  return false;
}

/** Only an actor's own path counts: PREESM also lists a graph as soon as one of its actors is allowed. */
function readAllowed(model: HierarchyModel, processors: Processors, root: XmlElement, project: Project) {
  const list = root.child("constraints");
  list?.expect(["excelUrl"], ["constraintGroup"]);
  const actors = actorsByPath(model);
  const ordinary = [...actors].filter(([, { subgraph, kind }]) => !subgraph && !kind);
  const allowed = new Map(ordinary.map(([path]) => [path, new Set<string>()]));
  const stray = new Map<string, XmlElement>();
  for (const group of list?.all("constraintGroup") ?? []) {
    group.expect([], ["operator", "task"]);
    if (group.all("operator").length === 0) group.fail("The <constraintGroup> has no <operator>. Add one.");
    const names = group.all("operator").map((operator) => operator.required("name"))
      .filter((name) => exists(processors, name, group));
    for (const task of group.all("task")) {
      const path = ownPath(model, task.required("name"));
      for (const name of names) allowed.get(path)?.add(name);
      const { graph, rest } = descend(model, path);
      if (path !== model.name && !project.originsOf(graph).nodes.has(rest)) stray.set(path, task);
    }
  }
  const [[, first] = []] = stray;
  first?.warn(`The constraints on ${listOf([...stray.keys()].map(show), 4)} match no actor, and are ignored.`);
  const free = [...allowed].filter(([, names]) => names.size === 0).map(([path]) => show(path));
  if (free.length > 0 && list?.children.length) {
    list.warn(`No constraint names a processor for ${listOf(free, 4)}, so any processor may be taken.`);
  }
  return [...allowed].filter(([, names]) => names.size > 0)
    .map(([path, names]) => [path, [...processors.keys()].filter((name) => names.has(name))] as const);
}

function readCopySpeeds(root: XmlElement): [string, CopySpeed][] {
  return (root.child("timings")?.all("memcpyspeed") ?? []).map((element) => {
    const [setup, perUnit] = ["setuptime", "timeperunit"].map((key) => readTime(element.required(key), key, element));
    return [element.required("opname"), { setup, perByte: toTime(Rational.from(perUnit)) }];
  });
}

function warnOfUnread(root: XmlElement): void {
  for (const name of ["relativeconstraints", "variables"]) {
    const section = root.child(name);
    if (section?.children.length) section.warn(`The entries of <${name}> are ignored.`);
  }
  const runs = root.child("simuParams")?.child("numberOfTopExecutions");
  if (runs && Number(runs.text) !== 1) runs.warn("<numberOfTopExecutions> is ignored: a schedule has one iteration.");
}

/** The timed application of a scenario, its platform and constraints, and the warnings of all its files. */
export function readPreesmScenario(
  root: XmlElement,
  options: PreesmOptions,
): { model: HierarchyModel; deployment: Deployment; warnings: string[] } {
  root.expect([], SECTIONS);
  const project = new Project(root.source, options);
  const [algorithm, architecture] = ["algorithm", "architecture"].map((key) =>
    root.requiredChild("files").requiredChild(key)
  );
  const graph = project.application(project.open(algorithm.required("url"), algorithm, "The algorithm", "graphml"));
  const platform = readSlam(project.open(architecture.required("url"), architecture, "The architecture", "design"));
  const processors = new Map(partsOf(platform, "processor").map((processor) => [processor.name, processor]));
  if (processors.size === 0) architecture.fail("The architecture has no processor. Add a CPU to it.");
  const simulation = root.child("simuParams");
  simulation?.expect([], SIMULATION);
  // Some versions of PREESM write an empty one first.
  const [mainCore, second] = simulation?.all("mainCore").filter(({ text }) => text !== "") ?? [];
  second?.fail(`There is already a <mainCore>, on line ${mainCore.line}. Keep one of them.`);
  const [main] = mainCore && exists(processors, mainCore.text, mainCore) ? [mainCore.text] : processors.keys();
  const listed = (simulation?.child("specialVertexOperators")?.children ?? [])
    .filter((element) => exists(processors, element.required("path"), element)).map((element) =>
      element.required("path")
    );
  const special = [...processors.keys()].filter((name) => listed.includes(name));
  const allowed = readAllowed(graph, processors, root, project);
  const deployment = { platform, allowed, special, copySpeeds: readCopySpeeds(root) };
  const model = at(root, (): HierarchyModel => ({
    ...withSizes(graph, readTokenSizes(root), simulation ?? root),
    processorType: processors.get(main)!.type,
    timings: readTimings(graph, deployment, root, project),
    settings: [...readSettings(graph, root)],
  }));
  warnOfUnread(root);
  checkApplication(model, project);
  return { model, deployment, warnings: project.warnings };
}
