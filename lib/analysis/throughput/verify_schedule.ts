/** Checks that a periodic schedule never reads a token too early. It proves an upper bound on the period. */
import { confirm, LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigGcd, floorDiv } from "../../math/integer.ts";
import type { Fraction } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import { cyclicMarking, loopAllows, Repeating, type Subject } from "./verify_basics.ts";

/** The entries that a `Map` can hold. */
const MOST_SORTED = 2 ** 24;

/** When the cyclic firings of one actor start. */
export interface Timetable {
  /** Cycles of phases after which the starts repeat. */
  readonly k: bigint;
  /** The time per iteration of the graph. */
  readonly period: Fraction;
  /** Starts are in ticks divided by this. */
  readonly divisor: bigint;
  /** Some firings of the block, ascending from 0. Any other follows the one before it as soon as its actor allows. */
  readonly firings: readonly bigint[];
  /** The start of each of them. */
  readonly starts: readonly bigint[];
}

/** Start and end times of the firings of one block, in the timetable's unit. */
function clockOf({ times, serial }: Subject, actor: number, { firings, starts, divisor, k }: Timetable) {
  const time = times[actor];
  const start = (firing: bigint): bigint => {
    let [low, high] = [0, firings.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (firings[middle] <= firing) low = middle;
      else high = middle - 1;
    }
    if (!serial[actor] || firing === firings[low]) return starts[low];
    return starts[low] + (time.before(firing) - time.before(firings[low])) * divisor;
  };
  return { start, end: (firing: bigint) => start(firing) + time.at(firing) * divisor, block: k * time.length };
}

/** Throws unless the actor's firings start in order, and without overlap where a self-loop forbids it. */
export function verifyOrder(subject: Subject, actor: number, table: Timetable): void {
  const { firings, starts, period, divisor, k } = table;
  const { start, end, block } = clockOf(subject, actor, table);
  const release = subject.serial[actor] ? end : start;
  const ordered = firings[0] === 0n && firings.length === starts.length && divisor > 0n && period.num >= 0n &&
    firings.every((n, i) => n < block && (i === 0 || n > firings[i - 1] && starts[i] >= release(n - 1n))) &&
    (release(block - 1n) - starts[0]) * period.den * subject.cycles[actor] <= period.num * subject.scale * divisor * k;
  confirm(ordered, () => `the firings of ${show(subject.model.actors[actor].name)} are out of order.`);
}

/** A channel's two blocks, with times multiplied so that the schedule moves one token per `pace`. */
interface Ends {
  readonly made: Repeating;
  readonly marking: bigint;
  /** The last token that each phase of the consumer's first cycle needs. */
  readonly lastNeeded: readonly bigint[];
  readonly consumed: bigint;
  readonly producers: bigint;
  readonly consumers: bigint;
  readonly end: (producer: bigint) => bigint;
  readonly start: (consumer: bigint) => bigint;
  readonly pace: bigint;
}

/** Checks every pair of firings at once, by sorting them by their token's residue modulo `lap`. */
function allPairsHold(ends: Ends, lap: bigint): boolean {
  const { made, marking, lastNeeded, consumed, pace } = ends;
  const latest = new Map<bigint, bigint>();
  const earliest = new Map<bigint, bigint>();
  const record = (extremes: Map<bigint, bigint>, token: bigint, time: bigint) => {
    const base = floorDiv(token, lap) * lap;
    const [known, value] = [extremes.get(token - base), time - base * pace];
    if (known === undefined || (extremes === latest ? value > known : value < known)) extremes.set(token - base, value);
  };
  for (let n = 0n; n < ends.producers; n++) if (made.at(n) > 0n) record(latest, marking + made.before(n), ends.end(n));
  for (let n = 0n, taken = 0n; n < ends.consumers; taken += consumed) {
    for (const token of lastNeeded) record(earliest, taken + token, ends.start(n++));
  }
  const residues = [...new Set([...latest.keys(), ...earliest.keys()])].sort((a, b) => a < b ? -1 : 1);
  // A consumer waits for the producers up to its residue in its own lap, and for all of them in the lap before.
  let ready = [...latest.values()].reduce((a, b) => a > b ? a : b) - lap * pace;
  return residues.every((residue) => {
    const arrival = latest.get(residue) ?? ready;
    if (arrival > ready) ready = arrival;
    return (earliest.get(residue) ?? ready) >= ready;
  });
}

/** Checks only the first firing that needs each token, which is enough as firings start in order. */
function firstReadersHold(ends: Ends, tokens: bigint): boolean {
  const { made, marking, lastNeeded, consumed, producers, consumers, pace } = ends;
  const phases = BigInt(lastNeeded.length);
  const top = lastNeeded.reduce((a, b) => a > b ? a : b);
  for (let next = 0n; made.before(next) < tokens;) {
    const token = marking + made.before(next);
    const cycle = floorDiv(token - top - 1n, consumed) + 1n;
    const phase = lastNeeded.findIndex((last) => cycle * consumed + last >= token);
    const reader = cycle * phases + BigInt(phase);
    const first = floorDiv(reader, consumers) * consumers;
    const start = ends.start(reader - first) + first / phases * consumed * pace;
    const lastToken = cycle * consumed + lastNeeded[phase] - marking;
    // A firing ends no later than the same phase does a cycle on, so the last two cycles decide.
    const skipTo = (lastToken / made.total - 1n) * made.length;
    for (next = skipTo > next ? skipTo : next; made.before(next) <= lastToken; next++) {
      const base = next - next % producers;
      if (made.at(next) > 0n && ends.end(next - base) + made.before(base) * pace > start) return false;
    }
  }
  return true;
}

/** Throws unless the consumer always finds its tokens. Both timetables must have passed {@link verifyOrder}. */
export function verifyChannel(subject: Subject, channel: Channel, source: Timetable, target: Timetable): void {
  if (subject.serial[channel.from] && loopAllows(channel) >= 1n) return;
  const { period, divisor } = source;
  const together = period.num * target.period.den === target.period.num * period.den && divisor === target.divisor;
  confirm(together, () => `the two ends of ${show(channel.name)} follow different schedules.`);
  const [made, taken] = [new Repeating(channel.produce), new Repeating(channel.consume)];
  const [producer, consumer] = [clockOf(subject, channel.from, source), clockOf(subject, channel.to, target)];
  const factor = period.den * subject.cycles[channel.from] * made.total;
  const ends: Ends = {
    made,
    marking: cyclicMarking(channel),
    lastNeeded: (channel.threshold ?? channel.consume).map((need, n) => taken.before(BigInt(n)) + BigInt(need) - 1n),
    consumed: taken.total,
    producers: producer.block,
    consumers: consumer.block,
    end: (firing) => producer.end(firing) * factor,
    start: (firing) => consumer.start(firing) * factor,
    pace: period.num * subject.scale * divisor,
  };
  const [given, read] = [source.k * made.total, target.k * taken.total];
  const lap = bigGcd(given, read);
  const [makers, readers] = [producer.block * (read / lap), consumer.block * (given / lap)];
  const sparse = (makers < readers ? makers : readers) * (made.length + taken.length) < producer.block + consumer.block;
  if (!sparse && producer.block + consumer.block > MOST_SORTED) {
    throw new LimitError(
      `verify(): the schedule has over ${MOST_SORTED} firings on channel ${
        show(channel.name)
      } to check. Use larger tokens.`,
    );
  }
  confirm(
    sparse ? firstReadersHold(ends, given / lap * read) : allPairsHold(ends, lap),
    () => `the schedule reads a token of ${show(channel.name)} before it is there.`,
  );
}
