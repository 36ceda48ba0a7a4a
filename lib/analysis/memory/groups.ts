/**
 * Buffers tied together at fixed distances, and the test of whether two such groups may be tied.
 *
 * The paper tracks mergeable and indivisible ranges through every step. This tests the outcome instead: two buffers
 * that can be alive together may share a byte only if one actor matches them there, or if both consumers only read and
 * the byte comes to both from one origin. That implies the paper's properties 5.1 and 5.2 wherever data could be lost.
 */
import type { Block } from "./arena.ts";
import type { Interval } from "./division.ts";
import type { Exclusions } from "./exclusion.ts";
import { type Match, type MemoryObject, NONE } from "./objects.ts";

/**
 * Why a match was not applied. `"source-overlap"`: a consumer would write bytes that another still reads.
 * `"destination-overlap"`: different data would share addresses. `"division"`: a buffer would have to be divided, and
 * may not be. `"cache-line"`: a written buffer would share a line. `"alignment"`: a buffer would be misaligned.
 * `"delay"`: delayed tokens would be overwritten. `"unused"`: the input holds no data. `"time-limit"`: it was not tried.
 */
export type Refusal =
  | "source-overlap"
  | "destination-overlap"
  | "division"
  | "cache-line"
  | "alignment"
  | "delay"
  | "unused"
  | "time-limit";

/** What the test needs to know. */
export interface MergeContext {
  readonly objects: readonly MemoryObject[];
  /** Per object, whether its consumer leaves it as it is. */
  readonly mergeable: readonly boolean[];
  /** Before scheduling. */
  readonly exclusions: Exclusions;
  readonly alignment: number;
  readonly cacheLine: number;
}

/** A buffer, or one range of a divided one. */
export interface Piece {
  readonly object: number;
  readonly start: number;
  readonly size: number;
  readonly incoming: Link[];
  group: Piece[];
  /** Its place in its group. */
  offset: number;
}

/** A match between two pieces. */
export interface Link {
  readonly match: Match;
  readonly from: Piece;
  readonly to: Piece;
  /** How far behind `from` the match puts `to`. */
  readonly shift: number;
}

/** A piece in a group of its own. */
export function pieceOf(object: number, [start, end]: Interval): Piece {
  const piece: Piece = { object, start, size: end - start, incoming: [], group: [], offset: 0 };
  piece.group.push(piece);
  return piece;
}

/** Whether the two ends of a link lie where it wants them. */
export function isApplied({ from, to, shift }: Link): boolean {
  return from.group === to.group && to.offset - from.offset === shift;
}

/** The places in the group, within `low` and `high`, at which an applied link joins real bytes. */
function joined(link: Link, low: number, high: number): Interval | undefined {
  if (!isApplied(link)) return undefined;
  const { from, to, match } = link;
  const first = to.offset + match.targetStart - to.start;
  const start = Math.max(low, first, from.offset, to.offset);
  const end = Math.min(high, first + match.length, from.offset + from.size, to.offset + to.size);
  return start < end ? [start, end] : undefined;
}

/** How many bytes of `piece` between two places come through applied links from pieces that pass `accept`. */
function inherited(piece: Piece, low: number, high: number, accept: (from: Piece) => boolean): number {
  let bytes = 0;
  for (const link of piece.incoming) {
    const range = accept(link.from) && joined(link, low, high);
    if (range) bytes += range[1] - range[0];
  }
  return bytes;
}

/** For the bytes of `piece` between two places, the pieces in which they first appear; by rising place. */
function origins(piece: Piece, low: number, high: number): { start: number; origin: Piece }[] {
  const [found, open] = [[] as { start: number; origin: Piece }[], [{ piece, low, high }]];
  for (let next; (next = open.pop());) {
    const { piece, low, high } = next;
    let reached = low;
    for (const link of piece.incoming) {
      const range = joined(link, low, high);
      if (!range) continue;
      if (range[0] > reached) found.push({ start: reached, origin: piece });
      open.push({ piece: link.from, low: range[0], high: reached = range[1] });
    }
    if (reached < high) found.push({ start: reached, origin: piece });
  }
  return found.sort((a, b) => a.start - b.start).filter(({ origin }, i) => origin !== found[i - 1]?.origin);
}

function overlapConflict({ objects, mergeable }: MergeContext, p: Piece, q: Piece, low: number, high: number) {
  if (objects[p.object].kind !== "buffer" && objects[q.object].kind !== "buffer") return "delay";
  const matched = (from: Piece, to: Piece) => inherited(to, low, high, (piece) => piece === from) === high - low;
  if (matched(p, q) || matched(q, p)) return undefined;
  const [ours, theirs] = [origins(p, low, high), origins(q, low, high)];
  const same = ours.length === theirs.length &&
    ours.every(({ start, origin }, i) => start === theirs[i].start && origin === theirs[i].origin);
  return !same ? "destination-overlap" : mergeable[p.object] && mergeable[q.object] ? undefined : "source-overlap";
}

/**
 * Whether two pieces within a line of each other could corrupt each other through private caches. The thesis guards
 * a buffer that its consumer may write, or whose source may be written. A buffer that its producer fills needs the
 * guard too, as the inputs of a join do.
 */
function lineConflict({ objects, mergeable }: MergeContext, p: Piece, q: Piece): boolean {
  const [a, b] = [objects[p.object], objects[q.object]];
  const feeds = (from: MemoryObject, to: MemoryObject) => from.consumer !== NONE && from.consumer === to.producer;
  if (a === b || feeds(a, b) || feeds(b, a)) return false;
  const clean = (piece: Piece) =>
    mergeable[piece.object] && inherited(piece, -Infinity, Infinity, (from) => mergeable[from.object]) === piece.size;
  return !clean(p) || !clean(q);
}

function conflict(context: MergeContext, moved: readonly Piece[], others: readonly Piece[]): Refusal | undefined {
  const guard = context.cacheLine - 1;
  for (const p of moved) {
    for (const q of others) {
      const low = Math.max(p.offset, q.offset), high = Math.min(p.offset + p.size, q.offset + q.size);
      if (low - high >= guard || (p.object !== q.object && !context.exclusions.has(p.object, q.object))) continue;
      const refusal = low < high ? overlapConflict(context, p, q, low, high) : undefined;
      if (refusal) return refusal;
      if (guard > 0 && lineConflict(context, p, q)) return "cache-line";
    }
  }
}

/** Ties the groups at the ends of a link, or leaves them as they are and says why. */
export function apply(context: MergeContext, link: Link): Refusal | undefined {
  const { from, to, shift } = link;
  if (from.group === to.group) return isApplied(link) ? undefined : "division";
  if (shift % context.alignment !== 0) return "alignment";
  const distance = from.offset + shift - to.offset;
  const [moved, others, step] = to.group.length <= from.group.length
    ? [to.group, from.group, distance]
    : [from.group, to.group, -distance];
  const move = (group: Piece[], by: number) => moved.forEach((piece) => (piece.group = group, piece.offset += by));
  move(others, step);
  const refusal = conflict(context, moved, others);
  if (refusal) move(moved, -step);
  else for (const piece of moved) others.push(piece);
  return refusal;
}

/** A group as a block that starts at 0. */
export function blockOf(group: readonly Piece[]): Block {
  const low = group.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const members = group.map(({ object, start, size, offset }) => ({ object, start, size, offset: offset - low }))
    .sort((a, b) => a.object - b.object || a.start - b.start);
  return { size: members.reduce((top, { offset, size }) => Math.max(top, offset + size), 0), members };
}
