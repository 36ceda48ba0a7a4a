/** How memory bounds and allocations show themselves. */
import type { AllocationData } from "../../analysis/memory/allocate.ts";
import type { BoundsData } from "../../analysis/memory/bounds.ts";
import type { Stage } from "../../analysis/memory/choices.ts";
import type { Exclusions } from "../../analysis/memory/exclusion.ts";
import { type Layout, type MemoryObject, NONE, type ObjectKind } from "../../analysis/memory/objects.ts";
import { taskGraph } from "../../analysis/memory/precedence.ts";
import { plural } from "../../base/text.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { largest } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import {
  barsFigure,
  column,
  type Figure,
  ganttFigure,
  networkFigure,
  type Rectangle,
  rectanglesFigure,
} from "../figures.ts";
import { actorPalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { formatNumber } from "../words.ts";
import { firingBar } from "./timeline.ts";

const MOST_DRAWN = 20;

const KINDS: Readonly<Record<ObjectKind, string>> = {
  buffer: "buffer",
  working: "working memory",
  head: "delay head",
  body: "delay body",
  tail: "delay tail",
};

const COLORS = {
  buffer: "blue",
  "working memory": "orange",
  "delay head": "green",
  "delay body": "purple",
  "delay tail": "pink",
} as const;

const WHEN: Readonly<Record<Stage, string>> = {
  "pre-scheduling": "under any schedule",
  "post-scheduling": "under the schedule's orders",
  "post-timing": "under the schedule's times",
};

/** A number of bytes in words. */
export function bytesInWords(bytes: number): string {
  return `${formatNumber(bytes)} ${bytes === 1 ? "byte" : "bytes"}`;
}

/** A share as a percentage that is never rounded to nothing. */
export function percent(share: number): string {
  return share > 0 && share < 0.001 ? "under 0.1%" : `${Number((100 * share).toFixed(share < 0.1 ? 1 : 0))}%`;
}

/** What a memory question shows on deadlock. */
export function presentDeadlock(name: string, ordered = false): Presentation {
  const finding = `${name} deadlocks${
    ordered ? " under this schedule" : ""
  }, so no iteration ends and none needs memory.`;
  return { finding, notes: [`liveness() tells ${ordered ? "whether the graph itself does" : "why"}.`], rows: () => [] };
}

function exclusionFigure(name: string, { objects, clique }: BoundsData, graph: Exclusions): Figure {
  const members = new Set(clique), inClique = (object: number) => members.has(objects[object].name);
  const pairs = objects.flatMap((_, a) => objects.flatMap((_, b) => b < a && graph.has(a, b) ? [[a, b]] : []));
  return networkFigure({
    title: `Memory exclusion graph of ${name}`,
    note: "An edge joins two objects that may not share addresses.",
    markLabel: "clique of the lower bound",
    colors: COLORS,
    layout: "circle",
    undirected: true,
    nodes: objects.map(({ name, kind, size }, object) => (
      { id: name, details: [bytesInWords(size)], group: KINDS[kind], marked: inClique(object) }
    )),
    edges: pairs.map(([a, b]) => ({ from: objects[a].name, to: objects[b].name, marked: inClique(a) && inClique(b) })),
  });
}

/** Too many exclusions to draw: the bytes of each kind, in the clique and in all. */
function compositionFigure(name: string, { objects, clique }: BoundsData): Figure {
  const members = new Set(clique);
  const stack = (category: string, chosen: BoundsData["objects"]) =>
    [...Map.groupBy(chosen, ({ kind }) => kind)].map(([kind, own]) => (
      { category, group: KINDS[kind], value: own.reduce((total, { size }) => total + size, 0) }
    ));
  return barsFigure({
    title: `Memory objects of ${name}`,
    note: `The exclusion graph itself is drawn for up to ${MOST_DRAWN} objects. Sizes are before any merging.`,
    value: { title: "Memory (bytes)" },
    colors: COLORS,
    bars: [
      ...stack(`clique (${formatNumber(clique.length)})`, objects.filter(({ name }) => members.has(name))),
      ...stack(`all objects (${formatNumber(objects.length)})`, objects),
    ],
  });
}

/** The bounds, with the exclusion graph and its clique. */
export function presentBounds(name: string, data: BoundsData, graph: () => Exclusions, ordered = false): Presentation {
  const { lower, upper, objects, clique, exclusions, stage } = data;
  if (lower === null || upper === null) return presentDeadlock(name, ordered);
  const amount = lower === upper ? bytesInWords(upper) : `between ${formatNumber(lower)} and ${bytesInWords(upper)}`;
  const finding = `To be safe ${WHEN[stage]}, ${name} needs ${amount} of shared memory.`;
  if (objects.length === 0) return { finding, rows: () => [{ lower, upper }] };
  const [members, pairs] = [new Set(clique), objects.length * (objects.length - 1) / 2];
  const counted = exclusions
    ? ` and ${plural(exclusions, "exclusion")} (density ${(exclusions / pairs).toFixed(2)})`
    : "";
  const quality = data.guarantee === "exact" ? "The heaviest clique" : "The heaviest clique found";
  return {
    finding,
    notes: [`It has ${plural(objects.length, "object")}${counted}. ${quality} has ${plural(clique.length, "object")}.`],
    figure: () => objects.length <= MOST_DRAWN ? exclusionFigure(name, data, graph()) : compositionFigure(name, data),
    rows: () =>
      objects.map(({ name, kind, size }) => ({ object: name, kind, bytes: size, "in clique": members.has(name) })),
  };
}

/** The stretches of an iteration in which an object holds data. */
function lifetimes({ kind, producer, consumer }: MemoryObject, { start, end }: Layout["schedule"], last: number) {
  const [born, dies] = [producer === NONE ? undefined : start[producer], consumer === NONE ? last : end[consumer]];
  return kind === "head" && born !== undefined ? [[0, dies], [born, last]] : [[born ?? 0, dies]];
}

interface Tile extends Rectangle {
  readonly x1: number;
  x2: number;
}

/** Merged buffers that hold the same addresses at overlapping times as one rectangle, under the first one's name. */
function joinedInTime(tiles: readonly Tile[]): Tile[] {
  return [...Map.groupBy(tiles, ({ y1, y2, group }) => `${y1} ${y2} ${group}`).values()].flatMap((same) => {
    const joined: Tile[] = [];
    for (const tile of same.sort((a, b) => a.x1 - b.x1)) {
      const last = joined.at(-1);
      if (last && tile.x1 < last.x2) last.x2 = Math.max(last.x2, tile.x2);
      else joined.push(tile);
    }
    return joined;
  });
}

/** The schedule above the addresses, in which an object has the colour of the actor that writes it. */
function memoryMap(model: GraphModel, lower: number, layout: Layout): Figure {
  const { dag: { objects, tasks }, schedule, extents, matches, stage, bytes } = layout;
  const [{ name, actors, channels }, palette] = [model, actorPalette(model)];
  // Without any time there would be nothing to see, so firings then take one step each.
  const timed = largest(schedule.end, 0) > 0, times = timed ? schedule : inSteps(layout);
  const last = largest(times.end, 0), timeTitle = timed ? "Time" : "Step";
  const writer = ({ channel, producer }: MemoryObject): string =>
    actors[channel === NONE ? tasks[producer].actor : channels[channel].from].name;
  const gantt = ganttFigure({
    title: `${stage === "pre-scheduling" ? "One possible schedule" : "Schedule"} of ${name}`,
    timeTitle,
    lanes: times.processors,
    ...palette,
    bars: times.orders.flatMap((order, processor) =>
      order.filter((task) => tasks[task].actor !== NONE).map((task) => {
        const { actor, name } = tasks[task];
        return firingBar(times.processors[processor], actors[actor].name, times.start[task], times.end[task], name);
      })
    ),
  });
  const map = rectanglesFigure({
    title: `Memory map of ${name}`,
    x: { title: timeTitle, domain: [0, last] },
    y: { title: "Address (bytes)", zero: true },
    ...palette,
    unkeyed: true,
    note: `An object has the colour of the actor that writes it.${matches.length > 0 ? " Merged ones overlap." : ""}`,
    guides: lower === bytes
      ? [{ y: bytes, label: `footprint ${formatNumber(bytes)} = lower bound` }]
      : [{ y: bytes, label: `footprint ${formatNumber(bytes)}` }, {
        y: lower,
        label: `lower bound ${formatNumber(lower)}`,
      }],
    rectangles: joinedInTime(
      objects.flatMap((object, o) =>
        lifetimes(object, times, last).flatMap(([x1, x2]) =>
          extents[o].map(({ address, size }) => {
            return { x1, x2, y1: address, y2: address + size, label: object.name, group: writer(object) };
          })
        )
      ),
    ),
  });
  return column([gantt, map]);
}

function inSteps({ dag, schedule }: Layout): Layout["schedule"] {
  const start = dag.tasks.map(() => 0);
  topologicalOrder(taskGraph(dag, schedule.orders))!.forEach((task, step) => start[task] = step);
  return { ...schedule, start, end: start.map((step) => step + 1) };
}

/** The footprint with its distance from the lower bound, and the addresses against time. */
export function presentAllocation(model: GraphModel, data: AllocationData, ordered: boolean): Presentation {
  const [{ name }, { layout, lower, upper, stage, method, attempts }] = [model, data];
  if (!layout || lower === null) return presentDeadlock(name, ordered);
  const { bytes, dag: { objects }, extents, matches } = layout;
  const distance = bytes === lower
    ? "which is the lower bound"
    : `${percent(bytes / lower - 1)} above the lower bound of ${formatNumber(lower)}` +
      (data.guarantee === "exact" ? " and optimal" : "");
  const notes = [
    `${matches.length > 0 ? "With merging alone" : "Without reuse"} it takes ${
      bytesInWords(upper!)
    }. Allocator: ${method}` +
    (attempts.length > 1 ? `, the best of ${attempts.length}.` : "."),
    ...matches.length > 0 ? [`${plural(matches.length, "match", "matches")} applied.`] : [],
    ...stage === "post-timing" ? ["Data is corrupted if firings do not keep to these times."] : [],
  ];
  return {
    finding: `${name} fits in ${bytesInWords(bytes)} ${WHEN[stage]}, ${distance}.`,
    notes,
    ...bytes > 0 && { figure: () => memoryMap(model, lower, layout) },
    rows: () =>
      objects.flatMap(({ name, kind }, object) =>
        extents[object].map(({ start, size, address }) => ({
          object: name,
          kind,
          "first byte": start,
          bytes: size,
          address,
        }))
      ),
  };
}
