/** Stacking the bars of a Gantt chart, and merging those that are too fine to see. */
import type { GanttBar, GanttSpec, StepCurve } from "../spec/gantt.ts";
import { widest } from "../words.ts";

/** A bar, or a run of merged ones, cut to the times shown. */
export interface Block {
  start: number;
  end: number;
  group: string;
  kind: NonNullable<GanttBar["kind"]>;
  label: string;
  marked: boolean;
}

/** A lane, whose overlapping bars are spread over rows. */
export interface Lane {
  readonly name: string;
  readonly rows: readonly (readonly Block[])[];
  /** Whether more bars overlap than it has rows. */
  readonly overfull: boolean;
}

const MOST_LANES = 40;
const MOST_BLOCKS = 2000;

/** Curves beyond these are only counted. */
export const MOST_CURVES = 8;

/** The curves that are drawn. */
export function shownCurves({ curves = [] }: GanttSpec): readonly StepCurve[] {
  return curves.slice(0, MOST_CURVES);
}

/** The names of all lanes, from top to bottom. */
export function laneNames({ lanes = [], bars }: GanttSpec): string[] {
  const names = new Set(lanes);
  for (const bar of bars) names.add(bar.lane);
  return [...names];
}

/** The times shown. */
export function timeDomain(
  { domain, bars, spans = [], markers = [], arrows = [], curves = [] }: GanttSpec,
): [number, number] {
  let [low, high] = domain ? domain.map(Number) : [0, 0];
  const include = (time: unknown): void => {
    const number = Number(time);
    if (Number.isFinite(number)) [low, high] = [Math.min(low, number), Math.max(high, number)];
  };
  if (!domain) {
    for (const stretches of [bars, spans]) {
      for (const { start, end } of stretches) {
        include(start);
        include(end);
      }
    }
    for (const { time } of [...markers, ...arrows.map(({ to }) => to)]) include(time);
    for (const { times } of curves) include(times[times.length - 1]);
  }
  return [low, high > low ? high : low + Math.max(1, Math.abs(low))];
}

/** The room for the names of lanes and curves. */
export function labelWidthOf(spec: GanttSpec): number {
  const names = [...laneNames(spec).slice(0, 1000), ...shownCurves(spec).map(({ name }) => name)];
  return Math.min(170, Math.ceil(widest(names, 12))) + 12;
}

/** The groups in the order in which they get colours: lanes that colour their own bars first. */
export function groupOrder(spec: GanttSpec): string[] {
  const [own, named] = [new Set<string>(), new Set<string>()];
  for (const { lane, group, kind = "busy" } of spec.bars) {
    if (kind === "busy") (group === undefined || group === lane ? own : named).add(group ?? lane);
  }
  return [...new Set([...spec.groups ?? [], ...laneNames(spec).filter((lane) => own.has(lane)), ...named])];
}

/** The charts with one time axis, and for each group the colour of the first chart that has it. */
export function alignGantts(specs: readonly GanttSpec[]): GanttSpec[] {
  const ends = specs.flatMap(timeDomain);
  const shared = {
    domain: [Math.min(...ends), Math.max(...ends)] as const,
    groups: specs.flatMap(groupOrder),
    colors: Object.fromEntries(specs.toReversed().flatMap(({ colors = {} }) => Object.entries(colors))),
  };
  return specs.map((spec) => ({ ...spec, ...shared, knownUntil: timeDomain(spec)[1] }));
}

/** Puts each block in the first row that is free. When none is, it joins the last. */
function stack(name: string, blocks: Block[], mostRows: number): Lane {
  const rows: Block[][] = [[]];
  const ends = [-Infinity];
  let overfull = false;
  for (const block of blocks.sort((a, b) => a.start - b.start || a.end - b.end)) {
    // Times are doubles here, so bars that touch may overlap by a rounding error.
    const start = block.start + Math.abs(block.start) * 1e-14;
    let row = block.start === block.end ? 0 : ends.findIndex((end) => end <= start);
    if (row < 0 && ends.length === mostRows) overfull = true;
    if (row < 0) row = Math.min(ends.length, mostRows - 1);
    (rows[row] ??= []).push(block);
    ends[row] = Math.max(ends[row] ?? -Infinity, block.end);
  }
  return { name, rows, overfull };
}

/** Joins overlapping blocks, and neighbours that are shorter than `grain`. */
function merge(row: readonly Block[], grain: number): Block[] {
  const merged: Block[] = [];
  let longest = 0;
  for (const block of row) {
    const last = merged.at(-1);
    const length = block.end - block.start;
    const alike = last?.group === block.group && last.kind === block.kind && last.marked === block.marked;
    const joins = last !== undefined && (
      (length > 0 && block.start < last.end - grain / 100) ||
      (length < grain && longest < grain && block.start - (alike ? last.end : last.start) < (alike ? grain / 2 : grain))
    );
    if (!joins) {
      merged.push({ ...block });
      longest = length;
      continue;
    }
    if (length > longest) [last.group, last.kind, longest] = [block.group, block.kind, length];
    [last.end, last.label, last.marked] = [Math.max(last.end, block.end), "", last.marked || block.marked];
  }
  return merged;
}

/** The lanes that are drawn, those with marked bars before others, with few enough blocks for `pixels` of width. */
export function layOutLanes(
  spec: GanttSpec,
  [low, high]: readonly number[],
  pixels: number,
): { lanes: Lane[]; merged: boolean } {
  const names = laneNames(spec);
  const urgent = spec.bars.filter((bar) => bar.marked).map((bar) => bar.lane);
  const kept = new Set([...new Set([...urgent, ...names])].slice(0, MOST_LANES));
  const blocks = new Map(names.filter((name) => kept.has(name)).map((name): [string, Block[]] => [name, []]));
  for (const bar of spec.bars) {
    const { lane, kind = "busy", label = "", marked = false } = bar;
    const [start, end] = [Math.max(low, Number(bar.start)), Math.min(high, Number(bar.end))];
    if (!(start < end || (start === end && Number(bar.start) === Number(bar.end)))) continue;
    blocks.get(lane)?.push({ start, end, group: bar.group ?? (kind === "busy" ? lane : kind), kind, label, marked });
  }
  const stackedLanes = [...blocks].map(([name, own]) => stack(name, own, kept.size > 12 ? 4 : 8));
  const count = (lanes: readonly Lane[]): number =>
    lanes.flatMap(({ rows }) => rows).reduce((sum, row) => sum + row.length, 0);
  // Ticks at one moment lose nothing by being one.
  const distinct = (lanes: readonly Lane[]): number =>
    lanes.flatMap(({ rows }) => rows)
      .reduce((sum, row) => sum + row.filter(({ end }, i) => end !== row[i - 1]?.start).length, 0);
  for (let grain = 1.5 * (high - low) / pixels;; grain *= 2) {
    const lanes = stackedLanes.map((lane) => ({ ...lane, rows: lane.rows.map((row) => merge(row, grain)) }));
    const roomy = (all: readonly Lane[]): Lane[] => all.filter((lane) => !lane.overfull);
    if (count(lanes) <= MOST_BLOCKS || grain > high - low) {
      return { lanes, merged: distinct(roomy(lanes)) < distinct(roomy(stackedLanes)) };
    }
  }
}

/** The corners of a step curve within the times shown. Of the steps in each of `slots` stretches, the extremes stay. */
export function curveSteps(
  { times, values }: StepCurve,
  [low, high]: readonly number[],
  slots: number,
): [number, number][] {
  const steps: [number, number][] = [];
  let [slot, count, least, most] = [-1, 0, 0, 0];
  for (let i = 0; i < times.length && Number(times[i]) < high; i++) {
    if (i + 1 < times.length && Number(times[i + 1]) <= low && Number(times[i]) < low) continue;
    const [time, value] = [Math.max(low, Number(times[i])), Number(values[i])];
    const here = Math.floor((time - low) / (high - low) * slots);
    if (here !== slot) [slot, count, least, most] = [here, 0, value, value];
    [least, most] = [Math.min(least, value), Math.max(most, value)];
    if (++count <= 3) steps.push([time, value]);
    else steps.splice(-3, 3, [steps[steps.length - 3][0], least], [steps[steps.length - 3][0], most], [time, value]);
  }
  return steps.length > 0 ? [...steps, [high, steps[steps.length - 1][1]]] : [];
}
