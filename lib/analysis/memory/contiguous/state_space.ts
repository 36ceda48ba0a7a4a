/** The token states of one iteration on one processor, breadth first. */
import type { Budget } from "../../../math/budget.ts";
import { sum } from "../../../math/integer.ts";
import type { GraphModel } from "../../../model/graph.ts";
import { portsOf } from "../../../model/graph_queries.ts";
import { makeExplicit } from "../../../transform/explicit.ts";
import { sourcesOf } from "../../scheduling/sequential.ts";
import type { SelectionRule } from "./choices.ts";

/** What a set of firings leaves, in whichever order they are made. */
export interface State {
  /** The data tokens on all channels. */
  readonly tokens: number;
  /** The least peak of a path to here. */
  peak: number;
  /** The number of paths to here. */
  ways: bigint;
  /** The actor whose firing leads here, if there is only one. */
  enteredBy: number | undefined;
  /** The state after each actor that may fire. */
  readonly next: Map<number, State>;
}

/** A state with what expanding it needs. `key` numbers its firing counts. */
interface Open {
  readonly state: State;
  readonly key: bigint;
  readonly fired: number[];
  readonly held: number[];
}

/** Bounds the work, so that the same graph always gives the same schedules. */
const [MOST_WORK, MOST_STATES] = [30_000_000, 100_000];

/**
 * The states of a live graph by their number of firings. Where a level has too many, those with the lowest peaks go on
 * and `whole` is false; every state can still reach the end. `undefined` if not even two per level can be afforded.
 */
export function stateSpace(graph: GraphModel, firings: readonly number[], rule: SelectionRule, budget: Budget) {
  const { model, model: { actors, channels } } = makeExplicit(graph);
  const steps = sum(firings);
  const workPerState = actors.length * (actors.length + channels.length);
  const width = Math.floor(Math.min(MOST_WORK / workPerState, MOST_STATES) / steps);
  if (width < 2) return undefined;
  const [ports, isSource] = [portsOf(model), sourcesOf(graph)];
  let radix = 1n;
  const weights = firings.map((count) => (radix *= BigInt(count + 1)) / BigInt(count + 1));

  const opened = (key: bigint, fired: number[], held: number[], enteredBy?: number): Open => {
    const tokens = held.reduce((total, count, c) => channels[c].role ? total : total + count, 0);
    return { key, fired, held, state: { tokens, peak: Infinity, ways: 0n, enteredBy, next: new Map() } };
  };
  const allowed = ({ fired, held }: Open): number[] => {
    const ready = [...actors.keys()].filter((a) =>
      fired[a] < firings[a] &&
      ports[a].inputs.every((c) => held[c] >= channels[c].consume[fired[a] % actors[a].time.length])
    );
    return rule === "any" || ready.every((a) => isSource[a]) ? ready : ready.filter((a) => !isSource[a]);
  };
  const after = ({ key, fired, held }: Open, a: number): Open => {
    const [phase, left] = [fired[a] % actors[a].time.length, [...held]];
    for (const c of ports[a].inputs) left[c] -= channels[c].consume[phase];
    for (const c of ports[a].outputs) left[c] += channels[c].produce[phase];
    return opened(key + weights[a], fired.with(a, fired[a] + 1), left, a);
  };

  let level = [opened(0n, firings.map(() => 0), channels.map(({ tokens }) => tokens))];
  Object.assign(level[0].state, { peak: level[0].state.tokens, ways: 1n });
  const space = { levels: [[level[0].state]], whole: true };
  while (space.levels.length <= steps) {
    if (budget.spent()) return undefined;
    const reached = new Map<bigint, Open>();
    for (const open of level) {
      for (const a of allowed(open)) {
        const key = open.key + weights[a];
        if (reached.has(key)) reached.get(key)!.state.enteredBy = undefined;
        else reached.set(key, after(open, a));
        const { state } = reached.get(key)!;
        state.peak = Math.min(state.peak, Math.max(open.state.peak, state.tokens));
        state.ways += open.state.ways;
        open.state.next.set(a, state);
      }
    }
    level = [...reached.values()];
    if (level.length > width) {
      space.whole = false;
      level = level.sort(({ state: a }, { state: b }) => a.peak - b.peak || a.tokens - b.tokens).slice(0, width);
    }
    space.levels.push(level.map(({ state }) => state));
  }
  return space;
}
