/**
 * The search over firing orders, one firing per layer, with dominance pruning (Yang et al. 2011).
 *
 * Iteration-based: an iteration gets all its units before the next gets any, and starts need not rise. Time-based:
 * firings are chosen in the order of their starts, and iterations interleave. Stamps after the clock then stand for
 * the active firings, and earlier ones count as the clock. Each pass keeps more states per layer than the one before.
 */
import type { Budget } from "../../math/budget.ts";
import { delayed, NEVER, type Stamp } from "../../math/max_plus.ts";
import { close, type Solution } from "./closing.ts";
import type { Guide, Progress } from "./guide.ts";
import type { Net } from "./net.ts";
import type { Step } from "./precedences.ts";
import { earliestStart, fire, initialStamps, lag, type Stamps } from "./stamps.ts";

/** What steers one search. */
export interface Exploration {
  readonly net: Net;
  readonly guide: Guide;
  readonly method: "iteration" | "time";
  /** The iterations to explore. */
  readonly depth: number;
  readonly stateLimit: number;
  readonly budget: Budget;
  /** Takes a schedule, and returns true if there is no need for more. */
  readonly offer: (solution: Solution) => boolean;
}

interface Trail extends Step {
  readonly before: Trail | undefined;
}

interface State {
  readonly stamps: Stamps;
  readonly counts: readonly number[];
  /** The clock, or `NEVER` in the iteration-based search. */
  readonly now: Stamp;
  readonly progress: Progress;
  /** The sum of all starts, by which a narrow pass chooses. */
  readonly score: number;
  readonly trail: Trail | undefined;
  readonly layer: number;
  /** The last ancestor with the firings of whole iterations. Only these states are stored. */
  readonly anchor: State | undefined;
}

interface Choice extends Step {
  readonly state: State;
  readonly risky: number;
  readonly score: number;
  readonly position: number;
}

/** A state and an ancestor with the same tokens, with the truncated-search bound on the period between them. */
interface Stretch {
  readonly from: State;
  readonly to: State;
  readonly bound: number;
}

/** The time-based search must also pass the transient, so it goes this many times as deep. */
const TIME_DEPTH = 3;
const WIDENING = 4;
/** Per layer of whole iterations, stretches are closed until they add up to this many firings. */
const CLOSING_EFFORT = 200;

function dominates(a: State, b: State): boolean {
  return a.now <= b.now && lag(a.stamps, b.stamps, b.now, 0) <= 0;
}

function stepsOf({ trail }: State): Step[] {
  const steps: Step[] = [];
  for (let step = trail; step; step = step.before) steps.push(step);
  return steps.reverse();
}

/** One pass, which keeps at most `width` states per layer. */
class Pass {
  states = 0;
  /** Whether a state was dropped that no other dominates. */
  cut = false;
  #stretches: Stretch[] = [];

  constructor(readonly search: Exploration, readonly width: number) {}

  /** Returns how it ended. */
  run(stateLimit: number): "deep enough" | "satisfied" | "stopped" {
    const { net, guide, method, depth, budget } = this.search;
    const root = { stamps: initialStamps(net), counts: net.repetitions.map(() => 0), progress: guide.start };
    const now = method === "time" ? 0 : NEVER;
    let states: State[] = [{ ...root, now, score: 0, trail: undefined, layer: 0, anchor: undefined }];
    const layers = net.firings * depth * (method === "time" ? TIME_DEPTH : 1);
    for (let layer = 1; layer <= layers && states.length > 0; layer++) {
      if (this.states + states.length > stateLimit) return "stopped";
      this.states += states.length;
      states = this.#survivors(this.#choices(states));
      if (this.#stretches.length > 0 && this.#closeStretches()) return "satisfied";
      if (budget.tick()) return "stopped";
    }
    return "deep enough";
  }

  #choices(states: readonly State[]): Choice[] {
    const { net, guide, method, depth, budget } = this.search;
    const { repetitions, firings } = net;
    const choices: Choice[] = [];
    for (const state of states) {
      if (budget.tick(repetitions.length)) break;
      const { stamps, counts, progress, now } = state;
      const horizon = Math.floor(progress.position / firings) + (method === "time" ? depth : 1);
      for (let actor = 0; actor < repetitions.length; actor++) {
        if (counts[actor] >= horizon * repetitions[actor]) continue;
        const start = earliestStart(net, stamps, actor, now > 0 ? now : 0);
        if (start === undefined) continue;
        const risky = Number(!guide.isSafe(progress, actor));
        const position = guide.positionOf(actor, counts[actor]);
        choices.push({ state, actor, start, risky, score: state.score + Number(start), position });
      }
    }
    return choices.sort((a, b) => a.risky - b.risky || a.score - b.score || a.position - b.position);
  }

  #child({ state, actor, start, score }: Choice): State {
    const { net, guide, method, budget } = this.search;
    const stamps = state.stamps.slice();
    budget.tick(fire(net, stamps, actor, start) + (stamps.length >> 3));
    const counts = state.counts.with(actor, state.counts[actor] + 1);
    return {
      stamps,
      counts,
      now: method === "time" ? start : NEVER,
      progress: guide.after(state.progress, actor, counts),
      score,
      trail: { actor, start, before: state.trail },
      layer: state.layer + 1,
      anchor: state.layer % net.firings === 0 ? state : state.anchor,
    };
  }

  /** The best children, of which none dominates another with the same firing counts (the paper's Proposition 1). */
  #survivors(choices: readonly Choice[]): State[] {
    const { net, budget } = this.search;
    const byCounts = new Map<string, State[]>();
    let size = 0;
    for (const choice of choices) {
      if (size >= this.width || budget.tick()) {
        this.cut = true;
        break;
      }
      const child = this.#child(choice);
      if (child.layer % net.firings === 0) this.#noteStretches(child);
      const key = this.width > 1 ? child.counts.join() : "";
      const rivals = byCounts.get(key) ?? [];
      budget.tick(rivals.length);
      if (rivals.some((rival) => dominates(rival, child))) continue;
      const kept = rivals.filter((rival) => !dominates(child, rival));
      size += kept.push(child) - rivals.length;
      byCounts.set(key, kept);
    }
    return [...byCounts.values()].flat();
  }

  #noteStretches(to: State): void {
    const { repetitions, firings } = this.search.net;
    for (let from = to.anchor; from; from = from.anchor) {
      const [iterations, { counts, stamps, now }] = [(to.layer - from.layer) / firings, from];
      if (repetitions.some((count, a) => to.counts[a] - counts[a] !== iterations * count)) continue;
      const passed = now === NEVER ? 0 : delayed(to.now, -now);
      const delay = Math.max(Number(lag(to.stamps, stamps, now)), Number(passed));
      this.#stretches.push({ from, to, bound: Math.min(delay / iterations, Number.MAX_VALUE) });
    }
  }

  #closeStretches(): boolean {
    const { net, budget, offer } = this.search;
    let effort = 0;
    for (const { from, to } of this.#stretches.splice(0).sort((a, b) => a.bound - b.bound)) {
      const solution = close(net, stepsOf(to), from.layer, budget);
      if (solution && offer(solution)) return true;
      if ((effort += to.layer + net.places.length) >= CLOSING_EFFORT) break;
    }
    return false;
  }
}

/** Runs ever wider passes. It is exhaustive if one of them reached the depth and dropped only dominated states. */
export function explore(search: Exploration): { states: number; exhaustive: boolean } {
  let states = 0;
  for (let width = 1; states + search.net.firings <= search.stateLimit; width *= WIDENING) {
    const pass = new Pass(search, width);
    const end = pass.run(search.stateLimit - states);
    states += pass.states;
    if (end !== "deep enough") break;
    if (!pass.cut) return { states, exhaustive: true };
  }
  return { states, exhaustive: false };
}
