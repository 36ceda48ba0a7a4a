/** The decision states of a mapping by name, and the check that their graph enforces the orders. */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { execute } from "../simulation/trace.ts";
import type { Decisions } from "./decision_states.ts";
import type { Running } from "./running.ts";
import type { Scheduled } from "./scheduled.ts";
import { verifyEncoding } from "./verify.ts";

/** A place in an order where another user of the resource could go first. */
export interface DecisionState {
  /** The processor, link or bus. */
  readonly resource: string;
  /** The firing of the loop that is due, counted from 1. */
  readonly position: number;
  /** The actor, or the channel, whose turn it is. */
  readonly chosen: string;
  /** Those that are held back. */
  readonly rivals: readonly string[];
}

/** How many decision states an order has after each step. */
export interface DecisionCount {
  /** The processor, link or bus. */
  readonly resource: string;
  /** The firings with a choice, counted from 1 through as many loops as it takes all orders to end together. */
  readonly positions: readonly number[];
  /** How many are left when only the last of a run of one actor is kept. */
  readonly reduced: number;
  /** How many are left when the loops are laid over each other, and the last run is left to the barrier. */
  readonly folded: number;
}

/** The answer of decision-state modelling. */
export interface DecisionData extends Outcome {
  readonly states: readonly DecisionState[];
  readonly counts: readonly DecisionCount[];
}

/** Names the decision states. */
export function describeDecisions(
  { scheduled, semantics, warnings }: Running,
  decisions: readonly Decisions[],
): DecisionData {
  const users = new Map(scheduled!.design.resources.map(({ name, parties }) => [name, parties]));
  const states = decisions.flatMap(({ sequence: { resource, loop }, folded }) => {
    const labels = new Map([...users.get(resource)!].map(([label, party]) => [party, label]));
    let position = 0;
    return loop.flatMap(({ party, count }, run) => {
      position += count;
      const rivals = [...folded.get(run) ?? []].map((rival) => labels.get(rival)!);
      return rivals.length > 0 ? [{ resource, position, chosen: labels.get(party)!, rivals }] : [];
    });
  });
  const counts = decisions.map(({ sequence: { resource }, found, reduced, folded }) => ({
    resource,
    positions: found.map((at) => at + 1),
    reduced: reduced.length,
    folded: [...folded.values()].filter(({ size }) => size > 0).length,
  }));
  return { guarantee: "exact", complete: true, semantics, warnings, states, counts };
}

/** How often each actor fires, when none goes beyond its limit. */
function reach(model: GraphModel, limits: readonly number[]): number[] {
  return execute(model, limits, Budget.unlimited()).trace.starts.map(({ length }) => length);
}

/** About this many times, a firing uses a channel while the orders are probed. */
const MOST_PROBED = 20_000_000;

/**
 * Throws unless the graph runs as the mapping does, and would under any times: held at the last firing of a run, with
 * everything else free to go on, a resource cannot start its next run. Of a long loop, evenly spread runs are probed.
 */
export function verifyDecisions(scheduled: Scheduled): void {
  verifyEncoding(scheduled);
  const { model } = makeExplicit(scheduled.graph);
  const free = scheduled.firings.map((count) => 2 * Number(count));
  const runs = scheduled.enforced.reduce((total, { loop }) => total + loop.length, 0);
  const uses = model.channels.reduce((total, { from, to }) => total + free[from] + free[to], 0);
  const stride = Math.ceil(runs * uses / MOST_PROBED);
  for (const { resource, loop, parties } of scheduled.enforced) {
    if (parties.length < 2 || parties.some(({ mask }) => mask)) continue;
    const done = new Map<number, number>();
    loop.forEach(({ party: { actor }, count }, run) => {
      done.set(actor, (done.get(actor) ?? 0) + count);
      const next = (loop[run + 1] ?? loop[0]).party.actor;
      if (run % stride !== 0 || next === actor) return;
      const fired = reach(model, free.with(actor, done.get(actor)! - 1));
      confirm(
        fired[next] <= (done.get(next) ?? 0),
        () => `${show(model.actors[next].name)} can jump its turn on ${show(resource)}.`,
      );
    });
  }
}
