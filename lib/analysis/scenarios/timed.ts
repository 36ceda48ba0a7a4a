/** An unfolding with execution times: its time stamps, matrices and critical paths. */
import type { Budget } from "../../math/budget.ts";
import type { Digraph } from "../../math/digraph.ts";
import { toCount } from "../../math/integer.ts";
import { delayed, emptyEntries, type Matrix, NEVER, type Stamp } from "../../math/max_plus.ts";
import { tickScale, type Time, toTicks } from "../../model/time.ts";
import type { Unfolding } from "./unfold.ts";

/** A matrix with the names of what its rows and columns stand for. */
export interface NamedMatrix {
  readonly name: string;
  readonly matrix: Matrix;
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
}

/** Paths whose longest delays are a square matrix. Its columns are the first nodes, and its rows the next. */
export interface Paths extends Digraph {
  readonly lengths: readonly Stamp[];
  readonly scale: bigint;
}

/** Gives the events of an unfolding their durations. Every question costs one pass over its edges per source. */
export class Timed {
  /** Ticks per time unit. */
  readonly scale: bigint;
  /** The ticks that each event takes. */
  readonly durations: readonly Stamp[];
  readonly #unfolding: Unfolding;

  /** `times` holds the time of each phase of each actor. The scale is a multiple of `scale`. */
  constructor(unfolding: Unfolding, times: readonly (readonly Time[])[], scale = 1n) {
    this.#unfolding = unfolding;
    this.scale = tickScale(times.flat(), scale);
    const ticks = times.map((phases) => phases.map((time) => toCount(toTicks(time, this.scale))));
    this.durations = unfolding.actor.map((a, event) => a < 0 ? 0 : ticks[a][unfolding.phase[event]]);
  }

  /** When each event ends, given the stamps of some that wait for nothing. */
  ends(sources: Iterable<readonly [event: number, stamp: Stamp]>): Stamp[] {
    const { from, to } = this.#unfolding;
    const { durations } = this;
    const ends = new Array<Stamp>(durations.length).fill(NEVER);
    for (const [event, stamp] of sources) ends[event] = stamp;
    for (let e = 0; e < from.length; e++) {
      const ready = ends[from[e]];
      if (ready === NEVER) continue;
      const event = to[e];
      const end = delayed(ready, durations[event]);
      if (end > ends[event]) ends[event] = end;
    }
    return ends;
  }

  /**
   * The longest delay from each source to each target. Event -1 gives a row or column without any. Discard it if
   * `budget` has ended.
   */
  matrix(targets: readonly number[], sources: readonly number[], budget?: Budget): Matrix {
    const entries = emptyEntries(targets.length, sources.length);
    sources.forEach((source, j) => {
      if (source < 0 || budget?.tick(this.durations.length)) return;
      const ends = this.ends([[source, 0]]);
      for (let i = 0; i < targets.length; i++) if (targets[i] >= 0) entries[i * sources.length + j] = ends[targets[i]];
    });
    return { rows: targets.length, columns: sources.length, scale: this.scale, entries };
  }

  /** A square matrix, and where tokens are so many that the events have fewer edges than it has entries, those too. */
  square(targets: readonly number[], sources: readonly number[], budget?: Budget): { matrix: Matrix; paths?: Paths } {
    const [matrix, size] = [this.matrix(targets, sources, budget), sources.length];
    if (2 * (this.#unfolding.from.length + 2 * size) > size * size) return { matrix };
    const [from, to] = [this.#unfolding.from, this.#unfolding.to].map((events) => events.map((e) => 2 * size + e));
    const lengths = this.#unfolding.to.map((event) => this.durations[event]);
    const join = (source: number, target: number): void => void (from.push(source), to.push(target), lengths.push(0));
    sources.forEach((event, j) => event >= 0 && join(j, 2 * size + event));
    targets.forEach((event, i) => event >= 0 && join(2 * size + event, size + i));
    return { matrix, paths: { nodes: 2 * size + this.durations.length, from, to, lengths, scale: this.scale } };
  }

  /** The firings on a longest path from `source` to `target`, last first. There must be a path. */
  path(source: number, target: number): number[] {
    const { from, to, actor } = this.#unfolding;
    const ends = this.ends([[source, 0]]);
    const firings: number[] = [];
    for (let [e, event] = [from.length - 1, target]; event !== source; e--) {
      if (to[e] !== event || delayed(ends[from[e]], this.durations[event]) < ends[event]) continue;
      if (actor[event] >= 0) firings.push(event);
      event = from[e];
    }
    return firings;
  }
}
