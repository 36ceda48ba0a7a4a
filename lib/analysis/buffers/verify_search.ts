/** Checks a front against periods that come with their own proof. It knows nothing of cuts or of the search. */
import { confirm, LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import type { SizedBuffer } from "./problem.ts";
import type { BufferPoint, FrontCorner, FrontSearch } from "./search.ts";

/** A proven period. */
export interface Measurement {
  /** `null` on deadlock. */
  readonly period: Rational | null;
  /** The buffers, by position, whose space the critical cycle waits for. */
  readonly waitsFor: readonly number[];
  /** A rough count of the steps that it took. */
  readonly effort: number;
}

/** The rules by which a front is checked. Other buffer semantics bring their own. */
export interface Referee {
  readonly buffers: readonly Omit<SizedBuffer, "channel" | "offset">[];
  /** The period under these capacities, of which any may be `Infinity`. If `probing`, it may soon throw a LimitError. */
  measure(capacities: readonly number[], probing?: boolean): Measurement;
}

/** The part of the front that a result speaks about. */
export interface Claim {
  /** Longer periods are left out. */
  readonly period: Rational | null;
  /** Larger sizes are left out. */
  readonly maxSize: number;
}

/** The effort that each of the two checks of minimality may take. */
const EFFORT = 150_000;

/** The result of a probe, or `undefined` if it reached a limit. The check of minimality then ends early. */
export function unlessTooLong(probe: () => Measurement): Measurement | undefined {
  try {
    return probe();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}

function sizeOf({ buffers }: Referee, capacities: readonly number[]): number {
  return buffers.reduce((size, { weight }, b) => weight === 0 ? size : size + weight * capacities[b], 0);
}

function verifyPoint(referee: Referee, { size, period, capacities }: BufferPoint): number[] {
  const { buffers } = referee;
  confirm(Object.keys(capacities).length === buffers.length, `the point of size ${size} sizes other channels.`);
  const listed = buffers.map(({ name, least, most }) => {
    const capacity = Object.hasOwn(capacities, name) ? capacities[name] : NaN;
    const allowed = Number.isInteger(capacity) && capacity >= least && capacity <= most;
    confirm(allowed, () => `the point of size ${size} gives ${show(name)} a capacity of ${capacity}.`);
    return capacity;
  });
  confirm(sizeOf(referee, listed) === size, `the capacities of the point of size ${size} add up to another size.`);
  const measured = referee.measure(listed).period;
  confirm(measured?.eq(period) ?? false, `size ${size} gives ${measured ?? "a deadlock"}, and not period ${period}.`);
  return listed;
}

/** Every buffer of a Pareto point is needed in full. */
function verifyTight(referee: Referee, points: readonly BufferPoint[], listed: readonly number[][]): void {
  let effort = 0;
  // From the end, since the other check starts at the beginning.
  for (let i = points.length - 1; i >= 0; i--) {
    for (const [b, { name, least, weight }] of referee.buffers.entries()) {
      if (effort > EFFORT) return;
      if (weight === 0 || listed[i][b] === least) continue;
      const smaller = unlessTooLong(() => referee.measure(listed[i].with(b, listed[i][b] - 1), true));
      if (!smaller) return;
      confirm(
        smaller.period?.gt(points[i].period) ?? true,
        `at size ${points[i].size}, ${show(name)} could be smaller.`,
      );
      effort += smaller.effort;
    }
  }
}

/** The plain search of Stuijk, Geilen and Basten (2006), from the smallest size up, may find nothing that is not covered. */
function verifyNoneMissing(referee: Referee, corners: readonly FrontCorner[], claim: Claim): void {
  const first = referee.buffers.map(({ least, most, weight }) => weight === 0 ? most : least);
  const bySize = new Map([[sizeOf(referee, first), new Map([[first.join(), first]])]]);
  let effort = 0;
  while (bySize.size > 0) {
    const size = bySize.keys().reduce((a, b) => Math.min(a, b));
    if (size > claim.maxSize) return;
    for (const capacities of bySize.get(size)!.values()) {
      if (effort > EFFORT) return;
      const measured = unlessTooLong(() => referee.measure(capacities, true));
      if (!measured) return;
      const { period, waitsFor, effort: spent } = measured;
      effort += spent + waitsFor.length * capacities.length;
      const wanted = period !== null && (claim.period === null || period.le(claim.period));
      const covered = !wanted || corners.some((corner) => corner.size <= size && corner.period.le(period));
      confirm(covered, () => `size ${size} reaches period ${period}, which the result misses.`);
      for (const b of effort > EFFORT ? [] : waitsFor) {
        const { step, most, weight } = referee.buffers[b];
        if (weight === 0 || capacities[b] + step > most) continue;
        const larger = capacities.with(b, capacities[b] + step);
        const peers = bySize.get(size + weight * step) ?? new Map<string, number[]>();
        bySize.set(size + weight * step, peers.set(larger.join(), larger));
      }
    }
    bySize.delete(size);
  }
}

/** Throws if a front that is unknown claims anything. */
export function verifyUnknown({ points, complete }: FrontSearch): void {
  confirm(points.length === 0 && !complete, "an unknown front has no points.");
}

/**
 * Throws unless every point has its size and period, and the best period is right. That no point is too large or
 * missing is checked in full on small graphs, and up to a fixed effort on large ones.
 */
export function verifySearch(referee: Referee, found: FrontSearch, claim: Claim): void {
  const { status, points, proven, possible, bestPeriod, endless } = found;
  if (status === "unknown") return verifyUnknown(found);
  const best = referee.measure(referee.buffers.map(({ most }) => most)).period;
  if (status !== "live") return confirm(best === null && points.length === 0, "large buffers let the graph run.");
  confirm(
    best !== null && bestPeriod !== null && best.eq(bestPeriod),
    `the best period is ${best}, not ${bestPeriod}.`,
  );
  confirm(!endless || best.num === 0n, "a front with a best period above 0 has an end.");
  confirm(possible.length > 0 || proven >= points.length, "a finished search has proven points only.");

  const listed = points.map((point) => verifyPoint(referee, point));
  points.forEach(({ size, period }, i) => {
    const rising = i === 0 || (points[i - 1].size < size && points[i - 1].period.gt(period));
    confirm(rising, `the point of size ${size} does not improve on the one before it.`);
    confirm(size <= claim.maxSize && period.le(claim.period ?? period), `size ${size} is outside what was asked for.`);
  });
  const [settled, last] = [points.slice(0, proven), points.at(-1)];
  const reachable = claim.period === null || (endless ? claim.period.gt(best) : claim.period.ge(best));
  if (possible.length === 0 && claim.maxSize === Infinity && reachable) {
    const ends = last !== undefined && (claim.period !== null || endless || last.period.eq(best));
    confirm(ends, `the result stops short of period ${claim.period ?? best}.`);
  }
  if (!reachable) return confirm(points.length + possible.length === 0, `period ${claim.period} is out of reach.`);
  verifyTight(referee, settled, listed);
  const end = claim.maxSize < Infinity && !last?.period.eq(best) ? claim.maxSize : (last ?? possible[0]).size;
  verifyNoneMissing(referee, [...settled, ...possible], { ...claim, maxSize: end });
}
