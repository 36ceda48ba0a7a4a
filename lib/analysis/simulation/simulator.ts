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

/** A firing that waits for one that cannot come. Firings count from 0. */
export interface Wait {
  readonly link: number;
  readonly producer: number;
  readonly consumer: number;
}

/** A self-timed execution in progress. Its counters are 32 bits wide and wrap; only `fired` holds totals. */
export class Simulator {
  /** The firings of each actor so far. */
  readonly fired: Float64Array;

  readonly #count: Int32Array;
  readonly #goal: Int32Array;
  readonly #phase: Int32Array;
  /** The link at which each actor's next firing stands. It has the tokens of those before. */
  readonly #at: Int32Array;
  /** The first firing of its producer that each link has not read, and that firing's phase. */
  readonly #cursor: Int32Array;
  readonly #cursorPhase: Int32Array;
  /** The tokens that each link has read, less those that its consumer has waited for. */
  readonly #surplus: Float64Array;
  /** The actors that wait for each actor, as linked lists. */
  readonly #firstWaiter: Int32Array;
  readonly #nextWaiter: Int32Array;
  readonly #queue: Int32Array;
  readonly #longest: Float64Array;
  #base: Int32Array;
  #mask: Int32Array;
  #ends: Times;
  /** The earliest start of each actor's next firing, going by what it has read. */
  #ready: Times;
  #ticks: Times;
  #recordedFrom: Float64Array | undefined;

  constructor(readonly program: Program) {
    const [actors, links] = [program.actors.length, program.channel.length];
    this.fired = new Float64Array(actors);
    this.#count = new Int32Array(actors);
    this.#goal = new Int32Array(actors);
    this.#phase = new Int32Array(actors);
    this.#at = program.firstLink.slice(0, actors);
    this.#cursor = new Int32Array(links);
    this.#cursorPhase = new Int32Array(links);
    this.#surplus = program.surplus.slice();
    this.#firstWaiter = new Int32Array(actors);
    this.#nextWaiter = new Int32Array(actors);
    this.#queue = new Int32Array(actors + 1);
    this.#base = new Int32Array(actors);
    this.#mask = new Int32Array(actors).fill(-1);
    this.#ends = new Float64Array(0);
    this.#ready = new Float64Array(actors);
    this.#ticks = new Float64Array(program.ticks.map(Number));
    this.#longest = new Float64Array(actors);
    for (let a = 0; a < actors; a++) {
      for (let phase = program.firstPhase[a]; phase < program.firstPhase[a + 1]; phase++) {
        this.#longest[a] = Math.max(this.#longest[a], this.#ticks[phase]);
      }
    }
  }

  /** Whether times have outgrown doubles. */
  get huge(): boolean {
    return Array.isArray(this.#ready);
  }

  /** Keeps the times of all firings from now on, or stops doing so. */
  record(on = true): void {
    this.#recordedFrom = on ? this.fired.slice() : undefined;
  }

  /** When a firing ends, in ticks. It must be recorded, or still unread by some link. */
  end(actor: number, firing: number): number | bigint {
    return this.#ends[this.#base[actor] + (firing & this.#mask[actor])];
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
    return this.#count[actor] !== this.#goal[actor];
  }

  /** How many firings of its producer each link has yet to read. With the counts, this fixes all tokens. */
  backlog(): Int32Array {
    const { source, off } = this.program;
    return this.#cursor.map((cursor, link) => off[link] === 1 ? 0 : this.#count[source[link]] - cursor);
  }

  /** Whether all initial phases have run, and every link has read their tokens. */
  pastInitialPhases(): boolean {
    return this.#unread().every((unread, a) => this.fired[a] - unread >= this.program.initial[a]);
  }

  /** All times that the future depends on, each measured from the `ready` time of the actor `origin[its actor]`. */
  pendingTimes(origin: ArrayLike<number>): (number | bigint)[] {
    const times: number[] = [];
    this.#unread().forEach((unread, a) => {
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
    for (let a = 0; a < fired.length; a++) this.#goal[a] = targets[a];
    this.#run();
    for (let a = 0; a < fired.length; a++) fired[a] += (this.#count[a] - (fired[a] | 0)) | 0;
  }

  /** After {@link Simulator.advance}: a cycle of waits, or a lone one on a switched-off channel, that never ends. */
  deadlock(): Wait[] | undefined {
    const { source, off, initial } = this.program;
    const visitedFrom = new Int32Array(this.fired.length).fill(-1);
    const waitOf = (a: number): Wait => {
      const link = this.#at[a];
      return { link, producer: this.fired[source[link]], consumer: this.fired[a] };
    };
    for (let root = 0; root < visitedFrom.length; root++) {
      let a = root;
      for (; visitedFrom[a] < 0 && this.waits(a); a = source[this.#at[a]]) {
        visitedFrom[a] = root;
        const link = this.#at[a];
        if (off[link] === 1 && this.fired[source[link]] >= initial[source[link]]) return [waitOf(a)];
      }
      if (visitedFrom[a] !== root) continue;
      const waits = [waitOf(a)];
      for (let b = source[this.#at[a]]; b !== a; b = source[this.#at[b]]) waits.push(waitOf(b));
      return waits.reverse();
    }
  }

  #unread(): Int32Array {
    const unread = new Int32Array(this.fired.length);
    const { source } = this.program;
    this.backlog().forEach((firings, link) => unread[source[link]] = Math.max(unread[source[link]], firings));
    return unread;
  }

  /** Widens the times and the rings, if reaching `targets` could overflow them. */
  #makeRoom(targets: ArrayLike<number>): void {
    const { fired } = this;
    const kept = this.#unread();
    let [latest, work, cramped] = [0, 0, false];
    for (let a = 0; a < fired.length; a++) {
      if (this.#recordedFrom) kept[a] = Math.max(kept[a], fired[a] - this.#recordedFrom[a]);
      cramped ||= kept[a] + targets[a] - fired[a] > this.#mask[a] + 1;
      latest = Math.max(latest, Number(this.#ready[a]) + this.#longest[a]);
      work += (targets[a] - fired[a]) * this.#longest[a];
    }
    if (!this.huge && !(latest + work <= 2 ** 52)) {
      const widen = (times: ArrayLike<number | bigint>) => Array.from(times, BigInt) as unknown as number[];
      [this.#ends, this.#ready, this.#ticks] = [this.#ends, this.#ready, this.program.ticks].map(widen);
    }
    if (!cramped) return;
    const [base, mask] = [this.#base.slice(), this.#mask.slice()];
    let size = 0;
    for (let a = 0; a < fired.length; a++) {
      const wanted = Math.max(1, Math.ceil(1.2 * (kept[a] + targets[a] - fired[a])), this.#mask[a] + 1);
      base[a] = size;
      mask[a] = 2 ** (32 - Math.clz32(wanted - 1)) - 1;
      size += mask[a] + 1;
    }
    const ends: Times = this.huge ? new Array(size).fill(0n) : new Float64Array(size);
    for (let a = 0; a < fired.length; a++) {
      for (let n = fired[a] - kept[a]; n < fired[a]; n++) ends[base[a] + (n & mask[a])] = this.end(a, n) as number;
    }
    [this.#base, this.#mask, this.#ends] = [base, mask, ends];
  }

  /** The inner loop. An actor that lacks tokens sleeps until that producer has fired, and resumes at the same link. */
  #run(): void {
    const { firstPhase, initial, serial, firstLink, source, makes, asks, rates } = this.program;
    const count = this.#count, goal = this.#goal, phases = this.#phase, at = this.#at, queue = this.#queue;
    const cursor = this.#cursor, cursorPhase = this.#cursorPhase, surplus = this.#surplus;
    const base = this.#base, mask = this.#mask, ends = this.#ends, ready = this.#ready, ticks = this.#ticks;
    const firstWaiter = this.#firstWaiter.fill(-1), nextWaiter = this.#nextWaiter;
    const actors = count.length;
    for (let a = 0; a < actors; a++) queue[a] = a;
    for (let head = 0, tail = actors; head !== tail; head = head === actors ? 0 : head + 1) {
      const a = queue[head], before = count[a], lastLink = firstLink[a + 1];
      let n = before, phase = phases[a], link = at[a], time = ready[a];
      firing: while (n !== goal[a]) {
        for (; link < lastLink; link++) {
          let tokens = surplus[link];
          while (tokens < 0) {
            const from = source[link], read = cursor[link], made = cursorPhase[link];
            if (read === count[from]) {
              surplus[link] = tokens;
              nextWaiter[a] = firstWaiter[from];
              firstWaiter[from] = a;
              break firing;
            }
            const rate = rates[makes[link] + made], end = ends[base[from] + (read & mask[from])];
            if (end > time && rate > 0) time = end;
            tokens += rate;
            cursor[link] = (read + 1) | 0;
            cursorPhase[link] = makes[link] + made + 1 === asks[link] ? initial[from] : made + 1;
          }
          surplus[link] = tokens - rates[asks[link] + phase];
        }
        const end = time + ticks[firstPhase[a] + phase];
        ends[base[a] + (n & mask[a])] = end;
        if (serial[a] >= 0) time = end;
        count[a] = n = (n + 1) | 0;
        phase = firstPhase[a] + phase + 1 === firstPhase[a + 1] ? initial[a] : phase + 1;
        link = firstLink[a];
      }
      phases[a] = phase;
      at[a] = link;
      ready[a] = time;
      if (n === before) continue;
      for (let waiter = firstWaiter[a]; waiter >= 0; waiter = nextWaiter[waiter]) {
        queue[tail] = waiter;
        tail = tail === actors ? 0 : tail + 1;
      }
      firstWaiter[a] = -1;
    }
  }
}
