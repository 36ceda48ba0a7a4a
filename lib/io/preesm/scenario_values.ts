/** The numbers that a scenario gives its application: timings, parameter values and token sizes. */
import { listOf, show, suggest } from "../../base/text.ts";
import { actorsByPath, type Deployment } from "../../model/deployment.ts";
import type { Amount } from "../../model/expression_value.ts";
import { type HierarchyModel, pathTo, type Timing } from "../../model/hierarchy.ts";
import { descend } from "../../model/hierarchy_rules.ts";
import { partsOf } from "../../model/platform.ts";
import { readCount } from "../numbers.ts";
import type { XmlElement } from "../xml/element.ts";
import { DEFAULT_TIME, expression } from "./graphml.ts";
import { ownPath, strayTiming, timeFor } from "./paths.ts";
import type { Project } from "./project.ts";

/** Sets an entry, with a warning if it had another value. */
function setOnce<T>(values: Map<string, T>, key: string, value: T, what: string, element: XmlElement): void {
  const earlier = values.get(key) ?? value;
  if (earlier !== value) element.warn(`This ${what} for ${show(key)} replaces an earlier ${earlier}.`);
  values.set(key, value);
}

/** Per processor type, the time of each actor that has one. */
function givenTimes(model: HierarchyModel, types: readonly string[], list: XmlElement | undefined, project: Project) {
  const timeless = new Map<string, XmlElement>();
  const times = new Map(types.map((type) => [type, new Map<string, Amount>()]));
  for (const element of list?.all("timing") ?? []) {
    element.expect(["vertexname", "opname", "time", "timingtype"], []);
    const [path, type] = [ownPath(model, element.required("vertexname")), element.required("opname")];
    const [stray, kind, known] = [strayTiming(model, path), element.attribute("timingtype"), times.get(type)];
    const { graph, rest } = descend(model, path);
    if (stray && project.originsOf(graph).nodes.has(rest)) timeless.set(path, element);
    else if (stray) element.warn(stray);
    else if (kind && kind.toUpperCase() !== "EXECUTION_TIME") {
      element.warn(`The ${show(kind)} of ${show(path)} is ignored: only execution times are read.`);
    } else if (!known) {
      const hint = suggest(type, types, "processor types");
      element.warn(`The timing for ${show(path)} is ignored, as no processor has the type ${show(type)}. ${hint}`);
    } else setOnce(known, path, timeFor(model, path, element.required("time"), element), "timing", element);
  }
  const [[, first] = []] = timeless;
  first?.warn(
    `The timings for ${listOf([...timeless.keys()].map(show), 4)} are ignored: subgraphs, interfaces and delays have ` +
      "no time of their own.",
  );
  return times;
}

/** The timings of a scenario. With one type of processor they are default times, which `withTimes()` replaces. */
export function readTimings(
  model: HierarchyModel,
  { platform, allowed }: Deployment,
  root: XmlElement,
  project: Project,
): Timing[] {
  const typeOf = new Map(partsOf(platform, "processor").map(({ name, type }) => [name, type!]));
  const [types, lists] = [[...new Set(typeOf.values())], new Map(allowed)];
  const runsOn = (path: string, type: string) => lists.get(path)?.some((name) => typeOf.get(name) === type) ?? true;
  const list = root.child("timings");
  list?.expect(["excelUrl"], ["timing", "memcpyspeed"]);
  const actors = [...actorsByPath(model)].filter(([, { subgraph }]) => !subgraph);
  const given = givenTimes(model, types, list, project);
  return [...given].flatMap(([type, times]) => {
    const missing = actors.filter(([path, { time }]) => time !== 0 && !times.has(path) && runsOn(path, type)).map((
      [path],
    ) => show(path));
    if (missing.length > 0) {
      (list ?? root).warn(
        `There is no timing on ${show(type)} for ${listOf(missing, 4)}. The default is ${DEFAULT_TIME}.`,
      );
    }
    if (types.length === 1) return [...times].map(([path, time]): Timing => ({ path, time }));
    // Where an actor may not run on a type, and has no time there, it keeps that of a type on which it may.
    const elsewhere = (path: string) =>
      types.filter((other) => runsOn(path, other)).map((other) => given.get(other)!.get(path))[0];
    return actors.map(([path, { time = 0 }]): Timing => (
      { path, type, time: times.get(path) ?? (runsOn(path, type) ? undefined : elsewhere(path)) ?? time }
    ));
  });
}

/** The value of a `<parameter>`. Of a list, as run-time parameters have, the first counts. */
function parameterValue(element: XmlElement, name: string): Amount | undefined {
  const written = element.attribute("value") ?? "";
  const list = /^\[(.*)\]$/s.exec(written)?.[1];
  const text = list?.split(",")[0].trim() ?? written;
  if (text === "") return undefined;
  if (list) element.warn(`${show(name)} is set at run time, to ${written}. Answers hold for the value ${text}.`);
  return expression(text, `Parameter ${show(name)}`, element);
}

/** The overrides by path. A `parent` is a graph's name, or the name or path of an actor that uses it. */
export function readSettings(model: HierarchyModel, root: XmlElement): Map<string, Amount> {
  const uses = [...actorsByPath(model)].flatMap(([path, { name, subgraph }]) =>
    subgraph ? [{ path, graph: subgraph, names: [subgraph.name, name, path, pathTo(model.name, path)] }] : []
  );
  uses.unshift({ path: "", graph: model, names: [model.name] });
  const list = root.child("parameterValues");
  list?.expect([], ["parameter"]);
  const settings = new Map<string, Amount>();
  for (const element of list?.all("parameter") ?? []) {
    element.expect(["name", "parent", "value", "type"], []);
    const [name, parent] = [element.required("name"), element.attribute("parent") || model.name];
    const value = parameterValue(element, name);
    if (value === undefined) continue;
    const owners = uses.filter(({ graph, names }) =>
      names.includes(parent) && graph.parameters.some((parameter) => parameter.name === name)
    );
    if (owners.length === 0) element.warn(`No graph ${show(parent)} has a parameter ${show(name)}. It is ignored.`);
    for (const { path } of owners) setOnce(settings, pathTo(path, name), value, "value", element);
  }
  return settings;
}

/** Bytes per token type. */
export function readTokenSizes(root: XmlElement): Map<string, number> {
  const flags = root.child("flags");
  flags?.expect([], ["sizesAreInBit"]);
  const unit = flags?.child("sizesAreInBit") ? 8 : 1;
  const list = root.child("simuParams")?.child("dataTypes");
  list?.expect([], ["dataType"]);
  const sizes = new Map<string, number>();
  for (const element of list?.all("dataType") ?? []) {
    const name = element.required("name");
    const size = readCount(element.required("size"), `The size of ${show(name)}`, element);
    if (size % unit !== 0) element.warn(`The ${size} bits of ${show(name)} are rounded up to whole bytes.`);
    setOnce(sizes, name, Math.ceil(size / unit), "size in bytes", element);
  }
  return sizes;
}
