/**
 * With fixed delays, what follows a state does not depend on what has been measured on the way to it. So the search
 * expands each state once and writes its edges down here, and the extremes are longest and shortest paths afterwards.
 */
import type { Budget } from "../../math/budget.ts";
import type { Frontier } from "./frontier.ts";
import { type Edges, exceeds, LongestRuns, type Side } from "./longest_runs.ts";
import { type Journal, measurable, type Metric, type Path } from "./observers.ts";
import { grown } from "./state_table.ts";
import type { Points } from "./timers.ts";

/** Rows of numbers, packed. */
class Rows<A extends Int32Array | Float64Array> {
  size = 0;

  constructor(readonly width: number, public values: A) {}

  get bytes(): number {
    return this.size * this.width * this.values.BYTES_PER_ELEMENT;
  }

  add(a: number, b = 0, c = 0, d = 0, e = 0): void {
    const at = this.width * this.size++, values = this.values = grown(this.values, at + 5);
    values[at] = a;
    values[at + 1] = b;
    values[at + 2] = c;
    values[at + 3] = d;
    values[at + 4] = e;
  }

  get(row: number, column: number): number {
    return this.values[this.width * row + column];
  }

  set(row: number, column: number, value: number): void {
    this.values[this.width * row + column] = value;
  }
}

/** Every kind of row but an edge's begins with its edge. */
const EDGE = 0;
/** An edge: the state that it leaves, its first event, and the number of its events. */
const [FROM, EVENT, EVENTS] = [0, 1, 2];
/** A measurement that begins in an edge: the ticks into the edge, and which completion from the edge's start ends it. */
const [TICKS, NTH] = [1, 2];
/** A lane in an edge: its attempts, those before its first firing ends (or -1) and after its last, and its task then. */
const [ATTEMPTS, BEFORE, AFTER, TASK] = [1, 2, 3, 4];
const SIDES: readonly Side[] = ["best", "worst"];

/** The edges of a search, in the order of the states that they leave. */
export class StateGraph implements Journal {
  readonly #edges = new Rows(3, new Int32Array());
  readonly #targets = new Rows(1, new Int32Array());
  readonly #durations = new Rows(1, new Float64Array());
  /** Per application. A period begins at a completion. */
  readonly #beginnings: Record<Metric, Rows<Float64Array>>[];
  readonly #lanes: Rows<Int32Array>[];
  readonly #clock: Points;

  constructor(readonly frontier: Frontier) {
    const { machine, system: { applications, lanes } } = frontier.observers;
    const rows = () => new Rows(3, new Float64Array());
    this.#beginnings = applications.map(() => ({ period: rows(), latency: rows() }));
    this.#lanes = lanes.map(() => new Rows(5, new Int32Array()));
    this.#clock = machine.timers as Points;
  }

  /** The bytes in use. */
  get bytes(): number {
    const begun = this.#beginnings.reduce((bytes, { period, latency }) => bytes + period.bytes + latency.bytes, 0);
    return this.#lanes.reduce((bytes, rows) => bytes + rows.bytes, begun + 24 * this.#edges.size);
  }

  begun(application: number, underWay: number): void {
    this.#beginnings[application].latency.add(this.#edges.size, this.#clock.now, underWay);
  }

  completed(application: number): void {
    this.#beginnings[application].period.add(this.#edges.size, this.#clock.now, 2);
  }

  attempted(lane: number): void {
    const rows = this.#lanes[lane], row = this.#rowOf(rows);
    rows.set(row, ATTEMPTS, rows.get(row, ATTEMPTS) + 1);
    rows.set(row, AFTER, rows.get(row, AFTER) + 1);
  }

  fired(lane: number): void {
    const rows = this.#lanes[lane], row = this.#rowOf(rows);
    if (rows.get(row, BEFORE) < 0) rows.set(row, BEFORE, rows.get(row, ATTEMPTS));
    rows.set(row, AFTER, 0);
    rows.set(row, TASK, this.frontier.observers.machine.cells.taskIn(lane));
  }

  /** Ends the edge of `events` events from `event` on, and adds the working state to the frontier. */
  add(from: number, event: number, events: number): void {
    this.#durations.add(this.#clock.next);
    this.frontier.add(from, event, events);
    this.#edges.add(from, event, events);
    this.#targets.add(this.frontier.reached);
  }

  /** Widens what the observers have seen to all runs along the edges. Returns whether the budget allowed it. */
  measure(budget: Budget): boolean {
    const states = this.frontier.size, first = new Int32Array(states + 1);
    for (let edge = 0; edge < this.#edges.size; edge++) first[this.#edges.get(edge, FROM) + 1]++;
    for (let state = 0; state < states; state++) first[state + 1] += first[state];
    const graph = { states, first, to: this.#targets.values };
    return this.#beginnings.every((_, i) => !budget.tick(states) && this.#measureTimes(graph, i, budget)) &&
      this.#lanes.every((_, lane) => !budget.tick(states) && (this.#countAttempts(graph, lane), true));
  }

  #measureTimes(graph: Edges, application: number, budget: Budget): boolean {
    const [{ period }, seen] = [this.#beginnings[application], this.frontier.observers.seen[application]];
    const ending = new Float64Array(this.#edges.size).fill(-1);
    for (let row = 0; row < period.size; row++) ending[period.get(row, EDGE)] = period.get(row, TICKS);
    const runs = new LongestRuns(graph, this.#durations.values, ending);
    if (runs.loop) this.frontier.starve(application, this.#pathAlong(runs.loop.state, runs.loop.edges));
    for (const metric of ["period", "latency"] as const) {
      const rows = this.#beginnings[application][metric];
      for (const side of SIDES) {
        let [extreme, found] = [seen[metric][side]?.ticks, -1];
        for (let row = 0; row < rows.size; row++) {
          const edge = rows.get(row, EDGE), nth = rows.get(row, NTH);
          while (runs.depth < (ending[edge] < 0 ? nth : nth - 1)) {
            if (budget.tick(graph.states)) return false;
            runs.deepen();
          }
          const ticks = runs.through(edge, nth, side) - rows.get(row, TICKS);
          if (exceeds(side, ticks, extreme)) [extreme, found] = [ticks, row];
        }
        if (found < 0) continue;
        const edges = runs.run(rows.get(found, EDGE), rows.get(found, NTH), side);
        const path = this.#pathAlong(this.#edges.get(edges[0], FROM), edges);
        seen[metric][side] = { ticks: measurable(extreme!), path };
      }
    }
    return true;
  }

  /** Firings that lie within one edge have been counted by the observers. */
  #countAttempts(graph: Edges, lane: number): void {
    const [rows, { observers, endless }] = [this.#lanes[lane], this.frontier];
    const [weight, ending] = [0, -1].map((none) => new Float64Array(this.#edges.size).fill(none));
    for (let row = 0; row < rows.size; row++) {
      weight[rows.get(row, EDGE)] = rows.get(row, ATTEMPTS);
      ending[rows.get(row, EDGE)] = rows.get(row, BEFORE);
    }
    const runs = new LongestRuns(graph, weight, ending);
    if (runs.loop) endless.lanes[lane] = true;
    runs.deepen();
    const note = (task: number, made: number, state: number) => {
      for (const side of SIDES) {
        const attempts = made + runs.from(state, 1, side);
        if (!Number.isNaN(attempts)) observers.noteAttempts(task, attempts);
      }
    };
    note(observers.system.lanes[lane].runs[0].task, 0, 0);
    for (let row = 0; row < rows.size; row++) {
      if (rows.get(row, BEFORE) >= 0) note(rows.get(row, TASK), rows.get(row, AFTER), graph.to[rows.get(row, EDGE)]);
    }
  }

  #pathAlong(state: number, edges: readonly number[]): () => Path {
    return () =>
      this.frontier.pathTo(state).concat(edges.flatMap((e) => [this.#edges.get(e, EVENT), this.#edges.get(e, EVENTS)]));
  }

  /** The row of the edge under way. */
  #rowOf(rows: Rows<Int32Array>): number {
    if (rows.size === 0 || rows.get(rows.size - 1, EDGE) !== this.#edges.size) rows.add(this.#edges.size, 0, -1);
    return rows.size - 1;
  }
}
