/** The search for the shortest period under one placement of the co-located actors. */
import type { Budget } from "../../math/budget.ts";
import { ceilDiv, largest } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { type Effort, movesOf, runBeam } from "./beam.ts";
import { type Bound, cycleBound, higher, loadBound, pricedLoadBound } from "./bounds.ts";
import { cyclicDeadlines, narrowestNode } from "./deadlines.ts";
import { effortsOf } from "./efforts.ts";
import { Firings } from "./firings.ts";
import type { Eligibility, Pool } from "./pools.ts";
import { staggeredLoop } from "./staggered.ts";
import { StateSpace } from "./states.ts";
import { Task } from "./task.ts";
import { type TimedLoop, timeLoop } from "./timetable.ts";

/** The best loop so far, which the searches of all placements share. */
export interface Incumbent {
  loop: TimedLoop;
}

/** Strongly connected firings, and the node that their deadlines hang on. */
interface Anchored {
  readonly task: Task;
  readonly anchor: number;
}

function anchored(firings: Firings, pools: readonly Pool[]): Anchored {
  const task = new Task(firings, pools);
  return { task, anchor: narrowestNode(task) };
}

/** The longest loop that is worth writing out. */
const MOST_MOVES = 200_000;

/** The most iterations by which one firing runs ahead of another. */
const WIDEST = 64;

/** How many lower bounds a round tries, and into how many parts they divide a tick. */
const [PROBES, GRID] = [10, 4];

/** Improves the incumbent and raises `bound`, a round at a time. */
export class PeriodSearch {
  /** No schedule under this placement has a shorter period. */
  bound: Bound;
  readonly #leaders: number[] = [];
  /** The actors of each strongly connected part that may be the bottleneck on its own. */
  readonly #parts: number[][];
  #alone: Anchored[] | undefined;
  readonly #mostLaps: number;
  /** By how many iterations one firing may run ahead of another while a schedule is sought. */
  #window: number;
  #windowed: Anchored | undefined;

  /** `firings` are decoupled. */
  constructor(readonly setting: Eligibility, readonly firings: Firings, readonly pools: readonly Pool[]) {
    this.bound = higher(loadBound(setting, firings, pools), cycleBound(firings, pools));
    const { count, component } = firings.parts();
    const parts = Array.from({ length: count }, (): number[] => []);
    component.forEach((part, a) => parts[part].push(a));
    this.#leaders = parts.map(([first]) => firings.firstNode[first]);
    this.#parts = count > 1 ? parts.filter((actors) => actors.length > 1 || pools.length > 1) : [];
    this.#mostLaps = largest(firings.edges.map(({ laps }) => laps), 0);
    this.#window = count > 1 ? 1 : 4;
  }

  /** One iteration by the list scheduler, repeated. */
  firstLoop(): TimedLoop {
    const { firings, pools } = this;
    const handover = pools.map(({ processors }) => [...processors.keys()]);
    return timeLoop(firings, { pools, moves: new Task(firings, pools).listed(), handover });
  }

  /** Tries an iteration per processor, which settles acyclic SDF graphs of serial or unlimited actors. */
  stagger(incumbent: Incumbent): void {
    const { firings, pools: [pool, ...others] } = this;
    if (others.length > 0 || pool.processors.length * firings.nodes > MOST_MOVES) return;
    const loop = timeLoop(firings, staggeredLoop(firings, pool, this.bound.value));
    if (loop.period.lt(incumbent.loop.period)) incumbent.loop = loop;
  }

  /** Whether the window excludes no schedule. */
  get #faithful(): boolean {
    return this.#leaders.length === 1 && this.#mostLaps <= this.#window;
  }

  /** Runs one round. `settled` tells whether a bound is close enough to the incumbent. */
  advance(round: number, incumbent: Incumbent, settled: (bound: Rational) => boolean, budget: Budget): void {
    const done = () => settled(this.bound.value) || budget.spent();
    // The first round goes without, since what it finds is usually shorter to write down.
    if (round === 1) this.stagger(incumbent);
    if (round === 2 && this.pools.length > 1) {
      this.bound = higher(this.bound, pricedLoadBound(this.setting, this.firings, this.pools, budget));
    }
    if (round % 3 === 2) this.#widen();
    const { task } = this.#windowed ??= this.#tied();
    for (const effort of effortsOf(task, round, true, budget)) {
      if (done()) return;
      if (effort.width < Infinity || this.#faithful) this.#improve(effort, incumbent, budget);
      else this.#refutes(incumbent.loop.period, effort.states, budget);
      if (effort.width === Infinity && round > 0 && !done()) {
        this.#raiseBound(incumbent.loop.period, effort.states / 4, budget);
      }
    }
  }

  #widen(): void {
    if (this.#faithful || this.#window >= WIDEST) return;
    this.#window *= 2;
    this.#windowed = undefined;
  }

  /** The firings, tied together so that they have finitely many states. */
  #tied(): Anchored {
    const [laps, [hub, ...others]] = [this.#window, this.#leaders];
    const edges = this.firings.edges.map((edge) => ({ ...edge, laps: Math.min(edge.laps, laps) }));
    for (const leader of others) {
      edges.push({ from: hub, to: leader, laps, afterEnd: false }, { from: leader, to: hub, laps, afterEnd: false });
    }
    return anchored(new Firings(this.firings.counts, edges), this.pools);
  }

  #improve(effort: Effort, incumbent: Incumbent, budget: Budget): void {
    const [{ task, anchor }, target] = [this.#windowed ??= this.#tied(), incumbent.loop.period];
    // Deadlines exist only for a target that the window and the rounded times allow.
    const rounded = task.pools.map((pool) => roundedUp(pool, task.unit));
    if (!(this.#faithful && task.exact) && cycleBound(task.firings, rounded).value.ge(target)) return this.#widen();
    const space = new StateSpace(task, cyclicDeadlines(task, anchor, target.div(task.unit), effort.loose));
    const enough = Number(this.bound.value.div(task.unit));
    const { best, exhaustive } = runBeam(space, effort, enough, budget);
    if (best && (best.to.epoch - best.from.epoch) * task.firings.nodes <= MOST_MOVES) {
      const loop = timeLoop(this.firings, { pools: this.pools, ...movesOf(space, best) });
      if (loop.period.lt(target)) incumbent.loop = loop;
    }
    if (exhaustive && this.#faithful && task.exact) this.bound = { value: target, proof: "search" };
    else if (exhaustive) this.#widen();
  }

  /** The problems whose bounds hold for this one: itself, or else each part with all processors to itself. */
  #relaxations(): Anchored[] {
    if (this.#faithful) return [this.#windowed ??= this.#tied()].filter(({ task }) => task.exact);
    this.#alone ??= this.#parts.map((actors) => {
      const pools = this.pools.map(({ processors, ticks }) => ({ processors, ticks: actors.map((a) => ticks[a]) }));
      return anchored(this.firings.restricted(actors), pools);
    }).filter(({ task }) => task.exact && task.firings.edges.every(({ laps }) => laps <= WIDEST));
    return this.#alone;
  }

  /** Raises the bound to `target` if some relaxation is seen to have no shorter period. */
  #refutes(target: Rational, states: number, budget: Budget): boolean {
    const relaxations = this.#relaxations();
    const effort = { width: Infinity, states: states / relaxations.length, thrift: 1 };
    const refuted = relaxations.some(({ task, anchor }) => {
      if (budget.spent()) return false;
      const steps = target.div(task.unit);
      const space = new StateSpace(task, cyclicDeadlines(task, anchor, steps));
      return runBeam(space, effort, Number(steps) * (1 - 1e-9), budget).exhaustive;
    });
    if (refuted) this.bound = { value: target, proof: "search" };
    return refuted;
  }

  /** Narrows the gap from below, since a lower target has tighter deadlines. It gives up after two failures. */
  #raiseBound(ceiling: Rational, states: number, budget: Budget): void {
    for (let [probe, failures] = [0, 0]; probe < PROBES && failures < 2; probe++) {
      const [floor, share] = [this.bound.value, probe === 0 ? 16 : 2];
      const target = Rational.of(floor.add(ceiling.sub(floor).div(share)).mul(GRID).ceil(), GRID);
      if (target.ge(ceiling) || target.le(floor)) return;
      if (this.#refutes(target, states, budget)) continue;
      if (probe === 0) return;
      [ceiling, failures] = [target, failures + 1];
    }
  }
}

function roundedUp({ processors, ticks }: Pool, unit: bigint): Pool {
  return { processors, ticks: ticks.map((phases) => phases?.map((time) => ceilDiv(time, unit) * unit)) };
}
