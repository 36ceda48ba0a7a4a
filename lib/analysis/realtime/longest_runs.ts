/** The least and the most that the runs through a graph of states can gather before something ends. */

/** States from 0. The edges of state s are `first[s]` up to `first[s + 1]`. */
export interface Edges {
  readonly states: number;
  readonly first: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

/** Per state, the extreme amount until some ending, and the edge that attains it. `NaN` where no run gets there. */
interface Level {
  readonly amount: Float64Array;
  readonly edge: Int32Array;
}

/** An end of a range. */
export type Side = "best" | "worst";

/** Whether `value` lies further towards `side` than `known`, if there is one. */
export function exceeds(side: Side, value: number, known = NaN): boolean {
  return !Number.isNaN(value) && !(side === "best" ? value >= known : value <= known);
}

/**
 * What is left until the next ending, or the one after that and so on, depends on the state alone. So each ending takes
 * one sweep, with successors first. Where runs can loop without an ending, the worst is only that of some run.
 */
export class LongestRuns {
  /** The edges of a cycle without an ending, if there is one, and the state at which it begins. */
  loop: { readonly state: number; readonly edges: readonly number[] } | undefined;
  readonly #order: Int32Array;
  readonly #levels: Record<Side, Level[]> = { best: [], worst: [] };

  constructor(
    readonly graph: Edges,
    /** What each edge gathers. */
    readonly weight: ArrayLike<number>,
    /** What it gathers before its ending, or -1 if it has none. */
    readonly ending: ArrayLike<number>,
  ) {
    this.#order = this.#successorsFirst();
  }

  /** The endings ahead that are known. */
  get depth(): number {
    return this.#levels.best.length;
  }

  /** Looks one ending further ahead. */
  deepen(): void {
    for (const side of ["best", "worst"] as const) {
      const { states } = this.graph;
      const nth = this.#levels[side].push({ amount: new Float64Array(states).fill(NaN), edge: new Int32Array(states) });
      while (this.#sweep(side, nth) && this.loop && side === "best");
    }
  }

  /** The amount from a state to the `nth` ending, from 1. */
  from(state: number, nth: number, side: Side): number {
    return this.#levels[side][nth - 1].amount[state];
  }

  /** The amount from the start of an edge to the `nth` ending. */
  through(edge: number, nth: number, side: Side): number {
    const left = this.ending[edge] < 0 ? nth : nth - 1;
    return left === 0 ? this.ending[edge] : this.weight[edge] + this.from(this.graph.to[edge], left, side);
  }

  /** The edges that attain {@link LongestRuns.through}. */
  run(first: number, nth: number, side: Side): number[] {
    const edges = [first];
    for (let edge = first; this.ending[edge] < 0 || --nth > 0; edges.push(edge)) {
      edge = this.#levels[side][nth - 1].edge[this.graph.to[edge]];
    }
    return edges;
  }

  /** Returns whether anything changed. */
  #sweep(side: Side, nth: number): boolean {
    const { graph: { first, to }, weight, ending } = this, order = this.#order;
    const level = this.#levels[side][nth - 1], after = this.#levels[side][nth - 2]?.amount;
    let changed = false;
    for (let i = 0; i < order.length; i++) {
      const state = order[i];
      let amount = level.amount[state], chosen = -1;
      for (let edge = first[state]; edge < first[state + 1]; edge++) {
        const rest = ending[edge] < 0 ? level.amount : after;
        const value = rest ? weight[edge] + rest[to[edge]] : ending[edge];
        if (!exceeds(side, value, amount)) continue;
        amount = value;
        chosen = edge;
      }
      if (chosen < 0) continue;
      level.amount[state] = amount;
      level.edge[state] = chosen;
      changed = true;
    }
    return changed;
  }

  /** Depth first along the edges without an ending. */
  #successorsFirst(): Int32Array {
    const { states, first, to } = this.graph;
    const [order, stack, next] = [0, 1, 2].map(() => new Int32Array(states));
    const [NEW, OPEN, CLOSED, marks] = [0, 1, 2, new Uint8Array(states)];
    for (let root = 0, closed = 0, height = 0; root < states; root++) {
      for (let target = marks[root] === NEW ? root : -1; target >= 0 || height > 0;) {
        if (target >= 0) {
          marks[target] = OPEN;
          next[target] = first[target];
          stack[height++] = target;
        }
        const state = stack[height - 1], edge = next[state]++;
        target = -1;
        if (edge === first[state + 1]) marks[order[closed++] = stack[--height]] = CLOSED;
        else if (this.ending[edge] >= 0) continue;
        else if (marks[to[edge]] === NEW) target = to[edge];
        else if (marks[to[edge]] === OPEN && !this.loop) {
          const around = stack.subarray(stack.indexOf(to[edge]), height);
          this.loop = { state: to[edge], edges: Array.from(around, (passed) => next[passed] - 1) };
        }
      }
    }
    return order;
  }
}
