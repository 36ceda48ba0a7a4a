/** Platforms in our own JSON. A part is written with its kind and the options that the builder takes. */
import * as check from "../../base/check.ts";
import { show } from "../../base/text.ts";
import { latencyOf, type Part, type PlatformModel, type Speed } from "../../model/platform.ts";
import { PlatformDraft } from "../../model/platform_draft.ts";
import { speedChecks, toBus, toCluster, toMemory, toProcessor, toSpeed } from "../../model/platform_options.ts";
import { timingOf, type TimingValue } from "../../model/platform_timing.ts";
import type { Json } from "../plain_json.ts";
import { at } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import { present, timeToJson } from "./graph.ts";
import type { JsonDocument } from "./parse.ts";

function valueToJson(value: TimingValue): Json {
  if (typeof value === "string") return value;
  return typeof value === "number" || "den" in value ? timeToJson(value) : value.map(valueToJson);
}

function timingToJson(part: Part): JsonObject {
  return Object.fromEntries(timingOf(part).map(([option, value]) => [option, valueToJson(value)]));
}

function speedToJson(speed: Speed): JsonObject {
  const { bandwidth } = speed;
  return present({
    latency: valueToJson(latencyOf(speed)) || undefined,
    bandwidth: bandwidth && timeToJson(bandwidth),
  });
}

function partToJson(part: Part): JsonObject {
  const { kind, name } = part;
  switch (part.kind) {
    case "processor": {
      const { type, memory, levels, switchTime } = part;
      return present({
        kind,
        name,
        type,
        memory,
        levels: levels?.map(timeToJson),
        switchTime: switchTime && timeToJson(switchTime),
        ...timingToJson(part),
      });
    }
    case "cluster":
      return { kind, name, memory: part.memory };
    case "memory":
      return present({ kind, name, size: part.size, ...speedToJson(part) });
    default:
      return present({
        kind: "bridge" in part ? "bridge" : "dma" in part ? "dma" : kind,
        name,
        connects: part.connects,
        directed: part.kind === "link" && part.directed || undefined,
        ...speedToJson(part),
        ...timingToJson(part),
      });
  }
}

/** The platform without an envelope, so that a mapping can hold one. */
export function platformToJson({ name, parts, network }: PlatformModel): JsonObject {
  return present({ name, parts: parts.map(partToJson), network: network && speedToJson(network) });
}

function partFromJson({ kind: givenKind, name: givenName, ...options }: Fields, place: string): Part {
  const kind = check.oneOf(["processor", "cluster", "memory", "link", "bus", "bridge", "dma"])(
    givenKind,
    `${place}: kind`,
  );
  const name = check.name(givenName, `${place}: name`);
  const where = `The ${kind} ${show(name)}`;
  if (kind === "processor") return toProcessor(name, options, where);
  if (kind === "cluster") return toCluster(name, options, where);
  if (kind === "memory") return toMemory(name, options, where);
  if (kind === "bus" || kind === "dma") return { connects: [], ...toBus(name, kind === "dma", options, where) };
  const checks = { ...speedChecks, connects: check.list(check.name), ...kind === "link" && { directed: check.flag } };
  const { connects = [], directed, ...speed } = check.options(options, where, checks);
  if (connects.length !== 2) check.reject(connects, `${where}: connects`, "the names of two parts");
  const link = { kind: "link", name, connects: [connects[0], connects[1]], directed: directed === true } as const;
  return { ...link, ...toSpeed(speed), ...kind === "bridge" && { bridge: true } };
}

const platformChecks = {
  name: check.name,
  parts: check.list(fields),
  network: (value: unknown, where: string) => toSpeed(check.options(value, where, speedChecks)),
};

/** Reads what {@link platformToJson} wrote. `body` is a part of `document`, whose places the errors give. */
export function platformFromJson(body: unknown, document: JsonDocument): PlatformModel {
  const { name = "platform", parts = [], network } = at(
    document.locate(body),
    () => check.options(fields(body, "The platform"), "The platform", platformChecks),
  );
  const draft = new PlatformDraft({ name, parts: [], network });
  parts.forEach((entry, i) => at(document.locate(entry), () => draft.add(partFromJson(entry, `parts[${i}]`))));
  return draft.freeze();
}
