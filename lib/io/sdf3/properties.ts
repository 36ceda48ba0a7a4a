/** The times, state sizes, token sizes and buffer sizes of an `<sdfProperties>` or `<csdfProperties>` element. */
import { closest, didYouMean, listOf, plural, show } from "../../base/text.ts";
import { largest } from "../../math/integer.ts";
import type { Time } from "../../model/time.ts";
import type { OpenActorSpec, ReadChannel } from "../fold.ts";
import { loneOrAll, readCount, readTimes, splitInitial } from "../numbers.ts";
import type { XmlElement } from "../xml/element.ts";

interface Processor {
  readonly element: XmlElement;
  /** Absent for a time that holds on any processor. */
  readonly type: string | undefined;
  readonly time: Time | Time[];
  readonly initialTime: Time[] | undefined;
  readonly memory: number | undefined;
}

/** SDF3 writes an uninitialised value, often negative, for a state size that was never set. */
function stateSize(state: XmlElement, unset: XmlElement[]): number | undefined {
  const text = state.required("max");
  if (!/^(-\d+|\d{17,})$/.test(text)) return readCount(text, "The state size", state);
  unset.push(state);
  return undefined;
}

function readProcessor(element: XmlElement, unset: XmlElement[]): Processor {
  element.expect(["type", "default"], ["executionTime", "memory"]);
  element.note?.expect(["untyped", "position"], []);
  const execution = element.requiredChild("executionTime");
  execution.expect(["time"], []);
  element.child("memory")?.expect([], ["stateSize"]);
  const state = element.child("memory")?.child("stateSize");
  const type = element.attribute("type");
  const { initial, cyclic } = splitInitial(execution.required("time"), execution);
  return {
    element,
    type: !type?.trim() || element.note?.attribute("untyped") === "true" ? undefined : type,
    time: loneOrAll(readTimes(cyclic, "The execution time", execution)),
    initialTime: initial === undefined ? undefined : readTimes(initial, "The initial time", execution),
    memory: state && stateSize(state, unset),
  };
}

/** SDF3's rule: the last processor that has a `default` attribute, whatever its value. */
function defaultProcessor(processors: readonly Processor[], actor: string): Processor {
  const marked = processors.findLast(({ element }) => element.attribute("default") !== undefined);
  const chosen = marked ?? processors[processors.length - 1];
  if (processors.length === 1) return chosen;
  const subject = `Actor ${show(actor)} takes its time on ${show(chosen.type ?? "")}`;
  if (!marked) chosen.element.warn(`${subject}, the last one listed. Mark a processor with default="true" to choose.`);
  else if (/^(false|0|no)$/i.test(marked.element.attribute("default") ?? "")) {
    chosen.element.warn(`${subject}, as SDF3 ignores the value of "default". Remove the attribute to choose another.`);
  }
  return chosen;
}

/** The times by type. Our writer lists the default last, as Kiter needs, and notes where it belongs. */
function timesByType(processors: readonly Processor[], chosen: Processor): Map<string, Time | Time[]> {
  const { note } = chosen.element;
  const position = note?.attribute("position");
  const ordered = note && position
    ? processors.filter((other) => other !== chosen).toSpliced(readCount(position, "position", note), 0, chosen)
    : processors;
  const times = new Map<string, Time | Time[]>();
  for (const { type, time, element } of ordered) {
    if (type === undefined) continue;
    if (times.has(type)) element.warn(`The processor type ${show(type)} is listed twice. The later time counts.`);
    times.set(type, time);
  }
  return times;
}

function applyProcessors(processors: readonly Processor[], name: string, spec: OpenActorSpec): void {
  const chosen = defaultProcessor(processors, name);
  spec.time = chosen.time;
  spec.initialTime = chosen.initialTime;
  spec.times = timesByType(processors, chosen);
  const sizes = processors.map(({ memory }) => memory).filter((size) => size !== undefined);
  if (sizes.length > 0) spec.memory = largest(sizes);
  if (sizes.some((size) => size !== spec.memory)) {
    chosen.element.warn(
      `The state size of ${show(name)} differs by processor type. The largest, ${spec.memory}, counts.`,
    );
  }
}

function warnUnknown(element: XmlElement, kind: string, name: string, known: ReadonlyMap<string, unknown>): void {
  element.warn(() => {
    const match = known.size <= 1000 ? closest(name, known.keys()) : undefined;
    const hint = match === undefined ? "" : ` ${didYouMean(name, match)}`;
    return `There is no ${kind} ${show(name)}, so its properties are ignored.${hint}`;
  });
}

/** Gives the actors their times and state sizes. Several `<actorProperties>` of one actor add up. */
export function applyActorProperties(
  properties: XmlElement,
  actors: ReadonlyMap<string, { readonly spec: OpenActorSpec }>,
): void {
  const listed = new Map<string, Processor[]>();
  const unset: XmlElement[] = [];
  for (const element of properties.all("actorProperties")) {
    element.expect(["actor"], ["processor"]);
    const name = element.required("actor");
    if (!actors.has(name)) warnUnknown(element, "actor", name, actors);
    const processors = listed.get(name) ?? [];
    for (const processor of element.all("processor")) processors.push(readProcessor(processor, unset));
    listed.set(name, processors);
  }
  unset[0]?.warn(
    `Left out ${plural(unset.length, "state size")} that no memory has, such as ${unset[0].attribute("max")}.`,
  );
  actors.forEach(({ spec }, name) => {
    const processors = listed.get(name);
    if (processors?.length) applyProcessors(processors, name, spec);
  });
}

/** Gives the channels their token sizes, and their capacities if `bufferSizes` is true. Unset, it warns of those. */
export function applyChannelProperties(
  properties: XmlElement,
  channels: readonly Pick<ReadChannel, "spec">[],
  bufferSizes: boolean | undefined,
): void {
  const elements = properties.all("channelProperties");
  if (elements.length === 0) return;
  const byName = new Map(channels.map(({ spec }) => [spec.name ?? "", spec]));
  const ignored: string[] = [];
  for (const element of elements) {
    element.expect(["channel"], ["tokenSize", "bufferSize", "bandwidth", "latency"]);
    const name = element.required("channel");
    const spec = byName.get(name);
    if (!spec) {
      warnUnknown(element, "channel", name, byName);
      continue;
    }
    for (const size of element.all("tokenSize")) {
      const bytes = readCount(size.required("sz"), "The token size", size);
      if ((spec.tokenSize ?? bytes) !== bytes) {
        size.warn(`This token size for ${show(name)} replaces an earlier ${spec.tokenSize}.`);
      }
      spec.tokenSize = bytes;
    }
    const buffer = element.child("bufferSize");
    buffer?.expect(["sz", "src", "dst", "mem"], []);
    const capacity = buffer?.attribute("sz");
    if (buffer && capacity && bufferSizes) spec.capacity = readCount(capacity, "The buffer size", buffer);
    else if (capacity && bufferSizes === undefined) ignored.push(show(name));
  }
  if (ignored.length === 0) return;
  properties.warn(
    `<bufferSize> is ignored, as in SDF3's analyses, on ${listOf(ignored, 3)}. ` +
      "Load with { bufferSizes: true } to use the sizes as capacities.",
  );
}

/** Whether one of the actor's times has a comma. */
export function listsTimes({ time, times }: OpenActorSpec): boolean {
  return Array.isArray(time) || (times !== undefined && times.values().some(Array.isArray));
}

/** The actors that have a rate with a comma. */
export function phasedActors(channels: readonly ReadChannel[]): Set<string> {
  const phased = new Set<string>();
  for (const { from, to, spec } of channels) {
    if (Array.isArray(spec.produce)) phased.add(from);
    if (Array.isArray(spec.consume)) phased.add(to);
  }
  return phased;
}
