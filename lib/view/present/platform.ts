/** How a platform shows itself. */
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Part, PlatformModel, Speed } from "../../model/platform.ts";
import { type NetworkEdge, networkFigure, type NetworkNode, type NetworkSpec } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatCell } from "../words.ts";

/** A speed in words, leaving out what costs nothing. */
function speedLines({ latency, bandwidth }: Speed): string[] {
  return [
    ...Rational.from(latency).num === 0n ? [] : [`latency ${formatCell(Rational.from(latency))}`],
    ...bandwidth ? [`bandwidth ${formatCell(Rational.from(bandwidth))}`] : [],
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
  ];
}

/** The platform as nodes and edges. `extra` adds lines to a part; a link that gets none while others do is dashed. */
export function platformNetwork(
  { name, parts, network }: PlatformModel,
  extra?: (part: Part) => readonly string[],
): NetworkSpec {
  const links = parts.filter((part) => part.kind === "link");
  const speeds = new Set(links.map((link) => speedLines(link).join(" and ")));
  const [common] = speeds.size === 1 ? speeds : [];
  const undirected = links.every(({ directed }) => !directed);
  const [nodes, edges] = [[] as NetworkNode[], [] as NetworkEdge[]];
  for (const part of parts) {
    const more = extra?.(part) ?? [];
    if (part.kind !== "link") {
      nodes.push({
        id: part.name,
        details: [...partLines(part), ...more],
        group: part.kind,
        muted: extra && more.length === 0,
      });
    }
    if (!("connects" in part)) continue;
    const [from, to] = part.connects;
    const named = part.kind === "link" && ![`${from}-${to}`, `${from}->${to}`].includes(part.name);
    const label = part.kind === "bus"
      ? undefined
      : [...named ? [part.name] : [], ...common === undefined ? speedLines(part) : [], ...more].join("\n");
    const ends = part.kind === "bus" ? part.connects.map((end) => [end, part.name]) : [[from, to]];
    const bothWays = !undirected && (part.kind === "bus" || !part.directed);
    for (const [source, target] of ends) {
      const dashed = extra && more.length === 0;
      edges.push(
        { from: source, to: target, label, dashed },
        ...bothWays ? [{ from: target, to: source, dashed }] : [],
      );
    }
  }
  const notes = [
    ...common ? [`Every link has ${common}.`] : [],
    ...network
      ? [
        `The network between the parts has no contention, and ${speedLines(network).join(" and ") || "takes no time"}.`,
      ]
      : [],
    ...parts.some((part) => "bandwidth" in part) || network?.bandwidth ? ["Bandwidth is in bytes per time unit."] : [],
  ];
  const layout = edges.length === 0 || links.length > 0
    ? edges.length > 2 * nodes.length ? "circle" : "spring"
    : "down";
  const colors = { processor: "blue", cluster: "sky", memory: "green", bus: "orange" } as const;
  return { title: name, nodes, edges, undirected, layout, colors, note: notes.join(" "), nouns: ["part", "link"] };
}

/** The number of parts per kind, their drawing, and a row per part. */
export function presentPlatform(platform: PlatformModel, warnings: readonly string[] = []): Presentation {
  const { name, parts } = platform;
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
      })),
  };
}
