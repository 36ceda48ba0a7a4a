/** Replays firings event by event on plain counters, one channel, limit or pool at a time. It knows no stamps. */
import { confirm, LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { ResourceModel } from "../../model/resources.ts";
import type { ResourceFiring, ResourceSchedule } from "./closing.ts";

/** A number that firings lower at their start and raise at their end, and that may not fall below 0. */
export interface Counter {
  readonly label: string;
  readonly initial: number;
  readonly down: ReadonlyMap<string, number>;
  readonly up: ReadonlyMap<string, number>;
}

/** At one time, the ends of longer firings come first; all else goes by the order of the listing. */
interface Change {
  readonly time: bigint;
  readonly rank: number;
  readonly amount: number;
}

const MOST_CHANGES = 20_000_000;

/** Everything that the model counts. */
export function countersOf({ graph: { actors, channels }, pools }: ResourceModel): Counter[] {
  const counters: Counter[] = [];
  for (const { name, from, to, produce, consume, tokens, capacity } of channels) {
    const [written, read] = [new Map([[actors[from].name, produce[0]]]), new Map([[actors[to].name, consume[0]]])];
    counters.push({ label: `channel ${show(name)}`, initial: tokens, down: read, up: written });
    if (capacity === undefined) continue;
    counters.push({ label: `the room on ${show(name)}`, initial: capacity - tokens, down: written, up: read });
  }
  for (const { name, concurrency: initial } of actors) {
    const one = new Map([[name, 1]]);
    if (initial !== undefined) {
      counters.push({ label: `the concurrency of ${show(name)}`, initial, down: one, up: one });
    }
  }
  for (const { name, capacity = Infinity, occupied, claim, release } of pools) {
    counters.push({ label: `pool ${show(name)}`, initial: capacity - occupied, down: claim, up: release });
  }
  return counters;
}

function confirmNeverShort(changes: Change[], initial: number, label: string): void {
  changes.sort((a, b) => a.time < b.time ? -1 : a.time > b.time ? 1 : a.rank - b.rank);
  let level = initial;
  for (const { amount } of changes) confirm((level += amount) >= 0, () => `${label} falls short.`);
}

/** The repeats of `cycle` up to a whole duration after everything has begun; from then on the levels repeat. */
function unrolled(prefix: readonly Change[], cycle: readonly Change[], duration: bigint, ranks: number): Change[] {
  const end = prefix.concat(cycle).reduce((last, { time }) => time > last ? time : last, 0n) + duration;
  const changes = prefix.slice();
  for (const { time, rank, amount } of cycle) {
    const repeats = duration === 0n ? 2 : Number((end - time) / duration) + 1;
    if (changes.length + repeats > MOST_CHANGES) {
      throw new LimitError(`verify(): the replay needs over ${MOST_CHANGES} events. Verify smaller capacities.`);
    }
    for (let n = 0; n < repeats; n++) {
      changes.push({ time: time + BigInt(n) * duration, rank: rank < 0 ? rank : rank + n * ranks, amount });
    }
  }
  return changes;
}

/** Throws unless the firings take their actors' times and nothing ever falls short, however often `cycle` repeats. */
export function verifyFirings(
  model: ResourceModel,
  prefix: readonly ResourceFiring[],
  cycle: readonly ResourceFiring[] = [],
  duration = Rational.ZERO,
): void {
  const times = new Map(model.graph.actors.map(({ name, time }) => [name, Rational.from(time[0])]));
  const firings = prefix.concat(cycle);
  const scale = firings.reduce((common, { start, end }) => bigLcm(bigLcm(common, start.den), end.den), duration.den);
  const ticks = ({ num, den }: Rational) => num * (scale / den);
  for (const { actor, start, end } of firings) {
    confirm(start.ge(0) && !!times.get(actor)?.eq(end.sub(start)), () => `a firing of ${show(actor)} has wrong times.`);
  }
  const byActor = Map.groupBy(firings.keys(), (i) => firings[i].actor);
  for (const { label, initial, down, up } of countersOf(model)) {
    const [once, repeated]: Change[][] = [[], []];
    for (const [amounts, sign] of [[down, -1], [up, 1]] as const) {
      for (const [actor, amount] of amounts) {
        for (const i of byActor.get(actor) ?? []) {
          const [start, end] = [ticks(firings[i].start), ticks(firings[i].end)];
          const moment = sign < 0 ? { time: start, rank: 2 * i } : { time: end, rank: end > start ? -1 : 2 * i + 1 };
          (i < prefix.length ? once : repeated).push({ ...moment, amount: sign * amount });
        }
      }
    }
    confirm(
      repeated.reduce((total, { amount }) => total + amount, 0) === 0,
      () => `the cycle does not restore ${label}.`,
    );
    if (initial === Infinity) continue;
    confirmNeverShort(unrolled(once, repeated, ticks(duration), 2 * cycle.length), initial, label);
    // Repeats without any delay pile up, so the cycle may never be in debt from one moment to the next.
    if (duration.num === 0n) {
      confirmNeverShort(repeated.map((change) => ({ ...change, rank: -change.amount })), 0, label);
    }
  }
}

/** Throws unless the schedule is legal and runs iterations of `repetitions` at `period`. */
export function verifySchedule(
  model: ResourceModel,
  repetitions: readonly number[],
  { prefix, cycle, iterations, duration }: ResourceSchedule,
  period: Rational,
): void {
  confirm(iterations >= 1 && period.mul(iterations).eq(duration), `the schedule does not have period ${period}.`);
  const byActor = Map.groupBy(cycle, ({ actor }) => actor);
  model.graph.actors.forEach(({ name }, a) => {
    const holds = byActor.get(name)?.length === iterations * repetitions[a];
    confirm(holds, () => `the cycle does not hold ${iterations} iterations of ${show(name)}.`);
  });
  verifyFirings(model, prefix, cycle, duration);
}
