/** The search through every run of a system. */
import { Budget } from "../../math/budget.ts";
import { Random } from "../../math/random.ts";
import { Frontier } from "./frontier.ts";
import { Observers, type Path, type Seen } from "./observers.ts";
import { StateGraph } from "./state_graph.ts";
import type { System } from "./system.ts";
import type { Standstill } from "./tiles.ts";

/** What a search found. */
export interface Exploration
  extends Pick<Observers, "fewestAttempts" | "mostAttempts" | "peaks" | "requests" | "together"> {
  /** Whether it covered every run, or found a deadlock. */
  readonly complete: boolean;
  readonly seen: readonly Seen[];
  readonly deadlock?: Standstill & { readonly path: Path };
  /** Per lane, whether it can try a port for ever. */
  readonly endless: readonly boolean[];
  readonly states: number;
  readonly events: number;
  readonly bytes: number;
}

/** States are kept only where runs branch or an iteration ends, and after this many events. */
const LONGEST_STRETCH = 512;

/** The random runs that follow an unfinished search, their length, and the seconds that they may add. */
const [PROBES, PROBE_EVENTS, PROBE_SECONDS] = [8, 10_000, 0.5];

class Search {
  readonly observers: Observers;
  readonly frontier: Frontier;
  /** Only with fixed delays. */
  readonly graph: StateGraph | undefined;
  events = 0;
  deadlock: Exploration["deadlock"];
  /** Per application, the time without a completion after which a run is next searched for a loop. */
  readonly #alarms: number[];

  constructor(readonly system: System) {
    this.observers = new Observers(system);
    this.frontier = new Frontier(this.observers);
    this.frontier.add(-1, 0, 0);
    this.#alarms = system.applications.map(() => 0);
    this.graph = this.observers.journal = system.fixed ? new StateGraph(this.frontier) : undefined;
  }

  get bytes(): number {
    return this.frontier.bytes + (this.graph?.bytes ?? 0);
  }

  /** Breadth first, so that witnesses are short. Returns whether it came to an end. */
  run(budget: Budget): boolean {
    const { observers, observers: { machine }, frontier, graph } = this;
    let [state, first, count] = [0, 0, 0];
    observers.trail = () => {
      const [parent, last] = [state, [first, count]];
      return () => frontier.pathTo(parent).concat(last);
    };
    budget.status = () => `${frontier.size} states, ${frontier.size - state} still open`;
    for (const choices: number[] = []; state < frontier.size; state++) {
      if (this.bytes > budget.bytes / 2 || budget.tick(count + 1)) return false;
      frontier.restore(state);
      if (frontier.dropIfCovered(state)) continue;
      choices.length = machine.enabled();
      for (let i = 0; i < choices.length; i++) choices[i] = machine.events[i];
      for (let i = 0; i < choices.length; i++) {
        if (i > 0) frontier.restore(state);
        first = choices[i];
        count = 0;
        for (let event = first;; event = machine.events[0]) {
          count++;
          observers.step(event);
          if (this.#hasStopped()) return true;
          if (observers.finished >= 0 || count === LONGEST_STRETCH || machine.enabled() !== 1) break;
        }
        this.events += count;
        if (graph) graph.add(state, first, count);
        else if (frontier.add(state, first, count)) this.#watchProgress(frontier.size - 1);
      }
    }
    return graph?.measure(budget) ?? true;
  }

  /** Follows a few runs far, which an unfinished search breadth first may not have done. */
  probe(): void {
    const { observers, observers: { machine } } = this;
    const [random, budget] = [new Random(1), new Budget("", { timeLimit: PROBE_SECONDS })];
    observers.journal = undefined;
    this.graph?.measure(budget.part(1 / 2));
    for (let run = 0; run < PROBES; run++) {
      const path: number[] = [];
      observers.trail = () => path.slice.bind(path, 0, path.length);
      this.frontier.restore(0);
      while (path.length < 2 * PROBE_EVENTS && !budget.tick(machine.events.length)) {
        const event = machine.events[random.int(0, machine.enabled() - 1)];
        path.push(event, 1);
        observers.step(event);
        if (this.#hasStopped()) return;
      }
    }
  }

  #hasStopped(): boolean {
    const { standstill } = this.observers.machine;
    if (standstill) this.deadlock = { ...standstill, path: this.observers.trail()() };
    return standstill !== undefined;
  }

  /** Every loop of states takes time, so one without a completion makes the period unbounded. */
  #watchProgress(state: number): void {
    const { observers, frontier, frontier: { endless } } = this;
    for (let application = 0; application < this.#alarms.length; application++) {
      const waited = observers.machine.timers.most(application);
      if (waited <= this.#alarms[application] || endless.applications[application]) continue;
      this.#alarms[application] = 1.25 * waited;
      if (frontier.loopsWithout(application, state)) frontier.starve(application, () => frontier.pathTo(state));
    }
  }
}

function withPaths({ period, latency, starvation, ...flags }: Seen<() => Path>): Seen {
  const [periods, latencies] = [period, latency].map(({ best, worst }) =>
    best && worst ? { best: { ...best, path: best.path() }, worst: { ...worst, path: worst.path() } } : {}
  );
  return { ...flags, period: periods, latency: latencies, starvation: starvation?.() };
}

/** Explores every order of simultaneous events and every length of every delay, until a deadlock or the budget's end. */
export function explore(system: System, budget: Budget): Exploration {
  const search = new Search(system);
  const finished = search.run(budget);
  if (!finished) search.probe();
  const { observers: { seen, fewestAttempts, mostAttempts, peaks, requests, together }, frontier, deadlock, events } =
    search;
  return {
    complete: finished || deadlock !== undefined,
    seen: seen.map(withPaths),
    deadlock,
    endless: frontier.endless.lanes,
    fewestAttempts,
    mostAttempts,
    peaks,
    requests,
    together,
    states: frontier.size,
    events,
    bytes: search.bytes,
  };
}
