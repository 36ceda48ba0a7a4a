/**
 * The one self-timed simulator.
 *
 * It keeps no clock. A firing starts at the latest of its predecessors' ends, so firings can be dated in any order that
 * respects their precedences, and the caller says how many of each actor it wants. That needs no event queue, and
 * stays finite where an actor could fire without end at one instant. End times live in a ring per actor, which holds
 * only what a consumer has yet to read unless the run is recorded.
 */
import type { Program } from "./program.ts";

/**
 * Times in ticks: doubles while they are exact, and then `bigint`s. The simulator only adds, subtracts and compares
 * them, which is the same code for both, so inside it they all pass as numbers.
 */
type Times = Float64Array | number[];

// An actor's and a link's counters lie side by side, as the inner loop is short of registers for separate arrays.
const ACTOR = 8, LINK = 4;
/** Its firings so far and at most; its next phase; the link at which that firing stands; its first and beyond last link. */
const COUNT = 0, GOAL = 1, PHASE = 2, AT = 3, FIRST = 4, BEYOND = 5;
/** Where its ring starts in the end times, and the ring's length less one. */
const RING = 6, MASK = 7;
/** The producer; the first firing of it that is unread, and that one's entry in `rates`; the offset of `asks`. */
const SOURCE = 0, CURSOR = 1, ENTRY = 2, ASKS = 3;

const IDLE = -2, ROOT = -1;

/** A self-timed execution in progress. Its counters are 32 bits wide and wrap; only `fired` holds totals. */
export class Simulator {
  /** The firings of each actor so far. */
  readonly fired: Float64Array;

  readonly #actors: Int32Array;
  readonly #links: Int32Array;
  /** The tokens that each link has read, less those that its consumer has waited for. */
  readonly surplus: Float64Array;
  /** The actor for whose sake each actor is firing, or `ROOT`, or `IDLE`. */
  readonly #client: Int32Array;
  #ends: Times = new Float64Array(0);
  /** The earliest start of each actor's next firing, going by what it has read. */
  #ready: Times;
  #ticks: Times;
  #recordedFrom: Float64Array | undefined;

  constructor(readonly program: Program) {
    const { firstPhase, firstLink, source, makes, asks } = program;
    const count = program.actors.length;
    const actors = this.#actors = new Int32Array(ACTOR * count);
    const links = this.#links = new Int32Array(LINK * source.length);
    for (let a = 0; a < count; a++) {
      actors[ACTOR * a + PHASE] = firstPhase[a];
      actors[ACTOR * a + AT] = actors[ACTOR * a + FIRST] = firstLink[a];
      actors[ACTOR * a + BEYOND] = firstLink[a + 1];
      actors[ACTOR * a + MASK] = -1;
      for (let link = firstLink[a]; link < firstLink[a + 1]; link++) {
        links[LINK * link + SOURCE] = source[link];
        links[LINK * link + ENTRY] = makes[link];
        links[LINK * link + ASKS] = asks[link] - firstPhase[a];
      }
    }
    this.fired = new Float64Array(count);
    this.surplus = program.surplus.slice();
    this.#client = new Int32Array(count);
    this.#ready = new Float64Array(count);
    this.#ticks = new Float64Array(program.ticks.map(Number));
  }

  /** Whether times have outgrown doubles. */
  get huge(): boolean {
    return Array.isArray(this.#ready);
  }

  /** Keeps the times of all firings from now on, or stops doing so. Room for `expected` of them saves regrowing. */
  record(on = true, expected?: readonly number[]): void {
    this.#recordedFrom = on ? this.fired.slice() : undefined;
    if (on && expected) this.#makeRoom(this.fired.map((count, a) => count + expected[a]));
  }

  /** When a firing ends, in ticks. It must be recorded, or still unread by some link. */
  end(actor: number, firing: number): number | bigint {
    return this.#ends[this.#slot(actor, firing)];
  }

  /** When such a firing starts, in ticks. */
  start(actor: number, firing: number): number | bigint {
    const { firstPhase, initial } = this.program;
    const cyclic = firstPhase[actor + 1] - firstPhase[actor] - initial[actor];
    const phase = firing < initial[actor] ? firing : initial[actor] + (firing - initial[actor]) % cyclic;
    return (this.end(actor, firing) as number) - this.#ticks[firstPhase[actor] + phase];
  }

  /** The earliest start of the actor's next firing, as far as is known. */
  ready(actor: number): number | bigint {
    return this.#ready[actor];
  }

  /** Whether the actor lacked the tokens to reach its last target. */
  waits(actor: number): boolean {
    return this.#actors[ACTOR * actor + COUNT] !== this.#actors[ACTOR * actor + GOAL];
  }

  /** How many firings of its producer each link has yet to read. With the counts, this fixes all tokens. */
  backlog(): Int32Array {
    const { source, off } = this.program;
    const backlog = new Int32Array(source.length);
    for (let link = 0; link < source.length; link++) {
      if (off[link] === 0) {
        backlog[link] = this.#actors[ACTOR * source[link] + COUNT] - this.#links[LINK * link + CURSOR];
      }
    }
    return backlog;
  }

  /** Whether all initial phases have run, and every link has read their tokens. */
  pastInitialPhases(): boolean {
    return this.unread().every((unread, a) => this.fired[a] - unread >= this.program.initial[a]);
  }

  /** All times that the future depends on, each measured from the `ready` time of the actor `origin[its actor]`. */
  pendingTimes(origin: ArrayLike<number>): (number | bigint)[] {
    const times: number[] = [];
    this.unread().forEach((unread, a) => {
      const zero = this.#ready[origin[a]];
      times.push(this.#ready[a] - zero);
      for (let n = this.fired[a] - unread; n < this.fired[a]; n++) times.push((this.end(a, n) as number) - zero);
    });
    return times;
  }

  /** Fires each actor until it has `targets[a]` firings or lacks tokens. Targets never fall, and rise by under 2^28. */
  advance(targets: ArrayLike<number>): void {
    const { fired } = this;
    this.#makeRoom(targets);
    for (let a = 0; a < fired.length; a++) this.#actors[ACTOR * a + GOAL] = targets[a];
    this.#client.fill(IDLE);
    for (let a = 0; a < fired.length; a++) if (this.#client[a] === IDLE && this.waits(a)) this.#run(a);
    for (let a = 0; a < fired.length; a++) fired[a] += (this.#actors[ACTOR * a + COUNT] - (fired[a] | 0)) | 0;
  }

  /** The link at which the actor's next firing stands. It has the tokens of those before. */
  linkAt(actor: number): number {
    return this.#actors[ACTOR * actor + AT];
  }

  /** What a link of `consumer` reads next and requests next, and how many reads and requests it has made. */
  linkState(link: number, consumer: number): { surplus: number; entry: number; phase: number; moves: number } {
    const source = this.program.source[link], phase = this.#actors[ACTOR * consumer + PHASE];
    const unread = (this.#actors[ACTOR * source + COUNT] - this.#links[LINK * link + CURSOR]) | 0;
    const passed = link < this.linkAt(consumer);
    return {
      surplus: this.surplus[link],
      entry: this.#links[LINK * link + ENTRY],
      phase: passed ? this.program.nextPhase[phase] : phase,
      moves: this.fired[source] - unread + this.fired[consumer] + Number(passed),
    };
  }

  /** All state but `fired`, `surplus` and the clock, `ready(0)`, after `gap` free entries; unless it passes 32 bits. */
  save(gap: number): Int32Array | undefined {
    const [backlog, times] = [this.backlog(), this.pendingTimes(new Int32Array(this.fired.length))];
    const saved = new Int32Array(gap + 2 * this.fired.length + 2 * backlog.length + times.length);
    for (let a = 0; a < this.fired.length; a++) {
      saved[gap++] = this.#actors[ACTOR * a + PHASE];
      saved[gap++] = this.#actors[ACTOR * a + AT];
    }
    for (let link = 0; link < backlog.length; link++) {
      saved[gap++] = this.#links[LINK * link + ENTRY];
      saved[gap++] = backlog[link];
    }
    for (const time of times) {
      saved[gap] = Number(time);
      if (saved[gap++] !== time) return undefined;
    }
    return saved;
  }

  /** Returns to a state that this simulator saved, at the present `fired` and `surplus`, and at time `clock`. */
  restore(saved: Int32Array, clock: number): void {
    const { fired, program: { source } } = this;
    const actors = this.#actors;
    let at = 0;
    for (let a = 0; a < fired.length; a++) {
      actors[ACTOR * a + COUNT] = fired[a];
      actors[ACTOR * a + PHASE] = saved[at++];
      actors[ACTOR * a + AT] = saved[at++];
    }
    for (let link = 0; link < source.length; link++) {
      this.#links[LINK * link + ENTRY] = saved[at++];
      this.#links[LINK * link + CURSOR] = fired[source[link]] - saved[at++];
    }
    this.unread().forEach((unread, a) => {
      this.#ready[a] = clock + saved[at++];
      for (let n = fired[a] - unread; n < fired[a]; n++) this.#ends[this.#slot(a, n)] = clock + saved[at++];
    });
  }

  #slot(actor: number, firing: number): number {
    return this.#actors[ACTOR * actor + RING] + (firing & this.#actors[ACTOR * actor + MASK]);
  }

  /** How many firings of each actor some link has yet to read. */
  unread(): Int32Array {
    const unread = new Int32Array(this.fired.length);
    const { source } = this.program;
    const backlog = this.backlog();
    for (let link = 0; link < source.length; link++) {
      unread[source[link]] = Math.max(unread[source[link]], backlog[link]);
    }
    return unread;
  }

  /** Widens the times and the rings, if reaching `targets` could overflow them. */
  #makeRoom(targets: ArrayLike<number>): void {
    const { fired } = this;
    const kept = this.unread();
    let [latest, work, cramped] = [0, 0, false];
    for (let a = 0; a < fired.length; a++) {
      if (this.#recordedFrom) kept[a] = Math.max(kept[a], fired[a] - this.#recordedFrom[a]);
      cramped ||= kept[a] + targets[a] - fired[a] > this.#actors[ACTOR * a + MASK] + 1;
      latest = Math.max(latest, Number(this.#ready[a]) + this.program.longest[a]);
      work += (targets[a] - fired[a]) * this.program.longest[a];
    }
    if (!this.huge && !(latest + work <= 2 ** 52)) {
      const widen = (times: ArrayLike<number | bigint>) => Array.from(times, BigInt) as unknown as number[];
      [this.#ends, this.#ready, this.#ticks] = [this.#ends, this.#ready, this.program.ticks].map(widen);
    }
    if (!cramped) return;
    const [base, mask] = [new Int32Array(fired.length), new Int32Array(fired.length)];
    let size = 0;
    for (let a = 0; a < fired.length; a++) {
      const wanted = Math.max(
        1,
        Math.ceil(1.2 * (kept[a] + targets[a] - fired[a])),
        this.#actors[ACTOR * a + MASK] + 1,
      );
      base[a] = size;
      mask[a] = 2 ** (32 - Math.clz32(wanted - 1)) - 1;
      size += mask[a] + 1;
    }
    const ends: Times = this.huge ? new Array(size).fill(0n) : new Float64Array(size);
    for (let a = 0; a < fired.length; a++) {
      for (let n = fired[a] - kept[a]; n < fired[a]; n++) ends[base[a] + (n & mask[a])] = this.end(a, n) as number;
      this.#actors[ACTOR * a + RING] = base[a];
      this.#actors[ACTOR * a + MASK] = mask[a];
    }
    this.#ends = ends;
  }

  /**
   * The inner loop: fires `root` up to its goal. An actor that lacks a token lets the producer fire once and then goes
   * on at the same link. If the producer cannot, it and all its clients stay marked as busy, and so are not asked again.
   */
  #run(root: number): void {
    const { serial, rates, nextEntry, nextPhase } = this.program;
    const actors = this.#actors, links = this.#links, surplus = this.surplus, client = this.#client;
    const ends = this.#ends, ready = this.#ready, ticks = this.#ticks, huge = this.huge;
    client[root] = ROOT;
    firing: for (let a = root;;) {
      const self = a << 3, phase = actors[self | PHASE];
      let time = ready[a];
      for (let link = actors[self | AT], beyond = actors[self | BEYOND]; link < beyond; link++) {
        const its = link << 2;
        let tokens = surplus[link];
        while (tokens < 0) {
          const from = links[its | SOURCE], other = from << 3, read = links[its | CURSOR];
          if (read === actors[other | COUNT]) {
            surplus[link] = tokens;
            ready[a] = time;
            actors[self | AT] = link;
            if (read === actors[other | GOAL] || client[from] !== IDLE) return;
            client[from] = a;
            a = from;
            continue firing;
          }
          const entry = links[its | ENTRY], rate = rates[entry];
          const end = ends[(actors[other | RING] + (read & actors[other | MASK])) | 0];
          // Which of the two is later is hard to predict, so doubles take their maximum without a branch.
          if (rate > 0) time = huge ? (end > time ? end : time) : (time + end + Math.abs(time - end)) * 0.5;
          tokens += rate;
          links[its | CURSOR] = (read + 1) | 0;
          links[its | ENTRY] = nextEntry[entry];
        }
        surplus[link] = tokens - rates[(links[its | ASKS] + phase) | 0];
      }
      const n = actors[self | COUNT], end = time + ticks[phase];
      ends[(actors[self | RING] + (n & actors[self | MASK])) | 0] = end;
      ready[a] = serial[a] >= 0 ? end : time;
      actors[self | COUNT] = (n + 1) | 0;
      actors[self | PHASE] = nextPhase[phase];
      actors[self | AT] = actors[self | FIRST];
      if (a === root) {
        if (actors[self | COUNT] === actors[self | GOAL]) return;
        continue;
      }
      const served = client[a];
      client[a] = IDLE;
      a = served;
    }
  }
}
