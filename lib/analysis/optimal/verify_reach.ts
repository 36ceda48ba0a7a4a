/** Checks the witness of a reachability query. That no state meets a goal is checked only for deadlock. */
import { confirm } from "../../base/errors.ts";
import { Budget } from "../../math/budget.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { isLive } from "../liveness/liveness.ts";
import type { Goal, ReachData, Witness } from "./reach.ts";
import { verifyFirings } from "./verify_schedule.ts";

function meets(witness: Witness, goal: Exclude<Goal, "deadlock">): boolean {
  const { tokens, running, initial } = witness;
  if (typeof goal === "function") return goal({ tokens, running, initial });
  return (goal.initial ?? initial) === initial &&
    (["tokens", "running", "fired"] as const).every((part) =>
      [...goal[part] ?? []].every(([name, count]) => witness[part][name] === count)
    );
}

function total(rates: readonly number[], firings: number): number {
  let tokens = 0;
  for (let n = 0; n < firings; n++) tokens += rates[n % rates.length];
  return tokens;
}

/** Throws unless the witness can run, and leaves a state that meets the goal. */
export function verifyReach(mapping: MappingModel, goal: Goal, { reachable, witness }: ReachData): void {
  const { actors, channels } = mapping.graph;
  confirm((reachable === true) === (witness !== null), "exactly a reachable state has a witness.");
  if (goal === "deadlock") confirm(isLive(mapping.graph, Budget.unlimited()) !== reachable, "liveness() disagrees.");
  if (!witness) return;
  const ended = actors.map(({ name }) => witness.fired[name]);
  const started = actors.map(({ name }, a) => ended[a] + witness.running[name]);
  verifyFirings(mapping, witness.firings, started);
  for (const { actor, firing, start, end } of witness.firings) {
    const fits = firing < witness.fired[actor] ? end.le(witness.time) : start.le(witness.time) && end.ge(witness.time);
    confirm(fits, "a firing is not over, or not running, at the stated time.");
  }
  for (const { name, from, to, tokens, produce, consume } of channels) {
    const left = tokens + total(produce, ended[from]) - total(consume, started[to]);
    confirm(witness.tokens[name] === left, "the schedule leaves other tokens.");
  }
  confirm(goal === "deadlock" || meets(witness, goal), "the state does not meet the goal.");
}
