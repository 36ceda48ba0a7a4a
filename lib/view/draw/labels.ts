/** Finding free places for labels. */

/** A point, in pixels. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** A rectangle round its centre. */
export interface Box extends Spot {
  readonly width: number;
  readonly height: number;
  /** What it is a part of. */
  readonly owner?: unknown;
}

/** The area that two boxes share. */
export function overlap(a: Box, b: Box): number {
  const shared = (gap: number, one: number, other: number): number =>
    Math.max(0, Math.min(one, other, (one + other) / 2 - Math.abs(gap)));
  return shared(a.x - b.x, a.width, b.width) * shared(a.y - b.y, a.height, b.height);
}

const CELL = 48;

/** What is already drawn, in a grid so that a query looks only nearby. */
export class Obstacles {
  readonly #cells = new Map<number, Box[]>();

  /** The corners of the rectangle round everything. */
  readonly bounds = { left: 0, top: 0, right: 0, bottom: 0 };

  /** Takes the room of `box`. */
  add(box: Box): void {
    for (const key of keysOf(box)) this.#cells.get(key)?.push(box) ?? this.#cells.set(key, [box]);
    const { bounds } = this;
    bounds.left = Math.min(bounds.left, box.x - box.width / 2);
    bounds.top = Math.min(bounds.top, box.y - box.height / 2);
    bounds.right = Math.max(bounds.right, box.x + box.width / 2);
    bounds.bottom = Math.max(bounds.bottom, box.y + box.height / 2);
  }

  /** The area of `box` that is taken; if `except` is given, only by the parts of other owners. */
  covered(box: Box, except?: unknown): number {
    let area = 0;
    for (const other of new Set(keysOf(box).flatMap((key) => this.#cells.get(key) ?? []))) {
      if (!except || (other.owner && other.owner !== except)) area += overlap(box, other);
    }
    return area;
  }

  /** Takes and returns the candidate that covers least, plus its `penalty`. Earlier candidates are preferred. */
  place(candidates: readonly Box[], penalty: (box: Box) => number = () => 0): Box {
    let [best, least] = [candidates[0], Infinity];
    for (let i = 0; i < candidates.length && i * 1.5 < least; i++) {
      const cost = 2 * this.covered(candidates[i]) + penalty(candidates[i]) + i * 1.5;
      if (cost < least) [best, least] = [candidates[i], cost];
    }
    this.add(best);
    return best;
  }
}

function keysOf({ x, y, width, height }: Box): number[] {
  const keys: number[] = [];
  for (let i = Math.floor((x - width / 2) / CELL); i <= (x + width / 2) / CELL; i++) {
    for (let j = Math.floor((y - height / 2) / CELL); j <= (y + height / 2) / CELL; j++) keys.push(i * 4096 + j);
  }
  return keys;
}

/**
 * For each point of some series, how many later series have a point at the same place, up to 3. Drawn that much larger,
 * it still shows behind them.
 */
export function tiesAbove<P extends Readonly<Record<"x" | "y", unknown>>>(series: readonly (readonly P[])[]) {
  const [counts, ties] = [new Map<string, number>(), new Map<P, number>()];
  const key = ({ x, y }: P): string => `${Number(x)} ${Number(y)}`;
  for (const points of series.toReversed()) {
    for (const point of points) ties.set(point, Math.min(3, counts.get(key(point)) ?? 0));
    for (const place of new Set(points.map(key))) counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  return (point: P): number => ties.get(point) ?? 0;
}

/** Points along a chain of cubic Bézier curves, `step` pixels apart. */
export function trace(controls: readonly Spot[], step: number): Spot[] {
  const spots = controls.slice(0, 1);
  for (let i = 0; i + 3 < controls.length; i += 3) {
    const [a, b, c, d] = controls.slice(i, i + 4);
    const samples = Math.ceil(2 * (distance(a, b) + distance(b, c) + distance(c, d)));
    for (let s = 1; s <= samples; s++) {
      const [t, u] = [s / samples, 1 - s / samples];
      const along = (key: "x" | "y"): number =>
        u ** 3 * a[key] + 3 * u * t * (u * b[key] + t * c[key]) + t ** 3 * d[key];
      const spot = { x: along("x"), y: along("y") };
      if (distance(spot, spots[spots.length - 1]) >= step) spots.push(spot);
    }
  }
  return spots;
}

/** The length of the straight line between two points. */
export function distance(a: Spot, b: Spot): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The two boxes of a size that lie `gap` pixels beside a path at its point `at`: the upper or right one first. */
export function beside(path: readonly Spot[], at: number, width: number, height: number, gap: number): Box[] {
  const [before, after] = [path[Math.max(0, at - 1)], path[Math.min(path.length - 1, at + 1)]];
  const length = distance(before, after) || 1;
  const [nx, ny] = [(after.y - before.y) / length, (before.x - after.x) / length];
  const reach = (Math.abs(nx) * width + Math.abs(ny) * height) / 2 + gap;
  return (nx - ny >= 0 ? [reach, -reach] : [-reach, reach]).map((offset) => {
    return { x: path[at].x + nx * offset, y: path[at].y + ny * offset, width, height };
  });
}
