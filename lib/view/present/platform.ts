/** How a platform shows itself. */
import { listOf, plural } from "../../base/text.ts";
import { decimalText } from "../../io/numbers.ts";
import { Rational } from "../../math/rational.ts";
import { type Delay, endsOf } from "../../model/delay.ts";
import { latencyOf, type Link, type Part, partsOf, type PlatformModel, type Speed } from "../../model/platform.ts";
import { timingOf, type TimingValue } from "../../model/platform_timing.ts";
import { toTime } from "../../model/time.ts";
import { linkName } from "../../model/topologies.ts";
import { type NetworkEdge, networkFigure, type NetworkNode, type NetworkSpec } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatCell } from "../words.ts";

/** More links than this are drawn without their names and speeds, and without those that a mapping leaves unused. */
const MOST_LABELLED = 8;
const MOST_IN_A_ROW = 6;

/** A time, or the two ends of an interval, exactly. */
export function delayText(delay: Delay): string {
  return [...new Set(endsOf(delay).map((end) => decimalText(end) ?? String(Rational.from(end))))].join(" to ");
}

function timingText(value: TimingValue): string {
  if (typeof value === "string") return value;
  return Array.isArray(value) && typeof value[0] === "string" ? listOf(value, 4) : delayText(value as Delay);
}

/** What real-time analysis knows about a part, as in "round-robin" and "poll 500". */
function timingLines(part: Part): string[] {
  const lines = timingOf(part).map(([option, value]) =>
    typeof value === "string" ? value : `${option.replace(/Time$/, "")} ${timingText(value)}`
  );
  return "dma" in part ? ["DMA", ...lines] : lines;
}

/** A speed in words, leaving out what costs nothing. */
function speedLines(speed: Speed): string[] {
  const { latency, bandwidth } = speed;
  return [
    ...Rational.from(latency).num === 0n ? [] : [`latency ${delayText(latencyOf(speed))}`],
    ...bandwidth ? [`bandwidth ${delayText(toTime(bandwidth))}`] : [],
  ];
}

function bytesOf(part: Part): number | undefined {
  return part.kind === "memory" ? part.size : "memory" in part ? part.memory : undefined;
}

function partLines(part: Part): string[] {
  const bytes = bytesOf(part);
  return [
    ...part.kind === "processor" && part.type !== undefined ? [`type ${part.type}`] : [],
    ...part.kind === "processor" && part.levels ? [plural(part.levels.length, "frequency level")] : [],
    ...bytes === undefined ? [] : [`${formatCell(bytes)} bytes`],
    ..."latency" in part ? speedLines(part) : [],
    ...timingLines(part),
  ];
}

function isOneWay({ directed, bridge }: Link): boolean {
  return directed || bridge === true;
}

/** The name, unless it is the default one, and the speed, unless it goes without saying. */
function linkLines(link: Link, speedKnown: boolean): string[] {
  const named = link.name !== linkName(link.connects, isOneWay(link));
  return [
    ...named ? [link.name] : [],
    ...link.bridge ? [`bridge to ${link.connects[1]}`] : [],
    ...speedKnown ? [] : speedLines(link),
  ];
}

function legendOf({ parts, network }: PlatformModel, common: string | undefined): string[] {
  const speed = network && speedLines(network).join(" and ");
  return [
    ...common ? [`Every link has ${common}.`] : [],
    ...speed ? [`The network has ${speed}, and no contention.`] : [],
    ...parts.some((part) => "bandwidth" in part) || network?.bandwidth ? ["Bandwidth is in bytes per time unit."] : [],
  ];
}

/** One box for all unconnected parts that look alike, where one each would make a long row. */
function merged(nodes: readonly NetworkNode[]): NetworkNode[] {
  const alike = Map.groupBy(nodes, ({ group, details }) => JSON.stringify([group, details]));
  return [...alike.values()].map(([first, ...others]) =>
    others.length === 0
      ? first
      : { ...first, label: `${first.id} … ${others.at(-1)!.id}`, badge: `×${others.length + 1}` }
  );
}

/** The platform as nodes and edges. `usage` adds lines to a part, and one that gets none is dashed. */
export function platformNetwork(platform: PlatformModel, usage?: (part: Part) => readonly string[]): NetworkSpec {
  const all = partsOf(platform, "link");
  const links = usage && all.length > MOST_LABELLED ? all.filter((link) => usage(link).length > 0) : all;
  const speeds = new Set(links.map((link) => speedLines(link).join(" and ")));
  const [common] = speeds.size === 1 ? speeds : [];
  const [undirected, labelled] = [links.every(({ directed }) => !directed), links.length <= MOST_LABELLED];
  const unused = (part: Part) => usage?.(part).length === 0;
  const connect = (part: Part, from: string, to: string, lines: readonly string[] = []): NetworkEdge[] => {
    const back = undirected || part.kind === "link" && isOneWay(part)
      ? []
      : [{ from: to, to: from, dashed: unused(part) }];
    return [{ from, to, label: lines.join("\n"), dashed: unused(part) }, ...back];
  };
  const nodes = platform.parts.filter(({ kind }) => kind !== "link").map((part): NetworkNode => (
    { id: part.name, details: [...partLines(part), ...usage?.(part) ?? []], group: part.kind, muted: unused(part) }
  ));
  const edges = [
    ...links.flatMap((link) =>
      connect(link, ...link.connects, [
        ...labelled ? linkLines(link, common !== undefined) : [],
        ...usage?.(link) ?? [],
      ])
    ),
    ...partsOf(platform, "bus").flatMap((bus) => bus.connects.flatMap((end) => connect(bus, end, bus.name))),
  ];
  const note = [
    ...links.length < all.length
      ? [`${plural(all.length - links.length, "unused link is", "unused links are")} left out.`]
      : [],
    ...labelled || common !== undefined ? [] : ["The links differ in speed; the platform's rows() has them."],
    ...legendOf(platform, common),
  ].join(" ");
  // Only the layered layouts leave room for labels.
  const boxes = edges.length === 0 && nodes.length > MOST_IN_A_ROW ? merged(nodes) : nodes;
  const free = (links.length > 0 || edges.length === 0 && boxes.length > MOST_IN_A_ROW) &&
    edges.every(({ label }) => !label);
  const layout = free ? edges.length > 2 * nodes.length ? "circle" : "spring" : links.length > 0 ? undefined : "down";
  const colors = { processor: "blue", cluster: "sky", memory: "green", bus: "orange" } as const;
  return { title: platform.name, nodes: boxes, edges, undirected, layout, colors, note, nouns: ["part", "link"] };
}

/** The number of parts per kind, their drawing, and a row per part. */
export function presentPlatform(platform: PlatformModel, warnings: readonly string[] = []): Presentation {
  const { name, parts } = platform;
  const timed = parts.some((part) => timingLines(part).length > 0);
  const counts = [...Map.groupBy(parts, (part) => part.kind)].map(([kind, members]) =>
    plural(members.length, kind, { memory: "memories", bus: "buses" }[kind as string])
  );
  return {
    finding: `${name}: platform of ${listOf(counts) || "no parts"}.`,
    notes: warnings.map((warning) => `Warning: ${warning}`),
    figure: () => networkFigure(platformNetwork(platform)),
    rows: () =>
      parts.map((part) => ({
        part: part.name,
        kind: part.kind,
        type: part.kind === "processor" && part.type || null,
        bytes: bytesOf(part) ?? null,
        connects: "connects" in part ? part.connects.join(", ") : null,
        latency: "latency" in part ? Rational.from(part.latency) : null,
        bandwidth: "bandwidth" in part && part.bandwidth ? Rational.from(part.bandwidth) : null,
        ...timed && { timing: timingLines(part).join(", ") || null },
      })),
  };
}
