/** The rules of IBSDF and PiSDF that hold whatever the parameters' values, and finding things by their path. */
import { ModelError } from "../base/errors.ts";
import { itemsByName } from "../base/names.ts";
import { show } from "../base/text.ts";
import { namesIn } from "./expression_value.ts";
import type { Port } from "./graph.ts";
import {
  amountsIn,
  type HierarchyModel,
  type NestedActor,
  type NestedChannel,
  type Parameter,
  pathTo,
  type Phased,
  splitsOf,
} from "./hierarchy.ts";

/** One end of a channel, or of the link to its setter or getter. */
export interface Attachment {
  readonly channel: NestedChannel;
  readonly side: "input" | "output";
  readonly port: Port | undefined;
  /** The actor or interface at the other end; `undefined` for a setter or getter. */
  readonly peer: string | undefined;
  readonly rate: Phased | undefined;
}

/** What is attached to each actor and interface, in the order of the channels. */
export type Attachments = ReadonlyMap<string, readonly Attachment[]>;

const attachmentLists = new WeakMap<HierarchyModel, Attachments>();

/** The attachments of one graph. */
export function attachments(model: HierarchyModel): Attachments {
  if (attachmentLists.has(model)) return attachmentLists.get(model)!;
  const found = new Map([...model.interfaces, ...model.actors].map(({ name }) => [name, [] as Attachment[]]));
  for (const channel of model.channels) {
    const { from, to, fromPort, toPort, produce, consume, setter, getter } = channel;
    found.get(from)!.push({ channel, side: "output", port: fromPort, peer: to, rate: produce });
    found.get(to)!.push({ channel, side: "input", port: toPort, peer: from, rate: consume });
    for (const [end, side] of [[setter, "output"], [getter, "input"]] as const) {
      if (end) found.get(end.actor)!.push({ channel, side, port: end.port, peer: undefined, rate: end.rate });
    }
  }
  attachmentLists.set(model, found);
  return found;
}

/** The parameters that a configuration actor sets, and those that depend on them. */
function configurableNames({ parameters }: HierarchyModel): Set<string> {
  const configurable = new Set(parameters.filter((p) => p.setBy !== undefined).map((p) => p.name));
  if (configurable.size === 0) return configurable;
  const uses = parameters.flatMap((p) => namesIn(p.value).map((used) => ({ used, by: p.name })));
  const users = Map.groupBy(uses, ({ used }) => used);
  for (const name of configurable) for (const { by } of users.get(name) ?? []) configurable.add(by);
  return configurable;
}

/** The configuration output of `setter` that gives `parameter` its value. */
export function configPort(setter: NestedActor, parameter: Parameter): string | undefined {
  const ports = setter.subgraph?.interfaces.filter(({ direction }) => direction === "config") ?? [];
  if (parameter.port === undefined) return ports.length === 1 ? ports[0].name : undefined;
  return ports.find(({ name }) => name === parameter.port)?.name;
}

type Fail = (name: string, problem: string) => never;

function checkPorts(model: HierarchyModel, attached: Attachments, fail: Fail): void {
  for (const { name, direction, rate } of model.interfaces) {
    const { length } = attached.get(name)!;
    if (length === 0 && rate !== 0) fail(name, "is an interface without a channel. Connect it, or remove it.");
    if (length > 1 && direction !== "input") fail(name, `is an output with ${length} channels. Join them into one.`);
  }
  for (const { name, subgraph } of model.actors) {
    if (!subgraph) continue;
    const byPort = Map.groupBy(attached.get(name)!, ({ port }) => port?.name);
    for (const port of subgraph.interfaces) {
      const count = byPort.get(port.name)?.length ?? 0;
      if (port.direction === "config" || count === 1) continue;
      const remedy = count === 0 ? "Connect it." : "Put a broadcast, fork or join actor between them.";
      fail(name, `has ${count} channels at its ${port.direction} ${show(port.name)}, but needs one. ${remedy}`);
    }
  }
}

/** The names of this graph that the rates of `actor` read. */
function rateNames(actor: NestedActor, ends: readonly Attachment[]): string[] {
  const own = new Map(actor.parameters);
  const direct = ends.flatMap(({ rate }) => amountsIn(rate).flatMap(namesIn));
  const inputs = actor.subgraph?.parameters.filter(({ input }) => input).map(({ name }) => name) ?? [];
  return [...direct, ...inputs].flatMap((name) => own.has(name) ? namesIn(own.get(name)) : [name]);
}

function checkConfiguration(model: HierarchyModel, attached: Attachments, fail: Fail): void {
  const configurable = configurableNames(model);
  if (configurable.size === 0) return;
  const actors = itemsByName(model.actors);
  for (const { name, rate } of model.interfaces) {
    const used = namesIn(rate).find((word) => configurable.has(word));
    if (used) fail(name, `is an interface whose rate uses ${used}, which changes at run time. Use a static parameter.`);
  }
  for (const parameter of model.parameters) {
    if (parameter.setBy === undefined) continue;
    const setter = actors.get(parameter.setBy) ??
      fail(parameter.name, `is set by ${show(parameter.setBy)}, which is no actor of this graph. Add that actor.`);
    if (setter.subgraph && configPort(setter, parameter) === undefined) {
      fail(parameter.name, `needs one configOutput() of subgraph ${show(setter.name)}. Name it with the port option.`);
    }
    const ends = attached.get(setter.name)!;
    const fed = ends.find(({ side, peer }) => side === "input" && (peer === undefined || actors.has(peer)));
    if (fed) {
      fail(
        setter.name,
        `is a configuration actor, which fires first and so reads only interfaces (rules R1 and R2), ` +
          `but it reads ${show(fed.channel.name)}. Feed it from an input.`,
      );
    }
    const used = rateNames(setter, ends).find((word) => configurable.has(word));
    if (used) {
      fail(
        setter.name,
        `is a configuration actor, so its rates may not use ${used} (rule R3). Use a static parameter.`,
      );
    }
  }
}

const checked = new WeakSet<HierarchyModel>();

/** Throws unless the interfaces and configuration actors of one graph obey their rules. `path` is its instance. */
export function checkRules(model: HierarchyModel, path: string): void {
  if (checked.has(model)) return;
  const fail: Fail = (name, problem) => {
    throw new ModelError(`In ${show(model.name)}, ${show(pathTo(path, name))} ${problem}`);
  };
  const attached = attachments(model);
  checkPorts(model, attached, fail);
  checkConfiguration(model, attached, fail);
  checked.add(model);
}

const actorMaps = new WeakMap<HierarchyModel, Map<string, NestedActor>>();

/** The actors and subgraphs of one graph, by name. */
export function actorsByName(model: HierarchyModel): ReadonlyMap<string, NestedActor> {
  if (!actorMaps.has(model)) actorMaps.set(model, itemsByName(model.actors));
  return actorMaps.get(model)!;
}

/** Follows `path` through subgraphs as far as it leads. Names may themselves hold a slash. */
export function descend(model: HierarchyModel, path: string): { graph: HierarchyModel; rest: string } {
  const actors = actorsByName(model);
  for (const [step, rest] of actors.has(path) ? [] : splitsOf(path)) {
    const subgraph = actors.get(step)?.subgraph;
    if (subgraph) return descend(subgraph, rest);
  }
  return { graph: model, rest: path };
}
