/** The limits and shaded stretches across a chart, and their labels. */
import type { Guide, Span } from "../spec/common.ts";
import { INK } from "../theme.ts";
import { fit, printable, textWidth } from "../words.ts";
import { HALO, type Marks, type PlotLibrary } from "./plot.ts";
import type { Scale } from "./scale.ts";

/** The options of a line that marks a limit. */
export const GUIDE = { stroke: INK.mark, strokeWidth: 1.3, strokeDasharray: "5 3" } as const;

/** The strokes of a guide that may cross bars: a rim of paper keeps it apart from any colour. */
const RIMMED = [{ ...GUIDE, stroke: INK.paper, strokeWidth: 3 }, GUIDE];

/** A label for a place on the horizontal axis, in pixels. One that is `onLine` names a line, which rises up to it. */
export interface Flag {
  readonly x: number;
  readonly width: number;
  readonly onLine: boolean;
}

/** A flag with its left edge, and its row counted upwards from the chart. */
export type Hoisted<F extends Flag> = F & { readonly left: number; readonly row: number };

const [MOST_ROWS, ROW, MOST_SPANS, MOST_UPRIGHTS] = [3, 13, 100, 200];

/** Places the flags one by one, those on lines first, from the left if `way` is 1 and from the right if it is -1. */
function hoistInTurn<F extends Flag>(flags: readonly F[], room: number, way: number): Hoisted<F>[] {
  const waiting = flags.toSorted((a, b) => Number(b.onLine) - Number(a.onLine) || way * (a.x - b.x));
  const placed: Hoisted<F>[] = [];
  const covers = ({ left, width }: Hoisted<F>, { x, onLine }: Flag): boolean =>
    onLine && left - 1 < x && x < left + width + 1;
  const clash = (a: Hoisted<F>, b: Hoisted<F>): boolean =>
    a.row === b.row
      ? a.left < b.left + b.width + 6 && b.left < a.left + a.width + 6
      : Math.abs(a.x - b.x) > 1 && (a.row < b.row ? covers(a, b) : covers(b, a));
  waiting.forEach((flag, f) => {
    const { x, width, onLine } = flag;
    const centred = Math.max(0, Math.min(room - width, x - width / 2));
    const lefts = [centred, ...onLine ? [x - width, x] : []].filter((left) => left >= 0 && left + width <= room + 0.01);
    const free = Array.from({ length: MOST_ROWS }, (_, row) => lefts.map((left) => ({ ...flag, left, row }))).flat()
      .filter((candidate) => !placed.some((other) => clash(candidate, other)));
    const later = waiting.slice(f + 1).filter((other) => Math.abs(other.x - x) > 1);
    const best = free.find((candidate) => !later.some((other) => covers(candidate, other))) ?? free[0];
    if (best) placed.push(best);
  });
  return placed;
}

/**
 * Places for labels above a chart, within `room` pixels. No two touch, and none stands over the line of another that
 * rises past it. A label that finds no place is left out.
 */
export function hoist<F extends Flag>(flags: readonly F[], room: number): Hoisted<F>[] {
  const [rightwards, leftwards] = [1, -1].map((way) => hoistInTurn(flags, room, way));
  return leftwards.length > rightwards.length ? leftwards : rightwards;
}

/** What stands across the horizontal axis: the room that it takes above the chart, and its marks. */
export interface Crossings {
  readonly height: number;
  /** The shaded stretches, which lie under the grid. */
  readonly under: (Plot: PlotLibrary) => Marks;
  /** The lines and all labels. */
  readonly over: (Plot: PlotLibrary) => Marks;
}

/** The spans and upright guides on an axis of `length` pixels. Their labels may reach `overhang` pixels beyond it. */
export function crossings(
  { spans = [], guides = [] }: { readonly spans?: readonly Span[]; readonly guides?: readonly Guide[] },
  scale: Scale,
  length: number,
  overhang: number,
): Crossings {
  const shaded = spans.slice(0, MOST_SPANS)
    .map(({ start, end, label }) => ({ x1: scale.clamp(Number(start)), x2: scale.clamp(Number(end)), label }))
    .filter(({ x1, x2 }) => x1 < x2);
  const uprights = guides.filter(({ x }) => scale.holds(Number(x))).slice(0, MOST_UPRIGHTS);
  const flag = (label: string, share: number, onLine: boolean) => {
    const content = fit(printable(label), length, 11);
    return content ? [{ content, x: share * length, width: textWidth(content, 11), onLine }] : [];
  };
  const flags = hoist([
    ...shaded.flatMap(({ x1, x2, label }) => flag(label, (scale.share(x1) + scale.share(x2)) / 2, false)),
    ...uprights.flatMap(({ x, label }) => flag(label, scale.share(Number(x)), true)),
  ], length + overhang);
  const rowAt = (at: number): number =>
    flags.find(({ x, onLine }) => onLine && x === scale.share(at) * length)?.row ?? 0;
  return {
    height: 8 + ROW * Math.max(0, ...flags.map(({ row }) => row + 1)),
    under: (Plot) => [
      Plot.rect(shaded, { x1: "x1", x2: "x2", fill: INK.shade }),
      Plot.ruleX(shaded.flatMap(({ x1, x2 }) => [x1, x2]), { stroke: INK.line, strokeDasharray: "2 3" }),
    ],
    over: (Plot) => [
      // Bars can hide a whole span, but not this line above it.
      shaded.map(({ x1, x2 }) =>
        Plot.frame({
          ...{ anchor: "top", dy: -2, stroke: INK.line, strokeWidth: 2 } as const,
          insetLeft: scale.share(x1) * length,
          insetRight: (1 - scale.share(x2)) * length,
        })
      ),
      [...Map.groupBy(guideValues(uprights, "x"), rowAt)].map(([row, xs]) =>
        RIMMED.map((stroke) => Plot.ruleX(xs, { ...stroke, insetTop: -ROW * row }))
      ),
      flags.map(({ content, left, width, row, onLine }) =>
        Plot.text([content], {
          frameAnchor: "top",
          dx: left + width / 2 - length / 2,
          dy: -15 - ROW * row,
          fill: onLine ? INK.mark : INK.soft,
        })
      ),
    ],
  };
}

/** The finite places of the guides on one axis. */
export function guideValues(guides: readonly Guide[] = [], side: "x" | "y"): number[] {
  return guides.map((guide) => Number(guide[side])).filter(Number.isFinite);
}

/** The horizontal guides from the top, each with how far above its line its label stands; below, if that is taken. */
export function levelsOf(guides: readonly Guide[], scale: Scale, length: number) {
  let above = Infinity;
  return guides.filter(({ y }) => scale.holds(Number(y))).toSorted((a, b) => Number(b.y) - Number(a.y))
    .map(({ y, label }) => {
      const level = scale.share(Number(y)) * length;
      above = level + 8 <= above - ROW ? level + 8 : Math.min(level - 8, above - ROW);
      return { y: Number(y), label: fit(printable(label), 320, 11), rise: above - level };
    });
}

/** Horizontal guides, labelled at their right ends. */
export function levelMarks(Plot: PlotLibrary, guides: readonly Guide[], scale: Scale, length: number): Marks {
  return levelsOf(guides, scale, length).map(({ y, label, rise }) => [
    RIMMED.map((stroke) => Plot.ruleY([y], stroke)),
    Plot.text([label], { y, frameAnchor: "right", dx: -3, dy: -rise, fill: INK.mark, ...HALO, strokeWidth: 5 }),
  ]);
}
