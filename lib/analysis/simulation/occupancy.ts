/** How full a channel is during a trace. */
import type { Channel } from "../../model/graph.ts";
import type { Ticks, Trace } from "./trace.ts";

/** Step functions: each value holds from its tick on, after all events of that instant. */
export interface OccupancySteps {
  readonly ticks: (number | bigint)[];
  /** Tokens that have been delivered and not yet taken. */
  readonly tokens: number[];
  /** Space from a producer's start to a consumer's end, which is what a capacity bounds. */
  readonly space: number[];
}

/** The tokens that the starts or the ends of one actor's firings move, in the order of the firings. */
class Flow {
  moved = 0;
  #next = -1;

  constructor(readonly times: Ticks, readonly initial: readonly number[] = [], readonly cyclic: readonly number[]) {
    this.#skipIdle();
  }

  /** When the next tokens move, or `Infinity`. */
  get due(): number | bigint {
    return this.times[this.#next] ?? Infinity;
  }

  /** Moves what is due by `tick`. Tokens keep their order, so a firing that overtakes waits here for the earlier. */
  runTo(tick: number | bigint): void {
    while (this.due <= tick) {
      this.moved += this.#rate();
      this.#skipIdle();
    }
  }

  #rate(): number {
    return this.initial[this.#next] ?? this.cyclic[(this.#next - this.initial.length) % this.cyclic.length];
  }

  #skipIdle(): void {
    do this.#next++; while (this.#next < this.times.length && this.#rate() === 0);
  }
}

/** The occupancy of a channel from time 0, in time linear in the firings of its two actors. */
export function occupancy(channel: Channel, { starts, ends }: Trace): OccupancySteps {
  const { from, to, produce, consume, initialProduce, initialConsume } = channel;
  const [claimed, delivered] = [starts[from], ends[from]].map((times) => new Flow(times, initialProduce, produce));
  const [taken, freed] = [starts[to], ends[to]].map((times) => new Flow(times, initialConsume, consume));
  const flows = [claimed, delivered, taken, freed];
  const steps: OccupancySteps = { ticks: [], tokens: [], space: [] };
  for (let tick: number | bigint = 0; tick !== Infinity;) {
    for (const flow of flows) flow.runTo(tick);
    steps.ticks.push(tick);
    steps.tokens.push(channel.tokens + (delivered.moved - taken.moved));
    steps.space.push(channel.tokens + (claimed.moved - freed.moved));
    tick = Infinity;
    for (const { due } of flows) if (due < tick) tick = due;
  }
  return steps;
}
