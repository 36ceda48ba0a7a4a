/** Stacking and grouping the bars of a chart, and keeping their labels clear of its limits. */
import type { Bar, BarsSpec } from "../spec/charts.ts";
import { formatNumber, formatValue, printable } from "../words.ts";
import { showing } from "./frame.ts";
import { extent } from "./scale.ts";

/** A rectangle, from `low` to `high` in value and from `near` to `far` across, where each category takes 1. */
export interface Piece {
  readonly low: number;
  readonly high: number;
  readonly near: number;
  readonly far: number;
  readonly bar: Bar;
  /** What is written at its end. */
  readonly label: string;
}

/** The bars, laid out apart from their direction. */
export interface Arrangement {
  readonly names: readonly string[];
  readonly pieces: readonly Piece[];
  /** The most bars that stand side by side in a category. */
  readonly slots: number;
  readonly omitted: readonly string[];
}

const MOST_CATEGORIES = 200;
const MOST_PIECES = 2000;

function stack(bars: readonly Bar[], near: number, far: number): Piece[] {
  const ends = { up: 0, down: 0 };
  const pieces = bars.map((bar): Piece => {
    const way = Number(bar.value) < 0 ? "down" : "up";
    const low = ends[way];
    ends[way] += Number.isFinite(Number(bar.value)) ? Number(bar.value) : 0;
    return { low, high: ends[way], near, far, bar, label: "" };
  });
  const last = pieces.findLastIndex(({ high }) => high === ends.up);
  const label = bars.findLast((bar) => bar.label)?.label ??
    formatValue(bars.length === 1 ? bars[0].value : ends.up + ends.down);
  return pieces.map((piece, i) => i === Math.max(0, last) ? { ...piece, label } : piece);
}

function alone(bar: Bar, near: number, far: number): Piece {
  const range = bar.from === undefined || Number(bar.from) === Number(bar.value) ? "" : `${formatValue(bar.from)} to `;
  const [low, high] = [Number(bar.from ?? 0), Number(bar.value)];
  return {
    low,
    high: Number.isFinite(high) ? high : low,
    near,
    far,
    bar,
    label: bar.label ?? range + formatValue(bar.value),
  };
}

/** Of many categories, the one with the longest bar in each run of neighbours, so that the outline stays. */
function tallest(categories: readonly Bar[][]): Bar[][] {
  const run = Math.ceil(categories.length / MOST_CATEGORIES);
  const total = (bars: readonly Bar[]): number => bars.reduce((sum, bar) => sum + Number(bar.value), 0);
  return Array.from({ length: Math.ceil(categories.length / run) }, (_, i) => {
    return categories.slice(i * run, (i + 1) * run).reduce((best, bars) => total(bars) > total(best) ? bars : best);
  });
}

/** The categories and pieces that are drawn. */
export function arrange({ bars, mode, value }: BarsSpec): Arrangement {
  const all = [...Map.groupBy(bars, (bar) => bar.category).values()];
  const categories = tallest(all);
  const grouped = mode === "grouped" || value.log || bars.some((bar) => bar.from !== undefined);
  const slots = grouped ? Math.min(16, extent(categories.map((own) => own.length))[1]) : 1;
  const fill = categories.length > 60 ? 0.9 : slots > 1 ? 0.8 : 0.7;
  const pieces = categories.flatMap((own, c) => {
    if (!grouped) return stack(own, c + 0.5 - fill / 2, c + 0.5 + fill / 2);
    const edge = (slot: number): number => c + 0.5 + (slot - Math.min(slots, own.length) / 2) * fill / slots;
    return own.slice(0, slots).map((bar, slot) => alone(bar, edge(slot), edge(slot + 1)));
  }).slice(0, MOST_PIECES);
  const omitted = categories.length < all.length
    ? [
      `Showing the longest of every ${Math.ceil(all.length / MOST_CATEGORIES)} neighbours among ${
        formatNumber(all.length)
      } bars.`,
    ]
    : showing(pieces.length, bars.length, "bars");
  return { names: categories.map(([bar]) => printable(bar.category)), pieces, slots, omitted };
}

/** Where a label of `size` can start: at `end`, or else at the first of the `lines` that leaves it room. */
export function clearOf(lines: readonly number[], end: number, size: number): number {
  return lines.toSorted((a, b) => a - b).reduce(
    (start, line) => line > start && line < start + size ? line : start,
    end,
  );
}

/** The longest stretch from `low` to `high` that none of the `lines` crosses. */
export function widestGap(lines: readonly number[], low: number, high: number): [number, number] {
  const cuts = [low, ...lines.filter((line) => low < line && line < high).sort((a, b) => a - b), high];
  return cuts.slice(1).map((to, i): [number, number] => [cuts[i], to])
    .reduce((best, gap) => gap[1] - gap[0] > best[1] - best[0] ? gap : best);
}
