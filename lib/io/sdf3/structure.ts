/** The actors, ports and channels of an `<sdf>` or `<csdf>` element. */
import * as check from "../../base/check.ts";
import { show, suggest } from "../../base/text.ts";
import { ACTOR_KINDS, type Port, PORT_ACCESS } from "../../model/graph.ts";
import type { OpenActorSpec, ReadChannel } from "../fold.ts";
import { loneOrAll, readCount, readRates, readTimes, splitInitial, splitThresholds } from "../numbers.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";

interface ReadPort {
  readonly element: XmlElement;
  readonly output: boolean;
  /** What the model keeps of it. */
  readonly port: { -readonly [K in keyof Port]: Port[K] };
  /** The position of the channel at this port, or -1. */
  channel: number;
}

/** An actor that has been read, but not yet added to a draft. */
export interface ReadActor {
  readonly element: XmlElement;
  readonly spec: OpenActorSpec;
  readonly ports: ReadonlyMap<string, ReadPort>;
}

/** The name that our writer gives to a port that has none, and that the reader therefore drops. */
export function standInPortName(channel: string, output: boolean): string {
  return `${channel}:${output ? "out" : "in"}`;
}

const NOTHING: readonly string[] = [];
const ACTOR_ATTRIBUTES = ["name", "type", "size"];
const ACTOR_CHILDREN = ["port"];
const PORT_ATTRIBUTES = ["name", "type", "rate"];
const CHANNEL_ATTRIBUTES = ["name", "srcActor", "srcPort", "dstActor", "dstPort", "initialTokens", "size"];

function noted<T>(note: XmlElement, name: string, accept: check.Check<T>): T | undefined {
  const value = note.attribute(name);
  return value === undefined ? undefined : at(note, () => accept(value, name));
}

function isOutput(port: XmlElement): boolean {
  const type = port.required("type");
  if (type === "in" || type === "out") return type === "out";
  if (/^(in|out)(put)?$/i.test(type)) return /^out/i.test(type);
  return port.fail(`The type of a port must be "in" or "out", but it is ${show(type)}. Correct it.`);
}

function readActor(element: XmlElement, attributes: readonly string[]): ReadActor {
  element.expect(attributes, ACTOR_CHILDREN);
  const ports = new Map<string, ReadPort>();
  for (const port of element.all("port")) {
    port.expect(PORT_ATTRIBUTES, NOTHING);
    const name = port.required("name");
    const twin = ports.get(name)?.element;
    if (twin) port.fail(`The port ${show(name)} is already defined on line ${twin.line}. Rename one of them.`);
    ports.set(name, { element: port, output: isOutput(port), port: { name }, channel: -1 });
  }
  const spec: OpenActorSpec = {};
  const { note } = element;
  if (note) {
    note.expect(["kind", "role", "bestTime"], NOTHING);
    spec.kind = noted(note, "kind", check.oneOf(ACTOR_KINDS));
    spec.role = noted(note, "role", check.name);
    spec.bestTime = noted(note, "bestTime", (text) => loneOrAll(readTimes(String(text), "bestTime", note)));
  }
  return { element, spec, ports };
}

/** The actors by name, in the order of the file. The caller reads the attributes in `more`. */
export function readActors(graph: XmlElement, more = NOTHING): Map<string, ReadActor> {
  const attributes = [...ACTOR_ATTRIBUTES, ...more];
  const actors = new Map<string, ReadActor>();
  for (const element of graph.all("actor")) {
    const name = element.required("name");
    const twin = actors.get(name)?.element;
    if (twin) element.fail(`The actor ${show(name)} is already defined on line ${twin.line}. Rename one of them.`);
    actors.set(name, readActor(element, attributes));
  }
  return actors;
}

/** Finds the port at one end of a channel, and marks it as taken by the channel at `position`. */
function connect(channel: XmlElement, position: number, actors: Map<string, ReadActor>, output: boolean): ReadPort {
  const actorName = channel.required(output ? "srcActor" : "dstActor");
  const portName = channel.required(output ? "srcPort" : "dstPort");
  const port = actors.get(actorName)?.ports.get(portName);
  if (port && port.output === output && port.channel < 0) {
    port.channel = position;
    return port;
  }
  return refuseEnd(channel, actors, actorName, portName, output);
}

function refuseEnd(
  channel: XmlElement,
  actors: Map<string, ReadActor>,
  actorName: string,
  portName: string,
  output: boolean,
): never {
  const actor = actors.get(actorName);
  const port = actor?.ports.get(portName);
  const fail = (problem: string): never => channel.fail(`Channel ${show(channel.attribute("name") ?? "")}: ${problem}`);
  if (!actor) return fail(`unknown actor ${show(actorName)}. ${suggest(actorName, actors.keys(), "actors")}`);
  const subject = `port ${show(portName)} of actor ${show(actorName)}`;
  if (!port) return fail(`there is no ${subject}. ${suggest(portName, actor.ports.keys(), "ports")}`);
  if (port.output === output) return fail(`another channel already uses ${subject}. Give each channel its own port.`);
  return fail(`it needs an ${output ? "output" : "input"}, but ${subject} is none. Swap its ends, or the port's type.`);
}

/** The port as the model keeps it: without a name that our writer made up, and with what it noted. */
function keptPort({ element: { note }, port, output }: ReadPort, channel: string | undefined): Port {
  if (channel && port.name?.[channel.length] === ":" && port.name === standInPortName(channel, output)) {
    delete port.name;
  }
  if (!note) return port;
  note.expect(["name", "access"], NOTHING);
  const [name, access] = [note.attribute("name"), noted(note, "access", check.oneOf(PORT_ACCESS))];
  if (name?.trim() === "") delete port.name;
  else if (name) port.name = name;
  if (access) port.access = access;
  return port;
}

interface Rates {
  readonly initial: number[] | undefined;
  readonly cyclic: number | number[];
  readonly initialThreshold: number[] | undefined;
  readonly threshold: number | number[] | undefined;
}

function optionalRates(text: string | undefined, what: string, port: XmlElement): number[] | undefined {
  return text === undefined ? undefined : readRates(text, what, port);
}

/** The rates of a port. Kiter and Turbine put those of initial phases before a semicolon; Turbine adds thresholds. */
function rates({ element, output }: ReadPort): Rates {
  const text = element.required("rate");
  if (output && text.includes(":")) element.fail(`The rate ${show(text)} of an output has a threshold. Remove it.`);
  const parts = splitInitial(text, element);
  const [initial, initialThreshold] = splitThresholds(parts.initial);
  const [cyclic, thresholds] = splitThresholds(parts.cyclic);
  return {
    initial: optionalRates(initial, "The initial rate", element),
    cyclic: cyclic === "1" ? 1 : loneOrAll(readRates(cyclic!, "The rate", element)),
    initialThreshold: optionalRates(initialThreshold, "The initial threshold", element),
    threshold: thresholds === undefined ? undefined : loneOrAll(readRates(thresholds, "The threshold", element)),
  };
}

function readChannel(element: XmlElement, position: number, actors: Map<string, ReadActor>): ReadChannel {
  const name = element.attribute("name") ? element.required("name") : undefined;
  const source = connect(element, position, actors, true);
  const target = connect(element, position, actors, false);
  const tokens = element.attribute("initialTokens");
  const size = element.attribute("size");
  const sent = rates(source);
  const taken = rates(target);
  const spec: ReadChannel["spec"] = {
    name,
    produce: sent.cyclic,
    consume: taken.cyclic,
    initialProduce: sent.initial,
    initialConsume: taken.initial,
    threshold: taken.threshold,
    initialThreshold: taken.initialThreshold,
    tokens: tokens ? readCount(tokens, "initialTokens", element) : 0,
    // Kiter's files have size="0" where the size is unknown.
    tokenSize: (size && readCount(size, "The token size", element)) || undefined,
    fromPort: keptPort(source, name),
    toPort: keptPort(target, name),
  };
  const channel: ReadChannel = {
    from: element.required("srcActor"),
    to: element.required("dstActor"),
    spec,
    part: element,
  };
  const { note } = element;
  if (note) {
    note.expect(["role", "capacityOf", "concurrencyOf"], NOTHING);
    spec.role = noted(note, "role", check.name);
    channel.capacityOf = note.attribute("capacityOf");
    channel.limitsConcurrency = note.attribute("concurrencyOf") !== undefined;
  }
  return channel;
}

/** Ranks the actor's ports as they are listed, unless that is the order of their channels anyway. */
function rankPorts(name: string, { ports }: ReadActor): void {
  let [last, ordered] = [-1, true];
  for (const { channel, element, port } of ports.values()) {
    if (channel < 0) element.warn(`No channel uses port ${show(port.name)} of actor ${show(name)}, so it is left out.`);
    else if (channel < last) ordered = false;
    else last = channel;
  }
  if (ordered) return;
  let rank = 0;
  for (const { port } of ports.values()) port.rank = rank++;
}

function isBlank(port: Port | undefined): boolean {
  return port?.name === undefined && port?.rank === undefined && port?.access === undefined;
}

/** The channels in the order of the file, with the rates and the order of their ports. `more` as for actors. */
export function readChannels(graph: XmlElement, actors: Map<string, ReadActor>, more = NOTHING): ReadChannel[] {
  const attributes = [...CHANNEL_ATTRIBUTES, ...more];
  const channels = graph.all("channel").map((element, position) => {
    element.expect(attributes, NOTHING);
    return readChannel(element, position, actors);
  });
  actors.forEach((actor, name) => rankPorts(name, actor));
  for (const { spec } of channels) {
    if (isBlank(spec.fromPort)) spec.fromPort = undefined;
    if (isBlank(spec.toPort)) spec.toPort = undefined;
  }
  return channels;
}
