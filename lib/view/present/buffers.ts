/** How buffer fronts and minimal buffers show themselves. */
import type { FrontData, MinimalBuffersData } from "../../analysis/buffers/front.ts";
import type { BufferPoint, FrontCorner } from "../../analysis/buffers/search.ts";
import { nameSupply } from "../../base/names.ts";
import { plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { barsFigure, type Figure, staircaseFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";

function amount(size: number, { unit }: FrontData): string {
  return plural(size, unit === "bytes" ? "byte" : "token");
}

function spot(point: FrontCorner, data: FrontData): string {
  return `period ${point.period} with ${amount(point.size, data)}`;
}

/** The finding for a graph that is not known to run. */
function obstacle({ name }: GraphModel, data: FrontData): Presentation | undefined {
  const { status, possible: [corner] } = data;
  if (status === "live") return undefined;
  const [finding, note] = {
    inconsistent: [`${name} is inconsistent, so no buffers let it run for ever.`, "consistency() shows the conflict."],
    deadlock: [`${name} deadlocks even with the largest buffers allowed.`, "liveness() shows the starved cycle."],
    unknown: [
      `The budget ended before any period of ${name} was known.`,
      corner ? `Nothing beats ${spot(corner, data)}. Raise timeLimit or memoryLimit to learn more.` : "",
    ],
  }[status];
  return { finding, notes: [note], rows: () => [] };
}

function frontFinding(name: string, data: FrontData): string {
  const { points, proven, possible, endless, maxSize } = data;
  const within = maxSize === null ? "" : ` within ${amount(maxSize, data)}`;
  if (points.length === 0) {
    return possible.length === 0
      ? `${name} cannot run${within}.`
      : `The budget ended before any buffers for ${name} were found; they need at least ${
        amount(possible[0].size, data)
      }.`;
  }
  const [first, last] = [spot(points[0], data), spot(points[points.length - 1], data)];
  const span = points.length === 1 ? `: ${first}` : `, from ${first} to ${last}`;
  if (possible.length > 0) {
    return `The front of ${name} is unfinished, with ${
      plural(points.length, "point")
    } of which ${proven} proven${span}.`;
  }
  if (endless && maxSize === null) {
    return `The front of ${name} never ends; these are its first ${points.length} points${span}.`;
  }
  return `${name} has ${plural(points.length, "Pareto point")}${within}${span}.`;
}

function frontNotes({ points, possible, endless, maxSize, bestPeriod }: FrontData): string[] {
  const notes: string[] = [];
  if (possible.length > 0) {
    notes.push(
      points.length > 0
        ? `The true front lies in the band and ends at period ${bestPeriod}. A higher timeLimit narrows the band.`
        : `The front ends at period ${bestPeriod}. Raise timeLimit or memoryLimit to find its points.`,
    );
  }
  if (endless) {
    const remedy = maxSize === null ? " Give actors a concurrency limit, or choose the end with maxSize." : "";
    notes.push(`Only the buffers limit the throughput, so larger ones shorten the period for ever.${remedy}`);
  }
  return notes;
}

function frontFigure(name: string, data: FrontData): Figure {
  const { points, proven, possible, bestPeriod } = data;
  const corner = ({ size, period }: FrontCorner) => ({ x: size, y: period });
  const short = bestPeriod !== null && bestPeriod.num > 0n && !points.at(-1)?.period.eq(bestPeriod);
  return staircaseFigure({
    title: `Period against buffer size of ${name}`,
    x: { title: `Total buffer size (${data.unit})` },
    y: { title: "Period (time per iteration)" },
    fronts: [{
      name,
      points: points.map((point) => ({ ...corner(point), details: point.capacities })),
      ...possible.length > 0 && { possible: [...points.slice(0, proven), ...possible].map(corner) },
    }],
    guides: short ? [{ y: bestPeriod, label: "best period" }] : [],
  });
}

/** A row per point, with a column per channel. A channel that is named like another column gets a suffix. */
function frontRows({ points, proven }: FrontData): Row[] {
  const unfinished = proven < points.length;
  const title = nameSupply(["size", "period", ...unfinished ? ["proven"] : []]);
  const columns = Object.keys(points[0]?.capacities ?? {}).map((name) => [name, title(name)]);
  return points.map(({ size, period, capacities }, i) => ({
    size,
    period,
    ...unfinished && { proven: i < proven },
    ...Object.fromEntries(columns.map(([name, column]) => [column, capacities[name]])),
  }));
}

/** The staircase, with a band where the search did not finish. */
export function presentBufferFront(model: GraphModel, data: FrontData): Presentation {
  return obstacle(model, data) ?? {
    finding: frontFinding(model.name, data),
    notes: frontNotes(data),
    ...data.points.length > 0 && { figure: () => frontFigure(model.name, data) },
    rows: () => frontRows(data),
  };
}

function minimalFinding(name: string, data: MinimalBuffersData): string {
  const { points: [point], possible: [corner], target, bestPeriod, endless } = data;
  if (!point && !corner) {
    const best = endless ? "larger ones only approach it" : `the best is ${bestPeriod}`;
    return `No buffers give ${name} a period of ${target}: ${best}.`;
  }
  if (!point) {
    return `The budget ended before buffers for period ${target} were found; ${name} needs at least ${
      amount(corner.size, data)
    }.`;
  }
  const least = Math.min(point.size, corner?.size ?? Infinity);
  const size = least < point.size ? `between ${least} and ${amount(point.size, data)}` : amount(point.size, data);
  const reached = point.period.eq(target!) ? "" : `; the buffers found give ${point.period}`;
  return `${name} needs ${size} of buffer space for a period of ${reached && "at most "}${target}${reached}.`;
}

function capacityRows(model: GraphModel, { capacities }: BufferPoint, { unit }: FrontData) {
  const tokenSizes = new Map(model.channels.map(({ name, tokenSize }) => [name, tokenSize]));
  return Object.entries(capacities).map(([channel, capacity]) => ({
    channel,
    capacity,
    ...unit === "bytes" && { bytes: capacity * (tokenSizes.get(channel) ?? 1) },
  }));
}

/** A bar per buffer. */
export function presentMinimalBuffers(model: GraphModel, data: MinimalBuffersData): Presentation {
  const [point] = data.points;
  const rows = () => point ? capacityRows(model, point, data) : [];
  const figure = () =>
    barsFigure({
      title: `Buffers of ${model.name} for period ${point.period}`,
      bars: rows().map(({ channel, capacity, bytes }) => ({ category: channel, value: bytes ?? capacity })),
      value: { title: `Capacity (${data.unit})` },
    });
  return obstacle(model, data) ??
    { finding: minimalFinding(model.name, data), ...rows().length > 0 && { figure }, rows };
}
