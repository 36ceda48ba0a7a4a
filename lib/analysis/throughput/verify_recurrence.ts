/** Checks that a state recurs, by executing the part again on queues of dated tokens. That proves its exact period. */
import { confirm } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import type { Recurrence } from "./findings.ts";
import type { Subject } from "./verify_basics.ts";

/** A channel's tokens, in batches that arrive together. Times and counts are all doubles or all `bigint`s in disguise. */
class Queue {
  readonly #sizes: number[];
  readonly #times: number[];
  #head = 0;
  #total: number;
  readonly #made: readonly number[];
  readonly #taken: readonly number[];
  readonly #needed: readonly number[];

  constructor(channel: Channel, exact: (value: number | bigint) => number) {
    const { initialProduce = [], initialConsume = [], initialThreshold = initialConsume } = channel;
    this.#made = initialProduce.concat(channel.produce).map(exact);
    this.#taken = initialConsume.concat(channel.consume).map(exact);
    this.#needed = initialThreshold.concat(channel.threshold ?? channel.consume).map(exact);
    this.#total = exact(channel.tokens);
    [this.#sizes, this.#times] = [[this.#total], [exact(0)]];
  }

  allows(phase: number): boolean {
    return this.#total >= this.#needed[phase];
  }

  put(phase: number, time: number): void {
    if (this.#made[phase] <= 0) return;
    this.#sizes.push(this.#made[phase]);
    this.#times.push(time);
    this.#total += this.#made[phase];
  }

  /** Takes the phase's tokens, and returns when it can start, no earlier than `time`. */
  take(phase: number, time: number): number {
    const sizes = this.#sizes, times = this.#times;
    for (let i = this.#head, left = this.#needed[phase]; left > 0; left -= sizes[i++]) {
      if (times[i] > time) time = times[i];
    }
    let left = this.#taken[phase];
    this.#total -= left;
    while (left > 0 && left >= sizes[this.#head]) left -= sizes[this.#head++];
    if (left > 0) sizes[this.#head] -= left;
    if (this.#head > 64 && 2 * this.#head > sizes.length) {
      sizes.splice(0, this.#head);
      times.splice(0, this.#head);
      this.#head = 0;
    }
    return time;
  }

  /** How many tokens arrive by each time after `time`, measured from `origin`. */
  describe(time: number, origin: number): string {
    let text = `${this.#total}`;
    let before = this.#total - this.#total;
    for (let i = this.#head; i < this.#sizes.length; before += this.#sizes[i++]) {
      if (this.#times[i] > time) text += ` ${before}@${(time = this.#times[i]) - origin}`;
    }
    return text;
  }
}

interface Runner {
  readonly times: readonly number[];
  readonly initial: number;
  readonly inputs: Queue[];
  readonly outputs: Queue[];
  fired: number;
  phase: number;
  started: number;
}

function fireUpTo(runner: Runner, goal: number): void {
  const { inputs, outputs, times } = runner;
  for (; runner.fired < goal; runner.fired++) {
    const { phase } = runner;
    for (const queue of inputs) if (!queue.allows(phase)) return;
    for (const queue of inputs) runner.started = queue.take(phase, runner.started);
    for (const queue of outputs) queue.put(phase, runner.started + times[phase]);
    runner.phase = phase + 1 < times.length ? phase + 1 : runner.initial;
  }
}

/** The state once every actor has reached its goal, with times measured from the first actor's last start. */
function stateAt(runners: readonly Runner[], goals: readonly number[]): { origin: number; state: string } {
  for (let [moved, done] = [true, false]; !done;) {
    confirm(moved, "the execution does not reach the recurring state.");
    [moved, done] = [false, true];
    for (let a = 0; a < runners.length; a++) {
      const before = runners[a].fired;
      fireUpTo(runners[a], goals[a]);
      moved ||= runners[a].fired > before;
      done &&= runners[a].fired >= goals[a];
    }
  }
  const origin = runners[0].started;
  const lines = runners.map(({ inputs, phase, started }) =>
    `${phase} ${started - origin}: ${inputs.map((queue) => queue.describe(started, origin))}`
  );
  return { origin, state: lines.join("\n") };
}

/** Throws unless the part, on its own, repeats its state with the claimed period. It takes as long as executing it. */
export function verifyRecurrence(
  { model, cycles, scale }: Subject,
  { actors, from, firings, period }: Recurrence,
): void {
  const members = Array.from(actors, (a) => model.actors[a]);
  const place = new Map(Array.from(actors, (a, i) => [a, i]));
  const channels = model.channels.filter((c) => place.has(c.from) && place.has(c.to) && !isSwitchedOff(c));
  const ticks = members.map(({ initialTime = [], time }) => initialTime.concat(time).map((t) => toTicks(t, scale)));
  const goals = from.map((count, a) => count + firings[a]);

  // No time passes the total of all firings, and no queue holds more than was ever put in.
  const total = (values: readonly (number | bigint)[] = []) => values.reduce<number>((sum, n) => sum + Number(n), 0);
  const small = total(goals.map((goal, a) => goal * total(ticks[a]))) < 2 ** 52 &&
    channels.every((c) => c.tokens + total(c.initialProduce) + goals[place.get(c.from)!] * total(c.produce) < 2 ** 52);
  const exact = (value: number | bigint) => small ? Number(value) : BigInt(value) as unknown as number;
  const runners = members.map(({ initialTime = [] }, a): Runner => {
    const times = ticks[a].map(exact);
    return { times, initial: initialTime.length, inputs: [], outputs: [], fired: 0, phase: 0, started: exact(0) };
  });
  for (const channel of channels) {
    const queue = new Queue(channel, exact);
    runners[place.get(channel.from)!].outputs.push(queue);
    runners[place.get(channel.to)!].inputs.push(queue);
  }
  const iterations = members.map(({ time }, a) => Rational.of(firings[a], cycles[actors[a]] * BigInt(time.length)));
  confirm(iterations.every((share) => share.num > 0n && share.eq(iterations[0])), "the recurrence is no iteration.");
  const [first, second] = [stateAt(runners, from), stateAt(runners, goals)];
  confirm(first.state === second.state, "the state does not recur.");
  const elapsed = Rational.of(BigInt(second.origin) - BigInt(first.origin), scale);
  confirm(elapsed.eq(iterations[0].mul(period)), () => `the state recurs with period ${elapsed.div(iterations[0])}.`);
}
