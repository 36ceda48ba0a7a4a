/** The extent and ticks of an axis. Margins and labels are laid out from them before a library draws. */
import type { Axis } from "../spec/common.ts";
import { formatNumber, widest } from "../words.ts";

/** A quantitative axis, worked out. */
export interface Scale {
  readonly log: boolean;
  readonly domain: [number, number];
  readonly ticks: number[];
  /** A text per tick, all in one notation. */
  readonly labels: string[];
  /** Where a value lies, from 0 to 1. */
  share(value: number): number;
  holds(value: number): boolean;
  clamp(value: number): number;
}

/** The least and the greatest of the finite values; `[Infinity, -Infinity]` if there are none. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Whether an axis has a place for the value. */
export function drawable(value: number, { log }: Pick<Axis, "log">): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(50, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(15)) + 0);
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function logTicks(low: number, high: number, most: number): number[] {
  const [from, to] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const factors = Math.log10(high / low) * 3 <= most ? [1, 2, 5] : [1];
  const ticks = multiples(Math.ceil(Math.log10(high / low) / most), from, to)
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
  return ticks.length >= 2 ? ticks : multiples(roundStep((high - low) / most), low, high);
}

/** Where one tick needs an exponent all get one, and each has the digits that tell it from its neighbours. */
function tickLabels(ticks: readonly number[]): string[] {
  const plain = ticks.map(formatNumber);
  if (!plain.some((label) => label.includes("e")) && new Set(plain).size === ticks.length) return plain;
  return ticks.map((tick) => tick === 0 ? "0" : tick.toExponential().replace("+", ""));
}

/** The title of an axis, which says if its scale is logarithmic. */
export function titleOn({ log }: Scale, title: string): string {
  return log && title && !/\blog(arithmic)?\b/i.test(title) ? `${title}, log scale` : title;
}

/** The scale that shows `values` on `length` pixels. If `padded`, values keep clear of any end but 0. */
export function scaleOf(axis: Axis, values: readonly number[], length: number, side: "x" | "y", padded = true): Scale {
  const log = axis.log ?? false;
  const [warp, unwarp] = log ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  const shown = (axis.domain?.map(Number) ?? values).filter((value) => drawable(value, axis));
  let [low, high] = shown.length > 0 ? extent(shown) : [1, 1];
  if (axis.zero && !log && !axis.domain) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  if (low === high) [low, high] = low === 0 ? [0, 1] : extent([low * 0.5, low * 1.5]);
  else if (padded && !axis.domain) {
    const pad = (warp(high) - warp(low)) * 0.03;
    [low, high] = [low === 0 ? 0 : unwarp(warp(low) - pad), high === 0 ? 0 : unwarp(warp(high) + pad)];
  }
  const whole = high - low >= 1 && shown.every(Number.isInteger) && values.every(Number.isInteger);
  const ticksOf = (most: number): number[] =>
    log ? logTicks(low, high, most) : multiples(Math.max(roundStep((high - low) / most), Number(whole)), low, high);
  const fitting = (labels: readonly string[]): number =>
    Math.max(2, length / (side === "y" ? 34 : Math.max(52, widest(labels, 11) + 22)));
  const ticks = ticksOf(fitting(tickLabels(ticksOf(fitting([])))));
  return {
    log,
    domain: [low, high],
    ticks,
    labels: tickLabels(ticks),
    share: (value) => (warp(value) - warp(low)) / (warp(high) - warp(low)),
    holds: (value) => value >= low && value <= high,
    clamp: (value) => Math.max(low, Math.min(high, value)),
  };
}
