/** How the searches share their time between guessing and proving. */
import type { Budget } from "../../math/budget.ts";
import type { Effort } from "./beam.ts";
import type { Task } from "./task.ts";

/** About what a state costs, besides its slots. Only a part of the memory limit is planned, since garbage lingers. */
const [STATE_BYTES, SLOT_BYTES, PLANNED_SHARE] = [250, 16, 0.125];

const THRIFTS = [1, 30, 0.05, 4];

/** The most states that one run may look at. */
export function mostStates({ slots }: Task, budget: Budget): number {
  return Math.min(budget.bytes, 16e9) * PLANNED_SHARE / (STATE_BYTES + SLOT_BYTES * slots);
}

/**
 * The runs of a round: a wide beam for short schedules, a narrow one for loops of many iterations, and one without a
 * limit, for the proof. Each round doubles them until memory is full, and from then on only varies them. They count
 * states and not seconds, so a search that ends in time gives the same schedule on every machine.
 */
export function effortsOf(task: Task, round: number, cyclic: boolean, budget: Budget): Effort[] {
  const { nodes, actors } = task.firings;
  const [most, perLap] = [
    mostStates(task, budget),
    nodes * Math.min(actors, 4 * Math.sqrt(actors)) * task.pools.length,
  ];
  const wanted = (1000 + 8 * perLap) * 2 ** round;
  const states = Math.min(most, wanted);
  const thrift = THRIFTS[round % THRIFTS.length];
  const laps = cyclic ? 5 + round : 1 + round % 3 / 2;
  const wide = { width: Math.max(1, Math.floor(states / perLap / laps)), states, thrift, loose: round % 3 === 0 };
  const narrow = {
    width: 1 + round % 7 + (round >> 2),
    states,
    thrift: THRIFTS[(round + 1) % THRIFTS.length],
    loose: round % 3 === 1,
  };
  return [wide, ...cyclic ? [narrow] : [], { width: Infinity, states: wanted < 2 * most ? states : 4 * most, thrift }];
}
