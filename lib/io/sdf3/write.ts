/** Writes a graph as SDF3 XML that means the same to SDF3, Kiter and our reader. */
import { ModelError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel, Port } from "../../model/graph.ts";
import { graphClass, requireClass } from "../../model/graph_queries.ts";
import { tickScale, type Time } from "../../model/time.ts";
import { type ExplicitGraph, makeExplicit } from "../../transform/explicit.ts";
import { XmlWriter } from "../xml/write.ts";
import { standInPortName } from "./structure.ts";

/** One end of a channel, as its actor lists it. */
interface End {
  readonly channel: Channel;
  readonly output: boolean;
  readonly port: Port;
  /** Unique within the actor. */
  name: string;
}

function timesText(times: readonly Time[]): string {
  return times.map((time) => typeof time === "number" ? time : Rational.from(time)).join(",");
}

/** SDF3 keeps times in integers, and would cut a fraction off without a word. */
function requireWholeTimes({ actors }: GraphModel): void {
  const timesOf = (actor: Actor): Time[] => [actor, ...actor.times ?? []].flatMap(({ time }) => time);
  const fractional = actors.find((actor) => tickScale(timesOf(actor)) !== 1n);
  if (!fractional) return;
  const time = timesOf(fractional).find((value) => typeof value !== "number" && value.den !== 1n) ?? 0;
  throw new ModelError(
    `SDF3 reads whole execution times only, but actor ${show(fractional.name)} takes ${Rational.from(time)}. ` +
      `Multiply all times by ${tickScale(actors.flatMap(timesOf))}, or save as .json.`,
  );
}

/** The source and target end of each channel, and the ends of each actor in port order. */
function channelEnds({ actors, channels }: GraphModel): { byChannel: [End, End][]; byActor: End[][] } {
  const byActor = actors.map((): End[] => []);
  const byChannel = channels.map((channel): [End, End] => {
    const source = { channel, output: true, port: channel.fromPort ?? {}, name: "" };
    const target = { channel, output: false, port: channel.toPort ?? {}, name: "" };
    byActor[channel.from].push(source);
    byActor[channel.to].push(target);
    return [source, target];
  });
  for (const ends of byActor) {
    ends.sort((a, b) => (a.port.rank ?? Number.MAX_SAFE_INTEGER) - (b.port.rank ?? Number.MAX_SAFE_INTEGER));
    const fresh = nameSupply();
    for (const end of ends) end.name = fresh(end.port.name ?? standInPortName(end.channel.name, end.output));
  }
  return { byChannel, byActor };
}

function writePort(xml: XmlWriter, { channel, output, port, name }: End): void {
  const readBack = name === standInPortName(channel.name, output) ? undefined : name;
  const rate = (output ? channel.produce : channel.consume).join(",");
  xml.leaf("port", { name, type: output ? "out" : "in", rate }, {
    name: readBack === port.name ? undefined : port.name ?? "",
    access: port.access,
  });
}

function writeStructure(xml: XmlWriter, { model, origins }: ExplicitGraph): void {
  const { actors, channels } = model;
  const { byActor, byChannel } = channelEnds(model);
  actors.forEach(({ name, kind, role, bestTime }, a) => {
    const note = { kind, role, bestTime: bestTime && timesText(bestTime) };
    xml.element("actor", { name, type: name }, () => byActor[a].forEach((end) => writePort(xml, end)), note);
  });
  channels.forEach((channel, c) => {
    const origin = origins[c];
    xml.leaf("channel", {
      name: channel.name,
      srcActor: actors[channel.from].name,
      srcPort: byChannel[c][0].name,
      dstActor: actors[channel.to].name,
      dstPort: byChannel[c][1].name,
      initialTokens: channel.tokens,
      size: channel.tokenSize,
    }, {
      role: origin.kind === "data" ? channel.role : undefined,
      capacityOf: origin.kind === "space" ? channels[origin.channel].name : undefined,
      concurrencyOf: origin.kind === "concurrency" ? actors[origin.actor].name : undefined,
    });
  });
}

/** The default comes last and is the only one marked, since SDF3 takes the last marked and Kiter the last listed. */
function writeProcessors(xml: XmlWriter, { time, times = [], memory }: Actor): void {
  const content = (phases: readonly Time[]) => (): void => {
    xml.leaf("executionTime", { time: timesText(phases) });
    if (memory !== undefined) xml.element("memory", {}, () => xml.leaf("stateSize", { max: memory }));
  };
  const chosen = times.findLastIndex((typed) => timesText(typed.time) === timesText(time));
  times.forEach((typed, i) => i !== chosen && xml.element("processor", { type: typed.type }, content(typed.time)));
  const type = times[chosen]?.type ?? nameSupply(times.map((typed) => typed.type))("default");
  const note = chosen < 0 ? { untyped: "true" } : chosen < times.length - 1 ? { position: chosen } : {};
  xml.element("processor", { type, default: "true" }, content(time), note);
}

function writeProperties(xml: XmlWriter, { actors, channels }: GraphModel): void {
  for (const actor of actors) xml.element("actorProperties", { actor: actor.name }, () => writeProcessors(xml, actor));
  for (const { name, tokenSize } of channels) {
    if (tokenSize === undefined) continue;
    xml.element("channelProperties", { channel: name }, () => xml.leaf("tokenSize", { sz: tokenSize }));
  }
}

/** The graph as an SDF3 document. Capacities and concurrency limits become marked channels. */
export function writeSdf3Graph(model: GraphModel): string {
  requireClass(model, "csdf", "SDF3 XML", "Save it as .json or .tur.");
  requireWholeTimes(model);
  const { name, defaultConcurrency } = model;
  const type = graphClass(model) === "csdf" ? "csdf" : "sdf";
  const xml = new XmlWriter();
  const root = {
    type,
    version: "1.0",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": `http://www.es.ele.tue.nl/sdf3/xsd/sdf3-${type}.xsd`,
  };
  xml.element("sdf3", root, () =>
    xml.element("applicationGraph", { name }, () => {
      xml.element(type, { name, type: name }, () => writeStructure(xml, makeExplicit(model)), { defaultConcurrency });
      xml.element(`${type}Properties`, {}, () => writeProperties(xml, model));
    }));
  return xml.toString();
}
