/** Makes a part live by executing it, and adding tokens wherever it starves. */
import type { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { Execution, type Shortage } from "./execution.ts";
import { bigMax, type Part } from "./parts.ts";

/** Tokens to add, by the channel's position in the graph. */
export type Additions = Map<number, bigint>;

/** What a search may still use. Unlike a time limit, a count of steps gives the same answer on every machine. */
export interface Effort {
  readonly budget: Budget;
  steps: number;
}

/** A top-up is at least this fraction of the earlier ones on its channel, so that large rates need few rounds. */
const GROWTH = 64n;

/**
 * Executes the part, and at each starved cycle adds what the link with the least `price` lacks. A link whose price is
 * `Infinity` may not change, and a cycle of such links is a `"deadlock"`.
 */
export function topUp(
  model: GraphModel,
  part: Part,
  price: (link: Shortage, added: Additions) => number,
  effort: Effort,
): Additions | "deadlock" | "stopped" {
  const execution = new Execution(model, part);
  const added: Additions = new Map();
  const finish = <T>(outcome: T): T => (effort.steps -= execution.steps, outcome);
  for (;;) {
    const ending = execution.run(effort.budget, effort.steps);
    if (typeof ending === "string") return finish(ending === "live" ? added : ending);
    let [cheapest, least] = [ending[0], Infinity];
    for (const link of ending) {
      const cost = price(link, added);
      if (cost < least) [cheapest, least] = [link, cost];
    }
    if (least === Infinity) return finish("deadlock");
    if (execution.steps > effort.steps || effort.budget.tick(ending.length)) return finish("stopped");
    const before = added.get(cheapest.channel) ?? 0n;
    const amount = bigMax([cheapest.missing, before / GROWTH]);
    added.set(cheapest.channel, before + amount);
    execution.add(cheapest.channel, amount);
  }
}

/** Lowers each of the additions towards its floor, as far as the part stays live and the effort lasts. */
export function shrink(
  model: GraphModel,
  part: Part,
  added: Additions,
  effort: Effort,
  floor: (channel: number) => bigint = () => 0n,
): void {
  // Setting a channel up costs far more than a step does.
  const setUp = 50 * part.channels.length;
  const isLive = (): boolean => {
    const execution = new Execution(model, part);
    added.forEach((amount, channel) => execution.add(channel, amount));
    const ending = execution.run(effort.budget, effort.steps);
    effort.steps -= execution.steps + setUp;
    return ending === "live";
  };
  for (const [channel, amount] of added) {
    let [low, high] = [floor(channel), amount];
    while (low < high && effort.steps > 4 * setUp && !effort.budget.spent()) {
      // Most additions cannot shrink at all, which one trial shows.
      const trial = high === amount ? high - 1n : (low + high) >> 1n;
      added.set(channel, trial);
      if (isLive()) high = trial;
      else low = trial + 1n;
    }
    added.set(channel, high);
  }
}
