/** An application from its graph files, checked at its parameters' values so that errors can name a line. */
import { perConfiguration, resolve } from "../../analysis/hierarchy/resolve.ts";
import { FileError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { evaluateCount } from "../../model/expression_value.ts";
import { definitions, type HierarchyModel, type NestedChannel } from "../../model/hierarchy.ts";
import { tokenTypes } from "../../model/hierarchy_paths.ts";
import { actorsByName, checkRules } from "../../model/hierarchy_rules.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { outline, ratesOf } from "../../transform/hierarchy/outline.ts";
import { splitPath } from "../files.ts";
import { at, placed } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { DEFAULT_TIME, type Origins } from "./graphml.ts";
import { borrowValues } from "./parents.ts";
import { type PreesmOptions, Project } from "./project.ts";

/** Bytes of the C types whose size all usual targets agree on. */
const C_TYPES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    1: ["char", "uchar", "unsigned char", "int8_t", "uint8_t"],
    2: ["short", "ushort", "unsigned short", "int16_t", "uint16_t"],
    4: ["int", "uint", "unsigned int", "float", "int32_t", "uint32_t"],
    8: ["double", "long long", "int64_t", "uint64_t"],
  }).flatMap(([bytes, types]) => types.map((type) => [type, Number(bytes)] as const)),
);

/** The model with bytes per token type: those of `given`, or else C's. `element` gets the warning about the rest. */
export function withSizes(
  model: HierarchyModel,
  given: ReadonlyMap<string, number>,
  element: XmlElement,
): HierarchyModel {
  const used = tokenTypes(model);
  const sizes = new Map([...C_TYPES, ...given].filter(([type]) => used.has(type)));
  const unknown = [...used].filter((type) => !sizes.has(type)).map(show);
  if (unknown.length > 0) {
    element.warn(
      `Tokens of type ${listOf(unknown)} have no size, and count as 1 byte unless withTokenSizes() sets it.`,
    );
  }
  return { ...model, tokenSizes: [...sizes] };
}

/** Whether the rates of a channel contradict each other or an interface. Throws at a rate that is no count. */
function isFaulty(instance: Instance, channel: NestedChannel, origins: Origins): boolean {
  const { name, from, to, produce, consume, fromPort, toPort, tokens = 0 } = channel;
  const origin = origins.channels.get(name)!;
  const ends = [[from, produce, fromPort, origin.from], [to, consume, toPort, origin.to]] as const;
  const [written, read] = ends.map(([node, rate, port, element]) =>
    at(element, () => {
      const actor = actorsByName(instance.definition).get(node);
      const owner = actor ? actor.subgraph && instance.child(actor, actor.subgraph) : instance;
      const border = owner?.definition.interfaces.find((candidate) => candidate.name === (actor ? port?.name : node));
      const stated = rate === undefined ? undefined : ratesOf(instance, actor ?? { name: node }, rate, name);
      const fixed = border && owner!.interfaceRate(border.name, border.rate);
      return { zero: (stated ?? fixed) === 0, agrees: (stated ?? fixed) === (fixed ?? stated) };
    })
  );
  const where = () => `${instance.place("Channel", name)}: the number of tokens`;
  if (!written.zero) at(origin.edge, () => evaluateCount(tokens, instance.lookup, where));
  return !written.agrees || !read.agrees || written.zero !== read.zero;
}

/** Throws the first fault below `top` at its line, if it has one of its own. */
function throwAtFault(top: HierarchyModel, project: Project): void {
  const checkValues = (instance: Instance): void => {
    const { parameters, nodes } = project.originsOf(instance.definition);
    for (const [name, element] of parameters) at(element, () => instance.lookup(name));
    for (const { name, rate } of instance.definition.interfaces) {
      at(nodes.get(name)!, () => instance.interfaceRate(name, rate));
    }
  };
  const visit: (instance: Instance) => void = perConfiguration((instance) => {
    const { definition } = instance;
    const origins = project.originsOf(definition);
    checkValues(instance);
    for (const actor of definition.actors) {
      at(origins.nodes.get(actor.name)!, () => actor.subgraph && checkValues(instance.child(actor, actor.subgraph)));
    }
    const faulty = definition.channels.find((channel) => isFaulty(instance, channel, origins));
    const { nodes } = at(faulty ? origins.channels.get(faulty.name)!.edge : origins.graph, () => outline(instance));
    for (const { child } of nodes) if (child) visit(child);
  });
  visit(new Instance(top));
}

function firstFault(top: HierarchyModel, project: Project): unknown {
  try {
    throwAtFault(top, project);
  } catch (fault) {
    if (fault instanceof FileError && fault.message.includes("floor() or ceil()")) {
      fault.message += " To round all rates as PREESM does, load with { roundRates: true }.";
    }
    return fault;
  }
}

/** Evaluates every level. A graph that lacks values, such as a subgraph on its own, waits for `withParameters()`. */
export function checkApplication(model: HierarchyModel, project: Project): void {
  const { graph } = project.originsOf(model);
  at(graph, () => checkRules(model, ""));
  const set = new Map(model.settings);
  const open = model.parameters.filter(({ name, value }) => value === undefined && !set.has(name));
  if (open.length > 0) {
    const names = listOf(open.map(({ name }) => name));
    return graph.warn(`The file gives no value to ${names}. Analyses need one from withParameters().`);
  }
  const waits = definitions(model).some(({ parameters }) => parameters.some((p) => p.setBy && p.value === undefined));
  try {
    if (!waits) resolve(model);
  } catch (error) {
    throw firstFault(model, project) ?? placed(error, graph);
  }
}

/** The hierarchy of a `.pi` or `.graphml` file, with the warnings of all its files. */
export function readPreesmGraph(
  root: XmlElement,
  options: PreesmOptions,
): { model: HierarchyModel; warnings: string[] } {
  const project = new Project(root.source, options);
  const alone = withSizes(project.application(root), new Map(), root);
  const borrowed = borrowValues(alone, root.source.file, options);
  if (borrowed) {
    root.source.warn(
      `This is a subgraph, so it takes the values that ${show(borrowed.actor)} has in ${
        splitPath(borrowed.parent)[1]
      }: ` +
        `${listOf(borrowed.parameters.map(({ name, value }) => `${name} = ${value}`))}. withParameters() sets others.`,
    );
  }
  const model = borrowed?.model ?? alone;
  root.source.warn(`A graph file holds no times, so actors take ${DEFAULT_TIME} unless withTimes() sets them.`);
  checkApplication(model, project);
  return { model, warnings: project.warnings };
}
