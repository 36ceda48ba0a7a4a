/**
 * Skips the parts of a long simulation that it has seen before.
 *
 * An iteration is long where two groups of actors have nearly unrelated repetition counts, such as 800,631 and 656,086.
 * Cut into beats of one cycle of one group, it meets the same situations again and again, except that the token counts
 * between the groups never repeat. But those counts matter only through their signs. So a beat is remembered together
 * with the range of each such count in which all signs stay the same, and within those ranges it is replayed at once.
 */
import { gcd, largest } from "../../math/integer.ts";
import type { Simulator } from "./simulator.ts";

/** Repetition counts whose ratio needs no larger numbers than this belong to one group. */
const RELATED = 32;

const PLENTY = 200_000;

/** Remembered numbers are 32 bits wide. */
const LARGEST = 2 ** 29;

/** A state of the simulation, apart from the clock, the firing counts and the tokens between groups. */
interface Situation {
  readonly saved: Int32Array;
  readonly beats: Beat[];
}

/** What one beat did. */
interface Beat {
  /** A hash of `asked`. */
  readonly request: number;
  /** Per actor: how many firings were asked of it, and how many it ran. */
  readonly asked: Int32Array;
  readonly ran: Int32Array;
  /** Per drifting link: its least and its greatest surplus for which the beat runs like this, and the change. */
  readonly ranges: Int32Array;
  readonly ticks: number;
  readonly next: Situation;
  /** The range that last ruled this beat out, which is the likeliest to do so again. */
  doubt: number;
}

function related(a: number, b: number): boolean {
  return Math.max(a, b) <= RELATED * gcd(a, b);
}

/** The distinct repetition counts in groups of related ones; none if there would be more than a few groups. */
export function countGroups(cycles: readonly number[]): number[][] {
  const groups: number[][] = [];
  for (const count of new Set(cycles)) {
    if (!Number.isSafeInteger(count)) return [];
    const group = groups.find(([member]) => related(member, count));
    if (group) group.push(count);
    else if (groups.push([count]) > 8) return [];
  }
  return groups;
}

/**
 * How many beats to cut an iteration of `cycles` into: what the counts of one group have in common, or 1. Longer beats
 * are fewer but come in more kinds, so it takes the fewest that are still `PLENTY`, or else the most.
 */
export function beatsPerIteration(cycles: readonly number[], most: number): number {
  const choices = countGroups(cycles).map((group) => group.reduce(gcd)).filter((common) => common <= most);
  return choices.sort((a, b) => a - b).find((common) => common >= PLENTY) ?? largest(choices, 1);
}

/** Advances a simulator that is not recording, beat by beat. */
export class Shortcuts {
  /** How many beats were replayed, and how many simulated. */
  readonly counts = { replayed: 0, simulated: 0 };
  readonly #simulator: Simulator;
  /** The links between groups, and the others. */
  readonly #drifting: Int32Array;
  readonly #steady: Int32Array;
  readonly #consumer: Int32Array;
  readonly #situations = new Map<number, Situation[]>();
  /** Where the simulation stands. While `#ahead`, the simulator has only the right firing counts and surpluses. */
  #situation: Situation | undefined;
  #clock = 0;
  #ahead = false;
  #bytesLeft: number;

  /** `cycles` is an iteration, and `bytes` the room for what is remembered. */
  constructor(simulator: Simulator, cycles: readonly number[], bytes: number) {
    const { source, firstLink } = simulator.program;
    const consumer = this.#consumer = new Int32Array(source.length);
    cycles.forEach((_, a) => consumer.fill(a, firstLink[a], firstLink[a + 1]));
    const links = Int32Array.from(source.keys());
    const steady = (link: number) => related(cycles[source[link]], cycles[consumer[link]]);
    this.#simulator = simulator;
    this.#steady = links.filter(steady);
    this.#drifting = links.filter((link) => !steady(link));
    this.#bytesLeft = bytes;
  }

  /** False once there is no room to learn more, and most beats are new. */
  get useful(): boolean {
    return this.#bytesLeft > 0 || this.counts.replayed > this.counts.simulated;
  }

  /** Does what `advance(targets)` does, but leaves the simulator unfit for use until {@link Shortcuts.settle}. */
  advance(targets: Float64Array): void {
    const { fired, surplus } = this.#simulator;
    let request = 0;
    for (let a = 0; a < fired.length; a++) request = Math.imul(request, 31) + ((targets[a] - fired[a]) | 0) | 0;
    const beat = this.#clock < 2 ** 51
      ? this.#situation?.beats.find((known) => known.request === request && this.#fits(known, targets))
      : undefined;
    if (!beat) return this.#simulate(targets, request);
    const drifting = this.#drifting, { ran, ranges } = beat;
    for (let a = 0; a < fired.length; a++) fired[a] += ran[a];
    for (let i = 0; i < drifting.length; i++) surplus[drifting[i]] += ranges[3 * i + 2];
    this.#situation = beat.next;
    this.#clock += beat.ticks;
    this.#ahead = true;
    this.counts.replayed++;
  }

  /** Brings the simulator up to date. Its targets are void until it next advances. */
  settle(): void {
    if (!this.#ahead) return;
    const { saved } = this.#situation!;
    this.#steady.forEach((link, i) => this.#simulator.surplus[link] = saved[i]);
    this.#simulator.restore(saved.subarray(this.#steady.length), this.#clock);
    this.#ahead = false;
  }

  #fits(beat: Beat, targets: Float64Array): boolean {
    const { fired, surplus } = this.#simulator;
    const drifting = this.#drifting, { asked, ranges } = beat;
    for (let left = drifting.length, i = beat.doubt; left > 0; left--, i = i + 1 < drifting.length ? i + 1 : 0) {
      const tokens = surplus[drifting[i]];
      if (tokens >= ranges[3 * i] && tokens <= ranges[3 * i + 1]) continue;
      beat.doubt = i;
      return false;
    }
    for (let a = 0; a < fired.length; a++) if (targets[a] - fired[a] !== asked[a]) return false;
    return true;
  }

  #simulate(targets: Float64Array, request: number): void {
    const simulator = this.#simulator, from = this.#situation, clock = this.#clock;
    this.settle();
    const fired = simulator.fired.slice();
    const before = Array.from(this.#drifting, (link) => simulator.linkState(link, this.#consumer[link]));
    simulator.advance(targets);
    this.counts.simulated++;
    this.#clock = Number(simulator.ready(0));
    const next = this.#situation = this.#recognise();
    if (!from || !next || this.#bytesLeft <= 0) return;
    const asked = new Int32Array(fired.length), ran = new Int32Array(fired.length);
    for (let a = 0; a < fired.length; a++) {
      asked[a] = targets[a] - fired[a];
      ran[a] = simulator.fired[a] - fired[a];
    }
    const ranges = this.#rangesSince(before);
    from.beats.push({ request, asked, ran, ranges, ticks: this.#clock - clock, next, doubt: 0 });
    this.#bytesLeft -= 2 * ran.byteLength + ranges.byteLength + 500;
  }

  /** Retraces each drifting link's reads and requests, and notes how close its surplus came to another sign. */
  #rangesSince(before: readonly ReturnType<Simulator["linkState"]>[]): Int32Array {
    const { rates, nextEntry, nextPhase, asks, firstPhase } = this.#simulator.program;
    const ranges = new Int32Array(3 * before.length);
    before.forEach(({ surplus, entry, phase, moves }, i) => {
      const link = this.#drifting[i], consumer = this.#consumer[link];
      let tokens = surplus, below = LARGEST, above = LARGEST;
      for (let left = this.#simulator.linkState(link, consumer).moves - moves;; left--) {
        if (tokens < 0) above = Math.min(above, -1 - tokens);
        else below = Math.min(below, tokens);
        if (left === 0) break;
        if (tokens < 0) {
          tokens += rates[entry];
          entry = nextEntry[entry];
        } else {
          tokens -= rates[asks[link] + phase - firstPhase[consumer]];
          phase = nextPhase[phase];
        }
      }
      ranges[3 * i] = surplus - below;
      ranges[3 * i + 1] = surplus + above;
      ranges[3 * i + 2] = tokens - surplus;
    });
    return ranges;
  }

  /** The situation that the simulator is in; `undefined` if it cannot be kept. */
  #recognise(): Situation | undefined {
    const saved = this.#simulator.save(this.#steady.length);
    if (!saved || this.#simulator.surplus.some((tokens) => Math.abs(tokens) >= LARGEST)) {
      this.#bytesLeft = 0;
      return undefined;
    }
    this.#steady.forEach((link, i) => saved[i] = this.#simulator.surplus[link]);
    let hash = 0;
    for (let i = 0; i < saved.length; i++) hash = Math.imul(hash ^ saved[i], 0x01000193) ^ (hash >>> 15);
    const alike = this.#situations.get(hash) ?? [];
    const known = alike.find((other) =>
      other.saved.length === saved.length && other.saved.every((n, i) => n === saved[i])
    );
    if (known || this.#bytesLeft <= 0) return known;
    const situation = { saved, beats: [] };
    this.#situations.set(hash, [...alike, situation]);
    this.#bytesLeft -= saved.byteLength + 500;
    return situation;
  }
}
