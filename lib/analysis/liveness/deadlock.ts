/** The exact deadlock test, on positions, for other analyses to call. */
import type { Budget } from "../../math/budget.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { type Ending, Execution, type Shortage } from "./execution.ts";
import { bigMax, cyclicParts, totalsOf } from "./parts.ts";

/**
 * The tokens that a switched-off channel lacks for good, since only initial phases fill it. This is the one way to
 * starve without a cycle.
 */
export function lastingShortage(channel: Channel, position: number): Shortage | undefined {
  if (!(channel.threshold || channel.initialConsume) || !isSwitchedOff(channel) || channel.from === channel.to) {
    return undefined;
  }
  const { produced, needed } = totalsOf(channel, BigInt);
  const most = bigMax(needed);
  const missing = most - BigInt(channel.tokens) - bigMax(produced);
  return missing > 0n ? { channel: position, fired: BigInt(needed.indexOf(most)), missing } : undefined;
}

/**
 * Executes one iteration of every strongly connected part, and returns `"live"`, `"stopped"` or the starved cycle.
 *
 * `model` comes from `makeExplicit`, and `cycles` is its repetition vector in cycles of phases.
 */
export function findDeadlock(model: GraphModel, cycles: readonly bigint[], budget: Budget): Ending {
  const lasting = model.channels.map(lastingShortage).find(Boolean);
  if (lasting) return [lasting];
  let ending: Ending = "live";
  for (const part of cyclicParts(model, cycles)) {
    const found = new Execution(model, part).run(budget);
    if (typeof found !== "string") return found;
    if (found === "stopped") ending = found;
  }
  return ending;
}
