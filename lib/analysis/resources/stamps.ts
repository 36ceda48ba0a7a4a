/** The max-plus state of Yang et al. (2011): when each token was produced, and when each free unit was released. */
import { delayed, NEVER, type Stamp } from "../../math/max_plus.ts";
import type { Net } from "./net.ts";

/** Tokens of one place with one stamp. */
export interface Run {
  readonly stamp: Stamp;
  readonly count: number;
  /** Who produced them, where a caller keeps track of that. */
  readonly by: number;
}

/** The runs of every place, by rising stamp. States share the lists of runs, which never change. */
export type Stamps = (readonly Run[])[];

/** Follows a firing's units of shared pools: it gives its releases the mark `id`, and is told what the firing takes. */
export interface Tracker {
  readonly id: number;
  took(place: number, by: number): void;
}

/** Data is there from time 0. A unit that has never been used has no stamp, so that the usage can be read off. */
export function initialStamps({ places }: Net): Stamps {
  return places.map(({ kind, tokens }) =>
    tokens ? [{ stamp: kind === "pool" ? NEVER : 0, count: tokens, by: -1 }] : []
  );
}

/** When `amount` tokens are there, or `undefined` if the place has too few. */
export function readyAt(runs: readonly Run[], amount: number): Stamp | undefined {
  for (let i = 0; i < runs.length; i++) if ((amount -= runs[i].count) <= 0) return runs[i].stamp;
  return undefined;
}

/** The earliest start of the actor from `floor` on, or `undefined` if it lacks tokens or units. */
export function earliestStart(net: Net, stamps: Stamps, actor: number, floor: Stamp): Stamp | undefined {
  for (const { place, amount } of net.takes[actor]) {
    const ready = readyAt(stamps[place], amount);
    if (ready === undefined) return undefined;
    if (ready > floor) floor = ready;
  }
  return floor;
}

/** How many runs have a stamp up to `time`. */
function runsBy(runs: readonly Run[], time: Stamp): number {
  let [low, high] = [0, runs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (runs[middle].stamp <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function withoutOldest(runs: readonly Run[], amount: number): Run[] {
  let gone = 0;
  while (amount > 0) amount -= runs[gone++].count;
  if (amount === 0) return runs.slice(gone);
  const rest = runs.slice(gone - 1);
  rest[0] = { stamp: rest[0].stamp, count: -amount, by: rest[0].by };
  return rest;
}

/** As new as possible: the latest units that are free by `start` go, which leaves the early ones to other firings. */
function withoutNewest(runs: readonly Run[], amount: number, start: Stamp, place: number, tracker?: Tracker): Run[] {
  const end = runsBy(runs, start);
  let first = end;
  while (amount > 0) {
    amount -= runs[--first].count;
    tracker?.took(place, runs[first].by);
  }
  if (amount === 0) return runs.toSpliced(first, end - first);
  return runs.toSpliced(first, end - first, { stamp: runs[first].stamp, count: -amount, by: runs[first].by });
}

function withRun(runs: readonly Run[], stamp: Stamp, count: number, by: number): Run[] {
  const at = runsBy(runs, stamp);
  const joins = at > 0 && runs[at - 1].stamp === stamp && runs[at - 1].by === by;
  return joins
    ? runs.toSpliced(at - 1, 1, { stamp, count: count + runs[at - 1].count, by })
    : runs.toSpliced(at, 0, { stamp, count, by });
}

/** Fires the actor at `start`, which is not before its earliest start. Returns a measure of the work done. */
export function fire(net: Net, stamps: Stamps, actor: number, start: Stamp, tracker?: Tracker): number {
  let copied = 0;
  for (const { place, amount } of net.takes[actor]) {
    const runs = stamps[place];
    copied += runs.length;
    stamps[place] = place < net.firstPool
      ? withoutOldest(runs, amount)
      : withoutNewest(runs, amount, start, place, net.places[place].shared ? tracker : undefined);
  }
  const end = delayed(start, net.ticks[actor]);
  for (const { place, amount } of net.gives[actor]) {
    copied += stamps[place].length;
    stamps[place] = withRun(stamps[place], end, amount, tracker && net.places[place].shared ? tracker.id : -1);
  }
  return 1 + (copied >> 5);
}

/** Calls `visit` for every two runs that hold tokens of the same rank, until it returns false. */
export function pairRuns<T extends { readonly count: number }>(
  first: readonly T[],
  second: readonly T[],
  visit: (a: T, b: T) => boolean | void,
): void {
  for (let i = 0, j = 0, rankA = 0, rankB = 0; i < first.length && j < second.length;) {
    if (visit(first[i], second[j]) === false) return;
    const endA = rankA + first[i].count, endB = rankB + second[j].count;
    if (endA <= endB) [rankA, i] = [endA, i + 1];
    if (endB <= endA) [rankB, j] = [endB, j + 1];
  }
}

/**
 * The least delay of `other` that puts none of its stamps before those of `stamps`; `Infinity` if there is none.
 *
 * Both have the same numbers of tokens. Stamps of `other` count as `floor` at least. It stops once it passes `limit`.
 */
export function lag(stamps: Stamps, other: Stamps, floor: Stamp = NEVER, limit: Stamp = Infinity): Stamp {
  let most: Stamp = NEVER;
  const compare = (a: Run, b: Run) => {
    if (a.stamp === NEVER) return true;
    const base = b.stamp > floor ? b.stamp : floor;
    const delay = base === NEVER ? Infinity : delayed(a.stamp, -base);
    if (delay > most) most = delay;
    return most <= limit;
  };
  for (let place = stamps.length - 1; place >= 0 && most <= limit; place--) {
    pairRuns(stamps[place], other[place], compare);
  }
  return most;
}

/** Per pool, the capacity less the units that have never been used. */
export function usageOf({ pools, firstPool }: Net, stamps: Stamps): number[] {
  return pools.map(({ capacity }, p) => {
    const [oldest] = stamps[firstPool + p];
    return capacity! - (oldest?.stamp === NEVER ? oldest.count : 0);
  });
}
