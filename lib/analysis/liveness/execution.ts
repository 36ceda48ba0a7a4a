/**
 * Untimed execution of one strongly connected part. Each step fires an actor as often as its inputs allow, so the work
 * depends on how often actors take turns, not on the number of firings.
 *
 * A part is live exactly if every actor can finish its initial phases and one iteration: a blocked cycle beyond that
 * point would have been met one iteration earlier.
 */
import { type Budget, checkpoint } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Part, type Totals, totalsOf } from "./parts.ts";

/** A channel on which its consumer waits for ever. */
export interface Shortage {
  /** The channel's position in the graph. */
  readonly channel: number;
  /** The firings that the consumer has completed. */
  readonly fired: bigint;
  /** Tokens that the next firing lacks. */
  readonly missing: bigint;
}

/** How an execution ended: `"stopped"` by its budget, or on a cycle of waiting actors, given in channel direction. */
export type Ending = "live" | "stopped" | readonly Shortage[];

/** A `number`, or a `bigint` throughout a part whose token counts may pass 2^53. */
type Amount = number;

interface Runner {
  readonly initial: number;
  readonly phases: number;
  readonly inputs: Queue[];
  readonly outputs: Queue[];
  /** The cycles of one iteration. */
  readonly goal: Amount;
  /** The cycle before which the actor rests. Thresholds and initial phases may need a producer to run further ahead. */
  rest: Amount;
  /** The next firing is `phase`, counted from the first initial one, after `cycle` whole cycles. */
  cycle: Amount;
  phase: number;
  waitsOn: Queue | undefined;
  queued: boolean;
  /** Where the actor was last put on the trail. */
  place: number;
}

/** In `needed`, each cyclic entry is the largest so far in its cycle, which allows a binary search. */
interface Queue extends Totals<Amount> {
  readonly channel: number;
  readonly source: Runner;
  readonly target: Runner;
  /** The initial tokens. */
  tokens: Amount;
}

/** The state of one part, which can be given tokens and run on. */
export class Execution {
  /** Channels looked at so far: a measure of work that is the same on every machine. */
  steps = 0;

  readonly #model: GraphModel;
  readonly #part: Part;
  readonly #added = new Map<number, bigint>();
  #lift: (value: number | bigint) => Amount = Number;
  /** How many iterations an actor may run before its counts could leave the number type. */
  #reach = Infinity;
  /** Actors of which each waited for the next when last looked at. Keeping it saves walking it again after a top-up. */
  #trail: Runner[] = [];
  #runners: Runner[] = [];
  #queues = new Map<number, Queue>();
  #pending: Runner[] = [];
  /** The actors before this position are known to have finished. */
  #finished = 0;

  /** Puts `part` of a graph without capacities in its initial state. */
  constructor(model: GraphModel, part: Part) {
    this.#model = model;
    this.#part = part;
    this.#reset();
  }

  /** Adds initial tokens to a channel of the part. */
  add(channel: number, tokens: bigint): void {
    this.#added.set(channel, (this.#added.get(channel) ?? 0n) + tokens);
    const queue = this.#queues.get(channel)!;
    queue.tokens += this.#lift(tokens);
    this.#wake(queue.target);
  }

  /** Runs until every actor has finished an iteration, none can fire, or `budget` or `mostSteps` is used up. */
  run(budget: Budget, mostSteps = Infinity): Ending {
    for (;;) {
      const zero = this.#lift(0);
      while (this.#pending.length > 0) {
        const round = this.#pending;
        this.#pending = [];
        const before = this.steps;
        for (const runner of round) this.#advance(runner, zero);
        const over = budget.tick(this.steps - before) || this.steps > mostSteps;
        if (over && this.#pending.length > 0) return "stopped";
      }
      const runners = this.#runners;
      while (this.#finished < runners.length && runners[this.#finished].cycle >= runners[this.#finished].goal) {
        this.#finished++;
      }
      if (this.#finished === runners.length) return "live";
      const end = this.#followTrail(runners[this.#finished]);
      if (Array.isArray(end)) return end.map(shortageOf).reverse();
      end.rest += end.rest;
      if (Number(end.rest / end.goal) > this.#reach) this.#reset(true);
      else this.#wake(end);
    }
  }

  #reset(huge = false): void {
    const { actors, channels } = this.#model;
    const part = this.#part;
    checkpoint(part.channels.length);
    const local = new Map(part.actors.map((a, i) => [a, i]));
    let reach = Infinity;
    for (const c of part.channels) {
      const { from, produce, tokens, initialProduce = [], initialConsume = [], initialThreshold = [], threshold = [] } =
        channels[c];
      const once = tokens + sum(initialProduce) + sum(initialConsume) + sum(initialThreshold) + sum(threshold);
      reach = Math.min(reach, (2 ** 49 - once) / (Number(part.cycles[local.get(from)!]) * (sum(produce) + 1)));
    }
    huge ||= !(reach >= 1);
    this.#reach = huge ? Infinity : reach;
    const lift = this.#lift = huge ? BigInt as unknown as typeof Number : Number;
    this.#runners = part.actors.map((a, i): Runner => {
      const initial = actors[a].initialTime?.length ?? 0;
      const [phases, goal] = [initial + actors[a].time.length, lift(part.cycles[i])];
      return {
        initial,
        phases,
        inputs: [],
        outputs: [],
        goal,
        rest: goal,
        cycle: lift(0),
        phase: 0,
        waitsOn: undefined,
        queued: true,
        place: 0,
      };
    });
    this.#queues = new Map(part.channels.map((channel) => {
      const { from, to, tokens } = channels[channel];
      const [source, target] = [this.#runners[local.get(from)!], this.#runners[local.get(to)!]];
      const { produced, needed, produce, consume } = totalsOf(channels[channel], lift);
      for (let k = 1; k < needed.length; k++) {
        if (k !== target.initial && needed[k] < needed[k - 1]) needed[k] = needed[k - 1];
      }
      const start = lift(tokens) + lift(this.#added.get(channel) ?? 0);
      const queue = { produced, needed, produce, consume, channel, source, target, tokens: start };
      source.outputs.push(queue);
      target.inputs.push(queue);
      return [channel, queue];
    }));
    this.#pending = [...this.#runners];
    this.#finished = 0;
    this.#trail = [];
    this.steps += part.channels.length;
  }

  #wake(runner: Runner): void {
    if (runner.queued) return;
    runner.queued = true;
    this.#pending.push(runner);
  }

  /** Moves `runner` to its first firing that some input does not allow, or to where it rests. */
  #advance(runner: Runner, zero: Amount): void {
    const { initial, phases, inputs } = runner;
    let cycle = runner.rest;
    let phase = initial;
    let waitsOn: Queue | undefined;
    for (const queue of inputs) {
      const { needed, consume } = queue;
      const supply = arrived(queue);
      const starting = initial > 0 && needed[initial - 1] > supply;
      if (!starting && needed[phases - 1] + cycle * consume <= supply) continue;
      const spare = supply - needed[phases - 1];
      const whole = starting || spare < zero ? zero : (spare + consume - spare % consume) / consume;
      const next = starting
        ? firstAbove(needed, 0, initial - 1, supply)
        : firstAbove(needed, initial, phases - 1, supply - whole * consume);
      if (whole < cycle || next < phase) {
        cycle = whole;
        phase = next;
        waitsOn = queue;
      }
    }
    this.steps += inputs.length;
    runner.queued = false;
    runner.waitsOn = waitsOn;
    if (cycle === runner.cycle && phase === runner.phase) return;
    runner.cycle = cycle;
    runner.phase = phase;
    for (const queue of runner.outputs) if (queue.target.waitsOn === queue) this.#wake(queue.target);
  }

  /** Follows who waits for whom, from an unfinished actor to a cycle or to an actor that only rests. */
  #followTrail(start: Runner): Runner[] | Runner {
    const trail = this.#trail;
    if (trail[0] !== start) {
      trail.length = start.place = 0;
      trail.push(start);
    }
    const outdated = (i: number) => trail[i].waitsOn?.source !== trail[i + 1];
    while (trail.length > 1 && outdated(trail.length - 2)) trail.pop();
    for (;; this.steps++) {
      const last = trail[trail.length - 1];
      const next = last.waitsOn?.source;
      if (next && trail[next.place] !== next) {
        next.place = trail.push(next) - 1;
        continue;
      }
      // A cycle needs only its own links checked, but an actor must not be made to run on for a trail that has broken.
      const first = next?.place ?? 0;
      let valid = first;
      while (valid < trail.length - 1 && !outdated(valid)) valid++;
      this.steps += (valid - first) >> 2;
      if (valid === trail.length - 1) return next ? trail.slice(first) : last;
      trail.length = valid + 1;
    }
  }
}

function shortageOf({ cycle, phase, phases, initial, waitsOn }: Runner): Shortage {
  const queue = waitsOn!;
  const missing = BigInt(queue.needed[phase] + cycle * queue.consume - arrived(queue));
  return { channel: queue.channel, fired: BigInt(cycle) * BigInt(phases - initial) + BigInt(phase), missing };
}

/** All tokens that have ever been on the channel. */
function arrived({ tokens, source, produced, produce }: Queue): Amount {
  return tokens + produced[source.phase] + source.cycle * produce;
}

/** The first position from `low` whose value exceeds `bound`, where that at `high` does. */
function firstAbove(rising: readonly Amount[], low: number, high: number, bound: Amount): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] > bound) high = middle;
    else low = middle + 1;
  }
  return low;
}
