/**
 * Which states a mapped graph can be in under some schedule.
 *
 * Since processors may idle, time forbids no state: the firings that have ended can run one by one, and those that are
 * running can then start together. So the search ignores time, and only its witness is timed.
 */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder, channelFinder, keyedByName, portsOf } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { execute } from "../simulation/trace.ts";
import { sprint } from "./fastest.ts";
import { type Firings, firingsOf, requireFewFirings } from "./firings.ts";
import { FREE_SCHEDULES, mostPlacements } from "./optimal.ts";
import { type Eligibility, eligibilityOf, placements, type Pool, serialised, ticksIn } from "./pools.ts";
import type { ScheduledFiring } from "./timetable.ts";

/** What a query sees of an execution. */
export interface Snapshot {
  /** The tokens in each channel. A running firing has taken its input and not yet delivered its output. */
  readonly tokens: Readonly<Record<string, number>>;
  /** How many firings of each actor are running. */
  readonly running: Readonly<Record<string, number>>;
  /** True only before the first firing starts. */
  readonly initial: boolean;
}

/** Exact counts by name. What is left out may have any value. */
export interface Pattern {
  readonly tokens?: ReadonlyMap<string, number>;
  readonly running?: ReadonlyMap<string, number>;
  readonly fired?: ReadonlyMap<string, number>;
  readonly initial?: boolean;
}

/** A state to look for. */
export type Goal = "deadlock" | Pattern | ((state: Snapshot) => boolean);

/** A state that was reached, and the fastest way to it. */
export interface Witness extends Snapshot {
  /** How many firings of each actor have ended. */
  readonly fired: Readonly<Record<string, number>>;
  /** When the schedule is in this state. */
  readonly time: Rational;
  /** The firings that have ended by then, and those that are running. */
  readonly firings: readonly ScheduledFiring[];
}

/** The answer to a reachability query. */
export interface ReachData extends Outcome {
  /** `null` if the budget ended first. */
  readonly reachable: boolean | null;
  readonly witness: Witness | null;
  /** How many states were looked at. */
  readonly states: number;
}

/** `running[a]` has the pool of each running firing of actor a, the oldest first. */
interface Position {
  readonly tokens: readonly number[];
  readonly fired: readonly number[];
  readonly running: readonly (readonly number[])[];
}

const SEMANTICS = `${FREE_SCHEDULES}; the firings of one actor end in the order in which they start`;

function snapshotOf({ actors, channels }: GraphModel, { tokens, running, fired }: Position): Snapshot {
  return {
    tokens: keyedByName(channels, (_, c) => tokens[c]),
    running: keyedByName(actors, (_, a) => running[a].length),
    initial: sum(fired) === 0 && running.every(({ length }) => length === 0),
  };
}

/** The test of a goal, and for each actor the number of firings that the goal fixes, if it does. */
function compile(graph: GraphModel, goal: Exclude<Goal, "deadlock">) {
  const limits = new Map<number, number>();
  if (typeof goal === "function") return { limits, matches: (at: Position) => goal(snapshotOf(graph, at)) };
  const [actor, channel] = [actorFinder(graph, "reach()"), channelFinder(graph, "reach()")];
  const tokens = [...goal.tokens ?? []].map(([name, count]) => [channel(name), count]);
  const running = [...goal.running ?? []].map(([name, count]) => [actor(name), count]);
  goal.fired?.forEach((count, name) => limits.set(actor(name), count));
  const matches = (at: Position) =>
    tokens.every(([c, count]) => at.tokens[c] === count) && running.every(([a, count]) =>
      at.running[a].length === count
    ) &&
    [...limits].every(([a, count]) => at.fired[a] === count) &&
    (goal.initial === undefined || goal.initial === snapshotOf(graph, at).initial);
  return { limits, matches };
}

/** Makes the positions that one start or one end leads to. */
function stepper({ actors, channels }: GraphModel, pools: readonly Pool[], limits: ReadonlyMap<number, number>) {
  const ports = portsOf({ name: "", actors, channels });
  return function* ({ tokens, fired, running }: Position): Generator<Position> {
    const busy = running.flat();
    const free = [...pools.keys()].filter((c) => busy.filter((pool) => pool === c).length < pools[c].processors.length);
    for (let a = 0; a < actors.length; a++) {
      const phases = actors[a].time.length;
      if (running[a].length > 0 && fired[a] !== limits.get(a)) {
        const after = tokens.slice();
        for (const c of ports[a].outputs) after[c] += channels[c].produce[fired[a] % phases];
        yield { tokens: after, fired: fired.with(a, fired[a] + 1), running: running.with(a, running[a].slice(1)) };
      }
      const left = tokens.slice();
      for (const c of ports[a].inputs) left[c] -= channels[c].consume[(fired[a] + running[a].length) % phases];
      if (ports[a].inputs.some((c) => left[c] < 0)) continue;
      for (const pool of free) {
        if (pools[pool].ticks[a]) yield { tokens: left, fired, running: running.with(a, [...running[a], pool]) };
      }
    }
  };
}

function initialPosition({ actors, channels }: GraphModel): Position {
  return { tokens: channels.map(({ tokens }) => tokens), fired: actors.map(() => 0), running: actors.map(() => []) };
}

/** A `Set` holds under 2^24 entries. */
const MOST_STATES = 8_000_000;

/** Breadth first, so the position found is one of the fewest steps. */
function explore(graph: GraphModel, pools: readonly Pool[], goal: Exclude<Goal, "deadlock">, budget: Budget) {
  const [{ model }, { limits, matches }] = [makeExplicit(graph), compile(graph, goal)];
  const steps = stepper(model, pools, limits);
  const keyOf = ({ tokens, fired, running }: Position) =>
    [tokens, fired.map((count, a) => limits.has(a) ? count : count % model.actors[a].time.length), ...running].join(
      ";",
    );
  const seen = new Set<string>();
  budget.status = () => `${seen.size} states`;
  // The initial position stays out of `seen`, since coming back to it is another state to a query.
  for (let layer = [initialPosition(model)]; layer.length > 0;) {
    const next: Position[] = [];
    for (const position of layer) {
      if (matches(position)) return { position, states: seen.size + 1, finished: true };
      for (const after of steps(position)) {
        if (budget.tick(model.channels.length + 1) || seen.size > MOST_STATES) {
          return { states: seen.size + 1, finished: false };
        }
        if (seen.size < seen.add(keyOf(after)).size) next.push(after);
      }
    }
    layer = next;
  }
  return { states: seen.size + 1, finished: true };
}

/** Where one iteration gets stuck, if it does. All schedules get stuck at the same place. */
function stuckPosition(graph: GraphModel, { counts }: Firings): Position | undefined {
  const fired = execute(graph, counts).trace.starts.map(({ length }) => length);
  if (fired.every((count, a) => count === counts[a])) return undefined;
  const moved = (rates: readonly number[], count: number) =>
    Math.floor(count / rates.length) * sum(rates) + sum(rates.slice(0, count % rates.length));
  const tokens = graph.channels.map((c) => c.tokens + moved(c.produce, fired[c.from]) - moved(c.consume, fired[c.to]));
  return { ...initialPosition(graph), tokens, fired };
}

function witnessOf(setting: Eligibility, lap: Firings, at: Position, ways: Pool[][], budget: Budget) {
  const { graph, processors, scale } = setting;
  requireFewFirings(sum(at.fired), "the way to that state", "reach()");
  const way = sprint(setting, lap.unrolled(at.fired), { ways, all: true }, {}, budget);
  const [time, taken] = [way.makespan, ways[0].map(() => 0)];
  const running = at.running.flatMap((own, a) =>
    own.map((c, i): ScheduledFiring => ({
      actor: graph.actors[a].name,
      firing: at.fired[a] + i,
      processor: processors[ways[0][c].processors[taken[c]++]].name,
      start: time,
      end: time.add(Rational.of(ticksIn(ways[0][c], a, at.fired[a] + i), scale)),
    }))
  );
  const fired = keyedByName(graph.actors, (_, a) => at.fired[a]);
  const witness: Witness = { ...snapshotOf(graph, at), fired, time, firings: [...way.firings, ...running] };
  return { witness, fastest: way.guarantee === "exact" };
}

/** Looks for a state that meets `goal`. */
export function reach(mapping: MappingModel, goal: Goal, budget: Budget = Budget.unlimited()): ReachData {
  const setting = eligibilityOf(mapping, "reach()");
  const lap = firingsOf(serialised(setting), "reach()");
  const { ways, all } = placements(setting, mostPlacements(lap));
  const base = { guarantee: "exact", complete: true, semantics: SEMANTICS, warnings: setting.warnings } as const;
  let [states, finished] = [0, all || goal === "deadlock"];
  for (const pools of goal === "deadlock" ? ways.slice(0, 1) : ways) {
    const found = goal === "deadlock"
      ? { position: stuckPosition(mapping.graph, lap), states: 1, finished }
      : explore(mapping.graph, pools, goal, budget);
    [states, finished] = [states + found.states, finished && found.finished];
    if (!found.position) continue;
    const idle = found.position.running.every(({ length }) => length === 0);
    const { witness, fastest } = witnessOf(setting, lap, found.position, idle ? ways : [pools], budget.part(0.5));
    const warnings = fastest ? base.warnings : [...base.warnings, "There may be a faster way to this state."];
    return { ...base, warnings, reachable: true, witness, states };
  }
  if (finished) return { ...base, reachable: false, witness: null, states };
  return { ...base, guarantee: "bound", complete: false, reachable: null, witness: null, states };
}
