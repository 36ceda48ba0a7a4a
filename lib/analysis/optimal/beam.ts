/**
 * Breadth-first search over the states, with dominance within a layer and across iterations. With a limited width it
 * is a heuristic. If it runs out of states without having dropped any, no schedule beats the target.
 */
import type { Budget } from "../../math/budget.ts";
import { largest } from "../../math/integer.ts";
import type { State, StateSpace } from "./states.ts";
import type { Move } from "./task.ts";

/** How wide and how long one run is. */
export interface Effort {
  /** The most states per layer. */
  readonly width: number;
  /** The most states that are looked at. */
  readonly states: number;
  /** The weight of idle time against lateness in choosing the states to keep. */
  readonly thrift: number;
  /** Whether the deadlines ignore the processors. They prune less, but steer the beam another way. */
  readonly loose?: boolean;
}

/** A stretch of a path. */
export interface Stretch {
  readonly from: State;
  readonly to: State;
  /** Its time per iteration when it is repeated, or its makespan. */
  readonly cost: number;
}

/** What one run found. */
export interface Finding {
  readonly best: Stretch | undefined;
  /** True if every state was followed to its end. */
  readonly exhaustive: boolean;
}

const MOST_LAPS = 2 ** 14;

/** How many states of a layer are compared with their ancestors, and with how many. */
const [LOOPERS, ANCESTORS] = [200, 2000];

/** Keeps each marking's front free of dominated states. */
class Dominance {
  readonly #allowance = new Map<number, number>();

  constructor(readonly space: StateSpace) {}

  /** The whole steps that a state may lag when it is `laps` iterations further. */
  #allowed(laps: number): number {
    if (laps === 0) return 0;
    let steps = this.#allowance.get(laps);
    if (steps === undefined) this.#allowance.set(laps, steps = Number(this.space.deadlines.period!.mul(laps).floor()));
    return steps;
  }

  /** Enters a state unless it is dominated, and marks those that it dominates. */
  admit(state: State): boolean {
    const { front } = state.marking, size = this.space.task.slots;
    let epoch = state.epoch, behind = 0, ahead = 0, pruned = false;
    for (let i = front.length - 1; i >= 0; i--) {
      const other = front[i], later = other.total - state.total;
      if (other.epoch !== epoch) {
        epoch = other.epoch;
        [behind, ahead] = [this.#allowed(epoch - state.epoch), this.#allowed(state.epoch - epoch)];
      }
      if (later <= size * behind && !other.dominated && this.space.lag(other, state, behind) <= behind) return false;
      if (-later <= size * ahead && this.space.lag(state, other, ahead) <= ahead) pruned = other.dominated = true;
    }
    if (pruned) state.marking.front = front.filter(({ dominated }) => !dominated);
    state.marking.front.push(state);
    return true;
  }
}

/** The best of `known` and the loops that end in a state of the layer. A shorter loop wins a tie. */
function bestLoop(space: StateSpace, layer: readonly State[], known: Stretch | undefined): Stretch | undefined {
  let span = known ? known.to.epoch - known.from.epoch : Infinity;
  for (const to of layer.slice(0, LOOPERS)) {
    for (let from = to.lapStart; from && to.epoch - from.epoch <= ANCESTORS; from = from.lapStart) {
      if (from.marking !== to.marking) continue;
      const laps = to.epoch - from.epoch;
      const cost = space.lag(to, from, (known?.cost ?? Infinity) * laps + 1) / laps;
      if (!known || cost < known.cost || (cost === known.cost && laps < span)) {
        [known, span] = [{ from, to, cost }, laps];
      }
    }
  }
  return known;
}

function bestEnding({ root, task }: StateSpace, layer: readonly State[]): Stretch {
  return layer.map((to) => ({ from: root, to, cost: largest(to.slots.slice(0, task.slots)) }))
    .reduce((best, stretch) => stretch.cost < best.cost ? stretch : best);
}

/** Searches until the effort or the budget is spent, or a loop costs no more than `enough`. */
export function runBeam(space: StateSpace, effort: Effort, enough: number, budget: Budget): Finding {
  const { task, deadlines: { period }, markings } = space;
  const dominance = new Dominance(space);
  const markingCost = 1 + task.firings.actors / 20;
  let [layer, seen, dropped]: [State[], number, boolean] = [[space.root], 0, false];
  let best: Stretch | undefined;
  for (let depth = 1; depth <= MOST_LAPS * task.firings.nodes; depth++) {
    const children: State[] = [];
    const collect = (child: State) => {
      const { urgency, work } = child.marking;
      child.score = child.lateness + effort.thrift * (child.total - work) / task.slots + 1e-3 * urgency;
      children.push(child);
    };
    for (const state of layer) {
      space.expand(state, collect);
      const spent = budget.tick(state.marking.choices.length * (1 + markingCost));
      if (spent || seen + children.length + markings.size * markingCost > effort.states) {
        return { best, exhaustive: false };
      }
    }
    seen += children.length;
    // Better states come first, so few that are admitted are dominated later.
    children.sort((a, b) => a.score - b.score || a.total - b.total);
    layer = [];
    for (const child of children) {
      if (budget.tick(1 + (child.marking.front.length >> 3))) return { best, exhaustive: false };
      dropped ||= layer.length >= effort.width;
      if (layer.length >= effort.width) break;
      if (dominance.admit(child)) layer.push(child);
    }
    layer = layer.filter(({ dominated }) => !dominated);
    if (layer.length === 0) return { best, exhaustive: !dropped };
    if (depth % task.firings.nodes !== 0) continue;
    if (!period) return { best: bestEnding(space, layer), exhaustive: !dropped };
    best = bestLoop(space, layer, best);
    if (best && best.cost <= enough) break;
  }
  return { best, exhaustive: false };
}

/**
 * The moves of a stretch. `handover[c][s]` is the seat of pool c whose part the processor in seat s plays when the
 * stretch is repeated.
 */
export function movesOf({ task }: StateSpace, { from, to }: Stretch): { moves: Move[]; handover: number[][] } {
  const { firings, firstSlot, pools } = task;
  const path: State[] = [];
  for (let state = to; state !== from; state = state.parent!) path.push(state);
  const free = pools.map((_, c) => from.slots.slice(firstSlot[c], firstSlot[c + 1]));
  const moves = path.reverse().map(({ id, pool, end }) => {
    const seat = free[pool].reduce((first, time, s, times) => time < times[first] ? s : first, 0);
    free[pool][seat] = end;
    const lap = Math.floor(id / firings.nodes), node = id - lap * firings.nodes;
    return { actor: firings.actor[node], firing: firings.firingOf(node, lap), pool, seat };
  });
  const handover = free.map((times) => {
    const next = times.map(() => 0);
    [...times.keys()].sort((s, t) => times[s] - times[t]).forEach((seat, rank) => next[seat] = rank);
    return next;
  });
  return { moves, handover };
}
