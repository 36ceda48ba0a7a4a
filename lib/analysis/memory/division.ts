/** Which buffers merging divides, and into which ranges (Desnos et al. 2016, section 5.1.2). */
import type { Match, MemoryObject } from "./objects.ts";

/** Bytes from the first up to, but without, the second. */
export type Interval = readonly [number, number];

/** Joins the intervals that overlap. Those that only touch stay apart. */
export function lazyUnion(intervals: readonly Interval[]): Interval[] {
  const joined: [number, number][] = [];
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

function tiles(intervals: readonly Interval[], size: number): boolean {
  const sorted = intervals.toSorted((a, b) => a[0] - b[0]);
  return sorted.every(([start], i) => start === (sorted[i - 1]?.[1] ?? 0)) && sorted.at(-1)?.[1] === size;
}

/** Whether two of the matches want the same two buffers at different distances. */
function disagree(matches: readonly Match[]): boolean {
  const shifts = new Map<string, number>();
  return matches.some(({ source, target, sourceStart, targetStart }) => {
    const [pair, shift] = [`${source} ${target}`, sourceStart - targetStart];
    return (shifts.get(pair) ?? shifts.set(pair, shift).get(pair)) !== shift;
  });
}

/**
 * The indivisible ranges of each buffer to divide. Its matches must be impossible in one piece, its producer and its
 * consumer must each match every byte exactly once, and its partners must stay whole. `barred` buffers stay whole.
 */
export function divisions(
  objects: readonly MemoryObject[],
  matches: readonly Match[],
  barred: ReadonlySet<number>,
): Map<number, Interval[]> {
  const [asSource, asTarget] = [Map.groupBy(matches, (m) => m.source), Map.groupBy(matches, (m) => m.target)];
  const divided = new Map<number, Interval[]>();
  for (const [object, incoming] of asTarget) {
    const outgoing = asSource.get(object) ?? [];
    if (barred.has(object) || !disagree([...incoming, ...outgoing])) continue;
    const written = incoming.map(({ targetStart, length }): Interval => [targetStart, targetStart + length]);
    const read = outgoing.map(({ sourceStart, length }): Interval => [sourceStart, sourceStart + length]);
    if (!tiles(written, objects[object].size) || !tiles(read, objects[object].size)) continue;
    if (incoming.some(({ source }) => divided.has(source)) || outgoing.some(({ target }) => divided.has(target))) {
      continue;
    }
    const ranges = lazyUnion([...written, ...read]);
    if (ranges.length > 1) divided.set(object, ranges);
  }
  return divided;
}
